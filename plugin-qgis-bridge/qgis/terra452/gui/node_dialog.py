"""Which Node.js runs the engine, and a self-test that goes as far as a check of the demo."""

from __future__ import annotations

import platform
import time

from qgis.core import Qgis, QgsFeedback, QgsSettings
from qgis.PyQt.QtWidgets import QHBoxLayout, QPlainTextEdit, QVBoxLayout, QWidget

from ..client import node
from ..client.bridge import Bridge
from ..client.errors import Failure
from ..model.check import verdicts_text
from ..package import declarations
from ..translation import tr
from .background import Background
from .widgets import Dialog, button, file_box, label


def self_test(chosen: str, feedback: QgsFeedback) -> str:
    """On an engine of its own, so that a running job is not disturbed."""
    lines = [f"QGIS {Qgis.version()}, Python {platform.python_version()}, {platform.system()}"]
    bridge = Bridge(lambda: chosen)
    try:
        about = bridge.ask("about")
        lines.append(f"Node.js {about['node']}: {bridge.program()}")
        lines.append(tr("terra452 {version} answers on 127.0.0.1, with {threads} threads", **about))
        demo = about["demo"]
        started_s = time.monotonic()
        body = {"stations": demo["stations"], "radars": demo["radars"], "terrain": {"dem": [demo["dem"]]}}
        counts = bridge.run_job("check", body, feedback)["counts"]
        lines.append(tr("The demo took {seconds} s.", seconds=round(time.monotonic() - started_s, 1)))
        lines.append(verdicts_text(counts))
        return "\n".join([*lines, "", tr("The self-test passed.")])
    except Failure as failure:
        return "\n".join([*lines, str(failure), "", tr("The self-test failed.")])
    finally:
        bridge.close()


class NodeDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("Node.js and self-test"), tr("Save"))
        self.program = file_box(
            f"Node.js (node node.exe);;{tr('All files (*)')}", node.chosen_node(), tr("find it by itself")
        )
        self.report = QPlainTextEdit()
        self.report.setReadOnly(True)
        self.background = Background(self, self._show_failure)
        row = QHBoxLayout()
        row.addWidget(label("Node.js", wrap=False))
        row.addWidget(self.program, 1)
        row.addWidget(button(tr("Test"), tr("Start the engine with this Node.js and check the demo"), self.test))
        layout = QVBoxLayout(self)
        layout.addWidget(
            label(
                tr(
                    "The engine runs on this computer, in Node.js {version} or newer. Where the plugin came without "
                    "one, unpack the zip from nodejs.org anywhere and name its program here.",
                    version=declarations()["oldestNode"],
                )
            )
        )
        layout.addLayout(row)
        layout.addWidget(self.report)
        layout.addWidget(self.buttons)
        self.test()

    def _show_failure(self, failure: Failure) -> None:
        self.report.setPlainText(str(failure))

    def test(self) -> None:
        chosen = self.program.filePath().strip()
        self.report.setPlainText(tr("Testing…"))
        self.background.start(lambda feedback: self_test(chosen, feedback), self.report.setPlainText)

    def accept(self) -> None:
        QgsSettings().setValue(node.SETTING, self.program.filePath().strip())
        super().accept()
