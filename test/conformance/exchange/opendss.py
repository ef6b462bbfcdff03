"""Our balanced equivalent of a feeder, beside OpenDSS's solution of its phases."""

from functools import partial
from pathlib import Path

import numpy as np
import opendssdirect as dss
import synthetic_feeder
from gridscope import Gridscope, Wrong

from . import Checks, largest_gap, our_voltages

WIRES = """New WireData.al rac=.19 runits=km gmrac=.74 diam=1.83 gmrunits=cm radunits=cm
New WireData.earth rdc=.37 runits=km diam=1.43 radunits=cm
"""
CORE = "rac=.41 runits=mi gmrac=.2 diam=.57 gmrunits=in radunits=in inslayer=.22 diains=1.06 diacable=1.29"
TRENCH = "New LineSpacing.s nconds=3 nphases=3 x=[-.1 0 .1] h=[-1 -1.1732 -1] units=m\n"
SAME_VOLTAGE = "New Line.l a b r1=1 x1=2 r0=3 x0=5\n"

# Each joins the buses a and b, at 11 kV. All are symmetrical, so their balanced equivalent is exact.
BALANCED = {
    "sequence values": "New Line.l a b r1=.3 x1=.4 r0=.9 x0=1.3 c1=300 c0=200 length=6 units=km",
    "line code": """New Linecode.c units=kft basefreq=50 rmatrix=[.1|.03 .1|.03 .03 .1]
~ xmatrix=[.2|.08 .2|.08 .08 .2] cmatrix=[90|-9 90|-9 -9 90]
New Line.l a b linecode=c length=3 units=mi""",
    "neutral": """New Linecode.c nphases=4 rmatrix=[.4|.1 .4|.1 .1 .4|.1 .1 .1 .6]
~ xmatrix=[.9|.4 .9|.4 .4 .9|.3 .3 .3 1] kron=yes
New Line.l a b linecode=c length=4""",
    "geometry": f"""{WIRES}New LineGeometry.g nconds=4 nphases=3 reduce=yes
~ cond=1 wire=al x=-.5 h=10 units=m cond=2 wire=al x=.5 h=10 cond=3 wire=al x=0 h=10.866
~ cond=4 wire=earth x=0 h=8
New Line.l a b geometry=g length=6 units=km""",
    "concentric neutrals": f"""New CNData.c k=13 diastrand=.064 rstrand=14.9 {CORE}
{TRENCH}New Line.l a b spacing=s cncables=[c c c] length=6 units=km""",
    "tape shields": f"""New TSData.c diashield=1.1 tapelayer=.005 {CORE}
{TRENCH}New Line.l a b spacing=s tscables=[c c c] length=6 units=km""",
    "transformers": """New Transformer.up buses=[a m] conns=[delta wye] kvs=[11 34.5] kva=4000 xhl=6
~ taps=[.975 1] %loadloss=1.2 %imag=2 %noloadloss=.4
New Transformer.down buses=[m b] conns=[delta wye] kvs=[33 11] kvas=[3000 3000] x12=5 taps=[1 .95]""",
    "regulator bank": "".join(
        f"New Transformer.r{phase} phases=1 buses=[a.{phase} m.{phase}] kvs=[6.35 6.35] kva=2000 xhl=.001\n"
        f"~ %loadloss=1e-5\nNew RegControl.r{phase} transformer=r{phase} winding=2 tapnum=9\n"
        for phase in (1, 2, 3)
    )
    + "New Line.l m b r1=1 x1=2",
    "reactors and capacitors": """New Reactor.r a m r=.3 x=4
New Capacitor.series m b kvar=60000 kv=11
New Capacitor.steps b kv=12 numsteps=3 kvar=[300 200 100] states=[1 0 1]
New Capacitor.delta b kv=11 conn=delta cuf=2
New Reactor.shunt m kv=11 kvar=250""",
    "load models": f"""{SAME_VOLTAGE}New Load.z bus1=b kv=11 kva=500 pf=.8 model=2 vminpu=.7
New Load.i bus1=b kv=11 kw=500 kvar=100 model=5 conn=delta vminpu=.7 status=fixed
New Load.zip bus1=b kv=11 kw=400 model=8 zipv=[.2 .3 .5 .6 .1 .3 .1] vminpu=.7
Set LoadMult=.8""",
    "generation": f"""{SAME_VOLTAGE}New Generator.g bus1=b kv=11 kw=600 pf=-.95
New PVSystem.p bus1=b kv=11 pmpp=400 kva=500 irradiance=.7
New Storage.s bus1=b kv=11 kwrated=200 kva=200 kwhrated=900 %stored=50 state=charging %charge=50""",
    "weak source": f"{SAME_VOLTAGE}Edit Vsource.source mvasc3=400 mvasc1=400",
}
# The drop in the source leaves out the feeder's losses.
LOOSER = {"weak source": 5e-4}


