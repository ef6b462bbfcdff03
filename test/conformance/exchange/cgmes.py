"""pypowsybl's test networks, solved and exported by it, beside their SV. Gridscope is not given the SV."""

import re
import xml.etree.ElementTree as xml
import zipfile
from functools import partial
from pathlib import Path

import pypowsybl.loadflow as loadflow
import pypowsybl.network as networks
from gridscope import NoSolution

from . import ByBus, Checks, largest_gap, our_voltages, phasors

Objects = dict[str, dict[str, str]]

TOLERANCE = 1e-5
VERSIONS = {"2.4.15": "16", "3.0": "100"}
RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
#: These exist for their detailed DC grids, which Gridscope does not model.
LEFT_OUT = ("create_ac_dc", "create_dc_detailed")
#: pypowsybl solves a boundary line with all its shunt at one end, and CGMES has half at each. So these
#: differ from their SV, and are checked once more without those shunts.
WITH_BOUNDARY_LINES = (
    "eurostag_tutorial_example1_with_tie_lines_and_areas",
    "micro_grid_be_network",
    "micro_grid_nl_network",
)
KNOWN = {f"cgmes {name} {version}" for name in WITH_BOUNDARY_LINES for version in VERSIONS}
#: With these, an export refers to a boundary set that pypowsybl does not write.
BOUNDARY_EXTENSIONS = "baseVoltageMapping,cimCharacteristics,cgmesMetadataModels"


def objects_in(archive: zipfile.ZipFile) -> Objects:
    """The properties of each object, by its id."""
    objects: Objects = {}
    for name in archive.namelist():
        for element in xml.fromstring(archive.read(name)):
            own = objects.setdefault(
                (element.get(f"{RDF}ID") or element.get(f"{RDF}about", "")).lstrip("#_"), {}
            )
            for child in element:
                own[child.tag.split("}")[1]] = child.get(f"{RDF}resource", child.text or "").lstrip("#_")
    return objects


def stored_voltages(objects: Objects) -> ByBus:
    stored = [own for own in objects.values() if own.get("SvVoltage.TopologicalNode") in objects]
    ids = [own["SvVoltage.TopologicalNode"] for own in stored]
    bases = [
        objects[objects[bus]["TopologicalNode.BaseVoltage"]]["BaseVoltage.nominalVoltage"] for bus in ids
    ]
    vm = [float(own["SvVoltage.v"]) / float(base) for own, base in zip(stored, bases, strict=True)]
    return phasors(ids, vm, (float(own["SvVoltage.angle"]) for own in stored))


def without(archive: zipfile.ZipFile, profiles: tuple[str, ...], path: Path) -> Path:
    with zipfile.ZipFile(path, "w") as copy:
        for name in archive.namelist():
            if not Path(name).stem.endswith(profiles):
                copy.writestr(name, archive.read(name))
    return path


def solved(name: str, boundary_shunts: bool) -> networks.Network:
    """Each island's slack is its largest machine that holds a voltage."""
    text = getattr(networks, f"create_{name}")().save_to_string(
        "XIIDM", {"iidm.export.xml.excluded.extensions": BOUNDARY_EXTENSIONS}
    )
    network = networks.load_from_string("network.xiidm", text)
    if not boundary_shunts:
        network.update_boundary_lines(network.get_boundary_lines()[["g", "b"]] * 0)
    machines = (
        network.get_generators()
        .query("voltage_regulator_on")
        .sort_values("max_p", ascending=False, kind="stable")
    )
    islands = network.get_buses().synchronous_component
    machines = machines[~machines.bus_id.map(islands).duplicated()]
    network.create_extensions("referencePriorities", id=list(machines.index), priority=[1] * len(machines))
    settings = loadflow.Parameters(
        distributed_slack=False,
        read_slack_bus=False,
        use_reactive_limits=False,
        component_mode=loadflow.ComponentMode.ALL_CONNECTED,
        provider_parameters={
            "newtonRaphsonConvEpsPerEq": "1e-10",
            "slackBusSelectionMode": "NAME",
            "slackBusesIds": ",".join(machines.bus_id),
        },
    )
    results = loadflow.run_ac(network, settings)
    if any(result.status != loadflow.ComponentStatus.CONVERGED for result in results):
        raise NoSolution("pypowsybl does not converge")
    return network


def check(name: str, version: str, boundary_shunts: bool, node: str, folder: Path) -> str:
    solved(name, boundary_shunts).save(
        str(folder / "model.zip"), "CGMES", {"iidm.export.cgmes.cim-version": VERSIONS[version]}
    )
    with zipfile.ZipFile(folder / "model.zip") as archive:
        objects = objects_in(archive)
        stored = stored_voltages(objects)
        ours = our_voltages(node, without(archive, ("_SV",), folder / "unsolved.zip"))
        detail = f"{largest_gap(ours, stored, TOLERANCE, 'our flow'):.0e}"
        terminals = [own for own in objects.values() if "Terminal.ConnectivityNode" in own]
        if not terminals:
            return detail
        bus_of = {own["Terminal.ConnectivityNode"]: own["Terminal.TopologicalNode"] for own in terminals}
        reduced = our_voltages(node, without(archive, ("_SV", "_TP"), folder / "bare.zip"))
        found = {bus_of[point]: voltage for point, voltage in reduced.items() if point in bus_of}
        return f"{detail}, without TP {largest_gap(found, stored, TOLERANCE, 'without TP, our flow'):.0e}"


def checks() -> Checks:
    makers = (
        name
        for name in dir(networks)
        if re.fullmatch(r"create_(ieee\d+|\w+_(network|areas|extensions))", name)
    )
    for name in (maker.removeprefix("create_") for maker in makers if not maker.startswith(LEFT_OUT)):
        for version in VERSIONS:
            yield f"cgmes {name} {version}", partial(check, name, version, True)
            if name in WITH_BOUNDARY_LINES:
                yield f"cgmes {name} {version}, no boundary shunts", partial(check, name, version, False)
