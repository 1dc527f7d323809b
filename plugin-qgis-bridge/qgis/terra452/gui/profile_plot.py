"""Draws the engine's scene of a path. Its points are [km from the station, m], with the Earth's bulge already in."""

from __future__ import annotations

import math
from typing import List, Sequence

from qgis.PyQt.QtCore import QEvent, QPointF, QRectF, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from qgis.PyQt.QtWidgets import QWidget

from ..package import Json
from .widgets import BLUE, INK, MUTED, ORANGE, VERMILION, number_text

Point = Sequence[float]
Points = List[Point]

GROUND, OUTLINE, CLUTTER, SEA, FRESNEL, GRID = "#d9cfb8", "#7a6a48", "#9cc49a", "#a9bfd9", "#d5ecf9", "#e6eaee"
ALIGN = Qt.AlignmentFlag


def _pen(colour: str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap)


def _ticks(low: float, high: float, most: float) -> list[tuple[float, str]]:
    rough = (high - low) / max(most, 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    decimals = max(0, -math.floor(math.log10(step)))
    values = [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return [(value, number_text(value, decimals)) for value in values]


class ProfilePlot(QWidget):
    #: The distance under the cursor in km, or None when it leaves.
    hovered = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.scene: Json | None = None
        self.words = ""
        self._cursor: tuple[float, str] | None = None
        self._length_km, self._low_m, self._high_m = 1.0, 0.0, 1.0
        self.setMouseTracking(True)
        self.setMinimumSize(self.fontMetrics().averageCharWidth() * 45, self.fontMetrics().height() * 11)

    def show_words(self, words: str) -> None:
        self.scene, self.words, self._cursor = None, words, None
        self.update()

    def show_scene(self, scene: Json) -> None:
        self.scene, self._cursor = scene, None
        parts = ("ground", "clutter", "fresnelZone", "txMast", "rxMast")
        heights_m = [point[1] for part in parts for point in scene[part] or []]
        span_m = max(max(heights_m) - min(heights_m), 10.0)
        # Steep horizon rays meet far above the ground, which would be flattened to make room for them.
        top_m = max(max(heights_m), min(scene["edge"][1], max(heights_m) + span_m / 2))
        self._low_m, self._high_m = min(heights_m) - 0.08 * span_m, top_m + 0.08 * span_m
        self._length_km = scene["ground"][-1][0]
        self.update()

    def show_cursor(self, cursor: tuple[float, str] | None) -> None:
        """A distance, and what to say of it."""
        self._cursor = cursor
        self.update()

    def frame(self) -> QRectF:
        line = self.fontMetrics().height()
        return QRectF(self.rect()).adjusted(4.2 * line, 1.8 * line, -1.2 * line, -2.7 * line)

    def _at(self, point: Point) -> QPointF:
        frame = self.frame()
        share_up = (point[1] - self._low_m) / (self._high_m - self._low_m)
        return QPointF(
            frame.left() + frame.width() * point[0] / self._length_km, frame.bottom() - frame.height() * share_up
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.scene is not None:
            share = (event.pos().x() - self.frame().left()) / self.frame().width()
            self.hovered.emit(min(1.0, max(0.0, share)) * self._length_km)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        try:
            painter.fillRect(self.rect(), QColor("white"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.scene is None:
                painter.setPen(QColor(MUTED))
                painter.drawText(self.frame(), ALIGN.AlignCenter | Qt.TextFlag.TextWordWrap, self.words)
                return
            self._draw_axes(painter)
            painter.setClipRect(self.frame().adjusted(-6, 0, 6, 0))
            self._draw_scene(painter, self.scene)
            painter.setClipping(False)
            self._draw_legend(painter, self.scene)
            self._draw_cursor(painter)
        finally:
            painter.end()

    def _line(self, painter: QPainter, points: Points, pen: QPen) -> None:
        painter.setPen(pen)
        painter.drawPolyline(QPolygonF([self._at(point) for point in points]))

    def _fill(self, painter: QPainter, points: Points, colour: str, down_to_axis: bool = True) -> None:
        foot: Points = [(points[-1][0], self._low_m), (points[0][0], self._low_m)] if down_to_axis else []
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawPolygon(QPolygonF([self._at(point) for point in points + foot]))

    def _draw_axes(self, painter: QPainter) -> None:
        frame, line = self.frame(), self.fontMetrics().height()
        for height_m, text in _ticks(self._low_m, self._high_m, frame.height() / (1.8 * line)):
            self._line(painter, [(0, height_m), (self._length_km, height_m)], _pen(GRID))
            painter.setPen(QColor(MUTED))
            box = QRectF(0, self._at((0, height_m)).y() - line, frame.left() - 8, 2 * line)
            painter.drawText(box, ALIGN.AlignRight | ALIGN.AlignVCenter, text)
        for km, text in _ticks(0, self._length_km, frame.width() / (4 * line)):
            foot = self._at((km, self._low_m))
            painter.drawLine(foot, foot + QPointF(0, 4))
            painter.drawText(QRectF(foot.x() - 3 * line, foot.y() + 4, 6 * line, line), ALIGN.AlignCenter, text)
        box = QRectF(frame.left(), frame.bottom() + 1.4 * line, frame.width(), line)
        painter.drawText(box, ALIGN.AlignCenter, "Distance from the station (km)")
        painter.save()
        painter.rotate(-90)
        painter.drawText(
            QRectF(-self.height(), 3, self.height(), line), ALIGN.AlignCenter, "Height + Earth's bulge (m)"
        )
        painter.restore()

    def _draw_scene(self, painter: QPainter, scene: Json) -> None:
        self._fill(painter, scene["fresnelZone"], FRESNEL, down_to_axis=False)
        if scene["clutter"]:
            self._fill(painter, scene["clutter"], CLUTTER)
        self._fill(painter, scene["ground"], GROUND)
        for start_km, end_km in scene["seaStretches"]:
            stretch = [point for point in scene["ground"] if start_km <= point[0] <= end_km]
            if stretch:
                self._fill(painter, stretch, SEA)
        self._line(painter, scene["ground"], _pen(OUTLINE))
        self._line(painter, scene["fresnelZone"], _pen(BLUE, 0.7, Qt.PenStyle.DotLine))
        self._line(painter, scene["directRay"], _pen(BLUE, 1.6))
        if scene["horizonRays"]:
            self._line(painter, scene["horizonRays"], _pen(VERMILION, 1.6, Qt.PenStyle.DashLine))
        painter.setBrush(QColor(INK))
        for mast in (scene["txMast"], scene["rxMast"]):
            self._line(painter, mast, _pen(INK, 2.5))
            painter.drawEllipse(self._at(mast[1]), 2.5, 2.5)
        painter.setPen(_pen(INK))
        painter.setBrush(QColor(ORANGE))
        for obstacle in scene["obstacles"]:
            painter.drawEllipse(self._at(obstacle), 4, 4)

    def _draw_legend(self, painter: QPainter, scene: Json) -> None:
        entries = [
            ("direct ray", _pen(BLUE, 1.6), True),
            ("horizon rays", _pen(VERMILION, 1.6, Qt.PenStyle.DashLine), scene["horizonRays"]),
            ("Fresnel zone", _pen(FRESNEL, 9), True),
            ("obstacle" if scene["horizonRays"] else "least clearance", None, True),
            ("clutter", _pen(CLUTTER, 9), scene["clutter"]),
            ("sea", _pen(SEA, 9), scene["seaStretches"]),
        ]
        line = self.fontMetrics().height()
        shown = [(text, pen, 36 + self.fontMetrics().horizontalAdvance(text)) for text, pen, has in entries if has]
        x, y = max(4, min(self.frame().left(), self.width() - sum(width for _, _, width in shown))), 0.9 * line
        for text, pen, width in shown:
            painter.setPen(_pen(INK) if pen is None else pen)
            if pen is None:
                painter.drawEllipse(QPointF(x + 14, y), 4, 4)
            else:
                painter.drawLine(QPointF(x, y), QPointF(x + 20, y))
            painter.setPen(QColor(MUTED))
            painter.drawText(QPointF(x + 25, y + 0.3 * line), text)
            x += width

    def _draw_cursor(self, painter: QPainter) -> None:
        if self._cursor is None:
            return
        km, text = self._cursor
        self._line(painter, [(km, self._low_m), (km, self._high_m)], _pen(INK, 0.8))
        frame, x = self.frame(), self._at((km, 0)).x()
        width, height = self.fontMetrics().horizontalAdvance(text) + 10, self.fontMetrics().height() + 4
        box = QRectF(
            x + 4 if x + width + 4 < frame.right() else x - width - 4, frame.bottom() - height - 3, width, height
        )
        painter.fillRect(box, QColor(255, 255, 255, 225))
        painter.drawText(box, ALIGN.AlignCenter, text)
