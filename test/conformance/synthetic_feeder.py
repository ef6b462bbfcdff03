"""Writes a synthetic OpenDSS feeder, with its protection and fault rates: synthetic_feeder.py PATH BUSES"""

import random
import sys
from pathlib import Path

HEAD = """Clear
New Circuit.synthetic basekv=69 pu=1.04 mvasc3=1500
New Transformer.sub buses=[sourcebus t0] conns=[delta wye] kvs=[69 12.47] kvas=[20000 20000] xhl=8
New Linecode.trunk units=km rmatrix=[.13|.06 .13|.06 .06 .13] xmatrix=[.62|.31 .63|.26 .29 .62] normamps=700
New Linecode.lateral nphases=1 units=km rmatrix=[1.1] xmatrix=[.9] cmatrix=[6] normamps=140
New Linecode.triplex nphases=2 units=km rmatrix=[1.3|.4 1.3] xmatrix=[.5|.35 .5]
New XfmrCode.pole phases=1 windings=3 kvs=[7.2 .12 .12] kvas=[25 25 25] %rs=[.6 1.2 1.2]
~ xhl=2 xht=2 xlt=1.4 %imag=.5 %noloadloss=.2
"""
# Each pole of a lateral has a transformer and a service, and so three buses.
POLES = 8
BUSES_PER_TAP = 1 + 3 * POLES
TAPS_PER_RECLOSER = 10


def script(buses: int) -> str:
    """A trunk with reclosers, from which fused single-phase laterals feed homes through centre taps."""
    chance = random.Random(1)
    rows = [HEAD]

    def line(name: str, start: str, end: str, code: str, km: float) -> None:
        rates = f"faultrate={chance.uniform(0.1, 0.5):.3f} pctperm=40 repair={chance.randint(2, 8)}"
        rows.append(f"New Line.{name} {start} {end} {code} length={km:.4f} units=km {rates}")

    taps = round(buses / BUSES_PER_TAP)
    for tap in range(1, taps + 1):
        line(f"t{tap}", f"t{tap - 1}", f"t{tap}", "trunk", chance.uniform(5, 15) / taps)
        if tap % TAPS_PER_RECLOSER == 1:
            kind = "Relay" if tap == 1 else "Recloser"
            rows.append(f"New {kind}.t{tap} Line.t{tap} 1 phasetrip=900 groundtrip=900")
        phase, before = chance.randint(1, 3), f"t{tap}"
        for pole in (f"p{tap}_{at}" for at in range(POLES)):
            line(pole, f"{before}.{phase}", f"{pole}.{phase}", "lateral", chance.uniform(0.05, 0.3))
            windings = f"{pole}.{phase} x{pole}.1.0 x{pole}.0.2"
            rows.append(f"New Transformer.{pole} xfmrcode=pole buses=[{windings}]")
            line(f"s{pole}", f"x{pole}.1.2", f"s{pole}.1.2", "triplex", 0.02)
            size = f"kw={chance.uniform(1, 7):.2f} pf=.96 numcust={chance.randint(1, 4)}"
            rows.append(f"New Load.{pole} phases=2 bus1=s{pole}.1.2 kv=.208 {size} vminpu=.8 vmaxpu=1.2")
            before = pole
        rows.append(f"New Fuse.p{tap} Line.p{tap}_0 1 ratedcurrent=100")
    rows += ["New EnergyMeter.head Line.t1 1", "Set voltagebases=[69 12.47 .208]", "CalcVoltageBases", ""]
    return "\n".join(rows)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(script(int(sys.argv[2])))
