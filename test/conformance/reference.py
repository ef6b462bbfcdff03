"""PYPOWER's equations for a MATPOWER case, and its own solutions of them."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from gridscope import Voltages
from numpy.typing import NDArray
from pypower.bustypes import bustypes  # type: ignore
from pypower.dcpf import dcpf  # type: ignore
from pypower.makeBdc import makeBdc  # type: ignore
from pypower.makeSbus import makeSbus  # type: ignore
from pypower.makeYbus import makeYbus  # type: ignore
from pypower.newtonpf import newtonpf  # type: ignore
from pypower.ppoption import ppoption  # type: ignore
from read_case import Case
from scipy.sparse import coo_matrix  # type: ignore
from scipy.sparse.csgraph import connected_components  # type: ignore

BALANCE_PU = 1e-6
Numbers = NDArray[np.float64]


def by_position(case: Case) -> Case:
    """With buses numbered from 0, and without the units that are off or the branches of isolated buses."""
    bus, gen, branch = case.bus.copy(), case.gen[case.gen[:, 7] > 0], case.branch.copy()
    position = np.vectorize({number: i for i, number in enumerate(bus[:, 0])}.__getitem__)
    for columns in (bus[:, :1], gen[:, :1], branch[:, :2]):
        columns[:] = position(columns)
    isolated = bus[:, 1] == 4
    branch[isolated[branch[:, :2].astype(int)].any(axis=1), 10] = 0
    gen = gen[~isolated[gen[:, 0].astype(int)]]
    # PYPOWER would take the first PV bus for a reference that has no unit; Gridscope documents the largest.
    capacity = np.bincount(gen[:, 0].astype(int), gen[:, 8], len(bus))
    if not np.isin(np.flatnonzero(bus[:, 1] == 3), gen[:, 0]).any():
        bus[bus[:, 1] == 3, 1] = 1
        bus[capacity.argmax(), 1] = 3
    return Case(case.base_mva, bus, gen, branch)


class Reference:
    def __init__(self, case: Case, start: Voltages | None = None) -> None:
        """Takes a case from `by_position`."""
        self.case = case
        bus, gen = case.bus, case.gen
        self.admittance, self.from_end, self.to_end = makeYbus(case.base_mva, bus, case.branch)
        self.power = makeSbus(case.base_mva, bus, gen)
        self.slack, self.pv, self.pq = bustypes(bus, gen)
        self.live = bus[:, 1] != 4
        self.pq = self.pq[self.live[self.pq]]
        magnitude = bus[:, 7].copy()
        magnitude[gen[:, 0].astype(int)] = gen[:, 5]
        magnitude[self.pq] = bus[self.pq, 7]
        self.start = magnitude * np.exp(1j * np.radians(bus[:, 8])) if start is None else start

    @cached_property
    def solution(self) -> Voltages | None:
        """None too for a root at which no grid could run: under 0.3 pu, or over 90° across a branch."""
        options = ppoption(VERBOSE=0)
        voltage = newtonpf(self.admittance, self.power, self.start, self.slack, self.pv, self.pq, options)[0]
        solved = self.imbalance(voltage) < BALANCE_PU and abs(voltage[self.live]).min() > 0.3
        closed = self.case.branch[self.case.branch[:, 10] > 0]
        start, end = voltage[closed[:, :2].astype(int).T]
        across = np.angle(start / end * np.exp(-1j * np.radians(closed[:, 9])))
        return voltage * self.live if solved and abs(across).max() <= np.pi / 2 else None

    def missing(self, voltage: Voltages) -> Voltages:
        """What each bus must inject beyond the case's figures, in pu."""
        return np.asarray(voltage * np.conj(self.admittance @ voltage) - self.power)

    def imbalance(self, voltage: Voltages, hold_set_points: bool = True) -> float:
        """The greatest error in anything that the case fixes, in pu."""
        missing = self.missing(voltage)
        errors = [missing[self.pq], missing[self.pv].real, voltage[self.slack] - self.start[self.slack]]
        if hold_set_points:
            errors.append(abs(voltage[self.pv]) - abs(self.start[self.pv]))
        return float(abs(np.concatenate(errors)).max())

    def dc_angles(self) -> Numbers:
        """In degrees."""
        case = self.case
        matrix, _, shifted, _ = makeBdc(case.base_mva, case.bus, case.branch)
        power = self.power.real - shifted - case.bus[:, 4] / case.base_mva
        angles = dcpf(matrix.tocsr(), power, np.radians(case.bus[:, 8]), self.slack, self.pv, self.pq)
        return np.asarray(np.degrees(angles) * self.live)

    def without(self, row: int) -> "Reference":
        branch = self.case.branch.copy()
        branch[row, 10] = 0
        return Reference(replace(self.case, branch=branch), np.where(self.live, self.solution, 1))  # type: ignore

    def islands(self) -> int:
        ends = self.case.branch[self.case.branch[:, 10] > 0, :2].astype(int).T
        links = coo_matrix((np.ones(ends.shape[1]), tuple(ends)), (len(self.live),) * 2)
        return int(connected_components(links, directed=False)[0])

    def highest_loading(self, voltage: Voltages) -> float:
        """In %; NaN if no branch is rated."""
        branch = self.case.branch
        sent = voltage[branch[:, 0].astype(int)] * np.conj(self.from_end @ voltage)
        received = voltage[branch[:, 1].astype(int)] * np.conj(self.to_end @ voltage)
        rated = (branch[:, 5] > 0) & (branch[:, 10] > 0)
        mva = self.case.base_mva * np.maximum(abs(sent), abs(received))
        return float((100 * mva[rated] / branch[rated, 5]).max()) if rated.any() else np.nan
