"""The whole job on one page, in QGIS's language."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QTextBrowser, QVBoxLayout, QWidget

from ..package import FOLDER
from ..translation import language, tr
from .widgets import Dialog


class HelpDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("help"))
        self.page = QTextBrowser()
        self.page.setHtml((FOLDER / "help" / f"{language()}.html").read_text(encoding="utf-8"))
        layout = QVBoxLayout(self)
        layout.addWidget(self.page)
        layout.addWidget(self.buttons)
        self.size_to(115, 37)
