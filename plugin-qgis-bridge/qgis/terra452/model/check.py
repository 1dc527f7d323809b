"""A check, and its layers. Each layer carries what the result stands on, so that a saved project does too."""

from __future__ import annotations

import hashlib
import json
import os
import shutil
import uuid
from dataclasses import dataclass
from datetime import datetime, timezone
from pathlib import Path

from osgeo import ogr
from qgis.core import QgsCoordinateTransformContext, QgsProject, QgsVectorLayer

from ..client.bridge import Bridge, Feedback
from ..client.errors import Failure
from ..package import Json
from .inputs import Inputs
from .storage import first_unused
from .tables import FileTable

FORMAT_VERSION = 1
RECORD_PROPERTY = "terra452/check"
TABLE_PROPERTY = "terra452/table"
#: The GeoPackage's tables and their layers' names, from the top of the map down.
LAYER_NAMES = {"sites": "Sites", "radars": "Radars", "paths": "Paths", "coordination-zones": "Coordination zones"}
MOST_STORED_WARNINGS = 200
DIGEST_QUERY = (
    "SELECT (SELECT metadata FROM gpkg_metadata WHERE id = 1) || count(*) || ' ' "
    "|| CAST(total(round(margin_db * 10000)) AS INTEGER) FROM sites"
)


def _fingerprint(path: str) -> list[int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return [status.st_size, int(status.st_mtime)]


def _digest(geopackage: Path) -> str:
    """Of the settings and the sites' results. A style saved into the file leaves it as it is."""
    source = ogr.Open(str(geopackage))
    rows = None if source is None else source.ExecuteSQL(DIGEST_QUERY)
    if rows is None:
        return ""
    text = "".join(row.GetFieldAsString(0) for row in rows)
    source.ReleaseResultSet(rows)
    return hashlib.sha256(text.encode()).hexdigest()


def run_check(bridge: Bridge, inputs: Inputs, out: Path, feedback: Feedback, more: Json) -> tuple[Json, Json]:
    """Writes the GeoPackage, with copies of the tables in a folder beside it. Gives its record, and the answer."""
    out.parent.mkdir(parents=True, exist_ok=True)
    folder = first_unused(out.parent, f"{out.stem}-inputs")
    folder.mkdir()
    try:
        with inputs.request(feedback, keep_in=folder) as body:
            answer = bridge.run_job("check", {**body, **more, "out": str(out)}, feedback)
    except Exception:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    warnings = inputs.warnings(answer)
    if len(warnings) > MOST_STORED_WARNINGS:
        warnings[MOST_STORED_WARNINGS:] = [f"and {len(warnings) - MOST_STORED_WARNINGS} more"]
    record = {
        "formatVersion": FORMAT_VERSION,
        "id": uuid.uuid4().hex,
        "ranAt": datetime.now(timezone.utc).isoformat(),
        "digest": _digest(out),
        "title": f"{inputs.tables['stations'].name}, {datetime.now():%Y-%m-%d %H:%M:%S}",
        "tables": {key: f"{folder.name}/{Path(body[key]).name}" for key in inputs.tables},
        "read": inputs.read,
        "terrain": inputs.terrain,
        "terrainFiles": {path: _fingerprint(path) for path in answer["terrain"]["files"]},
        "warnings": warnings,
        **{key: answer[key] for key in ("settings", "radars", "counts")},
    }
    return record, answer


def counts_text(counts: Json) -> str:
    parts = [f"{counts[verdict]} {verdict}" for verdict in ("fail", "undetermined", "pass") if counts[verdict]]
    sites = "1 site" if counts["sites"] == 1 else f"{counts['sites']} sites"
    return f"{sites}: {', '.join(parts)}" + (
        f"; {counts['coordination']} to coordinate" if counts["coordination"] else ""
    )


def open_layers(out: Path, record: Json, transforms: QgsCoordinateTransformContext) -> dict[str, QgsVectorLayer]:
    """With the styles that the engine put in the file."""
    layers = {}
    for table, name in LAYER_NAMES.items():
        layer = QgsVectorLayer(f"{out}|layername={table}", name, "ogr", QgsVectorLayer.LayerOptions(transforms))
        if not layer.isValid():
            raise Failure(f"{out}: QGIS cannot open the layer {table}")
        layer.setReadOnly(True)
        layer.setCustomProperty(RECORD_PROPERTY, json.dumps(record))
        layer.setCustomProperty(TABLE_PROPERTY, table)
        layers[table] = layer
    return layers


@dataclass
class Result:
    """A check whose layers are in the project."""

    record: Json
    sites: QgsVectorLayer
    paths: QgsVectorLayer

    @property
    def file(self) -> Path:
        return Path(self.paths.source().split("|")[0])

    def is_written_over(self) -> bool:
        """As by a later run with the same output: the record then describes other numbers than the layers hold."""
        return bool(_digest(self.file) != self.record["digest"])

    def inputs(self) -> Inputs:
        """As they were when it ran, with every setting spelt out."""
        record = self.record
        tables = {key: FileTable(str(self.file.parent / name)) for key, name in record["tables"].items()}
        return Inputs(dict(tables), record["terrain"], record["settings"], read=record["read"])


def radar_terminal(record: Json, name: str) -> Json:
    radar = next(each for each in record["radars"] if each["name"] == name)
    return {key: radar[key] for key in ("lonDeg", "latDeg", "heightM", "groundM") if key in radar}


def terrain_warnings(record: Json | None) -> list[str]:
    files = {} if record is None else record["terrainFiles"]
    changed = [Path(path).name for path, fingerprint in files.items() if _fingerprint(path) != fingerprint]
    return [f"The terrain has changed since the check ran ({', '.join(changed[:3])}): run it again."] if changed else []


def results_in(project: QgsProject) -> list[Result]:
    """Newest first. A record of another format is passed over: its layers still show."""
    found: dict[str, dict[str, QgsVectorLayer]] = {}
    for layer in project.mapLayers().values():
        if layer.isValid() and layer.customProperty(RECORD_PROPERTY):
            found.setdefault(layer.customProperty(RECORD_PROPERTY), {})[layer.customProperty(TABLE_PROPERTY)] = layer
    results = [
        Result(json.loads(text), layers["sites"], layers["paths"])
        for text, layers in found.items()
        if "sites" in layers and "paths" in layers
    ]
    known = [result for result in results if result.record.get("formatVersion") == FORMAT_VERSION]
    return sorted(known, key=lambda result: str(result.record["ranAt"]), reverse=True)


def add_to_project(out: Path, record: Json) -> None:
    """In a new group at the top."""
    project = QgsProject.instance()
    layers = open_layers(out, record, project.transformContext())
    group = project.layerTreeRoot().insertGroup(0, f"Check of {record['title']}")
    project.addMapLayers(list(layers.values()), False)
    for layer in layers.values():
        group.addLayer(layer)


def show_only(result: Result) -> None:
    """Hides the layers of other checks, which would otherwise cover this one's or show through it."""
    own = result.sites.customProperty(RECORD_PROPERTY)
    for node in QgsProject.instance().layerTreeRoot().findLayers():
        record = node.layer() and node.layer().customProperty(RECORD_PROPERTY)
        if record == own:
            node.setItemVisibilityCheckedParentRecursive(True)
        elif record:
            node.setItemVisibilityChecked(False)
