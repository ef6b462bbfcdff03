"""Runs the built command."""

import csv
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Voltages = NDArray[np.complex128]


class Wrong(Exception):
    """Gridscope's answer fails the check."""


class NoSolution(Exception):
    """Neither Gridscope nor the reference finds a solution, so there is nothing to compare."""


@dataclass
class Answer:
    summary: dict[str, Any]
    rows: list[dict[str, str]]

    def column(self, key: str) -> NDArray[np.float64]:
        return np.array([float(row[key] or "nan") for row in self.rows])

    @property
    def voltages(self) -> Voltages:
        return np.asarray(self.column("vm_pu") * np.exp(1j * np.radians(self.column("va_deg"))))


@dataclass
class Gridscope:
    node: str
    path: Path

    def run(self, study: str, *flags: str) -> Answer | None:
        """None if it says that there is no solution."""
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder, "table.csv")
            command = [self.node, "out/main/cli.cjs", study, str(self.path), "--json", "--out", str(out)]
            done = subprocess.run([*command, *flags], capture_output=True, text=True, check=False)
            if done.returncode == 1:
                return None
            if done.returncode != 0:
                raise Wrong(done.stderr.strip())
            with out.open(encoding="utf-8-sig", newline="") as table:
                return Answer(json.loads(done.stdout), list(csv.DictReader(table)))

    def solve(self, study: str, *flags: str) -> Answer:
        answer = self.run(study, *flags)
        if answer is None:
            raise Wrong("no solution found")
        return answer
