"""A check, and its layers. Each layer carries what the result stands on, so that a saved project does too."""

from __future__ import annotations

import hashlib
import json
import re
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
from ..translation import tr, tr_count
from .inputs import Inputs, reading_text
from .legend import translate_legend
from .storage import content_digest, fingerprint, first_unused
from .tables import FileTable

FORMAT_VERSION = 1
RECORD_PROPERTY = "terra452/check"
TABLE_PROPERTY = "terra452/table"
#: On a raster that the plugin made, such as a map or relief: it must never be taken for terrain.
PRODUCT_PROPERTY = "terra452/product"
#: The GeoPackage's tables and their layers' names, from the top of the map down.
LAYER_NAMES = {
    "sites": tr("Sites"),
    "radars": tr("Radars"),
    "paths": tr("Paths"),
    "coordination-zones": tr("Coordination zones"),
}
#: In the engine's note on missing terrain.
TILES = re.compile(r"tiles? ((?:[NS]\d\d[EW]\d{3}(?:, (?=[NS]\d))?)+)")
MOST_STORED_WARNINGS = 200
DIGEST_QUERY = (
    "SELECT (SELECT metadata FROM gpkg_metadata WHERE id = 1) || count(*) || ' ' "
    "|| CAST(total(round(margin_db * 10000)) AS INTEGER) FROM sites"
)


def _rows(geopackage: Path, query: str) -> list[str] | None:
    """None where the file is gone or is no check's. GDAL says so by None, or from QGIS 3.40 by an exception."""
    try:
        source = ogr.Open(str(geopackage)) if geopackage.is_file() else None
        rows = None if source is None else source.ExecuteSQL(query)
        if source is None or rows is None:
            return None
        texts = [row.GetFieldAsString(0) for row in rows]
        source.ReleaseResultSet(rows)
        return texts
    except RuntimeError:
        return None


def _digest(geopackage: Path) -> str:
    """Of the settings and the sites' results. A style saved into the file leaves it as it is."""
    rows = _rows(geopackage, DIGEST_QUERY)
    return "" if rows is None else hashlib.sha256("".join(rows).encode()).hexdigest()


def _missing_tiles(geopackage: Path) -> list[str]:
    notes = _rows(geopackage, "SELECT DISTINCT notes FROM paths WHERE verdict = 'undetermined'") or []
    return sorted({tile for text in notes for named in TILES.findall(text) for tile in named.split(", ")})


def run_check(bridge: Bridge, inputs: Inputs, out: Path, feedback: Feedback, more: Json) -> tuple[Json, Json]:
    """Writes the GeoPackage, with copies of the tables in a folder beside it. Gives its record, and the answer."""
    out.parent.mkdir(parents=True, exist_ok=True)
    folder = first_unused(out.parent, f"{out.stem}-inputs")
    folder.mkdir()
    # A rules file may also name columns, which the settings do not tell.
    rules = {"rules": FileTable(inputs.rules)} if inputs.rules else {}
    try:
        with inputs.request(feedback, "check", {**more, **rules, "out": str(out)}, keep_in=folder) as body:
            answer = bridge.run_job("check", body, feedback)
    except Exception:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    warnings = inputs.warnings(answer)
    if len(warnings) > MOST_STORED_WARNINGS:
        warnings[MOST_STORED_WARNINGS:] = [tr("and {count} more", count=len(warnings) - MOST_STORED_WARNINGS)]
    obstacles = answer.get("obstacles") or {}
    obstacle_files = [*obstacles.get("surfaceFiles", []), *(obstacles.get("polygons") or {}).get("files", [])]
    record = {
        "formatVersion": FORMAT_VERSION,
        "id": uuid.uuid4().hex,
        "ranAt": datetime.now(timezone.utc).isoformat(),
        "digest": _digest(out),
        "title": f"{inputs.tables['stations'].name}, {datetime.now():%Y-%m-%d %H:%M:%S}",
        "tables": {key: f"{folder.name}/{Path(body[key]).name}" for key in (*inputs.tables, *rules)},
        "tableDigests": {key: content_digest(Path(body[key])) for key in (*inputs.tables, *rules)},
        "read": inputs.read,
        "reading": [inputs.in_own_names(line) for line in reading_text(answer)],
        "terrain": body.get("terrain", {}),
        "terrainFiles": {path: fingerprint(path) for path in answer["terrain"]["files"]},
        "obstacleFiles": {path: fingerprint(path) for path in obstacle_files},
        "missingTiles": _missing_tiles(out),
        "more": {key: value for key, value in more.items() if key not in ("out", "format")},
        "warnings": warnings,
        **{key: answer[key] for key in ("settings", "radars", "counts")},
    }
    return record, answer


