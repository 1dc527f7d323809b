"""The picture of a path in the dock. The wheel zooms it, and dragging moves it."""

from __future__ import annotations

from qgis.PyQt.QtCore import QEvent, QPointF, QRectF, QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent
from qgis.PyQt.QtWidgets import QWidget

from ..package import Json
from .profile_drawing import ALIGN, Drawing, pen_of
from .profile_view import View, view_of
from .widgets import INK, MUTED

ZOOM_A_NOTCH = 1.5
NOTCH = 120
SMALL_TEXT = 0.87
KEY_ZOOMS = {"+": 2.0, "=": 2.0, "-": 0.5}
KEY_MOVES = {Qt.Key.Key_Left: -0.25, Qt.Key.Key_Right: 0.25}


class ProfilePlot(QWidget):
    #: The distance under the cursor in km, or None when it leaves.
    hovered = pyqtSignal(object)
    viewChanged = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.view: View | None = None
        self.words = ""
        self._path: Json = {}
        self._cursor: tuple[float, str] | None = None
        self._held_km: float | None = None
        #: Kept, since the cursor is drawn over it at every move of the mouse.
        self._drawn: tuple[QSize, Drawing, QPixmap] | None = None
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * SMALL_TEXT)
        self.setFont(font)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(self.fontMetrics().averageCharWidth() * 40, self.fontMetrics().height() * 7)

    def _show(self, view: View | None) -> None:
        self.view, self._drawn, self._cursor = view, None, None
        self.viewChanged.emit()
        self.update()

    def show_words(self, words: str) -> None:
        self.words = words
        self._show(None)

    def show_path(self, path: Json) -> None:
        """It stays zoomed, unless words were shown between."""
        self._path, view = path, self.view
        self._show(view_of(path) if view is None else view_of(path, view.start_km, view.end_km - view.start_km))

    def show_stretch(self, start_km: float, span_km: float) -> None:
        if self.view is not None:
            self._show(view_of(self._path, start_km, span_km))

    def show_whole(self) -> None:
        self.show_stretch(0, float("inf"))

    def zoom(self, factor: float, fixed_km: float | None = None) -> None:
        """`fixed_km` keeps its place on the screen. By default it is the middle."""
        if self.view is not None:
            span_km = self.view.end_km - self.view.start_km
            share = 0.5 if fixed_km is None else (fixed_km - self.view.start_km) / span_km
            allowed = view_of(self._path, 0, span_km / factor).end_km
            self.show_stretch(self.view.start_km + share * (span_km - allowed), allowed)

    def show_cursor(self, cursor: tuple[float, str] | None) -> None:
        """A distance, and what to say of it."""
        self._cursor = cursor
        self.update()

    def drawing(self) -> Drawing:
        assert self.view is not None
        if self._drawn is not None and self._drawn[0] == self.size():
            return self._drawn[1]
        return Drawing(self.view, QRectF(self.rect()), self.fontMetrics())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.view is not None:
            self.zoom(ZOOM_A_NOTCH ** (event.angleDelta().y() / NOTCH), self.drawing().km_at(event.position().x()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() in KEY_ZOOMS:
            self.zoom(KEY_ZOOMS[event.text()])
        elif event.key() in KEY_MOVES and self.view is not None:
            span_km = self.view.end_km - self.view.start_km
            self.show_stretch(self.view.start_km + KEY_MOVES[event.key()] * span_km, span_km)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held_km = None if self.view is None else self.drawing().km_at(event.pos().x())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held_km = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.show_whole()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.view is None:
            return
        km = self.drawing().km_at(event.pos().x())
        if self._held_km is None or self.view.is_whole:
            self.hovered.emit(km)
        else:
            self.show_stretch(self.view.start_km + self._held_km - km, self.view.end_km - self.view.start_km)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    def _picture(self) -> QPixmap:
        if self._drawn is None or self._drawn[0] != self.size():
            drawing, pixmap = self.drawing(), QPixmap(self.size() * self.devicePixelRatioF())
            pixmap.setDevicePixelRatio(self.devicePixelRatioF())
            pixmap.fill(QColor("white"))
            with QPainter(pixmap) as painter:
                painter.setFont(self.font())
                drawing.draw(painter)
            self._drawn = (self.size(), drawing, pixmap)
        return self._drawn[2]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.view is None:
                painter.fillRect(self.rect(), QColor("white"))
                painter.setPen(QColor(MUTED))
                box = self.rect().adjusted(8, 0, -8, 0)
                painter.drawText(box, ALIGN.AlignCenter | Qt.TextFlag.TextWordWrap, self.words)
            else:
                painter.drawPixmap(0, 0, self._picture())
                self._draw_cursor(painter, self.view)

    def _draw_cursor(self, painter: QPainter, view: View) -> None:
        if self._cursor is None:
            return
        km, text = self._cursor
        drawing = self.drawing()
        frame, x = drawing.frame, drawing.at((min(max(km, view.start_km), view.end_km), 0)).x()
        painter.setPen(pen_of(INK, 0.8))
        painter.drawLine(QPointF(x, frame.top()), QPointF(x, frame.bottom()))
        width, height = self.fontMetrics().horizontalAdvance(text) + 10, self.fontMetrics().height() + 2
        left = x + 4 if x + width + 4 < frame.right() else max(0, x - width - 4)
        box = QRectF(left, frame.bottom() + 1, width, height)
        painter.fillRect(box, QColor("white"))
        painter.drawText(box, ALIGN.AlignCenter, text)
