"""The message bar."""

from __future__ import annotations

from typing import Callable, Dict

from qgis.core import Qgis
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from ..client.errors import Failure, LostFile, NodeFailure
from ..translation import tr
from .node_dialog import NodeDialog
from .widgets import Dialog, as_html, button

UNTIL_CLOSED = 0
SHORT_S, LONG_S = 6, 15
LINE_LENGTH = 60

#: By their buttons' texts.
Actions = Dict[str, Callable[[], object]]


def opening(path: str) -> Callable[[], object]:
    return lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path))


class TextDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, text: str, actions: Actions | None = None) -> None:
        super().__init__(parent, title)
        self.text = QPlainTextEdit()
        self.text.setPlainText(text)
        self.text.setReadOnly(True)
        for name, action in (actions or {}).items():
            self.buttons.addButton(button(name, "", action), QDialogButtonBox.ButtonRole.ActionRole)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        layout.addWidget(self.buttons)
        self.size_to(115, 30)


class Messages:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        #: Asks where a lost file is now. The dock sets it.
        self.locate: Callable[[str], None] = lambda path: None

    def _push(self, text: str, level: Qgis.MessageLevel, duration_s: int, actions: Actions, title: str = "") -> None:
        """The bar has room for a line and one action; a button shows the rest. With a `title` that opens at once."""
        first, *rest = text.split("\n")
        bar = self._iface.messageBar()
        item = bar.createMessage("terra452", as_html(first))

        def show_all() -> None:
            TextDialog(self._iface.mainWindow(), title or tr("messages"), text, actions).show()

        shown = dict(list(actions.items())[:1])
        if rest or len(first) > LINE_LENGTH or len(actions) > 1:
            shown = {tr("Show All"): show_all, **shown}
        for name, action in shown.items():
            item.layout().addWidget(button(name, "", action))
        item.setProperty("terra452", True)
        bar.pushWidget(item, level, duration_s)
        if title:
            show_all()

    def clear(self) -> None:
        """So that the last run's error is not taken for this one's."""
        bar = self._iface.messageBar()
        for item in bar.items():
            if item.property("terra452"):
                bar.popWidget(item)

    def failure(self, failure: Failure) -> None:
        actions: Actions = {}
        if isinstance(failure, NodeFailure):
            actions["Node.js…"] = lambda: NodeDialog(self._iface.mainWindow()).show()
        if isinstance(failure, LostFile):
            path = failure.path
            actions[tr("Locate…")] = lambda: self.locate(path)
        self._push(str(failure), Qgis.MessageLevel.Critical, UNTIL_CLOSED, actions)

    def warn(self, text: str, actions: Actions | None = None) -> None:
        self._push(text, Qgis.MessageLevel.Warning, UNTIL_CLOSED, actions or {})

    def done(
        self,
        text: str,
        warnings: list[str],
        actions: Actions | None = None,
        details: list[str] | None = None,
        is_brief: bool = False,
        title: str = "",
    ) -> None:
        """Warnings stay until they are closed, unless `is_brief` says that they can be read elsewhere too."""
        if len(warnings) == 1:
            text = f"{text} {tr('Warning: {warning}', warning=warnings[0])}"
        elif warnings:
            text = "\n".join([f"{text} {tr('There are {count} warnings.', count=len(warnings))}", *warnings])
        level = Qgis.MessageLevel.Warning if warnings else Qgis.MessageLevel.Success
        stays = actions or details or (warnings and not is_brief)
        text = "\n\n".join([text, *filter(None, details or [])])
        self._push(text, level, UNTIL_CLOSED if stays else LONG_S if warnings else SHORT_S, actions or {}, title)

    def inform(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Info, SHORT_S, {})
