"""Supply and storm risk with NumPy, SciPy and highspy, as a careful engineer would script them."""

import json
import sys
from collections.abc import Callable
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.special import ndtr

Array = Any
KNOT = 1852 / 3600


def unserved(ends: Array, load: Array, capacity: Array) -> float:
    graph = sparse.coo_matrix((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), (len(load),) * 2)
    _, island = connected_components(graph, directed=False)
    return float(np.maximum(0, np.bincount(island, load) - np.bincount(island, capacity)).sum())


def forest(folder: str, off_lines: str) -> dict[str, float]:
    nodes = pd.read_csv(f"{folder}/nodes.csv", comment="#", index_col="id")
    lines = pd.read_csv(f"{folder}/lines.csv", comment="#").drop(
        [int(row) - 1 for row in off_lines.split(",")]
    )
    ends = np.column_stack([nodes.index.get_indexer(lines[end]) for end in ("from", "to")])
    return {"unservedMw": unserved(ends, nodes.load_mw.to_numpy(), nodes.is_source.to_numpy() * 1e12)}


class Case:
    def __init__(self, path: str) -> None:
        from matpowercaseframes import CaseFrames

        case = CaseFrames(path)
        self.ids = pd.Index(case.bus.BUS_I.astype(int))
        self.kv = case.bus.BASE_KV.to_numpy()
        demand = case.bus.PD.to_numpy()
        units = case.gen[case.gen.GEN_STATUS > 0]
        self.load = np.maximum(0, demand)
        self.capacity = np.maximum(0, -demand) + np.bincount(
            self.ids.get_indexer(units.GEN_BUS.astype(int)), units.PMAX.clip(lower=0), len(demand)
        )
        branch = case.branch[case.branch.BR_STATUS > 0]
        self.ends = np.column_stack(
            [self.ids.get_indexer(branch[end].astype(int)) for end in ("F_BUS", "T_BUS")]
        )
        self.reactance = (branch.BR_X * branch.TAP.replace(0, 1)).to_numpy()
        self.rating = branch.RATE_A.replace(0, np.inf).to_numpy()

    def balance(self, nodes_out: Array, lines_out: Array) -> float:
        closed = ~(lines_out | nodes_out[self.ends].any(axis=1))
        return unserved(self.ends[closed], self.load, np.where(nodes_out, 0, self.capacity))

    def dispatcher(self) -> Callable[[Array, Array], float]:
        """The programme in output, shed, flows and angles. Outages change only bounds, so it starts warm."""
        import highspy

        n, m = len(self.load), len(self.ends)
        incidence = sparse.coo_matrix(
            (np.tile([1.0, -1.0], m), (np.repeat(np.arange(m), 2), self.ends.ravel())), (m, n)
        )
        eye = sparse.eye(n)
        matrix = sparse.bmat(
            [[eye, eye, -incidence.T, None], [None, None, sparse.diags(self.reactance), -incidence]],
            format="csc",
        )
        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = 3 * n + m, n + m
        lp.col_cost_ = np.r_[np.zeros(n), np.ones(n), np.zeros(m + n)]
        lp.col_lower_ = np.r_[np.zeros(2 * n), -self.rating, np.full(n, -np.inf)]
        lp.col_upper_ = np.r_[self.capacity, self.load, self.rating, np.full(n, np.inf)]
        lp.row_lower_ = lp.row_upper_ = np.r_[self.load, np.zeros(m)]
        lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = (
            matrix.indptr,
            matrix.indices,
            matrix.data,
        )
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.passModel(lp)
        buses, branches = np.arange(n, dtype=np.int32), np.arange(m, dtype=np.int32)

        def solve(nodes_out: Array, lines_out: Array) -> float:
            is_open = lines_out | nodes_out[self.ends].any(axis=1)
            limit, slack = np.where(is_open, 0, self.rating), np.where(is_open, np.inf, 0)
            solver.changeColsBounds(n, buses, np.zeros(n), np.where(nodes_out, 0, self.capacity))
            solver.changeColsBounds(m, 2 * n + branches, -limit, limit)
            solver.changeRowsBounds(m, n + branches, -slack, slack)
            solver.run()
            if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                solver.clearSolver()
                solver.run()
            return float(solver.getObjectiveValue())

        return solve


def dispatch(path: str, off_lines: str) -> dict[str, float]:
    case = Case(path)
    out = np.isin(np.arange(len(case.ends)) + 1, [int(row) for row in off_lines.split(",")])
    return {"unservedMw": case.dispatcher()(np.zeros(len(case.load), bool), out)}