def verdicts_text(counts: Json) -> str:
    parts = {
        "fail": tr_count(counts["fail"], "{count} fails", "{count} fail"),
        "undetermined": tr_count(counts["undetermined"], "{count} is undetermined", "{count} are undetermined"),
        "pass": tr_count(counts["pass"], "{count} passes", "{count} pass"),
    }
    verdicts = ", ".join(text for verdict, text in parts.items() if counts[verdict])
    return tr_count(counts["sites"], "{count} site: {verdicts}", "{count} sites: {verdicts}", verdicts=verdicts)


def open_layers(out: Path, record: Json, transforms: QgsCoordinateTransformContext) -> dict[str, QgsVectorLayer]:
    """With the styles that the engine put in the file."""
    layers = {}
    for table, name in LAYER_NAMES.items():
        layer = QgsVectorLayer(f"{out}|layername={table}", name, "ogr", QgsVectorLayer.LayerOptions(transforms))
        if not layer.isValid():
            raise Failure(tr("{file}: QGIS cannot open the layer {table}", file=out, table=table))
        translate_legend(layer)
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

    def fault(self) -> str:
        """Why the record no longer describes the file, as after a later run with the same output; or nothing."""
        title, digest = self.record["title"], _digest(self.file)
        if not self.file.is_file():
            return tr("The file of the check of {title} is gone: put it back, or run it again.", title=title)
        if not digest or digest != self.record["digest"]:
            return tr("The file of the check of {title} was changed since: run it again.", title=title)
        return ""

    def whole_paths(self) -> QgsVectorLayer:
        """Without any filter that the user has set."""
        return QgsVectorLayer(f"{self.file}|layername=paths", "", "ogr", QgsVectorLayer.LayerOptions(False))

    def input_files(self) -> set[Path]:
        return {(self.file.parent / name).resolve() for name in self.record["tables"].values()}

    def inputs(self) -> Inputs:
        """As they were when it ran, with every setting spelt out."""
        record, folder, digests = self.record, self.file.parent, self.record.get("tableDigests", {})
        tables = {key: FileTable(str(folder / name), digests.get(key, "")) for key, name in record["tables"].items()}
        return Inputs(dict(tables), record["terrain"], record["settings"], read=record["read"])


def missing_tiles_text(record: Json) -> str:
    tiles = record.get("missingTiles")
    return tr("Terrain is missing in {tiles}.", tiles=", ".join(tiles)) if tiles else ""


def radar_terminal(record: Json, name: str) -> Json:
    radar = next(each for each in record["radars"] if each["name"] == name)
    return {key: radar[key] for key in ("lonDeg", "latDeg", "heightM", "groundM") if key in radar}


def terrain_warnings(record: Json | None) -> list[str]:
    files = {} if record is None else {**record["terrainFiles"], **record.get("obstacleFiles", {})}
    names = ", ".join([Path(path).name for path, was in files.items() if fingerprint(path) != was][:3])
    return [tr("The terrain has changed since the check ran ({files}): run it again.", files=names)] if names else []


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
    group = project.layerTreeRoot().insertGroup(0, tr("Check of {title}", title=record["title"]))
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
