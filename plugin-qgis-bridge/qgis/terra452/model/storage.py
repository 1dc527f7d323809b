"""Where results are kept. Each run gets a new name, so no layer in use is ever written over."""

from __future__ import annotations

import filecmp
import hashlib
import itertools
import os
import shutil
import uuid
from datetime import datetime
from pathlib import Path

from qgis.core import QgsApplication, QgsProject, QgsProviderRegistry

RESULTS, DEMO = "terra452-results", "terra452-demo"


def _can_write_in(folder: Path) -> bool:
    """By trying: on Windows `os.access` says yes to any folder, and `tempfile` then tries new names for ever."""
    trial = folder / f".terra452-{uuid.uuid4().hex}"
    try:
        trial.touch(exist_ok=False)
        trial.unlink()
    except OSError:
        return False
    return True


def profile_folder() -> Path:
    return Path(QgsApplication.qgisSettingsDirPath()).absolute()


def results_folder() -> Path:
    """Beside the project; in the user's QGIS profile where the project is unsaved, read-only or in a database."""
    home = QgsProject.instance().absolutePath()
    beside = Path(home).absolute() / RESULTS
    is_usable = home and _can_write_in(beside if beside.is_dir() else beside.parent)
    return beside if is_usable else profile_folder() / RESULTS


def fingerprint(path: str) -> list[int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return [status.st_size, int(status.st_mtime)]


def content_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def copy_demo(demo: dict[str, str]) -> dict[str, str]:
    """A file that is open inside the plugin's folder would block its upgrade on Windows."""
    copies = {}
    for key, original in demo.items():
        source = Path(original)
        copies[key] = profile_folder() / DEMO / source.name
        for file in source.iterdir() if source.is_dir() else [source]:
            copy = copies[key] / file.name if source.is_dir() else copies[key]
            if not copy.exists() or not filecmp.cmp(file, copy, shallow=False):
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)
    return {key: str(path) for key, path in copies.items()}


def first_unused(folder: Path, stem: str, suffix: str = "") -> Path:
    paths = (folder / f"{stem}{'' if n == 1 else f'-{n}'}{suffix}" for n in itertools.count(1))
    return next(path for path in paths if not path.exists())


def unused_path(folder: Path, kind: str, suffix: str = "") -> Path:
    """A file that was renamed keeps its old name taken by the folder of its inputs: layers may still point there."""
    stem = f"{kind}-{datetime.now():%Y-%m-%d-%H%M%S}"
    names = (f"{stem}{'' if n == 1 else f'-{n}'}" for n in itertools.count(1))
    free = (name for name in names if not any((folder / f"{name}{end}").exists() for end in (suffix, "-inputs")))
    return folder / f"{next(free)}{suffix}"


def files_in_use(project: QgsProject | None) -> set[Path]:
    layers = [] if project is None else project.mapLayers().values()
    registry = QgsProviderRegistry.instance()
    sources = [registry.decodeUri(layer.providerType(), layer.source()).get("path") or "" for layer in layers]
    return {Path(source).resolve() for source in sources if os.path.isfile(source)}
