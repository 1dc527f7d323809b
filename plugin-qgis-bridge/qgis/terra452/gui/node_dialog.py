"""Which Node.js runs the engine, and a self-test that goes as far as a check of the demo."""

from __future__ import annotations

import platform
import time

from qgis.core import Qgis, QgsFeedback, QgsSettings
from qgis.PyQt.QtWidgets import QHBoxLayout, QPlainTextEdit, QVBoxLayout, QWidget

from ..client import node
from ..client.bridge import Bridge
from ..client.errors import Failure
from ..model.check import counts_text
from ..package import declarations
from .background import Background
from .widgets import Dialog, button, file_box, label


def self_test(chosen: str, feedback: QgsFeedback) -> str:
    """On an engine of its own, so that a running job is not disturbed."""
    lines = [f"QGIS {Qgis.version()}, Python {platform.python_version()}, {platform.system()}"]
    bridge = Bridge(lambda: chosen)
    try:
        about = bridge.ask("about")
        lines.append(f"Node.js {about['node']}: {bridge.program()}")
        lines.append(f"terra452 {about['version']} answers on 127.0.0.1, with {about['threads']} threads")
        demo = about["demo"]
        started_s = time.monotonic()
        body = {"stations": demo["stations"], "radars": demo["radars"], "terrain": {"dem": [demo["dem"]]}}
        counts = bridge.run_job("check", body, feedback)["counts"]
        lines.append(f"The demo took {time.monotonic() - started_s:.1f} s. {counts_text(counts)}")
        return "\n".join([*lines, "", "The self-test passed."])
    except Failure as failure:
        return "\n".join([*lines, str(failure), "", "The self-test failed."])
    finally:
        bridge.close()


class NodeDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Node.js and self-test", "Save")
        self.program = file_box(
            "Node.js (node node.exe);;All files (*)", node.chosen_node(), "look in the usual places"
        )
        self.report = QPlainTextEdit()
        self.report.setReadOnly(True)
        self.background = Background(self, self._show_failure)
        row = QHBoxLayout()
        row.addWidget(label("Node.js", wrap=False))
        row.addWidget(self.program, 1)
        row.addWidget(button("Test", "Start the engine with this Node.js and check the demo", self.test))
        layout = QVBoxLayout(self)
        layout.addWidget(
            label(
                f"The engine runs on this computer, in Node.js {declarations()['oldestNode']} or newer. "
                "Without the right to install it, unpack the zip from nodejs.org anywhere and name its program here."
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
        self.report.setPlainText("Testing…")
        self.background.start(lambda feedback: self_test(chosen, feedback), self.report.setPlainText)

    def accept(self) -> None:
        QgsSettings().setValue(node.SETTING, self.program.filePath().strip())
        super().accept()
