"""One path: its profile, each mechanism's loss, and what another antenna height would do."""

from __future__ import annotations

from bisect import bisect_left
from typing import Callable

from qgis.core import QgsFeature, QgsGeometry, QgsPointXY
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from ..client.bridge import Bridge
from ..client.errors import Failure, describe_problem
from ..model.check import Result, radar_terminal
from ..model.inputs import Inputs
from ..model.places import terminal
from ..model.tables import plain_value
from ..package import Json
from ..translation import tr
from ..words import rounded_text
from . import profile_words as words
from .background import Background
from .canvas import Mark, Ring
from .compact import Line, LowDock, tool_button
from .profile_details import ProfileDetails
from .profile_files import ask_and_save, picture_of, table_of
from .profile_plot import ProfilePlot
from .profile_question import Answer, ChosenPath, ask_path
from .two_points import TwoPointsTool
from .widgets import INK, Notice, height_box, label, number_box, number_text

SAME_LOSS_DB = 0.005
TRACK_POINTS = 50
FIRST_FREQUENCY_MHZ = 2700
PLACE_SPAN_KM = 1.0


class ProfileDock(LowDock):
    #: Between two clicked points.
    pathChosen = pyqtSignal(object)

    def __init__(self, canvas: QgsMapCanvas, bridge: Bridge, basis: Callable[[], tuple[Inputs, Json | None]]) -> None:
        """`basis` gives the terrain and settings for two clicked points, and the record of their check if any."""
        super().__init__(tr("terra452 profile"), "terra452Profile")
        self._canvas, self._bridge, self._basis = canvas, bridge, basis
        self.chosen: ChosenPath | None = None
        self.path: Json | None = None
        self._given_loss_db: float | None = None
        self.background = Background(self, self._show_failure)
        # QGIS's selection colour alone is lost on a thin, pale path.
        self.track = Mark(canvas, INK, 3)
        self.marker = Ring(canvas, INK)
        self.closed.connect(self._unmark)
        self.tool = TwoPointsTool(canvas)
        self.tool.picked.connect(self._show_points)
        self.tool.failed.connect(self._refuse_points)

        self.heading, self.finding, self.obstacles, self.notice = Line(bold=True), Line(), label(), Notice()
        self.antenna, self.receiver = height_box(), height_box()
        self.frequency = number_box(FIRST_FREQUENCY_MHZ, 100, 50_000, "MHz", 1)
        for box in (self.antenna, self.receiver, self.frequency):
            box.valueChanged.connect(self._compute)
        self.plot = ProfilePlot()
        self.plot.setToolTip(tr("Height with the Earth's bulge. Scroll to zoom, drag to move."))
        self.plot.hovered.connect(self._follow)
        self.plot.viewChanged.connect(self._enable)
        self.tabs = ProfileDetails()
        self.losses = self.tabs.losses
        self.tabs.places.rowChosen.connect(self._go_to_place)
        self.tabs.hide()
        self.reset = tool_button(tr("Reset"), "mActionUndo", self._reset_height)
        self.closer = tool_button(tr("Zoom In"), "mActionZoomIn", lambda: self.plot.zoom(2))
        self.whole = tool_button(tr("Whole Path"), "mActionZoomFullExtent", self.plot.show_whole)
        self.picture = tool_button(tr("Save as Picture…"), "mActionSaveMapAsImage", self._save_picture)
        self.table = tool_button(tr("Save as CSV…"), "mActionFileSave", self._save_table)
        self.details = tool_button(tr("Losses and Intermediates"), "mActionOpenTable")
        self.details.setCheckable(True)
        self.details.toggled.connect(self.tabs.setVisible)
        self._lay_out()
        self.clear()

    def _lay_out(self) -> None:
        close = tool_button(tr("Close the Profile"), "mIconClose", self.close)
        title, figures, self._far_end = QWidget(), QHBoxLayout(), QWidget()
        tools = [self.closer, self.whole, self.picture, self.table, self.details, close]
        rows = (
            (QHBoxLayout(title), [self.heading, *tools]),
            (QHBoxLayout(self._far_end), [label("→", wrap=False), self.receiver, self.frequency]),
            (figures, [self.finding, label(tr("Antenna"), wrap=False), self.antenna, self._far_end, self.reset]),
        )
        for row, widgets in rows:
            row.setContentsMargins(0, 0, 0, 0)
            row.setSpacing(3)
            for widget in widgets:
                row.addWidget(widget, int(isinstance(widget, Line)))
        title.layout().setContentsMargins(4, 0, 0, 0)
        self.heading.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setTitleBarWidget(title)
        splitter = QSplitter(Qt.Orientation.Horizontal)
        splitter.addWidget(self.plot)
        splitter.addWidget(self.tabs)
        splitter.setStretchFactor(0, 1)
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(4, 0, 0, 0)
        layout.setSpacing(1)
        layout.addLayout(figures)
        layout.addWidget(self.obstacles)
        layout.addWidget(self.notice)
        layout.addWidget(splitter, 1)

    def _enable(self) -> None:
        view = self.plot.view
        for widget in (self.closer, self.picture, self.table):
            widget.setEnabled(view is not None)
        self.whole.setEnabled(view is not None and not view.is_whole)

    def _unmark(self) -> None:
        self.track.show(None)
        self.marker.move_to(None)

    def _blank(self, text: str) -> None:
        self.path = None
        self.plot.show_words(text)
        self._unmark()
        self.tabs.show_path(None)
        self.finding.setText("" if self.chosen is None else self.chosen.finding)
        self.obstacles.hide()
        self.notice.say()

    def _show_failure(self, failure: Failure) -> None:
        self._blank(str(failure))

    def clear(self, title: str = "", text: str = "") -> None:
        self.background.cancel()
        self.chosen = None
        self.heading.setText(title or self.windowTitle())
        self.antenna.setEnabled(False)
        self.reset.setEnabled(False)
        self._far_end.hide()
        self._blank(text or tr("Click a row of the results, or select one line of the Paths layer."))

    def show_feature(self, result: Result, feature: QgsFeature) -> None:
        """A line of a check's Paths layer, which starts at the site's strongest transmitter."""
        row = {name: plain_value(feature[name]) for name in feature.fields().names()}
        title = f"{row['site']} → {row['radar']}"
        if row["loss_db"] is None:
            self.clear(title, tr("Undetermined: {cause}", cause=row["notes"]))
            return
        start = terminal(QgsPointXY(feature.geometry().vertexAt(0)), row["height_m"])
        query = {"from": start, "to": radar_terminal(result.record, row["radar"]), "frequencyMhz": row["frequency_mhz"]}
        finding = words.pair_finding(row)
        self.show_path(ChosenPath(title, finding, query, row["loss_db"], result.inputs(), result.record, row))

    def _refuse_points(self, failure: Failure) -> None:
        self.bring_up()
        self.clear(text=str(failure))

    def _show_points(self, start: QgsPointXY, end: QgsPointXY) -> None:
        try:
            inputs, record = self._basis()
        except Failure as failure:
            self._refuse_points(failure)
            return
        title = " → ".join(f"{number_text(each.x(), 4)}° {number_text(each.y(), 4)}°" for each in (start, end))
        query = {"from": terminal(start, self.antenna.value()), "to": terminal(end, self.receiver.value())}
        self.pathChosen.emit(ChosenPath(title, "", query, None, inputs, record))

    def show_path(self, chosen: ChosenPath) -> None:
        self.clear(chosen.title, tr("Computing…"))
        self.chosen, self._given_loss_db = chosen, chosen.loss_db
        self.finding.setText(chosen.finding)
        self.antenna.setEnabled(True)
        is_from_ground = chosen.inputs.settings.get("heightReference", "ground") == "ground"
        self.antenna.setToolTip(tr("Above ground") if is_from_ground else tr("Above sea level"))
        self._far_end.setVisible(chosen.loss_db is None)
        self.reset.setVisible(chosen.loss_db is not None)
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
        chosen, query = self.chosen, dict(self.chosen.query)
        is_changed = bool(chosen.raise_m(self.antenna.value()))
        self.reset.setEnabled(is_changed)
        if is_changed:
            query["from"] = {**query["from"], "heightM": self.antenna.value()}
        if chosen.loss_db is None:
            query.update(to={**query["to"], "heightM": self.receiver.value()}, frequencyMhz=self.frequency.value())
        self.background.start(
            lambda feedback: ask_path(self._bridge, chosen, query, feedback), lambda answer: self._show(chosen, answer)
        )

    def _remarks(self, chosen: ChosenPath, answer: Answer) -> list[str]:
        if chosen.loss_db is None or self._given_loss_db is None:
            return []
        loss_db = answer.path["lossDb"]
        given_m, shown_m = chosen.query["from"]["heightM"], answer.path["from"]["heightM"]
        if chosen.row is not None and answer.assessed is not None:
            return [words.site_change(given_m, shown_m, chosen.row["radar"], answer.assessed)]
        if chosen.raise_m(shown_m):
            return [words.loss_change(given_m, shown_m, loss_db - self._given_loss_db)]
        self._given_loss_db = loss_db
        if abs(loss_db - chosen.loss_db) <= SAME_LOSS_DB:
            return []
        loss = number_text(chosen.loss_db, 2)
        return [tr("This is the strongest transmitter's path. The whole site has L = {loss} dB.", loss=loss)]

    def _show(self, chosen: ChosenPath, answer: Answer) -> None:
        path = answer.path
        notes = [describe_problem(note) for note in path["notes"]]
        if path["lossDb"] is None:
            self._blank("\n".join([tr("Undetermined: {cause}", cause=notes[0]), *answer.warnings]))
            return
        self.path = path
        if chosen.record is None:
            # A check has told them already.
            notes += path["warnings"]
        distance, frequency = number_text(path["distanceKm"], 2), rounded_text(path["frequencyMhz"])
        self.heading.setText(f"{chosen.title}, {distance} km, {frequency} MHz")
        # The finding of the check would be taken for that of the new height.
        is_as_found = chosen.finding and not chosen.raise_m(path["from"]["heightM"])
        self.finding.setText(chosen.finding if is_as_found else words.loss_finding(path))
        self.obstacles.setText(words.obstacle_finding(path, answer.supported_margin_db))
        self.obstacles.setVisible(bool(self.obstacles.text()))
        self.notice.say(*answer.warnings, *self._remarks(chosen, answer), *notes)
        self.plot.show_path(path)
        self.tabs.show_path(path, tr("With {inputs}.", inputs=chosen.inputs.describe()))
        points = list(zip(path["profile"]["lonsDeg"], path["profile"]["latsDeg"]))
        kept = [*points[:: len(points) // TRACK_POINTS + 1], points[-1]]
        self.track.show(QgsGeometry.fromPolylineXY([QgsPointXY(*point) for point in kept]))

    def _follow(self, km: float | None) -> None:
        if km is None or self.path is None:
            self.marker.move_to(None)
            self.plot.show_cursor(None)
            return
        profile = self.path["profile"]
        distances_km = profile["distancesKm"]
        i = min(bisect_left(distances_km, km - distances_km[1] / 2), len(distances_km) - 1)
        self.marker.move_to(QgsPointXY(profile["lonsDeg"][i], profile["latsDeg"][i]))
        distance, ground = number_text(distances_km[i], 2), number_text(profile["heightsM"][i], 0)
        text = tr("{distance} km, ground {ground} m", distance=distance, ground=ground)
        self.plot.show_cursor((distances_km[i], text))

    def _go_to_place(self, place: Json) -> None:
        self.plot.show_stretch(place["distanceKm"] - PLACE_SPAN_KM / 2, PLACE_SPAN_KM)
        self.marker.move_to(QgsPointXY(place["lonDeg"], place["latDeg"]))

    def _add_notice(self, text: str) -> None:
        self.notice.say(*dict.fromkeys([*self.notice.text().splitlines(), text]))

    def _save_picture(self) -> None:
        """As it is zoomed, with all that the dock says of it."""
        assert self.path is not None and self.chosen is not None and self.plot.view is not None
        heights = {key: rounded_text(self.path[end]["heightM"]) for key, end in (("start", "from"), ("end", "to"))}
        captions = [
            self.finding.text(),
            words.loss_finding(self.path),
            self.obstacles.text(),
            self.notice.text(),
            tr("Antennas at {start} m and {end} m.", **heights),
            tr("With {inputs}.", inputs=self.chosen.inputs.describe()),
            *self.path["warnings"],
        ]
        content = picture_of(self.plot.view, self.heading.text(), list(filter(None, dict.fromkeys(captions))))
        ask_and_save(self, "png", content, self._add_notice)

    def _save_table(self) -> None:
        assert self.path is not None
        ask_and_save(self, "csv", table_of(self.path), self._add_notice)

    def release(self) -> None:
        """Before the plugin is unloaded."""
        self.background.cancel()
        self._canvas.unsetMapTool(self.tool)
        for mark in (self.track, self.marker, self.tool.line):
            mark.remove()
        self.tool.deleteLater()
