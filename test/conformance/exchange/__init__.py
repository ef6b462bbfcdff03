"""What the checks of the exchange formats share."""

import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from gridscope import Gridscope, Wrong

Check = Callable[[str, Path], str]
Checks = Iterable[tuple[str, Check]]
ByBus = dict[str, complex]


def phasors(ids: Iterable[object], vm: Iterable[float], degrees: Iterable[float]) -> ByBus:
    """Of the buses that have a voltage."""
    rows = zip(ids, vm, degrees, strict=True)
    return {str(bus): size * np.exp(1j * np.radians(angle)) for bus, size, angle in rows if size > 0}


def our_voltages(node: str, path: Path, *flags: str) -> ByBus:
    answer = Gridscope(node, path).solve("powerflow", *flags)
    return phasors((row["bus"] for row in answer.rows), answer.column("vm_pu"), answer.column("va_deg"))


def export(node: str, path: Path, out: Path) -> None:
    command = [node, "out/main/cli.cjs", "export", str(path), "--out", str(out)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise Wrong(done.stderr.strip())


def largest_gap(found: ByBus, wanted: ByBus, tolerance: float, what: str) -> float:
    """Over every bus that is wanted, in pu."""
    gap, bus = max((abs(found.get(bus, 0) - voltage), bus) for bus, voltage in wanted.items())
    if not gap <= tolerance:
        raise Wrong(f"{what} is {gap:.1e} pu off at bus {bus}")
    return gap
