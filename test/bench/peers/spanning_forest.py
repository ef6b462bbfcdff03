"""Minimum spanning forest of a from,to,weight table of integers: spanning_forest.py TOOL FILE."""

import json
import sys


def with_scipy(path: str) -> tuple[int, float]:
    import numpy as np  # type: ignore
    import pandas as pd  # type: ignore
    from scipy.sparse import csr_array  # type: ignore
    from scipy.sparse.csgraph import minimum_spanning_tree  # type: ignore

    table = pd.read_csv(path, engine="pyarrow")
    start, end, weight = (table[name].to_numpy() for name in ("from", "to", "weight"))
    size = int(max(start.max(), end.max())) + 1
    # SciPy would add parallel edges. One sort of ends and weight, packed into a key, puts the lightest first.
    node_bits, weight_bits = size.bit_length(), int(weight.max()).bit_length()
    pairs = np.minimum(start, end) << node_bits | np.maximum(start, end)
    keys = np.sort(pairs << weight_bits | weight)
    pairs = keys >> weight_bits
    keys = keys[np.concatenate(([True], pairs[1:] != pairs[:-1]))]
    offsets = np.searchsorted(keys, np.arange(size + 1) << node_bits + weight_bits).astype(np.int32)
    ends = (keys >> weight_bits & (1 << node_bits) - 1).astype(np.int32)
    weights = (keys & (1 << weight_bits) - 1).astype(float)
    forest = minimum_spanning_tree(csr_array((weights, ends, offsets), shape=(size, size)), overwrite=True)
    return int(forest.nnz), float(forest.sum())


def with_igraph(path: str) -> tuple[int, float]:
    import igraph  # type: ignore
    import pandas as pd

    table = pd.read_csv(path, engine="pyarrow")
    weight = table["weight"].to_numpy(dtype=float)
    graph = igraph.Graph(edges=table[["from", "to"]].to_numpy())
    chosen = graph.spanning_tree(weights=weight, return_tree=False)
    return len(chosen), float(weight[chosen].sum())


def with_networkit(path: str) -> tuple[int, float]:
    import networkit  # type: ignore
    import pandas as pd

    table = pd.read_csv(path, engine="pyarrow")
    start, end = (table[name].to_numpy(dtype="uint64", copy=True) for name in ("from", "to"))
    graph = networkit.Graph(int(max(start.max(), end.max())) + 1, weighted=True)
    graph.addEdges((table["weight"].to_numpy(dtype=float, copy=True), (start, end)))
    forest = networkit.graph.KruskalMSF(graph).run().getForest()
    return int(forest.numberOfEdges()), float(forest.totalEdgeWeight())


TOOLS = {"scipy": with_scipy, "igraph": with_igraph, "networkit": with_networkit}
edges, total = TOOLS[sys.argv[1]](sys.argv[2])
print(json.dumps({"edges": edges, "weight": total}))
