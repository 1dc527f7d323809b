"""What a question to the engine stands on: tables, terrain and settings."""

from __future__ import annotations

import os
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator

from ..client.bridge import Feedback
from ..client.errors import Failure, LostFile, describe_problem
from ..package import Json, declarations, parameters_of
from ..translation import tr, tr_count
from ..words import label_of, value_text
from .obstacles import Obstacles
from .rasters import Paths, Raster
from .tables import FileTable, LayerTable

DEFAULT_HEIGHT_M = 30.0
MOST_NAMED_FILES = 2


def _names(paths: list[Any]) -> str:
    names = [Path(path).name.partition("|")[0] for path in paths]
    if len(names) <= MOST_NAMED_FILES:
        return ", ".join(names)
    return tr("{name} and {count} more", name=names[0], count=len(names) - 1)


def choices_text(declared: list[Json], values: Json) -> list[str]:
    """Each of the values that is declared, in words."""
    texts = []
    for each in declared:
        if each["key"] in values:
            value = values[each["key"]]
            shown = _names(value if isinstance(value, list) else [value]) if each.get("access") else None
            texts.append(f"{label_of(each)} = {shown or value_text(each, value)}")
    return texts


def assumptions_text(terrain: Json, settings: Json, rules: str = "") -> str:
    """How some settings depart from the defaults."""
    declared = declarations()["settings"]
    changed = [each for each in declared if rules or settings.get(each["key"]) != each["default"]]
    said_elsewhere = ("dem", "download", "source", "mirror", "cache")
    others = [each for each in parameters_of("check") if each.get("within") == "terrain"]
    changes = choices_text(changed, settings)
    changes += choices_text([each for each in others if each["key"] not in said_elsewhere], terrain)
    start = tr("rules of {file}", file=Path(rules).name) if rules else tr("default settings")
    return tr("{start} but {changes}", start=start, changes=", ".join(changes)) if changes else start


def terrain_text(terrain: Json) -> str:
    names = [_names(terrain.get("dem", [])), tr("public tiles") if terrain.get("download") else ""]
    return ", ".join(filter(None, names)) or "TERRA452_DEM"


def reading_text(answer: Json) -> list[str]:
    """What the engine read of each table, and what it passed over."""
    lines = []
    read = answer.get("read") or {}
    for table in read if isinstance(read, list) else read.get("tables", []):
        over = table["passedOver"]
        parts = [tr_count(table["rows"], "{count} row read", "{count} rows read")]
        if over["rows"] + over["badRows"]:
            parts.append(tr("rows passed over: {count}", count=over["rows"] + over["badRows"]))
        if over["columns"]:
            parts.append(tr("columns not read: {names}", names=", ".join(map(str, over["columns"]))))
        if over["sheets"]:
            parts.append(tr("sheets not read: {names}", names=", ".join(map(str, over["sheets"]))))
        if table.get("hiddenRows"):
            parts.append(tr("hidden rows, which count too: {count}", count=table["hiddenRows"]))
        parts += [f"{key} ← {header}" for key, header in table.get("columns", {}).items()]
        parts += [f"{key} = {value}" for key, value in table.get("set", {}).items()]
        sheet = f" ({table['sheet']})" if table.get("sheet") else ""
        lines.append(f"{table['file']}{sheet}: {'; '.join(parts)}")
    return lines


def with_files(body: Json, feedback: Feedback) -> Json:
    """A request's body, with the path of a file in place of each `Raster`. Its tables are paths already."""

    def paths(raster: Raster) -> Paths:
        if "from" in body and "to" in body:
            start, end = ([body[key]["lonDeg"], body[key]["latDeg"]] for key in ("from", "to"))
            return [(start, end)]
        if not isinstance(body.get("stations"), str) or "radars" not in body:
            return []
        tables = {key: body[key] for key in ("stations", "radars", "read", "rules") if key in body}
        ends = raster.bridge.run_job("dem-fetch", declared_only("dem-fetch", {**tables, "dryRun": True}), feedback)
        return [(station, radar) for station in ends["stations"] for radar in ends["radars"]]

    def resolved(members: Json) -> Json:
        def file(key: str, each: Any) -> Any:
            if not isinstance(each, Raster):
                return each
            return each.path(lambda: paths(each), members.get(f"{key}Crs", members.get("demCrs", "")), feedback)

        return {
            key: [file(key, each) for each in value] if isinstance(value, list) else value
            for key, value in members.items()
        }

    return {**resolved(body), **({"terrain": resolved(body["terrain"])} if "terrain" in body else {})}


