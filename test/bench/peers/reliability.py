"""OpenDSS's reliability calculation: reliability.py protect|whole MASTER, or alone|traced MASTER REPEATS"""

import json
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import opendssdirect as dss


def load(master: str) -> None:
    dss.Basic.AllowEditor(False)
    dss.Text.Command(f'Redirect "{master}"')
    # This traces the meters' zones, and needs no power flow.
    dss.Text.Command("MakeBusList")


def protect(master: str) -> dict[str, Any]:
    """Writes a script beside the master that adds what RelCalc needs, all of it assumed.

    That is a meter and a relay at the source, a fuse wherever one phase leaves three, and the rates.
    """
    load(master)
    dss.Vsources.First()
    dss.Circuit.SetActiveBus(dss.CktElement.BusNames()[0])
    head = dss.Bus.AllPDEatBus()[0]
    rows = [f'Redirect "{Path(master).name}"', f"New EnergyMeter.bench {head} 1", f"New Relay.bench {head} 1"]
    rows += [f"BatchEdit {kind}..* faultrate=0 pctperm=0" for kind in ("Transformer", "Reactor")]
    km_per_unit = [0, 1.609344, 0.3048, 1, 1e-3, 3.048e-4, 2.54e-5, 1e-5, 1e-6]
    for line in dss.Lines:
        rate = 0.1 * km_per_unit[line.Units()]
        rows.append(f"Edit Line.{line.Name()} faultrate={rate} pctperm=100 repair=4")
        dss.Circuit.SetActiveBus(line.Bus2())
        is_lateral = dss.Bus.NumNodes() == 1
        dss.Circuit.SetActiveBus(line.Bus1())
        if is_lateral and dss.Bus.NumNodes() == 3:
            rows.append(f"New Fuse.{line.Name()} Line.{line.Name()} 1")
    Path(master).with_name("protected.dss").write_text("\n".join(rows))
    return {}


def indices() -> dict[str, Any]:
    dss.Text.Command("RelCalc")
    dss.Meters.First()
    return {"saifi": dss.Meters.SAIFI(), "saidiHours": dss.Meters.SAIDI()}


def whole(master: str) -> dict[str, Any]:
    load(master)
    return indices()


def timed(master: str, repeats: str, traces_zones: bool) -> dict[str, Any]:
    load(master)
    seconds = []
    for _ in range(int(repeats)):
        started = time.perf_counter()
        if traces_zones:
            dss.Text.Command("ReprocessBuses")
        answer = indices()
        seconds.append(time.perf_counter() - started)
    return {**answer, "seconds": statistics.median(seconds)}


def alone(master: str, repeats: str) -> dict[str, Any]:
    return timed(master, repeats, traces_zones=False)


def traced(master: str, repeats: str) -> dict[str, Any]:
    """With the listing of the buses and the tracing of the meter's zone, which RelCalc needs first."""
    return timed(master, repeats, traces_zones=True)


if __name__ == "__main__":
    job, *arguments = sys.argv[1:]
    jobs: dict[str, Any] = {"protect": protect, "whole": whole, "alone": alone, "traced": traced}
    print(json.dumps(jobs[job](*arguments)))
