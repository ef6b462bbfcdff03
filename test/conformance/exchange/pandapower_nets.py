"""Every network of pandapower.networks, read by Gridscope and written back, beside pandapower's own flow."""

import inspect
import random
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandapower as pp
import pandapower.networks as networks
from gridscope import NoSolution, Wrong

from . import ByBus, Checks, export, largest_gap, our_voltages, phasors

TOLERANCE = 1e-5
#: Reading a workbook takes pandapower's writer a long time for larger ones.
MOST_WORKBOOK_BUSES = 60


def their_voltages(net: pp.pandapowerNet, ids: str | None = None) -> ByBus | None:
    for start in ("dc", "flat"):
        try:
            pp.runpp(net, calculate_voltage_angles=True, init=start, max_iteration=50, numba=False)
        except pp.LoadflowNotConverged:
            continue
        solved = net.res_bus.loc[net.bus.index]
        return phasors(net.bus[ids] if ids else net.bus.index, solved.vm_pu, solved.va_degree)
    return None


def check(make: Callable[[], pp.pandapowerNet], node: str, folder: Path) -> str:
    random.seed(1)
    net = make()
    pp.toolbox.clear_result_tables(net)
    pp.to_json(net, str(folder / "net.json"))
    theirs = their_voltages(net)
    if theirs is None:
        raise NoSolution("pandapower does not converge")
    ours = our_voltages(node, folder / "net.json")
    gaps = {"read": largest_gap(ours, theirs, TOLERANCE, "our flow")}
    if len(net.bus) <= MOST_WORKBOOK_BUSES:
        pp.to_excel(net, str(folder / "net.xlsx"), include_results=False)
        gaps["workbook"] = largest_gap(
            our_voltages(node, folder / "net.xlsx"), theirs, TOLERANCE, "the workbook"
        )
    export(node, folder / "net.json", folder / "written.json")
    again = their_voltages(pp.from_json(str(folder / "written.json")), "original_id")
    if again is None:
        raise Wrong("pandapower does not solve what we wrote")
    gaps["written"] = largest_gap(again, ours, TOLERANCE, "what we wrote")
    return ", ".join(f"{what} {gap:.0e}" for what, gap in gaps.items())


def all_equipment() -> pp.pandapowerNet:
    """What no published network has."""
    net = networks.example_multivoltage()
    pp.create_dcline(net, 33, 34, 5, 1.5, 0.1, 1.01, 1.01)
    pp.create_motor(net, 38, pn_mech_mw=0.3, cos_phi=0.85, efficiency_percent=92)
    pp.create_storage(net, 39, p_mw=-0.4, max_e_mwh=1, q_mvar=0.1)
    pp.create_ward(net, 40, 0.1, 0.05, 0.02, 0.03)
    pp.create_asymmetric_load(net, 42, p_a_mw=0.1, p_b_mw=0.05)
    net.trafo.loc[1, ["tap_side", "tap_pos", "tap_step_degree", "parallel"]] = ["lv", 1, 20.0, 2]
    net.trafo3w.loc[0, ["tap_side", "tap_pos", "pfe_kw", "i0_percent"]] = ["mv", 2, 30.0, 0.5]
    net.line.loc[1, ["parallel", "g_us_per_km"]] = [2, 0.2]
    return net


def checks() -> Checks:
    for name, make in inspect.getmembers(networks, inspect.isfunction):
        parameters = inspect.signature(make).parameters.values()
        needs_arguments = any(p.default is p.empty and p.kind < p.VAR_POSITIONAL for p in parameters)
        if make.__module__.startswith("pandapower.networks") and not needs_arguments:
            yield f"pandapower {name}", partial(check, make)
    yield "pandapower all equipment", partial(check, all_equipment)
