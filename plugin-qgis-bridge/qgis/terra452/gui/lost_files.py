"""Finds a project's files again when it is opened, and lets the user point to those that are lost."""

from __future__ import annotations

from pathlib import PureWindowsPath
from typing import Callable

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject

from ..client.errors import LostFile
from ..model.moves import follow_project, lost_files, point_to, write_relative_paths
from ..translation import tr
from .desk import Desk
from .widgets import ask_file


class LostFiles(QObject):
    def __init__(self, desk: Desk, reload: Callable[[], None]) -> None:
        """`reload` is called whenever the paths in the project may have changed."""
        super().__init__(desk.window)
        self._desk, self._reload = desk, reload
        desk.messages.locate = self._locate
        project = QgsProject.instance()
        project.writeProject.connect(self._save)
        project.readProject.connect(self.follow)

    def _save(self, *_: object) -> None:
        write_relative_paths(QgsProject.instance())

    def follow(self, *_: object) -> None:
        guessed, doubled = follow_project(QgsProject.instance())
        self._reload()
        if guessed:
            text = tr("The project has moved. Files of the same names were found beside it, and are used.")
            self._desk.messages.warn("\n".join([text, *guessed]))
        if doubled:
            text = tr("The project uses files in another folder, and not those of the same names beside it.")
            self._desk.messages.warn("\n".join([text, *doubled]))
        self._report()

    def _report(self) -> None:
        for path in lost_files(QgsProject.instance())[:1]:
            self._desk.messages.failure(LostFile(path))

    def _locate(self, lost: str) -> None:
        def use(found: str) -> None:
            point_to(QgsProject.instance(), lost, found)
            self._desk.messages.clear()
            self._reload()
            self._report()

        name = PureWindowsPath(lost)
        # A folder may have a dot in its name too, but seldom so near its end.
        files = tr("All files (*)") if 1 < len(name.suffix) <= len(".geojson") else ""
        ask_file(self._desk.window, tr("where is {name}?", name=name.name), files, use)
