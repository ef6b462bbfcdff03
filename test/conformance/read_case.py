"""A second reader of MATPOWER's own case files, which shares nothing with Gridscope's."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float64]


@dataclass
class Case:
    base_mva: float
    bus: Table
    gen: Table
    branch: Table

    def within_reactive_limits(self) -> "Case":
        gen = self.gen.copy()
        gen[:, 2] = np.minimum(gen[:, 3], np.maximum(gen[:, 4], gen[:, 2]))
        return replace(self, gen=gen)


def number(cell: str) -> float:
    """The only arithmetic in these files' cells is a/b and a/sqrt(b)."""
    top, _, bottom = cell.partition("/")
    if not bottom:
        return float(top)
    return float(top) / (math.sqrt(float(bottom[5:-1])) if bottom.startswith("sqrt") else float(bottom))


def table(text: str, name: str) -> Table:
    found = re.search(rf"mpc\.{name} = \[(.*?)\]", text, re.DOTALL)
    rows = [row.split() for row in re.split(r"[;\n]", found[1])] if found else []
    return np.array([[number(cell) for cell in row] for row in rows if row])


def read_case(path: Path) -> Case:
    """As in MATPOWER, each end of a DC line becomes a generator. A unit at its bus keeps the set point."""
    text = re.sub(r"%.*", "", path.read_text(encoding="latin-1"))
    base_mva = number(re.findall(r"mpc\.baseMVA = ([^;]+);", text)[0])
    bus, gen, branch = (table(text, name) for name in ("bus", "gen", "branch"))
    if "/ (Vbase^2 / Sbase)" in text:
        branch[:, 2:4] /= bus[0, 9] ** 2 / base_mva
    if "mpc.bus(:, [PD, QD]) / 1e3" in text:
        bus[:, 2:4] /= 1000
    if factor := re.search(r"^pf = ([\d.]+);", text, re.MULTILINE):
        bus[:, 3] = bus[:, 2] * math.sin(math.acos(float(factor[1])))
        bus[:, 2] *= float(factor[1])
    for line in table(text, "dcline"):
        sent, fixed_loss, loss_share = line[[3, 15, 16]]
        for end, mw in enumerate([-sent, sent - fixed_loss - loss_share * sent] if line[2] else []):
            at, (qmin, qmax) = line[end], line[11 + 2 * end : 13 + 2 * end]
            unit = np.zeros(gen.shape[1])
            unit[:8] = [at, mw, line[5 + end], qmax, qmin, line[7 + end], base_mva, 1]
            gen = np.vstack([unit, gen])
            bus[(bus[:, 0] == at) & (bus[:, 1] == 1), 1] = 2 if qmax > qmin else 1
    return Case(base_mva, bus, gen, branch)