def track_steps(path: str) -> Array:
    """A HURDAT2 storm every 15 minutes: longitude, latitude, wind, pressure and radius."""
    with open(path) as file:
        rows = [line.split(",") for line in file][1:]
    hours = np.array([datetime.strptime(row[0] + row[1], "%Y%m%d %H%M").timestamp() / 3600 for row in rows])
    lon, lat = (
        np.array([float(row[k][:-1]) * (-1 if row[k][-1] in "SW" else 1) for row in rows]) for k in (5, 4)
    )
    wind, pressure, radius = (np.array([float(row[k]) for row in rows]) for k in (6, 7, 20))
    guessed = np.interp(pressure, [872, 940, 980, 1021], [14.907318, 15.726927, 25.742142, 56.856522])
    fixes = (lon, lat, wind * KNOT, pressure, 1852 * np.where(radius > 0, radius, guessed))
    return np.column_stack(
        [np.interp(np.arange(hours[0], hours[-1] + 1e-6, 0.25), hours, each) for each in fixes]
    )


def peak_wind(steps: Array, lon: Array, lat: Array) -> Array:
    peak = np.zeros(len(lon))
    west, east, south, north = lon.min() - 4, lon.max() + 4, lat.min() - 3, lat.max() + 3
    for before, (eye_lon, eye_lat, top, pressure, radius) in zip(steps, steps[1:], strict=False):
        if not (west < eye_lon < east and south < eye_lat < north):
            continue
        motion = (
            np.array([(eye_lon - before[0]) * np.cos(np.radians(before[1])), eye_lat - before[1]])
            * 111120
            / 900
        )
        motion *= min(1, 30 * KNOT / max(1e-9, np.hypot(*motion)))
        drop = max(1e-9, 100 * (1010 - pressure))
        shape = np.clip(np.e * 1.15 * (max(0, top - np.hypot(*motion)) / 0.9) ** 2 / drop, 1, 2.5)
        dx, dy = (lon - eye_lon) * 111120 * np.cos(np.radians(eye_lat)), (lat - eye_lat) * 111120
        near = np.flatnonzero(dx * dx + dy * dy <= 9e10)
        dx, dy = dx[near], dy[near]
        r = np.maximum(1, np.sqrt(dx * dx + dy * dy))
        x, c = (radius / r) ** shape, r * 7.29e-5 * abs(np.sin(np.radians(eye_lat)))
        v = np.sign(eye_lat) * 0.9 * (np.sqrt(shape * drop * x * np.exp(-x) / 1.15 + c * c) - c) / r
        share = np.minimum(1, radius / r)
        wind = np.sqrt((share * motion[0] - v * dy) ** 2 + (share * motion[1] + v * dx) ** 2)
        peak[near] = np.maximum(peak[near], wind)
    return peak


def storm(path: str, places: str, track: str, curves: str, model: str, runs: str) -> dict[str, Any]:
    """`curves` has one row for nodes, and then one for lines."""
    case = Case(path)
    place = pd.read_csv(places, comment="#", index_col=0).loc[case.ids, ["lon", "lat"]].to_numpy()
    for_nodes, for_lines = (row for _, row in pd.read_csv(curves).iterrows())
    start, end = place[case.ends[:, 0]], place[case.ends[:, 1]]
    (lon1, lat1), (lon2, lat2) = np.radians(start.T), np.radians(end.T)
    haversine = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    counts = np.ceil(2 * 6371.0088 * np.arcsin(np.sqrt(haversine)) / for_lines.span_km).astype(int)
    line = np.repeat(np.arange(len(counts)), counts)
    along = (np.arange(len(line)) - (np.cumsum(counts) - counts)[line] + 0.5) / counts[line]
    points = np.r_[place, start[line] + along[:, None] * (end - start)[line]]
    wind = np.maximum(1e-9, peak_wind(track_steps(track), points[:, 0].copy(), points[:, 1].copy()))
    node_chance = ndtr(np.log(wind[: len(place)] / for_nodes["median"]) / for_nodes.beta)
    span_chance = ndtr(np.log(wind[len(place) :] / for_lines["median"]) / for_lines.beta)
    line_chance = -np.expm1(np.bincount(line, np.log1p(-span_chance), len(counts)))

    site = np.unique(place, axis=0, return_inverse=True)[1].ravel()
    link = np.unique(np.sort(site[case.ends], axis=1), axis=0, return_inverse=True)[1].ravel()
    solve = case.dispatcher() if model == "dispatch" else case.balance
    random = np.random.default_rng(1)
    sites, links = site.max() + 1, link.max() + 1
    losses = np.array(
        [
            solve(random.random(sites)[site] < node_chance, random.random(links)[link] < line_chance)
            for _ in range(int(runs))
        ]
    )
    return {
        "expected": {
            "unservedMw": losses.mean(),
            "failedNodes": node_chance.sum(),
            "failedLines": line_chance.sum(),
        },
        "standardError": {"unservedMw": losses.std(ddof=1) / np.sqrt(len(losses))},
    }


JOBS: dict[str, Callable[..., dict[str, Any]]] = {"forest": forest, "dispatch": dispatch, "storm": storm}

if __name__ == "__main__":
    print(json.dumps(JOBS[sys.argv[1]](*sys.argv[2:])))
