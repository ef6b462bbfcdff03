"""GDAL reads the GeoPackage that we write, and we read what GDAL makes of it in another coordinate system."""

import json
from pathlib import Path

import pandapower as pp
import pandapower.networks as networks
import pyogrio
from gridscope import Wrong

from . import Checks, export

#: Degrees; about a centimetre.
TOLERANCE = 1e-7


def check(node: str, folder: Path) -> str:
    net = networks.mv_oberrhein()
    pp.to_json(net, str(folder / "net.json"))
    export(node, folder / "net.json", folder / "ours.gpkg")
    for layer in ("nodes", "lines"):
        frame = pyogrio.read_dataframe(folder / "ours.gpkg", layer=layer)
        pyogrio.write_dataframe(frame.to_crs(25832), folder / "theirs.gpkg", layer=layer)
    export(node, folder / "theirs.gpkg", folder / "again.gpkg")
    nodes = pyogrio.read_dataframe(folder / "again.gpkg", layer="nodes").set_index("id")
    lines = pyogrio.read_dataframe(folder / "again.gpkg", layer="lines")
    if (len(nodes), len(lines)) != (len(net.bus), len(net.line) + len(net.trafo)):
        raise Wrong(f"{len(nodes)} nodes and {len(lines)} lines came back")
    gap = 0.0
    for bus, geo in net.bus.geo.items():
        point, (lon, lat) = nodes.geometry[str(bus)], json.loads(geo)["coordinates"]
        gap = max(gap, abs(point.x - lon), abs(point.y - lat))
    if not gap <= TOLERANCE:
        raise Wrong(f"a bus has moved by {gap:.1e}°")
    return f"{gap:.0e}°"


def checks() -> Checks:
    yield "geopackage through GDAL", check
