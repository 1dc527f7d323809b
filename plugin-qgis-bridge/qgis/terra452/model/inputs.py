"""What a question to the engine stands on: tables, terrain and settings."""

from __future__ import annotations

import os
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator

from qgis.core import QgsProviderRegistry, QgsRasterLayer

from ..client.bridge import Feedback
from ..client.errors import Failure, describe_problem
from ..package import Json, declarations
from .tables import FileTable, LayerTable

DEFAULT_HEIGHT_M = 30.0


def terrain_of(source: str | QgsRasterLayer) -> Json:
    """The engine reads a layer's file itself, so what was changed only in QGIS is refused rather than lost."""
    if isinstance(source, str):
        return {"dem": [os.path.abspath(source)]}
    label = f"layer “{source.name()}”"
    path = QgsProviderRegistry.instance().decodeUri(source.providerType(), source.source()).get("path", "")
    if source.providerType() != "gdal" or not source.isValid() or not os.path.isfile(path):
        raise Failure(f"{label}: it is not a file on this computer; export it as a GeoTIFF")
    own_crs = source.dataProvider().crs()
    if (own_crs.isValid() and own_crs != source.crs()) or source.dataProvider().userNoDataValues(1):
        raise Failure(f"{label}: its coordinate system or no-data value was changed in QGIS; export it as a GeoTIFF")
    terrain: Json = {"dem": [os.path.abspath(path)]}
    if not own_crs.isValid() and source.crs().isValid():
        terrain["demCrs"] = source.crs().authid() or source.crs().toProj()
    return terrain


def setting_text(value: Any) -> str:
    if value is None:
        return "none"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def assumptions_text(terrain: Json, settings: Json, rules: str = "") -> str:
    """How some settings depart from the defaults, in the command line's words."""
    changes = [
        f"{each['flag']}={setting_text(settings[each['key']])}"
        for each in declarations()["settings"]
        if each["key"] in settings and (rules or settings[each["key"]] != each["default"])
    ]
    changes += [f"landcover={Path(path).name}" for path in terrain.get("landcover", [])]
    changes += [f"land={Path(terrain['land']).name}"] if "land" in terrain else []
    start = f"rules of {Path(rules).name}" if rules else "default settings"
    return f"{start} but {', '.join(changes)}" if changes else start


def terrain_text(terrain: Json) -> str:
    names = [Path(path).name for path in terrain.get("dem", [])]
    return ", ".join(names + ["public tiles"] if terrain.get("download") else names) or "of TERRA452_DEM"


@dataclass
class Inputs:
    #: By the name of the request's member, such as `stations`.
    tables: dict[str, FileTable | LayerTable]
    terrain: Json
    settings: Json = field(default_factory=dict)
    rules: str = ""
    read: Json = field(default_factory=dict)
    _places: dict[str, str] = field(default_factory=dict)

    def describe(self) -> str:
        return f"terrain {terrain_text(self.terrain)}, {assumptions_text(self.terrain, self.settings, self.rules)}"

    def members(self) -> Json:
        return {"terrain": self.terrain, "settings": self.settings, **({"rules": self.rules} if self.rules else {})}

    def _in_own_names(self, text: str) -> str:
        for copy, place in self._places.items():
            text = text.replace(copy, place)
        return text

    def warnings(self, answer: Json) -> list[str]:
        notes = [note for table in self.tables.values() for note in table.notes]
        engines = [self._in_own_names(describe_problem(each)) for each in answer.get("warnings", [])]
        return list(dict.fromkeys(notes + engines))

    @contextmanager
    def request(self, feedback: Feedback, keep_in: Path | None = None) -> Iterator[Json]:
        """A request's body, with copies of the tables. An error names the user's file or layer, not the copy."""
        try:
            with tempfile.TemporaryDirectory(prefix="terra452-") as scratch:
                folder = keep_in or Path(scratch)
                copies = {key: str(table.copy_to(folder, key, feedback)) for key, table in self.tables.items()}
                self._places = {copies[key]: table.place for key, table in self.tables.items()}
                yield {**copies, **self.members(), "read": self.read}
        except Failure as failure:
            raise type(failure)(self._in_own_names(str(failure))) from failure