def declared_only(route: str, body: Json) -> Json:
    """Those members that the route takes."""
    kept: Json = {}
    for each in parameters_of(route):
        holder = body.get(each["within"], {}) if "within" in each else body
        if each["key"] in holder:
            (kept.setdefault(each["within"], {}) if "within" in each else kept)[each["key"]] = holder[each["key"]]
    return kept


def _require_files(route: str, body: Json) -> None:
    for each in parameters_of(route):
        value = (body.get(each["within"], {}) if "within" in each else body).get(each["key"])
        for path in (value if isinstance(value, list) else [value]) if each.get("access") == "read" else []:
            file = path.partition("|layername=")[0] if isinstance(path, str) and each["key"] != "cache" else ""
            if os.path.isabs(file) and not os.path.exists(file):
                raise LostFile(file)


@dataclass
class Inputs:
    #: By the name of the request's member, such as `stations`.
    tables: dict[str, FileTable | LayerTable]
    #: Its lists may hold a `Raster` or `Obstacles` in place of a path.
    terrain: Json
    settings: Json = field(default_factory=dict)
    rules: str = ""
    read: Json = field(default_factory=dict)
    _places: dict[str, str] = field(default_factory=dict)
    _notes: list[str] = field(default_factory=list)

    def describe(self, route: str = "check") -> str:
        """Without the surface and obstacles, where the route does not count them."""
        terrain = declared_only(route, {"terrain": self.terrain}).get("terrain", {})
        assumptions = assumptions_text(terrain, self.settings, self.rules)
        return tr("terrain {terrain}, {assumptions}", terrain=terrain_text(self.terrain), assumptions=assumptions)

    def in_own_names(self, text: str) -> str:
        for copy, place in self._places.items():
            text = text.replace(copy, place)
        return text

    def warnings(self, answer: Json) -> list[str]:
        engines = [self.in_own_names(describe_problem(each)) for each in answer.get("warnings", [])]
        return list(dict.fromkeys(self._notes + engines))

    @contextmanager
    def request(self, feedback: Feedback, route: str, query: Json, keep_in: Path | None = None) -> Iterator[Json]:
        """The body for a route: `query`, and what the route takes of these inputs.

        The engine reads copies of the tables and layers. An error names the user's file or layer, not the copy.
        """
        rules: Json = {"rules": self.rules} if self.rules else {}
        given: Json = {**rules, "terrain": self.terrain, "settings": self.settings, "read": self.read}
        given.update(self.tables)
        body = declared_only(route, given)
        for key, value in query.items():
            is_group = any(each.get("within") == key for each in parameters_of(route))
            body[key] = {**body.get(key, {}), **value} if is_group else value
        read_here = [each["key"] for each in parameters_of(route) if each["kind"] == "table" and each["key"] in body]
        if not read_here:
            body.pop("read", None)
        _require_files(route, body)
        sources: list[Any] = []

        def copied(value: Any, stem: str, folder: Path) -> Any:
            if isinstance(value, dict):
                return {key: copied(each, key, folder) for key, each in value.items()}
            if isinstance(value, list):
                return [copied(each, stem, folder) for each in value]
            if isinstance(value, (FileTable, LayerTable, Obstacles, Raster)):
                sources.append(value)
            if isinstance(value, LayerTable):
                value.require_unshifted(body.get("read", {}).get("crs", ""))
            if not isinstance(value, (FileTable, LayerTable, Obstacles)):
                return value
            path = str(value.copy_to(folder, stem, feedback))
            self._places[path] = value.place
            return path

        try:
            with tempfile.TemporaryDirectory(prefix="terra452-") as scratch:
                body = with_files(copied(body, "", keep_in or Path(scratch)), feedback)
                self._notes = [note for source in sources for note in source.notes]
                yield body
        except Failure as failure:
            failure.args = (self.in_own_names(str(failure)),)
            raise
