"""The message bar."""

from __future__ import annotations

from typing import Callable

from qgis.core import Qgis
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QPlainTextEdit, QVBoxLayout, QWidget

from ..client.errors import Failure, NodeFailure
from .node_dialog import NodeDialog
from .widgets import Dialog, as_html, button

UNTIL_CLOSED = 0
SHORT_S, LONG_S = 6, 15
LINE_LENGTH = 100


class TextDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, text: str) -> None:
        super().__init__(parent, title)
        self.text = QPlainTextEdit()
        self.text.setPlainText(text)
        self.text.setReadOnly(True)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        layout.addWidget(self.buttons)
        self.resize(self.minimumWidth() * 4 // 3, self.minimumWidth())


class Messages:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface

    def _push(
        self, text: str, level: Qgis.MessageLevel, duration_s: int, actions: dict[str, Callable[[], object]]
    ) -> None:
        """The bar has room for a line; a button shows the rest."""
        first, *rest = text.split("\n")
        bar = self._iface.messageBar()
        item = bar.createMessage("terra452", as_html(first))
        if rest or len(first) > LINE_LENGTH:
            actions = {"Show All": lambda: TextDialog(self._iface.mainWindow(), "messages", text).show(), **actions}
        for name, action in actions.items():
            item.layout().addWidget(button(name, "", action))
        item.setProperty("terra452", True)
        bar.pushWidget(item, level, duration_s)

    def clear(self) -> None:
        """So that the last run's error is not taken for this one's."""
        bar = self._iface.messageBar()
        for item in bar.items():
            if item.property("terra452"):
                bar.popWidget(item)

    def failure(self, failure: Failure) -> None:
        actions: dict[str, Callable[[], object]] = {}
        if isinstance(failure, NodeFailure):
            actions["Node.js…"] = lambda: NodeDialog(self._iface.mainWindow()).show()
        self._push(str(failure), Qgis.MessageLevel.Critical, UNTIL_CLOSED, actions)

    def done(self, text: str, warnings: list[str], actions: dict[str, Callable[[], object]] | None = None) -> None:
        if len(warnings) == 1:
            text = f"{text} Warning: {warnings[0]}"
        elif warnings:
            text = "\n".join([f"{text} There are {len(warnings)} warnings.", *warnings])
        level = Qgis.MessageLevel.Warning if warnings else Qgis.MessageLevel.Success
        self._push(text, level, UNTIL_CLOSED if actions else LONG_S if warnings else SHORT_S, actions or {})

    def inform(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Info, SHORT_S, {})
