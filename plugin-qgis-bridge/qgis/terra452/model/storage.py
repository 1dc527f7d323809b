"""Where results are kept. Each run gets a new name, so no layer in use is ever written over."""

from __future__ import annotations

import itertools
import os
from datetime import datetime
from pathlib import Path

from qgis.core import QgsApplication, QgsProject, QgsProviderRegistry


def results_folder() -> Path:
    """Beside the project; in the user's QGIS profile where the project is unsaved, read-only or in a database."""
    beside = QgsProject.instance().absolutePath()
    is_usable = beside and os.access(beside, os.W_OK)
    return Path(beside if is_usable else QgsApplication.qgisSettingsDirPath()).absolute() / "terra452-results"


def first_unused(folder: Path, stem: str, suffix: str = "") -> Path:
    paths = (folder / f"{stem}{'' if n == 1 else f'-{n}'}{suffix}" for n in itertools.count(1))
    return next(path for path in paths if not path.exists())


def unused_path(folder: Path, kind: str, suffix: str = "") -> Path:
    return first_unused(folder, f"{kind}-{datetime.now():%Y-%m-%d-%H%M%S}", suffix)


def files_in_use(project: QgsProject | None) -> set[Path]:
    layers = [] if project is None else project.mapLayers().values()
    registry = QgsProviderRegistry.instance()
    sources = [registry.decodeUri(layer.providerType(), layer.source()).get("path") or "" for layer in layers]
    return {Path(source).resolve() for source in sources if os.path.isfile(source)}
