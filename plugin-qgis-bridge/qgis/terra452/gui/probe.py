"""The map tool: the loss and the highest U allowed from a clicked point towards each radar."""

from __future__ import annotations

from typing import Callable

from qgis.core import QgsFeedback, QgsPointXY
from qgis.gui import QgsMapCanvas, QgsMapToolEmitPoint
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from ..client.bridge import Bridge
from ..client.errors import Failure, describe_problem
from ..model.check import radar_terminal, terrain_warnings
from ..model.inputs import Inputs
from ..model.places import point_in_degrees, terminal
from ..package import Json
from ..translation import tr
from .background import Background
from .canvas import Ring
from .compact import Line, LowDock
from .profile_question import ChosenPath
from .profile_words import mechanism_names
from .table import Column, Table, coordination_column
from .widgets import VERMILION, Notice, height_box, label, number_text


def _columns() -> list[Column]:
    allowed = tr("A site here passes if its U towards the radar is below this")
    return [
        Column("name", tr("Radar")),
        Column("allowedUDbwMhz", tr("U below (dBW/MHz)"), allowed, 2),
        Column("lossDb", tr("Loss (dB)"), tr("On the radar's worst channel"), 2),
        Column("distanceKm", tr("Distance (km)"), decimals=2),
        Column("azimuthDeg", tr("Azimuth (°)"), tr("Of the radar, seen from the point"), 1),
        Column("frequencyMhz", tr("Frequency (MHz)"), decimals=1),
        Column("mechanism", tr("Mechanism"), words=mechanism_names()),
        coordination_column(tr("Coordination")),
        Column("notes", tr("Notes")),
    ]


def probe(bridge: Bridge, inputs: Inputs, at: Json, feedback: QgsFeedback) -> Json:
    with inputs.request(feedback, "probe", {"at": at}) as body:
        return bridge.ask("probe", body)


class ProbeDock(LowDock):
    pathChosen = pyqtSignal(object)

    def __init__(self, canvas: QgsMapCanvas, bridge: Bridge, basis: Callable[[], tuple[Inputs, Json | None]]) -> None:
        """`basis` gives the radars, terrain and settings to use, and the record of their check if they have one."""
        super().__init__(tr("terra452 point"), "terra452Point")
        self._canvas, self._bridge, self._basis = canvas, bridge, basis
        self.background = Background(self, self._show_failure)
        self.marker = Ring(canvas, VERMILION)
        self.tool = QgsMapToolEmitPoint(canvas)
        self.tool.canvasClicked.connect(self._clicked)

        self.heading, self.basis, self.notice = Line(bold=True), Line(), Notice()
        self.antenna = height_box()
        self.antenna.valueChanged.connect(self._compute)
        self.table = Table(_columns(), sorted_by="allowedUDbwMhz")
        self.table.doubleClicked.connect(lambda index: self._open_profile(self.table.rows[index.row()]))
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.table.setMinimumHeight(self.fontMetrics().height() * 5)
        top = QHBoxLayout()
        top.addWidget(self.heading, 1)
        top.addWidget(label(tr("Antenna height"), wrap=False))
        top.addWidget(self.antenna)
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(4, 0, 4, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        for widget in (self.notice, self.table, self.basis):
            layout.addWidget(widget, int(widget is self.table))
        self.closed.connect(self.clear)
        self.clear()

    def clear(self) -> None:
        self.background.cancel()
        self.marker.move_to(None)
        self.heading.setText(tr("Click the map with the point tool"))
        self.table.show_rows([])
        self.basis.clear()
        self.notice.say()

    def _show_failure(self, failure: Failure) -> None:
        self.table.show_rows([])
        self.notice.say(*str(failure).split("\n")[:5])

    def _clicked(self, point: QgsPointXY, *_: object) -> None:
        self.bring_up()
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
        lon, lat = number_text(point.x(), 5), number_text(point.y(), 5)
        self.heading.setText(tr("A station at {lon}° E, {lat}° N", lon=lon, lat=lat))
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
            if record is None:
                self.basis.setText(tr("The dock's inputs: {inputs}.", inputs=inputs.describe("probe")))
            else:
                basis = inputs.describe("probe")
                source = tr("As in the check of {title}: {inputs}.", title=record["title"], inputs=basis)
                self.basis.setText(f"{tr('Double-click a radar for the profile.')} {source}")

        self.background.start(
            lambda feedback: (probe(self._bridge, inputs, at, feedback), terrain_warnings(record)), show
        )

    def _open_profile(self, row: Json) -> None:
        at, inputs, record = row["asked"]
        if row["lossDb"] is None or record is None:
            return
        query = {"from": at, "to": radar_terminal(record, row["name"]), "frequencyMhz": row["frequencyMhz"]}
        finding = tr("A site here passes with U below {level} dBW/MHz", level=number_text(row["allowedUDbwMhz"], 2))
        title = tr("The point → {radar}", radar=row["name"])
        self.pathChosen.emit(ChosenPath(title, finding, query, row["lossDb"], inputs, record))

    def release(self) -> None:
        """Before the plugin is unloaded."""
        self.background.cancel()
        self._canvas.unsetMapTool(self.tool)
        self.tool.deleteLater()
        self.marker.remove()
