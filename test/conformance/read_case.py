"""A second reader of MATPOWER's own case files, which shares nothing with Gridscope's."""

import math
import re
from dataclasses import dataclass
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
    """DC lines become loads at their ends."""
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
    for start, end, status, sent, received, q_start, q_end, *_ in table(text, "dcline"):
        bus[bus[:, 0] == start, 2:4] += status * np.array([sent, -q_start])
        bus[bus[:, 0] == end, 2:4] -= status * np.array([received, q_end])
    return Case(base_mva, bus, gen, branch)
