"""Stages by five nearest neighbours, file to file: nearest_neighbours.py READINGS TRAIN OUT."""

import json
import sys

import pandas as pd  # type: ignore
from sklearn.neighbors import KNeighborsClassifier  # type: ignore

readings, train = (pd.read_csv(path, engine="pyarrow") for path in sys.argv[1:3])
features = [name for name in train.columns if name != "stage"]
model = KNeighborsClassifier(5, algorithm="kd_tree", n_jobs=-1)
model.fit(train[features].to_numpy(), train["stage"].to_numpy())
readings["stage"] = model.predict(readings[features].to_numpy())
readings[["id", "stage"]].to_csv(sys.argv[3], index=False)
print(json.dumps({"counts": readings["stage"].value_counts().to_dict()}))
