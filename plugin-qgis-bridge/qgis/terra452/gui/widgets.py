"""Small parts that several windows share. Qt takes text that looks like HTML for HTML; these keep it text."""

from __future__ import annotations

import html
from pathlib import Path
from typing import Callable

from qgis.core import QgsSettings
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon, QWheelEvent
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFileDialog,
    QFrame,
    QLabel,
    QPushButton,
    QScrollArea,
    QWidget,
)

from ..model.inputs import DEFAULT_HEIGHT_M
from ..translation import tr
from ..words import with_own_mark
from .background import Background
from .decimal_marks import take_both_marks

#: Okabe and Ito's palette, which colour-blind people can tell apart.
BLUE, YELLOW, ORANGE, VERMILION = "#0072b2", "#f0e442", "#e69f00", "#d55e00"
INK, MUTED = "#1d2733", "#5b6773"
LAST_FOLDER = "terra452/lastFolder"


def as_html(text: str) -> str:
    return html.escape(text).replace("\n", "<br>")


def tooltip(text: str) -> str:
    return f"<p>{as_html(text)}</p>" if text else ""


def number_text(value: float | None, decimals: int, sign: str = "") -> str:
    """`sign` is "+" to show that too."""
    return "" if value is None else with_own_mark(f"{value:{sign}.{decimals}f}").replace("-", "−")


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


def link(tip: str, action: Callable[[], object]) -> QPushButton:
    """A button that looks like a link."""
    widget = button("", tip, action)
    widget.setCursor(Qt.CursorShape.PointingHandCursor)
    widget.setStyleSheet("QPushButton { border: none; padding: 0; color: palette(link); text-decoration: underline }")
    return widget


def scrolled(page: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(page)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    return area


def ask_file(parent: QWidget, title: str, files: str, then: Callable[[str], None], save_as: Path | None = None) -> None:
    """`files` is a filter; without one it asks for a folder."""
    dialog = QFileDialog(parent, f"terra452: {title}", QgsSettings().value(LAST_FOLDER, ""), files)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if save_as is None:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile if files else QFileDialog.FileMode.Directory)
    else:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(save_as.suffix[1:])
        dialog.setDirectory(str(save_as.parent))
        dialog.selectFile(save_as.name)

    def take(path: str) -> None:
        QgsSettings().setValue(LAST_FOLDER, str(Path(path).parent))
        then(path)

    dialog.fileSelected.connect(take)
    dialog.open()


class _SteadyCombo(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling a form must not change what passes under the pointer."""
        event.ignore()


def narrow_combo() -> QComboBox:
    """One that a long name does not widen."""
    widget = _SteadyCombo()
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


def file_box(files: str = "", path: str = "", empty: str = "") -> QgsFileWidget:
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
            self.buttons.button(standard.Ok).setDefault(True)
        # QGIS may come without Qt's own translations.
        leave = self.buttons.button(standard.Cancel if accept_text else standard.Close)
        leave.setText(tr("Cancel") if accept_text else tr("Close"))
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def size_to(self, characters: int, lines: int) -> None:
        """Or to what the screen has room for, beside the window's frame."""
        metrics, room = self.fontMetrics(), self.parentWidget().window().windowHandle().screen().availableGeometry()
        width, height = metrics.averageCharWidth() * characters, metrics.height() * lines
        self.resize(min(width, room.width() * 9 // 10), min(height, room.height() * 5 // 6))

    def done(self, result: int) -> None:
        super().done(result)
        for background in self.findChildren(Background):
            background.cancel()
        Dialog._open.discard(self)
        self.deleteLater()