def solve(master: Path, controls: bool) -> None:
    dss.Basic.AllowChangeDir(False)
    dss.Basic.AllowEditor(False)
    dss.Text.Commands(f'Clear\nRedirect "{master}"')
    mode = "static" if controls else "off"
    dss.Text.Commands(f"Set controlmode={mode} maxiterations=200 maxcontroliter=200 tolerance=1e-8\nSolve")


def phase_voltages() -> dict[str, np.ndarray]:
    by_bus = {}
    for bus in dss.Circuit.AllBusNames():
        dss.Circuit.SetActiveBus(bus)
        by_bus[bus] = np.array(dss.Bus.PuVoltage()).view(complex)[np.array(dss.Bus.Nodes()) <= 3]
    return by_bus


def check_balanced(equipment: str, tolerance: float, node: str, folder: Path) -> str:
    master = folder / "master.dss"
    master.write_text(f"""New Circuit.c bus1=a basekv=11 pu=1.02 angle=10 mvasc3=1e6 mvasc1=1e6
Set earthmodel=carson
{equipment}
New Load.town bus1=b kv=11 kw=2000 pf=.9 vminpu=.7 vmaxpu=1.2
Set voltagebases=[11 33]
CalcVoltageBases""")
    solve(master, controls=False)
    turns = np.exp(2j * np.pi / 3 * np.arange(3))
    positive = {bus: np.mean(phases * turns) for bus, phases in phase_voltages().items()}
    return f"{largest_gap(our_voltages(node, master), positive, tolerance, 'our flow'):.0e}"


def check_unbalanced(master: Path, controls: bool, node: str) -> str:
    """Unbalance is left out, so the limits only catch a feeder that is misread."""
    solve(master, controls)
    theirs = {bus: np.abs(phases) for bus, phases in phase_voltages().items()}
    # A script that solves itself has moved its taps, whatever is set afterwards.
    has_moved = any(regulator.TapNumber() for regulator in dss.RegControls)
    answer = Gridscope(node, master).solve("powerflow", *(["--controls"] if has_moved else []))
    ours = dict(zip((row["bus"] for row in answer.rows), answer.column("vm_pu"), strict=True))
    gaps = np.array([abs(ours[bus] - phases.mean()) for bus, phases in theirs.items()])
    losses = answer.summary["lossesMw"] / (dss.Circuit.Losses()[0] / 1e6) - 1
    supplied = answer.summary["generationMw"] / (-dss.Circuit.TotalPower()[0] / 1e3) - 1
    lowest = f"lowest {min(ours.values()):.3f} against {min(min(one) for one in theirs.values()):.3f} pu"
    found = (
        f"losses {losses:+.1%}, source {supplied:+.1%}, voltage {gaps.mean():.4f} (at most {gaps.max():.4f})"
    )
    if abs(losses) > 0.15 or abs(supplied) > 0.05 or gaps.mean() > 0.05:
        raise Wrong(found)
    return f"{found}, {lowest}"


def synthetic_master(folder: Path) -> Path:
    master = folder / "master.dss"
    master.write_text(synthetic_feeder.script(1500))
    return master


def check_laterals(node: str, folder: Path) -> str:
    return check_unbalanced(synthetic_master(folder), False, node)


def check_reliability(has_switches: bool, node: str, folder: Path) -> str:
    """RelCalc opens no switch, so our SAIDI equals its own only if switching outlasts every repair."""
    master = synthetic_master(folder)
    if has_switches:
        switches = (f"New SwtControl.t{tap} Line.t{tap} 1\n" for tap in range(5, 60, 10))
        master.write_text(master.read_text() + "".join(switches))
    solve(master, controls=False)
    dss.Text.Command("RelCalc")
    dss.Meters.First()
    theirs = [dss.Meters.SAIFI(), dss.Meters.SAIDI()]

    def ours(*flags: str) -> list[float]:
        summary = Gridscope(node, master).solve("reliability", *flags).summary
        return [summary["saifi"], summary["saidiHours"]]

    usual = ours()
    unswitched = ours("--switch-hours", "100") if has_switches else usual
    if not np.allclose([usual[0], *unswitched], [theirs[0], *theirs], rtol=1e-9, atol=0):
        raise Wrong(f"SAIFI and SAIDI are {unswitched}, against {theirs}")
    return f"SAIFI {usual[0]:.4f}, SAIDI {usual[1]:.4f} h against {theirs[1]:.4f} h"


def checks() -> Checks:
    for name, equipment in BALANCED.items():
        yield f"opendss balanced {name}", partial(check_balanced, equipment, LOOSER.get(name, 1e-5))
    yield "opendss laterals", check_laterals
    yield "opendss reliability", partial(check_reliability, False)
    yield "opendss reliability with switches", partial(check_reliability, True)


def given_checks(masters: list[Path]) -> Checks:
    def check(master: Path, controls: bool, node: str, _: Path) -> str:
        return check_unbalanced(master, controls, node)

    for master in masters:
        for controls, taps in ((False, "as the script leaves it"), (True, "with controls")):
            yield f"opendss given {master.name} {taps}", partial(check, master, controls)
