"""The checks of a MATPOWER case. Each returns a line about the answer, or raises."""

from collections.abc import Callable

import numpy as np
from gridscope import Gridscope, NoSolution, Wrong
from reference import BALANCE_PU, Reference

AGREEMENT_PU = 1e-6
# Every outage of a small case is compared, and an even sample of a larger one's.
OUTAGES = 60
LARGEST_FOR_OUTAGES = 3500


def check_ac(ours: Gridscope, reference: Reference, *flags: str) -> str:
    answer = ours.run("powerflow", *flags)
    if answer is None:
        raise NoSolution if reference.solution is None else Wrong("PYPOWER solves it")
    imbalance = reference.imbalance(answer.voltages)
    if not imbalance < BALANCE_PU:
        raise Wrong(f"out of balance by {imbalance:.1e} pu")
    found = f"{answer.summary['start']} start, {answer.summary['iterations']} iterations"
    if reference.solution is None:
        return f"{found}, balanced; PYPOWER has no solution"
    difference = abs(answer.voltages - reference.solution).max()
    if not difference < AGREEMENT_PU:
        raise Wrong(f"{difference:.1e} pu from PYPOWER")
    return f"{found}, {difference:.0e} pu from PYPOWER"


def check_dc(ours: Gridscope, reference: Reference) -> str:
    expected = reference.dc_angles()
    if not np.isfinite(expected).all():
        raise NoSolution("PYPOWER divides by a reactance of 0")
    turned = ours.solve("powerflow", "--dc").column("va_deg") - expected
    difference = abs((turned + 180) % 360 - 180).max()
    if not difference < 1e-6:
        raise Wrong(f"{difference:.1e} degrees from PYPOWER")
    return f"{difference:.0e} degrees from PYPOWER"


def limits_of(reference: Reference) -> tuple[np.ndarray, np.ndarray]:
    """By bus, in pu: how far its units can go below and above their stored reactive output."""
    case = reference.case
    at, stored = case.gen[:, 0].astype(int), case.gen[:, 2]
    down, up = (np.bincount(at, case.gen[:, limit] - stored, len(case.bus)) for limit in (4, 3))
    return down / case.base_mva, up / case.base_mva


def solves_by_limiting(reference: Reference) -> bool:
    """Whether PYPOWER gets to an end when every unit that passes a limit is fixed there, as MATPOWER does."""
    down, up = limits_of(reference)
    trial = reference
    while trial.solution is not None:
        given = reference.missing(trial.solution).imag
        beyond = trial.pv[abs(given - given.clip(down, up))[trial.pv] > BALANCE_PU]
        if len(beyond) == 0:
            return True
        before, trial = trial, Reference(reference.case, np.where(trial.live, trial.solution, 1))
        trial.power = before.power.copy()
        trial.power[beyond] += 1j * given.clip(down, up)[beyond]
        trial.pv, trial.pq = np.setdiff1d(before.pv, beyond), np.union1d(before.pq, beyond)
    return False


def check_limits(ours: Gridscope, given: Reference) -> str:
    """It must balance, with each plant at its set point or at the limit that its error drives it to."""
    reference = Reference(given.case.within_reactive_limits())
    answer = ours.run("powerflow", "--q-limits")
    if answer is None:
        raise Wrong("PYPOWER solves it") if solves_by_limiting(reference) else NoSolution
    voltage, pv = answer.voltages, reference.pv
    imbalance = reference.imbalance(voltage, hold_set_points=False)
    down, up = (limit[pv] for limit in limits_of(reference))
    output = reference.missing(voltage)[pv].imag
    error = abs(voltage[pv]) - abs(reference.start[pv])
    allowed = np.where(error < -1e-5, up, np.where(error > 1e-5, down, output.clip(down, up)))
    wrong = abs(output - allowed) > BALANCE_PU
    if not imbalance < BALANCE_PU or wrong.any():
        raise Wrong(f"balance {imbalance:.1e} pu; {wrong.sum()} plants in a state that they cannot hold")
    return f"{answer.summary['limitedBuses']} plants at a limit, balance {imbalance:.0e}"


def check_outages(ours: Gridscope, reference: Reference) -> str:
    """The number of islands; and where nothing splits, the lowest voltage and the highest loading."""
    if len(reference.live) > LARGEST_FOR_OUTAGES:
        raise NoSolution("too large for PYPOWER's N-1")
    if reference.solution is None:
        raise NoSolution("PYPOWER has no solution of the base case")
    closed = np.flatnonzero(reference.case.branch[:, 10] > 0)
    rows = closed[:: -(-len(closed) // OUTAGES)]
    answer = ours.solve("contingency", "--outages", ",".join(str(row + 1) for row in rows))
    columns = [answer.column(key) for key in ("islands", "min_vm_pu", "max_loading_pct")]
    intact, compared = reference.islands(), 0
    for row, islands, lowest, loading in zip(rows, *columns, strict=True):
        after = reference.without(row)
        if islands != after.islands():
            raise Wrong(f"branch {row + 1} leaves {after.islands()} islands, not {islands}")
        if islands > intact or after.solution is None:
            continue
        expected = [abs(after.solution[after.live]).min(), after.highest_loading(after.solution)]
        if not np.allclose([lowest, loading], expected, rtol=1e-5, atol=0, equal_nan=True):
            raise Wrong(f"branch {row + 1} gives {lowest} pu and {loading}%, and PYPOWER {expected}")
        compared += 1
    return f"{len(rows)} outages, {compared} that split nothing compared with PYPOWER"


CHECKS: dict[str, Callable[[Gridscope, Reference], str]] = {
    "ac": check_ac,
    "flat": lambda ours, reference: check_ac(ours, reference, "--flat"),
    "dc": check_dc,
    "limits": check_limits,
    "n-1": check_outages,
}
