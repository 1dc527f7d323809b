"""One path: its profile, each mechanism's loss, and what another antenna height would do."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

from qgis.core import QgsFeature, QgsGeometry, QgsPointXY
from qgis.gui import QgsDockWidget, QgsMapCanvas
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QGridLayout, QHBoxLayout, QSizePolicy, QSplitter, QTabWidget, QVBoxLayout, QWidget

from ..client.bridge import Bridge
from ..client.errors import Failure, describe_problem
from ..model.check import Result, radar_terminal, terrain_warnings
from ..model.inputs import Inputs
from ..model.places import terminal
from ..model.tables import plain_value
from ..package import Json
from .background import Background
from .canvas import Mark, Ring
from .profile_plot import ProfilePlot
from .table import Column, Table
from .widgets import INK, Notice, button, height_box, label, number_text, tooltip

MECHANISMS = {
    "line-of-sight": "Line of sight, Lb0p",
    "diffraction": "Diffraction, Lbd",
    "ducting": "Ducting, Lba",
    "troposcatter": "Troposcatter, Lbs",
}
INTERMEDIATES = [
    Column("symbol", "Symbol"),
    Column("value", "Value", decimals=3),
    Column("unit", "Unit"),
    Column("equation", "Eq.", "In the numbering of editions 16 and 17"),
    Column("meaning", "Meaning"),
]
NO_PATH = "Click a row of the results, or select one line of the Paths layer."
SAME_LOSS_DB = 0.005
TRACK_POINTS = 50


@dataclass
class ChosenPath:
    title: str
    #: What was found for it, in words.
    finding: str
    #: `from`, `to` and `frequencyMhz`.
    query: Json
    loss_db: float
    inputs: Inputs
    #: Of the check whose terrain and settings it takes.
    record: Json


class ProfileDock(QgsDockWidget):
    def __init__(self, canvas: QgsMapCanvas, bridge: Bridge) -> None:
        super().__init__("terra452 profile")
        self.setObjectName("terra452Profile")
        self._bridge = bridge
        self.chosen: ChosenPath | None = None
        self.path: Json | None = None
        self._checked_loss_db: float | None = None
        self.background = Background(self, self._show_failure)
        # QGIS's selection colour alone is lost on a thin, pale path.
        self.track = Mark(canvas, INK, 3)
        self.marker = Ring(canvas, INK)
        self.closed.connect(self._unmark)

        self.heading, self.finding = label(bold=True, wrap=False), label(wrap=False)
        for widget in (self.heading, self.finding):
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.antenna = height_box()
        self.antenna.valueChanged.connect(self._compute)
        self.reset = button("Reset", "Back to the height that was given", self._reset_height)
        self.notice = Notice()
        self.plot = ProfilePlot()
        self.plot.hovered.connect(self._follow)
        self.intermediates = Table(INTERMEDIATES)
        self.tabs = QTabWidget()
        self.tabs.addTab(self._loss_page(), "Losses")
        self.tabs.addTab(self.intermediates, "Intermediates")

        top = QGridLayout()
        top.setVerticalSpacing(0)
        top.setColumnStretch(0, 1)
        top.addWidget(self.heading, 0, 0)
        top.addWidget(self.finding, 1, 0)
        heights = QHBoxLayout()
        heights.setSpacing(6)
        for widget in (label("Antenna height", wrap=False), self.antenna, self.reset):
            heights.addWidget(widget)
        top.addLayout(heights, 0, 1, 2, 1)
        splitter = QSplitter(Qt.Orientation.Horizontal)
        splitter.addWidget(self.plot)
        splitter.addWidget(self.tabs)
        splitter.setStretchFactor(0, 1)
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(4, 2, 4, 2)
        layout.addLayout(top)
        layout.addWidget(self.notice)
        layout.addWidget(splitter, 1)
        self.clear()

    def _loss_page(self) -> QWidget:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setVerticalSpacing(4)
        self.losses = {}
        for row, (key, name) in enumerate({**MECHANISMS, "total": "Overall loss, Lb"}.items()):
            self.losses[key] = (label(name, key == "total", wrap=False), label("", key == "total", wrap=False))
            grid.addWidget(self.losses[key][0], row, 0)
            grid.addWidget(self.losses[key][1], row, 1, Qt.AlignmentFlag.AlignRight)
        self.basis = label()
        grid.addWidget(self.basis, len(self.losses), 0, 1, 2, Qt.AlignmentFlag.AlignBottom)
        grid.setRowStretch(len(self.losses), 1)
        return page

    def _unmark(self) -> None:
        self.track.show(None)
        self.marker.move_to(None)

    def _blank(self, words: str) -> None:
        self.path = None
        self.plot.show_words(words)
        self._unmark()
        self.intermediates.show_rows([])
        self.notice.say()
        self.basis.clear()
        for key, (name, value) in self.losses.items():
            name.setText(MECHANISMS.get(key, name.text()))
            value.clear()

    def _show_failure(self, failure: Failure) -> None:
        self._blank(str(failure))

    def clear(self, title: str = "", words: str = NO_PATH) -> None:
        self.background.cancel()
        self.chosen = None
        self.heading.setText(title)
        self.finding.clear()
        self.antenna.setEnabled(False)
        self.antenna.clear()
        self.reset.setEnabled(False)
        self._blank(words)

    def show_feature(self, result: Result, feature: QgsFeature) -> None:
        """A line of a check's Paths layer, which starts at the site's strongest transmitter."""
        row = {name: plain_value(feature[name]) for name in feature.fields().names()}
        title = f"{row['site']} → {row['radar']}"
        if row["loss_db"] is None:
            self.clear(title, f"Undetermined: {row['notes']}")
            return
        start = terminal(QgsPointXY(feature.geometry().vertexAt(0)), row["height_m"])
        query = {"from": start, "to": radar_terminal(result.record, row["radar"]), "frequencyMhz": row["frequency_mhz"]}
        finding = (
            f"{'Passes' if row['verdict'] == 'pass' else 'Fails'} by {abs(row['margin_db']):.2f} dB: U "
            f"{number_text(row['u_dbw_mhz'], 2)} dBW/MHz, flux "
            f"{number_text(row['pfd_dbw_m2_mhz'], 2)} dBW/m²/MHz"
        )
        self.show_path(ChosenPath(title, finding, query, row["loss_db"], result.inputs(), result.record))

    def show_path(self, chosen: ChosenPath) -> None:
        self.clear(chosen.title, "Computing…")
        self.chosen, self._checked_loss_db = chosen, None
        self.finding.setText(chosen.finding)
        self.finding.setToolTip(tooltip(chosen.finding))
        self.antenna.setEnabled(True)
        self._reset_height()

    def _reset_height(self) -> None:
        if self.chosen is not None:
            self.antenna.blockSignals(True)
            self.antenna.setValue(self.chosen.query["from"]["heightM"])
            self.antenna.blockSignals(False)
            self._compute()

    def _compute(self, *_: object) -> None:
        if self.chosen is None:
            return
        chosen = self.chosen
        start = {**chosen.query["from"], "heightM": self.antenna.value()}
        body = {**chosen.inputs.members(), **chosen.query, "from": start}
        self.background.start(
            lambda _: (self._bridge.ask("path", body), terrain_warnings(chosen.record)),
            lambda answer: self._show(chosen, *answer),
        )

    def _remarks(self, chosen: ChosenPath, path: Json) -> list[str]:
        given_m, shown_m = chosen.query["from"]["heightM"], path["from"]["heightM"]
        is_changed = abs(shown_m - given_m) > 1e-6
        self.reset.setEnabled(is_changed)
        if is_changed:
            before_db = chosen.loss_db if self._checked_loss_db is None else self._checked_loss_db
            return [
                f"What if: at {shown_m:g} m instead of {given_m:g} m, the loss changes by "
                f"{number_text(path['lossDb'] - before_db, 2, '+')} dB. The finding above and the layers are still for "
                f"{given_m:g} m."
            ]
        self._checked_loss_db = path["lossDb"]
        if abs(path["lossDb"] - chosen.loss_db) <= SAME_LOSS_DB:
            return []
        return [
            f"This is the strongest transmitter's path. For the whole site, the check has L = {chosen.loss_db:.2f} dB."
        ]

    def _show(self, chosen: ChosenPath, path: Json, warnings: list[str]) -> None:
        notes = [describe_problem(note) for note in path["notes"]]
        if path["lossDb"] is None:
            self._blank("\n".join([f"Undetermined: {notes[0]}", *warnings]))
            return
        self.path = path
        self.heading.setText(f"{chosen.title}, {path['distanceKm']:.2f} km at {path['frequencyMhz']:g} MHz")
        self.notice.say(*warnings, *self._remarks(chosen, path), *notes)
        self.plot.show_scene(path["scene"])
        points = list(zip(path["profile"]["lonsDeg"], path["profile"]["latsDeg"]))
        kept = [*points[:: len(points) // TRACK_POINTS + 1], points[-1]]
        self.track.show(QgsGeometry.fromPolylineXY([QgsPointXY(*point) for point in kept]))
        self.intermediates.show_rows([{**each, "notes": each["meaning"]} for each in path["intermediates"]])
        for key, (name, value) in self.losses.items():
            value.setText(f"{path['mechanismLossesDb'].get(key, path['lossDb']):.2f} dB")
            if key in MECHANISMS:
                name.setText(f"{MECHANISMS[key]}{'  ◀' if key == path['mechanism'] else ''}")
        self.basis.setText(f"◀ dominant. With {chosen.inputs.describe()}.")

    def _follow(self, km: float | None) -> None:
        if km is None or self.path is None:
            self.marker.move_to(None)
            self.plot.show_cursor(None)
            return
        profile = self.path["profile"]
        distances_km = profile["distancesKm"]
        i = min(bisect_left(distances_km, km - distances_km[1] / 2), len(distances_km) - 1)
        self.marker.move_to(QgsPointXY(profile["lonsDeg"][i], profile["latsDeg"][i]))
        ground = number_text(profile["heightsM"][i], 0)
        self.plot.show_cursor((distances_km[i], f"{distances_km[i]:.2f} km, ground {ground} m"))
