"""Says when the verdicts on screen are not those of the inputs above them."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsFeedback, QgsMapLayer, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, Qt, QTimer
from qgis.PyQt.QtWidgets import QApplication

from ..model.check import terrain_warnings
from ..model.marks import marker_of
from ..translation import tr
from .background import Background
from .input_form import InputForm
from .results_panel import ResultsPanel
from .source_picker import source_of

#: So that a run of edits is looked at once.
PAUSE_MS = 300


class ChangeWatch(QObject):
    """It looks after each change in QGIS, and whenever the user comes back from another program."""

    def __init__(self, parent: QObject, form: InputForm, results: ResultsPanel) -> None:
        super().__init__(parent)
        self._form, self._results = form, results
        self._background = Background(self, lambda failure: results.changes.say(str(failure)))
        self._pause = QTimer(self, interval=PAUSE_MS, singleShot=True, timeout=self._look)
        form.changed.connect(self._look)
        results.resultChanged.connect(self._look)
        project = QgsProject.instance()
        project.layersAdded.connect(self._follow)
        project.layersRemoved.connect(self._look_soon)
        QApplication.instance().applicationStateChanged.connect(self._come_back)
        self._follow(list(project.mapLayers().values()))

    def _follow(self, layers: list[QgsMapLayer]) -> None:
        for layer in layers:
            signals = [layer.crsChanged, layer.dataChanged, layer.dataSourceChanged, layer.styleChanged]
            if isinstance(layer, QgsVectorLayer):
                signals += [layer.layerModified, layer.editingStopped, layer.subsetStringChanged]
                signals.append(layer.undoStack().indexChanged)
            for signal in signals:
                signal.connect(self._look_soon)

    def _come_back(self, state: Qt.ApplicationState) -> None:
        if state == Qt.ApplicationState.ApplicationActive:
            self._results.refresh()
            self._look()

    def _look_soon(self, *_: object) -> None:
        self._pause.start()

    def _look(self) -> None:
        self._pause.stop()
        form, result = self._form, self._results.result
        record = None if result is None else result.record
        checked = {} if record is None else record.get("marks", {})
        markers = {key: marker for key, marker in form.markers().items() if key in checked} if checked else {}
        titles = {"settings": tr("Settings"), **{key: picker.title for key, picker in form.pickers.items()}}
        built = form.built if form.built.get("file") == form.pickers["stations"].choice else {}
        sectors = source_of(built["sectors"]) if built else None
        sectors_marker = marker_of(sectors)
        layers = [] if result is None else [result.sites, result.paths]
        filtered = [each.name() for each in layers if each.subsetString()]

        def work(feedback: QgsFeedback) -> list[str]:
            changed = ", ".join(titles[key] for key, marker in markers.items() if marker(feedback) != checked[key])
            outdated = tr("These verdicts are not for the inputs above. Changed: {inputs}. Press Run.", inputs=changed)
            lines = [outdated] if changed else terrain_warnings(record)
            is_there = Path(sectors).is_file() if isinstance(sectors, str) else sectors is not None
            if is_there and sectors_marker(feedback) != built["mark"]:
                name = built["name"]
                lines.append(tr("The sectors changed after Annex 1 was built: choose {name} as Stations.", name=name))
            if filtered:
                lines.append(tr("A filter on {layers} hides results.", layers=", ".join(filtered)))
            return lines

        self._background.start(work, lambda lines: self._results.changes.say(*lines))
