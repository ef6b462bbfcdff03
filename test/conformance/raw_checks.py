"""The checks of a PSS/E case. Each returns a line about the answer, or raises."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from gridscope import Answer, Gridscope, NoSolution, Wrong

# What a solver that stops at a mismatch of 0.1 to 1 MVA leaves in doubt.
STORED_PU = 1e-3
AGREEMENT_PU = 1e-5


def voltages_of(answer: Answer) -> dict[int, complex]:
    return {int(row["bus"]): voltage for row, voltage in zip(answer.rows, answer.voltages, strict=True)}


def greatest_gap(ours: dict[int, complex], theirs: dict[int, complex]) -> float:
    """Once both have the same angle at their first bus."""
    own, other = np.array([[ours[bus], voltage] for bus, voltage in theirs.items()]).T
    return float(abs(own - other * np.exp(1j * np.angle(own[0] / other[0]))).max())


def check_stored(ours: Gridscope) -> str:
    """A file does not say whether it was solved with reactive limits, so either may match."""
    stored = {}
    for line in ours.path.read_text(encoding="latin-1").splitlines()[3:]:
        if re.match(r"\s*0\s*(/|$)", line):
            break
        cells = re.sub(r"'.*?'", "", line).split("/")[0].split(",")
        stored[int(cells[0])] = float(cells[7]) * np.exp(1j * np.radians(float(cells[8])))
    answers = [ours.run("powerflow", *flags) for flags in (["--q-limits"], [])]
    gap = min((greatest_gap(voltages_of(answer), stored) for answer in answers if answer), default=np.inf)
    if not gap < STORED_PU:
        raise Wrong(f"{gap:.1e} pu from the stored voltages")
    return f"{gap:.0e} pu from the stored voltages"


def powsybl(ours: Gridscope, limits: bool) -> tuple[Any, Any]:
    """The case in pypowsybl, and parameters for the file's own swing bus and no controls."""
    from pypowsybl import loadflow, network  # type: ignore

    parameters = loadflow.Parameters(
        voltage_init_mode=loadflow.VoltageInitMode.DC_VALUES,
        distributed_slack=False,
        use_reactive_limits=limits,
        provider_parameters={"newtonRaphsonConvEpsPerEq": "1e-9", "plausibleActivePowerLimit": "1e6"},
    )
    return network.load(str(ours.path)), parameters


def check_powsybl(ours: Gridscope, limits: bool) -> str:
    from pypowsybl import loadflow

    grid, parameters = powsybl(ours, limits)
    solved = loadflow.run_ac(grid, parameters)[0].status == loadflow.ComponentStatus.CONVERGED
    answer = ours.run("powerflow", *(["--q-limits"] if limits else []))
    if not solved:
        raise NoSolution("pypowsybl has no solution")
    if answer is None:
        raise Wrong("pypowsybl solves it")
    grid.per_unit = True
    buses = grid.get_bus_breaker_view_buses().dropna(subset="v_mag")
    theirs = {int(name[1:]): bus.v_mag * np.exp(1j * bus.v_angle) for name, bus in buses.iterrows()}
    gap = greatest_gap(voltages_of(answer), theirs)
    if not gap < AGREEMENT_PU:
        raise Wrong(f"{gap:.1e} pu from pypowsybl")
    return f"{gap:.0e} pu from pypowsybl"


CHECKS: dict[str, Callable[[Gridscope], str]] = {
    "stored": check_stored,
    "powsybl": lambda ours: check_powsybl(ours, limits=False),
    "powsybl-limits": lambda ours: check_powsybl(ours, limits=True),
}
