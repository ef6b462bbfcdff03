"""A synthetic network with each kind of PyPSA's equipment, beside its own flow at each snapshot."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pypsa

from . import Checks, largest_gap, our_voltages, phasors

SNAPSHOTS = pd.date_range("2030-01-01", periods=2, freq="h")


def network() -> pypsa.Network:
    net = pypsa.Network(snapshots=SNAPSHOTS)
    for name, kv in {"a": 380, "b": 380, "c": 380, "d": 110, "e": 110, "f": 20}.items():
        net.add("Bus", name, v_nom=kv, v_mag_pu_set=1.02 if name == "b" else 1.0)
    net.add("Line", "ab", bus0="a", bus1="b", type="Al/St 240/40 4-bundle 380.0", length=80, num_parallel=2)
    net.add("Line", "bc", bus0="b", bus1="c", r=2, x=20, b=2e-4, g=1e-6)
    net.add("Line", "ca", bus0="c", bus1="a", r=3, x=25)
    net.add("Line", "de", bus0="d", bus1="e", r=4, x=12)
    net.add("Transformer", "cd", bus0="c", bus1="d", type="160 MVA 380/110 kV", tap_position=-2)
    values = {
        "s_nom": 200,
        "r": 0.004,
        "x": 0.12,
        "g": 0.001,
        "b": -0.004,
        "tap_ratio": 1.03,
        "phase_shift": 2,
    }
    net.add("Transformer", "be", bus0="b", bus1="e", tap_side=1, **values)
    net.add("Transformer", "ef", bus0="e", bus1="f", model="pi", **values)
    net.add("Generator", "slack", bus="a", control="Slack", p_nom=900)
    net.add("Generator", "plant", bus="b", control="PV", p_nom=200, p_set=pd.Series([120, 60], SNAPSHOTS))
    net.add("Generator", "wind", bus="e", p_nom=40, p_set=25, q_set=3)
    net.add("StorageUnit", "battery", bus="d", p_nom=20, p_set=pd.Series([-10, 15], SNAPSHOTS))
    net.add("Load", "town", bus="f", p_set=pd.Series([90, 140], SNAPSHOTS), q_set=20)
    net.add("Load", "works", bus="c", p_set=200, q_set=pd.Series([50, 80], SNAPSHOTS))
    net.add("ShuntImpedance", "bank", bus="d", b=1e-3)
    net.add("Link", "hvdc", bus0="a", bus1="c", p_nom=100, p_set=50, efficiency=0.97)
    return net


def check(snapshot: int, node: str, folder: Path) -> str:
    net = network()
    net.export_to_csv_folder(folder / "net")
    net.pf(x_tol=1e-10)
    vm, angle = net.buses_t.v_mag_pu.iloc[snapshot], net.buses_t.v_ang.iloc[snapshot]
    theirs = phasors(vm.index, vm, np.degrees(angle[vm.index]))
    ours = our_voltages(node, folder / "net", "--snapshot", str(SNAPSHOTS[snapshot]))
    return f"{largest_gap(ours, theirs, 1e-6, 'our flow'):.0e}"


def checks() -> Checks:
    for snapshot in range(len(SNAPSHOTS)):
        yield f"pypsa snapshot {snapshot + 1}", partial(check, snapshot)
