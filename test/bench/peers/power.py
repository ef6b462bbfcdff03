"""Times lightsim2grid, pandapower or pypowsybl, without the reading of the file: TOOL JOB CASE THREADS."""

import json
import statistics
import sys
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from matpowercaseframes import CaseFrames  # type: ignore

REPEATS = 21
TOLERANCE = 1e-8
ITERATIONS = 15
# pypowsybl takes minutes over every outage, so both tools solve one in this many.
SAMPLED = 20
Answer = dict[str, Any]


def timed(run: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    value = run()
    return time.perf_counter() - start, value


def highest_loading(flows: Any, branch: Any) -> Any:
    """In %, for each row of flows in MW."""
    per_mw = np.divide(100, branch[:, 5], out=np.zeros(len(branch)), where=branch[:, 5] > 0)
    return np.array([(abs(row) * per_mw).max() for row in flows])


def listed(values: Any) -> list[float | None]:
    return [float(value) if 0 < value < np.inf else None for value in values]


def lightsim(job: str, case: dict[str, Any], threads: int) -> Answer:
    from lightsim2grid.lightsim2grid_cpp import AlgorithmType, ContingencyAnalysisCPP  # type: ignore
    from lightsim2grid.network import init_from_matpower  # type: ignore

    bus, branch = case["bus"], case["branch"]
    grid = init_from_matpower(case)
    grid.change_algorithm(AlgorithmType.NRSing_KLU)
    start = bus[:, 7] * np.exp(1j * np.radians(bus[:, 8]))
    if not job.endswith("n1"):
        runs = []
        for _ in range(1 if job == "cold" else REPEATS):
            model = grid.copy() if job == "first" else grid
            runs.append(timed(lambda model=model: model.ac_pf(start.copy(), ITERATIONS, TOLERANCE)))  # type: ignore
        return {"seconds": statistics.median(run[0] for run in runs), "values": listed(abs(runs[-1][1]))}

    # It numbers lines before transformers.
    order = np.argsort((branch[:, 8] != 0) | (branch[:, 9] != 0), kind="stable")

    def analyse() -> Any:
        solved = grid.ac_pf(start, ITERATIONS, TOLERANCE)
        analysis = ContingencyAnalysisCPP(grid)
        analysis.change_algorithm(AlgorithmType.DC_KLU if job == "dc-n1" else AlgorithmType.NRSing_KLU)
        analysis.nb_thread = threads
        analysis.add_all_n1()
        analysis.compute(solved, ITERATIONS, TOLERANCE)
        analysis.compute_power_flows()
        return analysis

    seconds, analysis = timed(analyse)
    values = np.zeros(len(branch))
    if job == "dc-n1":
        values[order] = highest_loading(analysis.get_power_flows(), branch[order])
    else:
        values[order] = [abs(row).min() for row in analysis.get_voltages()]
    return {"seconds": seconds, "solved": analysis.nb_converged(), "values": listed(values)}


def pandapower_solve(case: dict[str, Any]) -> Answer:
    import pandapower  # type: ignore
    from pandapower.converter.pypower import from_ppc  # type: ignore

    net = from_ppc(case)
    start = {"init_vm_pu": case["bus"][:, 7], "init_va_degree": case["bus"][:, 8]}
    times = [timed(lambda: pandapower.runpp(net, lightsim2grid=False, **start))[0] for _ in range(6)]
    # The first run compiles with numba. Its converter remodels transformers, so only the time is compared.
    return {"seconds": statistics.median(times[1:])}


def pandapower_outages(case: dict[str, Any]) -> Answer:
    """By its matrix of outage distribution factors, which is far quicker than a DC flow for each outage."""
    from pandapower.pypower.idx_brch import branch_cols  # type: ignore
    from pandapower.pypower.makeLODF import makeLODF  # type: ignore
    from pandapower.pypower.makePTDF import makePTDF  # type: ignore

    bus, gen, branch = case["bus"], case["gen"], case["branch"]
    position = np.vectorize({number: i for i, number in enumerate(bus[:, 0])}.__getitem__)
    for columns in (bus[:, :1], gen[:, :1], branch[:, :2]):
        columns[:] = position(columns)
    branch = np.pad(branch, ((0, 0), (0, branch_cols - branch.shape[1])))
    ends = branch[:, :2].astype(int).T

    def analyse() -> Any:
        ptdf = makePTDF(case["baseMVA"], bus, branch, using_sparse_solver=True)
        shifted = (
            -case["baseMVA"]
            * np.radians(branch[:, 9])
            / branch[:, 3]
            / np.where(branch[:, 8], branch[:, 8], 1)
        )
        power = np.bincount(gen[:, 0].astype(int), gen[:, 1] * gen[:, 7], len(bus)) - bus[:, 2] - bus[:, 4]
        power += np.bincount(ends[1], shifted, len(bus)) - np.bincount(ends[0], shifted, len(bus))
        flow = ptdf @ power + shifted
        factors = makeLODF(branch, ptdf)
        return highest_loading((flow + factors[:, k] * flow[k] for k in range(len(flow))), branch)

    seconds, values = timed(analyse)
    return {"seconds": seconds, "values": listed(values)}


def powsybl_outages(case: dict[str, Any], threads: int) -> Answer:
    """Its security analysis, with reactive limits and the slack shared by Pmax."""
    from pypowsybl import loadflow, network, security  # type: ignore
    from scipy.io import savemat  # type: ignore

    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "case.mat")
        savemat(file, {"mpc": {**case, "version": "2"}})
        grid = network.load(str(file))
    flow = loadflow.Parameters(
        voltage_init_mode=loadflow.VoltageInitMode.PREVIOUS_VALUES,
        use_reactive_limits=True,
        distributed_slack=True,
        balance_type=loadflow.BalanceType.PROPORTIONAL_TO_GENERATION_P_MAX,
    )
    parameters = security.Parameters(flow, provider_parameters={"threadCount": str(threads)})
    # Its ids are LINE-from-to or TWT-from-to, and #0, #1, ... after those that repeat.
    ids, seen = [], Counter[str]()
    known = set(grid.get_branches().index)
    for start, end, *_ in case["branch"]:
        ends = f"{start:.0f}-{end:.0f}"
        name = f"LINE-{ends}" if f"LINE-{ends}" in known else f"TWT-{ends}"
        ids.append(f"{name}#{seen[name] - 1}" if seen[name] else name)
        seen[name] += 1

    def analyse(outages: list[str], monitored: bool) -> Any:
        analysis = security.create_analysis()
        analysis.add_single_element_contingencies(outages)
        if monitored:
            analysis.add_monitored_elements(voltage_level_ids=list(grid.get_voltage_levels().index))
        return analysis.run_ac(grid, parameters)

    seconds, result = timed(lambda: analyse(ids[::SAMPLED], monitored=False))
    solved = sum(found.status.name == "CONVERGED" for found in result.post_contingency_results.values())
    # Voltages are asked for apart, so that collecting them is not timed.
    buses = analyse(ids[::SAMPLED], monitored=True).bus_results.reset_index()
    nominal = grid.get_voltage_levels().nominal_v[buses.voltage_level_id].to_numpy()
    lowest = (buses.v_mag / nominal).groupby(buses.contingency_id).min()
    values = listed([lowest.get(name, 0) for name in ids])
    return {"seconds": seconds, "solved": solved, "values": values, "tolerance": 1e-3, "sampled": SAMPLED}


def main(tool: str, job: str, path: str, threads: str) -> Answer:
    warnings.simplefilter("ignore")
    frames = CaseFrames(path)
    case = {name: getattr(frames, name).to_numpy(float, copy=True) for name in ("bus", "gen", "branch")}
    case["baseMVA"] = float(frames.baseMVA)
    if tool == "pypowsybl":
        return powsybl_outages(case, int(threads))
    if tool == "lightsim2grid":
        return lightsim(job, case, int(threads))
    return pandapower_outages(case) if job == "dc-n1" else pandapower_solve(case)


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
