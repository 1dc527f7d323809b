"""Draws a view of the engine's scene of a path, for the dock and for a saved picture."""

from __future__ import annotations

import itertools
import math

from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFontMetrics, QPainter, QPen, QPolygonF

from ..translation import tr
from .profile_view import Point, Points, View, between
from .widgets import BLUE, INK, MUTED, ORANGE, VERMILION, number_text

GROUND, OUTLINE, CLUTTER, SEA, FRESNEL, GRID = "#d9cfb8", "#7a6a48", "#9cc49a", "#a9bfd9", "#d5ecf9", "#e6eaee"
FOLIAGE, SOLID, NEEDED = "#4f9d69", "#555f6b", "#a23b7c"
ALIGN, DASH = Qt.AlignmentFlag, Qt.PenStyle.DashLine
KEY_WIDTH = 14
NO_COVER: dict[str, Points] = {"ground": [], "solid": [], "top": []}


def pen_of(colour: str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap)


def _ticks(low: float, high: float, most: float, unit: str) -> list[tuple[float, str]]:
    rough = (high - low) / max(most, 2)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    decimals = max(0, -math.floor(math.log10(step)))
    values = [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return [(value, f"{number_text(value, decimals)} {unit}") for value in values]


def _keys(view: View) -> list[tuple[str, QPen | None]]:
    """No pen stands for the dot."""
    scene = view.scene
    cover = scene.get("cover", NO_COVER)
    entries = [
        (tr("direct ray"), pen_of(BLUE, 1.6), True),
        (tr("horizon rays"), pen_of(VERMILION, 1.6, DASH), scene["horizonRays"]),
        (tr("Fresnel zone"), pen_of(FRESNEL, 9), True),
        (tr("obstacle") if scene["horizonRays"] else tr("least clearance"), None, True),
        (tr("clutter"), pen_of(CLUTTER, 9), scene["clutter"]),
        (tr("sea"), pen_of(SEA, 9), scene["seaStretches"]),
        (tr("foliage"), pen_of(FOLIAGE, 9), cover["top"] != cover["solid"]),
        (tr("buildings"), pen_of(SOLID, 9), cover["solid"] != cover["ground"]),
        (tr("obstacle needed"), pen_of(NEEDED, 1.3, DASH), scene.get("needed", {}).get("curves")),
    ]
    return [(text, pen) for text, pen, is_there in entries if is_there]


class Drawing:
    def __init__(self, view: View, box: QRectF, metrics: QFontMetrics) -> None:
        self.view, self._metrics, self._line = view, metrics, metrics.height()
        self._keys: list[tuple[QPointF, str, QPen | None]] = []
        x, y = box.left() + 4, box.top() + 0.6 * self._line
        for text, pen in _keys(view):
            width = KEY_WIDTH + 4 + metrics.horizontalAdvance(text)
            if x + width > box.right():
                x, y = box.left() + 4, y + self._line
            self._keys.append((QPointF(x, y), text, pen))
            x += width + 10
        left = metrics.horizontalAdvance("8888 m") + 10
        self.frame = box.adjusted(left, y - box.top() + 0.7 * self._line, -1.5 * self._line, -self._line - 4)

    def at(self, point: Point) -> QPointF:
        view, frame = self.view, self.frame
        share_right = (point[0] - view.start_km) / (view.end_km - view.start_km)
        share_up = (point[1] - view.low_m) / (view.high_m - view.low_m)
        return QPointF(frame.left() + frame.width() * share_right, frame.bottom() - frame.height() * share_up)

    def km_at(self, x: float) -> float:
        share = min(1.0, max(0.0, (x - self.frame.left()) / self.frame.width()))
        return float(self.view.start_km + share * (self.view.end_km - self.view.start_km))

    def draw(self, painter: QPainter) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw_axes(painter)
        self._draw_legend(painter)
        overhang = 6 if self.view.is_whole else 0
        painter.setClipRect(self.frame.adjusted(-overhang, 0, overhang, 0))
        self._draw_ground(painter)
        self._draw_cover(painter)
        self._draw_rays(painter)
        self._draw_needed(painter)
        painter.restore()

    def _shown(self, points: Points) -> Points:
        return between(points, self.view.start_km, self.view.end_km)

    def _polygon(self, points: Points) -> QPolygonF:
        return QPolygonF([self.at(point) for point in points])

    def _stroke(self, painter: QPainter, points: Points, pen: QPen) -> None:
        painter.setPen(pen)
        painter.drawPolyline(self._polygon(points))

    def _fill(self, painter: QPainter, points: Points, colour: str, is_outlined: bool = False) -> None:
        painter.setPen(pen_of(colour) if is_outlined else Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawPolygon(self._polygon(points))

    def _fill_under(self, painter: QPainter, points: Points, colour: str) -> None:
        if points:
            self._fill(painter, [*points, (points[-1][0], self.view.low_m), (points[0][0], self.view.low_m)], colour)

    def _draw_axes(self, painter: QPainter) -> None:
        view, frame, line = self.view, self.frame, self._line
        for height_m, text in _ticks(view.low_m, view.high_m, frame.height() / (1.2 * line), "m"):
            self._stroke(painter, [(view.start_km, height_m), (view.end_km, height_m)], pen_of(GRID))
            painter.setPen(QColor(MUTED))
            box = QRectF(frame.left() - 8 - 6 * line, self.at((0, height_m)).y() - line, 6 * line, 2 * line)
            painter.drawText(box, ALIGN.AlignRight | ALIGN.AlignVCenter, text)
        for km, text in _ticks(view.start_km, view.end_km, frame.width() / (5 * line), "km"):
            foot = self.at((km, view.low_m))
            painter.drawLine(foot, foot + QPointF(0, 3))
            painter.drawText(QRectF(foot.x() - 3 * line, foot.y() + 3, 6 * line, line), ALIGN.AlignCenter, text)

    def _draw_legend(self, painter: QPainter) -> None:
        painter.setBrush(QColor(ORANGE))
        for start, text, pen in self._keys:
            painter.setPen(pen_of(INK) if pen is None else pen)
            if pen is None:
                painter.drawEllipse(start + QPointF(KEY_WIDTH - 5, 0), 3.5, 3.5)
            else:
                painter.drawLine(start, start + QPointF(KEY_WIDTH, 0))
            painter.setPen(QColor(MUTED))
            painter.drawText(start + QPointF(KEY_WIDTH + 4, 0.3 * self._line), text)

    def _draw_ground(self, painter: QPainter) -> None:
        scene, ground = self.view.scene, self.view.ground
        self._fill(painter, scene["fresnelZone"], FRESNEL)
        self._fill_under(painter, self._shown(scene["clutter"] or []), CLUTTER)
        self._fill_under(painter, ground, GROUND)
        for start_km, end_km in scene["seaStretches"]:
            self._fill_under(painter, [point for point in ground if start_km <= point[0] <= end_km], SEA)
        self._stroke(painter, ground, pen_of(OUTLINE))

    def _draw_cover(self, painter: QPainter) -> None:
        """Outlined, so that a thin obstacle shows on a long path."""
        cover = self.view.scene.get("cover", NO_COVER)
        for part, colour in (("top", FOLIAGE), ("solid", SOLID)):
            columns = zip(self._shown(cover[part]), self._shown(cover["ground"]))
            for is_raised, run in itertools.groupby(columns, lambda column: column[0][1] > column[1][1]):
                if is_raised:
                    tops, feet = zip(*run)
                    self._fill(painter, [*tops, *reversed(feet)], colour, is_outlined=True)

    def _draw_rays(self, painter: QPainter) -> None:
        scene = self.view.scene
        self._stroke(painter, scene["fresnelZone"], pen_of(BLUE, 0.7, Qt.PenStyle.DotLine))
        self._stroke(painter, scene["directRay"], pen_of(BLUE, 1.6))
        self._stroke(painter, scene["horizonRays"] or [], pen_of(VERMILION, 1.6, DASH))
        painter.setBrush(QColor(INK))
        for mast in (scene["txMast"], scene["rxMast"]):
            self._stroke(painter, mast, pen_of(INK, 2.5))
            painter.drawEllipse(self.at(mast[1]), 2.5, 2.5)
        painter.setPen(pen_of(INK))
        painter.setBrush(QColor(ORANGE))
        for obstacle in scene["obstacles"]:
            painter.drawEllipse(self.at(obstacle), 3.5, 3.5)

    def _draw_needed(self, painter: QPainter) -> None:
        needed = self.view.scene.get("needed", {"curves": [], "places": []})
        for curve in needed["curves"]:
            self._stroke(painter, self._shown(curve), pen_of(NEEDED, 1.3, DASH))
        seen = [each for each in needed["places"] if self.view.start_km <= each["top"][0] <= self.view.end_km]
        seen.sort(key=lambda each: float(each["top"][0]))
        free_x, width = self.frame.left() + 4, self._metrics.horizontalAdvance("88.8 m") + 6
        for i, place in enumerate(seen):
            (km, top_m), top = place["top"], self.at(place["top"])
            self._stroke(painter, [(km, top_m - place["heightM"]), (km, top_m)], pen_of(NEEDED, 2.5))
            # Room is left for the labels to its right.
            left = max(free_x, min(top.x() - width / 2, self.frame.right() - 4 - width * (len(seen) - i)))
            box = QRectF(left, max(self.frame.top(), top.y() - self._line - 2), width, self._line)
            painter.fillRect(box, QColor(255, 255, 255, 120))
            painter.drawText(box, ALIGN.AlignCenter, f"{number_text(place['heightM'], 1)} m")
            free_x = box.right()
