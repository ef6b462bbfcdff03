"""The indices, events, cells and backtest of a log with Kentucky's columns: outages.py ZONE SERVED FILE..."""

import json
import sys
from typing import Any

import h3.api.basic_int as h3  # type: ignore
import numpy as np  # type: ignore
import pandas as pd  # type: ignore

RESOLUTION = 7


def yearly_indices(log: Any, served: float) -> list[dict[str, float]]:
    daily = log.groupby("day")[["custAffected", "customerMinutes"]].sum() / served
    year_of_day = daily.index.year
    saidi = daily["customerMinutes"]
    years = []
    for year in year_of_day.unique():
        own = daily[year_of_day == year]
        basis = saidi[(year_of_day >= year - 5) & (year_of_day < year) & (saidi > 0)]
        if len(basis) < 200:
            basis = saidi[(year_of_day == year) & (saidi > 0)]
        threshold = np.exp(np.log(basis).mean() + 2.5 * np.log(basis).std()) if len(basis) >= 20 else np.inf
        normal = own[own["customerMinutes"] <= threshold]
        years.append(
            {
                "year": int(year),
                "saifi": own["custAffected"].sum(),
                "saidiMinutes": own["customerMinutes"].sum(),
                "saifiNormal": normal["custAffected"].sum(),
                "saidiNormalMinutes": normal["customerMinutes"].sum(),
                "majorEventDays": len(own) - len(normal),
            }
        )
    return years


def count_events(log: Any) -> int:
    start, end = (log[name].to_numpy(dtype="datetime64[s]") for name in ("startTime", "goneTime"))
    order = np.argsort(start, kind="stable")
    latest_end = np.maximum.accumulate(np.minimum(end, start + np.timedelta64(3, "h"))[order])
    return 1 + int((start[order][1:] > latest_end[:-1]).sum())


def with_cells(log: Any) -> Any:
    placed = log[log["latitude"].notna() & ((log["latitude"] != 0) | (log["longitude"] != 0))]
    # h3 takes one place at a time, so it is asked about each distinct place only once.
    codes, places = pd.factorize(placed["latitude"].to_numpy() + 1j * placed["longitude"].to_numpy())
    cells = np.array([h3.latlng_to_cell(place.real, place.imag, RESOLUTION) for place in places.tolist()])
    return placed.assign(cell=cells[codes])


def ranked_cells(placed: Any) -> Any:
    return placed.groupby("cell")["custAffected"].sum().sort_values(ascending=False, kind="stable")


def backtest_share(placed: Any) -> float:
    year = placed["day"].dt.year
    ranked = ranked_cells(placed[year < year.max()])
    last = placed[year == year.max()]
    is_chosen = last["cell"].isin(ranked.index[: len(ranked) // 10])
    return float(last["customerMinutes"][is_chosen].sum() / last["customerMinutes"].sum())


def main() -> None:
    zone, served, *files = sys.argv[1:]
    log = pd.concat([pd.read_csv(path, engine="pyarrow") for path in files], ignore_index=True)
    log = log[log["goneTime"] - log["startTime"] > pd.Timedelta(minutes=5)]
    log = log.assign(day=log["startTime"].dt.tz_convert(zone).dt.tz_localize(None).dt.normalize())
    placed = with_cells(log)
    causes = log.groupby("cause")["customerMinutes"].sum().nlargest(3)
    answer = {
        "interruptions": len(log),
        "customersInterrupted": float(log["custAffected"].sum()),
        "customerMinutes": float(log["customerMinutes"].sum()),
        "years": yearly_indices(log, float(served)),
        "events": count_events(log),
        "causes": [{"customerMinutes": float(minutes)} for minutes in causes],
        "hotspots": [{"cell": h3.int_to_str(cell)} for cell in ranked_cells(placed).index[:10]],
        "backtest": {"share": backtest_share(placed)},
    }
    print(json.dumps(answer))


main()
