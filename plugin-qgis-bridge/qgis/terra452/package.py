"""What the zip holds beside the Python."""

from __future__ import annotations

import json
from functools import lru_cache
from pathlib import Path
from typing import Any, Dict

from qgis.PyQt.QtGui import QIcon

Json = Dict[str, Any]

FOLDER = Path(__file__).resolve().parent
COMMAND = FOLDER / "runtime" / "dist" / "engine" / "cli" / "main.js"


@lru_cache(maxsize=None)
def declarations() -> Json:
    """What is needed before the engine runs. The zip's build copies it from the engine's own declarations."""
    found: Json = json.loads((FOLDER / "declarations.json").read_text(encoding="utf-8"))
    return found


def icon(name: str) -> QIcon:
    return QIcon(str(FOLDER / "icons" / f"{name}.svg"))


def parameters_of(route: str) -> list[Json]:
    found: list[Json] = next(each for each in declarations()["operations"] if each["route"] == route)["parameters"]
    return found
