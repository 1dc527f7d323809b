"""Keeps a project's files with it when its folder moves.

In memory every path is absolute. A saved project also lists each one relative to itself, and that counts first.
"""

from __future__ import annotations

import json
import os
import re
from pathlib import Path, PureWindowsPath
from typing import Any, Callable

from qgis.core import QgsProject

from .check import RECORD_PROPERTY, results_in

FORMAT_VERSION = 1
ENTRY = ("terra452", "paths")
INPUTS_ENTRY = ("terra452", "inputs")
#: A path may be followed by a GeoPackage's layer, or by a height offset.
PATH = re.compile(r"((?:/|\\\\|[A-Za-z]:[/\\]).*?)(\|layername=.*|=\s*[-+−]?[\d.,]+\s*m?)?")
#: The members of a check's record that hold paths.
RECORD_MEMBERS = ("tables", "terrain", "terrainFiles", "obstacleFiles")

Move = Callable[[str], str]


def _moved(value: Any, move: Move) -> Any:
    if isinstance(value, dict):
        return {_moved(key, move): _moved(each, move) for key, each in value.items()}
    if isinstance(value, list):
        return [_moved(each, move) for each in value]
    match = PATH.fullmatch(value) if isinstance(value, str) else None
    return value if match is None else move(match[1]) + (match[2] or "")


def _move_all(project: QgsProject, move: Move) -> None:
    """In the dock's inputs, and in the record of every check."""
    inputs = json.loads(project.readEntry(*INPUTS_ENTRY, "{}")[0])
    if _moved(inputs, move) != inputs:
        project.writeEntry(*INPUTS_ENTRY, json.dumps(_moved(inputs, move)))
    for layer in project.mapLayers().values():
        record = json.loads(layer.customProperty(RECORD_PROPERTY) or "{}")
        moved = {key: _moved(each, move) if key in RECORD_MEMBERS else each for key, each in record.items()}
        if moved != record:
            layer.setCustomProperty(RECORD_PROPERTY, json.dumps(moved))


def write_relative_paths(project: QgsProject) -> None:
    """While the project is being saved."""
    home, relative = project.absolutePath(), {}

    def note(path: str) -> str:
        # Windows has no relative path to another drive.
        if home and os.path.splitdrive(path)[0].lower() == os.path.splitdrive(home)[0].lower():
            relative[path] = Path(os.path.relpath(path, home)).as_posix()
        return path

    _move_all(project, note)
    if relative:
        project.writeEntry(*ENTRY, json.dumps({"formatVersion": FORMAT_VERSION, "relative": relative}))


def _outermost(paths: dict[str, str]) -> list[str]:
    return [path for path in paths if not any(Path(other) in Path(path).parents for other in paths)]


def follow_project(project: QgsProject) -> tuple[list[str], list[str]]:
    """Once a project is read. Gives what the user should know of: the files that were found by their names alone, and
    those that are used though their namesakes lie beside the project, as where it was copied.
    """
    home = project.absolutePath()
    stored = json.loads(project.readEntry(*ENTRY, "{}")[0])
    relative: dict[str, str] = stored["relative"] if stored.get("formatVersion") == FORMAT_VERSION else {}
    guessed: dict[str, str] = {}
    doubled: dict[str, str] = {}

    def find(path: str) -> str:
        beside = os.path.normpath(os.path.join(home, relative[path])) if path in relative else None
        if beside is not None:
            return beside if os.path.exists(beside) else path
        # An older project has only absolute paths: the longest end of one that lies under the project is taken.
        parts = PureWindowsPath(path).parts[1:]
        ends = (os.path.normpath(os.path.join(home, *parts[start:])) for start in range(len(parts)))
        found = next(filter(os.path.exists, ends), None)
        if found is None or (os.path.exists(path) and Path(home) in (Path(path), *Path(path).parents)):
            return path
        if not os.path.exists(path):
            return guessed.setdefault(found, found)
        return path if os.path.samefile(path, found) else doubled.setdefault(path, path)

    if home:
        was_dirty = project.isDirty()
        _move_all(project, find)
        # They are of this place only: the next saving lists them anew.
        project.removeEntry(*ENTRY)
        project.setDirty(was_dirty)
    return _outermost(guessed), _outermost(doubled)


def point_to(project: QgsProject, lost: str, found: str) -> None:
    """Also moves the other lost files that lay in or beside this one, where they are there too."""

    def find(path: str) -> str:
        old, new = PureWindowsPath(path), PureWindowsPath(lost)
        for before, after in ((new, Path(found)), (new.parent, Path(found).parent)):
            if old == before or before in old.parents:
                moved = after.joinpath(*old.relative_to(before).parts)
                return str(moved) if moved.exists() and not os.path.exists(path) else path
        return path

    _move_all(project, find)
    for result in results_in(project):
        # A check's copies of its tables are named from its GeoPackage.
        names = result.record["tables"]
        paths = {key: str(result.file.parent / name) for key, name in names.items()}
        tables = {key: names[key] if find(path) == path else find(path) for key, path in paths.items()}
        stored = result.sites.customProperty(RECORD_PROPERTY)
        for layer in project.mapLayers().values() if tables != names else []:
            if layer.customProperty(RECORD_PROPERTY) == stored:
                layer.setCustomProperty(RECORD_PROPERTY, json.dumps({**result.record, "tables": tables}))
    project.setDirty(True)


def lost_files(project: QgsProject) -> list[str]:
    """Those that the dock's inputs or a check's terrain name, and that are not there."""
    # No run needs the sectors that Annex 1 was built from.
    named: list[Any] = [{**json.loads(project.readEntry(*INPUTS_ENTRY, "{}")[0]), "built": {}}]
    paths: dict[str, str] = {}
    _moved(named + [each.record["terrain"] for each in results_in(project)], lambda path: paths.setdefault(path, path))
    return [path for path in paths if not os.path.exists(path)]
