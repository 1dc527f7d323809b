"""Fetches public terrain, after saying what and from where."""

from __future__ import annotations

from typing import Callable

from qgis.core import QgsFeedback, QgsSettings
from qgis.PyQt.QtWidgets import QDialogButtonBox, QVBoxLayout

from ..client.bridge import Bridge, Feedback
from ..client.errors import EngineFailure, Failure
from ..model.places import bounds_of, extent_in_degrees
from ..package import Json, parameters_of
from ..translation import tr, tr_count
from .background import Background
from .desk import Desk
from .input_form import InputForm
from .parameter_form import ParameterForm
from .widgets import Dialog, Notice, label

SOURCE_KEYS = ("source", "mirror", "cache")
MOST_NAMED_TILES = 60
#: Keeps a box inside its tile.
INSET_DEG = 0.25


def _bounds_in(tile: str) -> Json:
    """`tile` is a name such as N50E005."""
    south, west = int(tile[1:3]) * (1 if tile[0] == "N" else -1), int(tile[4:]) * (1 if tile[3] == "E" else -1)
    near, far = INSET_DEG, 1 - INSET_DEG
    return {"west": west + near, "south": south + near, "east": west + far, "north": south + far}


class _Quiet:
    """One tile's progress is not the whole's."""

    def __init__(self, whole: Feedback) -> None:
        self._whole = whole

    def isCanceled(self) -> bool:
        return self._whole.isCanceled()

    def setProgress(self, percent: float) -> None:
        """Dropped."""


def _fetch(bridge: Bridge, tiles: list[str], source: Json, feedback: Feedback) -> tuple[list[str], list[str]]:
    """The files, and a warning for each tile that the source lacks."""
    files, warnings = [], []
    for done, tile in enumerate(tiles):
        feedback.setProgress(100 * done / len(tiles))
        try:
            files += bridge.run_job("dem-fetch", {**source, "bounds": _bounds_in(tile)}, _Quiet(feedback))["files"]
        except EngineFailure as failure:
            if failure.code != "download-absent":
                raise
            warnings.append(str(failure))
    return files, warnings


class FetchDialog(Dialog):
    """Nothing can be fetched until it shows the address that its choices lead to."""

    def __init__(self, desk: Desk, tiles: list[str]) -> None:
        super().__init__(desk.window, tr("fetch terrain"), tr("Fetch"))
        self._bridge, self._tile = desk.bridge, tiles[0]
        self.background = Background(self, self._show_failure)
        declared = [each for each in parameters_of("dem-fetch") if each["key"] in SOURCE_KEYS]
        remembered = {key: QgsSettings().value(f"terra452/{key}", "") for key in SOURCE_KEYS}
        self.form = ParameterForm(declared, {key: value for key, value in remembered.items() if value})
        self.form.changed.connect(self._find_address)
        self.source: Json | None = None
        self.address, self.notice = label(bold=True), Notice()
        count = tr_count(len(tiles), "{count} tile of 1° × 1° is needed:", "{count} tiles of 1° × 1° are needed:")
        self.tiles = label(", ".join(tiles[:MOST_NAMED_TILES]) + ("…" if len(tiles) > MOST_NAMED_TILES else ""))
        caution = tr(
            "The server learns which tiles you ask for, and nothing else. Tiles that were fetched before are not "
            "fetched again. Where terrains overlap, the finest counts."
        )
        layout = QVBoxLayout(self)
        for widget in (label(count, bold=True), self.tiles, self.form, self.address, label(caution), self.notice):
            layout.addWidget(widget, int(widget is self.form))
        layout.addWidget(self.buttons)
        self.size_to(125, 20)
        self._find_address()

    def _show_failure(self, failure: Failure) -> None:
        self.notice.say(str(failure))

    def _find_address(self) -> None:
        source, fetch = self.form.values(), self.buttons.button(QDialogButtonBox.StandardButton.Ok)
        if source == self.source:
            return
        self.source = None
        fetch.setEnabled(False)
        self.address.clear()
        self.notice.say()

        def show(answer: Json) -> None:
            self.source = source
            self.address.setText(tr("From {address}", address=answer["url"]))
            fetch.setEnabled(True)

        body = {**source, "bounds": _bounds_in(self._tile), "dryRun": True}
        self.background.start(lambda feedback: self._bridge.run_job("dem-fetch", body, feedback), show)

    def accept(self) -> None:
        if self.source != self.form.values():
            self._find_address()
            return
        for key in SOURCE_KEYS:
            QgsSettings().setValue(f"terra452/{key}", self.form.values().get(key, ""))
        super().accept()


def offer_tiles(desk: Desk, form: InputForm, tiles: list[str], then: Callable[[list[str]], None]) -> None:
    """`then` gets the warnings, once the tiles are part of the dock's terrain."""
    dialog = FetchDialog(desk, tiles)

    def add(fetched: tuple[list[str], list[str]]) -> None:
        if not fetched[0]:
            raise Failure("\n".join([tr("The source has none of these tiles."), *fetched[1]]))
        form.set_tiles([*form.tiles, *fetched[0]])
        then(fetched[1])

    def fetch() -> None:
        source = dialog.source or {}
        desk.start(tr("Fetching"), lambda feedback: _fetch(desk.bridge, tiles, source, feedback), add)

    dialog.accepted.connect(fetch)
    dialog.open()


def fetch_extent(desk: Desk, form: InputForm) -> None:
    """For an area map, a point or a profile, which need no stations."""
    canvas = desk.iface.mapCanvas()

    def done(warnings: list[str]) -> None:
        desk.messages.done(tr("The terrain is fetched."), warnings)

    with desk.reporting():
        bounds = bounds_of(extent_in_degrees(canvas.extent(), canvas.mapSettings().destinationCrs()))
        desk.start(
            tr("Reading"),
            lambda feedback: desk.bridge.run_job("dem-fetch", {"bounds": bounds, "dryRun": True}, feedback),
            lambda answer: offer_tiles(desk, form, answer["tiles"], done),
        )


def needed_tiles(desk: Desk, form: InputForm) -> Callable[[QgsFeedback], list[str]]:
    """The work of finding the tiles under every path from the dock's stations to its radars."""
    inputs = form.inputs("stations", "radars", with_terrain=False)

    def work(feedback: QgsFeedback) -> list[str]:
        with inputs.request(feedback, "dem-fetch", {"dryRun": True}) as body:
            return list(desk.bridge.run_job("dem-fetch", body, feedback)["tiles"])

    return work
