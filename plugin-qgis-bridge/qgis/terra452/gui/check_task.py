"""From the Run button to a check's layers, by way of the sectors' dialog and the terrain's where they are needed."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsFeedback, QgsProject

from ..client.errors import Failure
from ..model import check
from ..model.storage import copy_demo, results_folder, unused_path
from ..package import Json
from ..translation import tr, tr_count
from .desk import Desk
from .fetch_task import needed_tiles, offer_tiles
from .input_form import InputForm
from .messages import Actions
from .results_panel import ResultsPanel
from .sector_dialog import holds_sectors
from .sector_task import ask_sectors
from .terrain_layer import present_check

SECTORS = object()


class CheckTask:
    def __init__(self, desk: Desk, form: InputForm, results: ResultsPanel) -> None:
        self._desk, self._form, self._results = desk, form, results

    def _start(self, what: str, work: Callable[[QgsFeedback], Any], then: Callable[[Any], None]) -> None:
        """Where the work fails because the stations are a table of sectors, that is offered instead."""
        desk, stations = self._desk, self._form.inputs("stations", with_terrain=False)

        def work_or_sectors(feedback: QgsFeedback) -> Any:
            try:
                return work(feedback)
            except Failure:
                if holds_sectors(desk.bridge, stations, feedback):
                    return SECTORS
                raise

        desk.start(what, work_or_sectors, lambda value: self.build_stations() if value is SECTORS else then(value))

    def build_stations(self) -> None:
        ask_sectors(self._desk, self._form, self._form.pickers["stations"].source())

    def look_at_stations(self) -> None:
        """As soon as the user has chosen them."""
        if self._desk.job.is_busy or not self._form.pickers["stations"].choice:
            return
        with self._desk.reporting():
            stations = self._form.inputs("stations", with_terrain=False)
            self._desk.start(
                tr("Reading"),
                lambda feedback: holds_sectors(self._desk.bridge, stations, feedback),
                lambda is_sectors: self.build_stations() if is_sectors else None,
            )

    def run_demo(self) -> None:
        """The files that were chosen before stay in the lists."""

        def run(demo: dict[str, str]) -> None:
            self._form.set_tiles([])
            for key, picker in self._form.pickers.items():
                picker.choose(demo.get("dem" if key == "terrain" else key, ""))
            self.run()

        self._desk.start(tr("Starting"), lambda _: copy_demo(self._desk.bridge.ask("about")["demo"]), run)

    def fetch(self, tiles: list[str] | None = None) -> None:
        """These tiles, or all that the dock's paths cross; and then runs."""
        with self._desk.reporting():
            if tiles:
                self._offer(tiles)
            else:
                self._start(tr("Reading"), needed_tiles(self._desk, self._form), self._offer)

    def _offer(self, tiles: list[str]) -> None:
        offer_tiles(self._desk, self._form, tiles, self.run)

    def run(self, earlier_warnings: list[str] | None = None) -> None:
        if not self._form.has_terrain():
            self.fetch()
            return
        with self._desk.reporting():
            inputs, more = self._form.inputs("stations", "radars"), self._form.more()
            out = unused_path(results_folder(), "check", ".gpkg")
            markers = self._form.markers()

            def work(feedback: QgsFeedback) -> Json:
                marks = {key: marker(feedback) for key, marker in markers.items()}
                return {**check.run_check(self._desk.bridge, inputs, out, feedback, more)[0], "marks": marks}

            self._start(
                tr("Checking"),
                work,
                lambda record: self._show(out, record, inputs.tables["stations"].name, earlier_warnings or []),
            )

    def _show(self, out: Path, record: Json, name: str, earlier_warnings: list[str]) -> None:
        was_empty = QgsProject.instance().count() == 0
        check.add_to_project(out, record)
        present_check(self._desk, self._results.select(record["id"]), was_empty)
        warnings, counts, tiles = earlier_warnings + record["warnings"], record["counts"], record["missingTiles"]
        if not counts["undetermined"] and not tiles:
            self._desk.messages.done(tr("Checked {name}.", name=name), warnings, is_brief=not earlier_warnings)
            return
        # A site that fails at one radar may be undetermined at another.
        text = tr("Some paths are undetermined.")
        if counts["undetermined"]:
            text = tr_count(
                counts["undetermined"],
                "{count} of {total} sites is undetermined.",
                "{count} of {total} sites are undetermined.",
                total=counts["sites"],
            )
        cause = check.missing_tiles_text(record) or tr("Click one in the table for the cause.")
        actions: Actions = {tr("Fetch Terrain…"): lambda: self.fetch(tiles)} if tiles else {}
        self._desk.messages.warn("\n".join([f"{text} {cause}", *warnings]), actions)
