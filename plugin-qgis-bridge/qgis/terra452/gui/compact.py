"""Parts for where a small screen leaves little room."""

from __future__ import annotations

from typing import Callable

from qgis.core import QgsApplication
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QPainter, QPaintEvent
from qgis.PyQt.QtWidgets import QLabel, QSizePolicy, QToolButton

from .widgets import tooltip

OPENING_LINES = 12


class Line(QLabel):
    """One line of plain text that never widens its window. What does not fit is in its tooltip."""

    def __init__(self, bold: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        font = self.font()
        font.setBold(bold)
        self.setFont(font)

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setToolTip(tooltip(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class LowDock(QgsDockWidget):
    """A dock under the map. It opens no higher than it needs, and as a tab beside another of its kind."""

    def __init__(self, title: str, name: str) -> None:
        super().__init__(title)
        self.setObjectName(name)
        self._was_opened = False

    def bring_up(self) -> None:
        """After the first time, it stays as the user has placed it."""
        window, is_first = self.parentWidget(), self.isHidden() and not self._was_opened
        self.setUserVisible(True)
        if is_first and not self.isFloating():
            for other in window.findChildren(LowDock):
                if other is not self and other._was_opened and not other.isFloating():
                    window.tabifyDockWidget(other, self)
            self.setUserVisible(True)
            window.resizeDocks([self], [self.fontMetrics().height() * OPENING_LINES], Qt.Orientation.Vertical)
        self._was_opened = True


def tool_button(text: str, theme_icon: str, action: Callable[[], object] | None = None) -> QToolButton:
    """An icon of QGIS's, with `text` as its tooltip."""
    widget = QToolButton()
    widget.setText(text)
    widget.setToolTip(text)
    widget.setIcon(QgsApplication.getThemeIcon(f"{theme_icon}.svg"))
    widget.setAutoRaise(True)
    if action is not None:
        widget.clicked.connect(lambda: action())
    return widget
