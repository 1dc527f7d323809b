"""Work that may take time runs on another thread, so that QGIS never waits for it."""

from __future__ import annotations

import threading
import traceback
from typing import Any, Callable

from qgis.core import QgsFeedback
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal

from ..client.errors import Cancelled, Failure
from ..translation import tr


def as_failure(error: Exception) -> Failure:
    if isinstance(error, Failure):
        return error
    if isinstance(error, OSError):
        return Failure(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    lines = traceback.format_exception(type(error), error, error.__traceback__)
    return Failure("\n".join([tr("A fault in the plugin: {error}", error=repr(error)), "".join(lines)]))


class Background(QObject):
    """One piece of work at a time: a new one cancels the last, whose answer is dropped."""

    busyChanged = pyqtSignal(bool)
    progressChanged = pyqtSignal(float)
    _ended = pyqtSignal(object)

    def __init__(self, parent: QObject, on_failure: Callable[[Failure], None]) -> None:
        super().__init__(parent)
        self._on_failure = on_failure
        self._feedback: QgsFeedback | None = None
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._feedback is not None

    def start(self, work: Callable[[QgsFeedback], Any], then: Callable[[Any], None]) -> None:
        """`work` must touch no widget and no layer. `then` gets its value on the main thread."""
        self.cancel()
        feedback = self._feedback = QgsFeedback()
        feedback.progressChanged.connect(self.progressChanged)

        def run() -> None:
            try:
                outcome = work(feedback)
            except Exception as error:
                outcome = error
            try:
                self._ended.emit((feedback, then, outcome))
            except RuntimeError:
                pass  # The plugin was unloaded meanwhile, and this object with it.

        self.busyChanged.emit(True)
        threading.Thread(target=run, daemon=True).start()

    def cancel(self) -> None:
        if self._feedback is not None:
            self._feedback.blockSignals(True)
            self._feedback.cancel()
            self._feedback = None
            self.busyChanged.emit(False)

    def _deliver(self, ending: tuple[QgsFeedback, Callable[[Any], None], Any]) -> None:
        feedback, then, outcome = ending
        if feedback is not self._feedback:
            return
        self._feedback = None
        self.busyChanged.emit(False)
        try:
            if isinstance(outcome, Exception):
                raise outcome
            then(outcome)
        except Cancelled:
            pass
        except Exception as error:
            self._on_failure(as_failure(error))
