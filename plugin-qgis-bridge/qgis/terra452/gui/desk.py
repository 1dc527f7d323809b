"""What every task of the dock needs: QGIS, the engine, the message bar, and the one job that may run at a time."""

from __future__ import annotations

from contextlib import contextmanager
from typing import Any, Callable, Iterator

from qgis.core import QgsFeedback
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QProgressBar, QWidget

from ..client.bridge import Bridge
from ..client.errors import Failure
from .background import Background, as_failure
from .messages import Messages


class Desk:
    def __init__(self, iface: QgisInterface, bridge: Bridge, window: QWidget) -> None:
        """`window` is the parent of dialogs."""
        self.iface, self.bridge, self.window = iface, bridge, window
        self.messages = Messages(iface)
        self.progress = QProgressBar()
        self.job = Background(window, self.messages.failure)
        self.job.progressChanged.connect(self._show_progress)

    def _show_progress(self, percent: float) -> None:
        self.progress.setRange(0, 100)
        self.progress.setValue(int(percent))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """For work on the main thread: what the user can mend goes to the message bar."""
        try:
            yield
        except (Failure, OSError) as error:
            self.messages.failure(as_failure(error))

    def start(self, what: str, work: Callable[[QgsFeedback], Any], then: Callable[[Any], None]) -> None:
        """`what` labels the progress bar. The rest is as in `Background.start`."""
        self.messages.clear()
        self.progress.setRange(0, 0)
        self.progress.setFormat(f"{what} %p%")
        self.job.start(work, then)
