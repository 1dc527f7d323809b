"""Small parts that several windows share. Qt takes text that looks like HTML for HTML; these keep it text."""

from __future__ import annotations

import html
from typing import Callable

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QDoubleSpinBox, QLabel, QPushButton, QWidget

from ..model.inputs import DEFAULT_HEIGHT_M
from ..translation import tr
from .decimal_marks import take_both_marks

#: Okabe and Ito's palette, which colour-blind people can tell apart.
BLUE, YELLOW, ORANGE, VERMILION = "#0072b2", "#f0e442", "#e69f00", "#d55e00"
INK, MUTED = "#1d2733", "#5b6773"
TABLE_FILES = "Tables (*.csv *.tsv *.txt *.xlsx *.geojson *.json);;All files (*)"


def as_html(text: str) -> str:
    return html.escape(text).replace("\n", "<br>")


def tooltip(text: str) -> str:
    return f"<p>{as_html(text)}</p>" if text else ""


def number_text(value: float | None, decimals: int, sign: str = "") -> str:
    """`sign` is "+" to show that too."""
    return "" if value is None else f"{value:{sign}.{decimals}f}".replace("-", "−")


def label(text: str = "", bold: bool = False, wrap: bool = True) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    widget.setWordWrap(wrap)
    widget.setText(text)
    font = widget.font()
    font.setBold(bold)
    widget.setFont(font)
    return widget


class Notice(QLabel):
    """A tinted box that shows only while it has something to say."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setStyleSheet(f"QLabel {{ background: #fdf3d8; color: {INK}; border: 1px solid {ORANGE}; padding: 3px }}")
        self.hide()

    def say(self, *lines: str) -> None:
        self.setText("\n".join(line[:1].upper() + line[1:] for line in lines))
        self.setVisible(bool(lines))


def button(text: str, tip: str, action: Callable[[], object], icon: QIcon | None = None) -> QPushButton:
    widget = QPushButton(icon or QIcon(), text)
    widget.setToolTip(tooltip(tip))
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget


def narrow_combo() -> QComboBox:
    """One that a long name does not widen."""
    widget = QComboBox()
    widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    widget.setMinimumContentsLength(12)
    return widget


def number_box(value: float, lowest: float, highest: float, unit: str, decimals: int = 2) -> QDoubleSpinBox:
    widget = QDoubleSpinBox()
    widget.setDecimals(decimals)
    widget.setRange(lowest, highest)
    widget.setValue(value)
    widget.setSuffix(f" {unit}")
    widget.setKeyboardTracking(False)
    take_both_marks(widget)
    return widget


def height_box(value: float = DEFAULT_HEIGHT_M) -> QDoubleSpinBox:
    widget = number_box(value, 0.01, 20_000, "m")
    widget.setToolTip(tr("Above ground"))
    return widget


def file_box(files: str = "", path: str = "", empty: str = "none") -> QgsFileWidget:
    """`files` is a filter; without one it asks for a folder."""
    widget = QgsFileWidget()
    widget.setStorageMode(QgsFileWidget.StorageMode.GetFile if files else QgsFileWidget.StorageMode.GetDirectory)
    widget.setFilter(files)
    widget.setFilePath(path)
    widget.lineEdit().setPlaceholderText(empty)
    return widget


class Dialog(QDialog):
    """Frees itself when it closes. Without `accept_text` it has only a Close button."""

    #: A parent that Python does not know, such as QGIS's window, keeps the widget but not its Python half.
    _open: set[Dialog] = set()

    def __init__(self, parent: QWidget, title: str, accept_text: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(f"terra452: {title}")
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 80)
        Dialog._open.add(self)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel if accept_text else standard.Close)
        if accept_text:
            self.buttons.button(standard.Ok).setText(accept_text)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def done(self, result: int) -> None:
        super().done(result)
        Dialog._open.discard(self)
        self.deleteLater()
