"""The map tool: the loss and the highest U allowed from a clicked point towards each radar."""

from __future__ import annotations

from typing import Callable

from qgis.core import QgsFeedback, QgsPointXY
from qgis.gui import QgsDockWidget, QgsMapCanvas, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from ..client.bridge import Bridge
from ..client.errors import Failure, describe_problem
from ..model.check import radar_terminal, terrain_warnings
from ..model.inputs import Inputs
from ..model.places import point_in_degrees, terminal
from ..package import Json
from .background import Background
from .canvas import Ring
from .profile_dock import ChosenPath
from .table import Column, Table
from .widgets import VERMILION, Notice, height_box, label, number_text

COLUMNS = [
    Column("name", "Radar"),
    Column("allowedUDbwMhz", "U below (dBW/MHz)", "A site here passes if its U towards the radar is below this", 2),
    Column("lossDb", "Loss (dB)", "On the radar's worst channel", 2),
    Column("distanceKm", "Distance (km)", decimals=2),
    Column("azimuthDeg", "Azimuth (°)", "Of the radar, seen from the point", 1),
    Column("frequencyMhz", "Frequency (MHz)", decimals=1),
    Column("mechanism", "Mechanism"),
    Column("coordination", "Coordination"),
    Column("notes", "Notes"),
]


def probe(bridge: Bridge, inputs: Inputs, at: Json, feedback: QgsFeedback) -> Json:
    with inputs.request(feedback) as body:
        return bridge.ask("probe", {**body, "at": at})


class ProbeDock(QgsDockWidget):
    pathChosen = pyqtSignal(object)

    def __init__(self, canvas: QgsMapCanvas, bridge: Bridge, basis: Callable[[], tuple[Inputs, Json | None]]) -> None:
        """`basis` gives the radars, terrain and settings to use, and the record of their check if they have one."""
        super().__init__("terra452 point")
        self.setObjectName("terra452Point")
        self._canvas, self._bridge, self._basis = canvas, bridge, basis
        self.background = Background(self, self._show_failure)
        self.marker = Ring(canvas, VERMILION)
        self.tool = QgsMapToolEmitPoint(canvas)
        self.tool.canvasClicked.connect(self._clicked)

        self.heading, self.basis, self.notice = label(bold=True), label(), Notice()
        self.antenna = height_box()
        self.antenna.valueChanged.connect(self._compute)
        self.table = Table(COLUMNS, sorted_by="allowedUDbwMhz")
        self.table.doubleClicked.connect(lambda index: self._open_profile(self.table.rows[index.row()]))
        top = QHBoxLayout()
        top.addWidget(self.heading, 1)
        top.addWidget(label("Antenna height", wrap=False))
        top.addWidget(self.antenna)
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(4, 2, 4, 2)
        layout.addLayout(top)
        for widget in (self.notice, self.table, self.basis):
            layout.addWidget(widget)
        self.closed.connect(self.clear)
        self.clear()

    def clear(self) -> None:
        self.background.cancel()
        self.marker.move_to(None)
        self.heading.setText("Click the map with the point tool")
        self.table.show_rows([])
        self.basis.clear()
        self.notice.say()

    def _show_failure(self, failure: Failure) -> None:
        self.table.show_rows([])
        self.notice.say(*str(failure).split("\n")[:5])

    def _clicked(self, point: QgsPointXY, *_: object) -> None:
        self.setUserVisible(True)
        try:
            self.marker.move_to(point_in_degrees(point, self._canvas.mapSettings().destinationCrs()))
        except Failure as failure:
            self.clear()
            self._show_failure(failure)
        self._compute()

    def _compute(self, *_: object) -> None:
        point = self.marker.point_deg
        if point is None:
            return
        self.heading.setText(f"A station at {number_text(point.x(), 5)}° E, {number_text(point.y(), 5)}° N")
        self.table.show_rows([])
        try:
            inputs, record = self._basis()
        except Failure as failure:
            self._show_failure(failure)
            return
        at = terminal(point, self.antenna.value())

        def show(answer: tuple[Json, list[str]]) -> None:
            rows = answer[0]["radars"]
            self.table.show_rows(
                [
                    {
                        **row,
                        "name": row["radar"],
                        "notes": "; ".join(map(describe_problem, row["notes"])),
                        "asked": (at, inputs, record),
                    }
                    for row in rows
                ]
            )
            self.notice.say(*answer[1], *inputs.warnings(answer[0])[:3])
            source = "The dock's inputs" if record is None else f"As in the check of {record['title']}"
            hint = "" if record is None else " Double-click a radar for the profile."
            self.basis.setText(f"{source}: {inputs.describe()}.{hint}")

        self.background.start(
            lambda feedback: (probe(self._bridge, inputs, at, feedback), terrain_warnings(record)), show
        )

    def _open_profile(self, row: Json) -> None:
        at, inputs, record = row["asked"]
        if row["lossDb"] is None or record is None:
            return
        query = {"from": at, "to": radar_terminal(record, row["name"]), "frequencyMhz": row["frequencyMhz"]}
        finding = f"A site here passes with U below {number_text(row['allowedUDbwMhz'], 2)} dBW/MHz"
        self.pathChosen.emit(ChosenPath(f"The point → {row['name']}", finding, query, row["lossDb"], inputs, record))
