"""The main dock, and the jobs that it starts."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsFeedback, QgsProject
from qgis.gui import QgisInterface, QgsDockWidget
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from ..client.bridge import Bridge
from ..client.errors import Failure
from ..model import check
from ..model.inputs import Inputs
from ..model.storage import results_folder, unused_path
from ..model.tables import plain_value
from ..package import Json, icon
from ..translation import tr
from .background import Background
from .desk import Desk
from .dossier_dialog import DossierDialog
from .input_form import InputForm
from .map_task import ask_map
from .probe import ProbeDock
from .profile_dock import ProfileDock
from .profile_question import ChosenPath
from .results_panel import ResultsPanel
from .terrain_layer import present_check
from .widgets import button


class Dock(QgsDockWidget):
    def __init__(self, iface: QgisInterface, bridge: Bridge) -> None:
        super().__init__("terra452")
        self.setObjectName("terra452Dock")
        self._iface, self._canvas, self._bridge = iface, iface.mapCanvas(), bridge
        self.desk = Desk(iface, bridge, self)
        self.messages, self.job, self.progress = self.desk.messages, self.desk.job, self.desk.progress
        self.form = InputForm(bridge, self.messages)
        self.results = ResultsPanel(self._canvas, self.messages)
        self.profile = ProfileDock(self._canvas, bridge, self._profile_basis)
        self.point = ProbeDock(self._canvas, bridge, self._point_basis)

        theme = QgsApplication.getThemeIcon
        self.run_button = button(
            "Run", "Check every site against every radar", self.run_check, theme("mActionStart.svg")
        )
        self.demo_button = button("Demo", "Check invented sites and radars on synthetic terrain", self.run_demo)
        self.cancel_button = button("Cancel", "", self.cancel)
        self.point_button = button(
            "Point",
            "Click the map for the loss and the allowed U towards each radar",
            self.toggle_point_tool,
            icon("probe"),
        )
        self.point_button.setCheckable(True)
        self.point.tool.setButton(self.point_button)
        self.profile_button = button(
            tr("Profile"),
            tr("Click two points on the map for the profile between them"),
            self.profile.tool.toggle,
            icon("profile"),
        )
        self.profile_button.setCheckable(True)
        self.profile.tool.setButton(self.profile_button)
        self.map_button = button(
            "Area Map…",
            "Map where a site would pass, over the current extent",
            lambda: ask_map(self.desk, self.form),
            icon("map"),
        )
        self.dossier_button = button(
            "Dossier…", "Write the case for the selected path", self.ask_dossier, icon("dossier")
        )
        self._lay_out()

        self.job.busyChanged.connect(self._enable)
        self.results.resultChanged.connect(self._change_result)
        self.results.sites.pathSelected.connect(self._show_selected_path)
        self.point.pathChosen.connect(self._show_point_path)
        self.profile.pathChosen.connect(self._show_point_path)
        QgsProject.instance().cleared.connect(self._leave_project)
        QgsProject.instance().readProject.connect(self._enter_project)
        self._enable()

    def _lay_out(self) -> None:
        running, tools = QHBoxLayout(), QHBoxLayout()
        for widget, stretch in (
            (self.run_button, 1),
            (self.demo_button, 0),
            (self.progress, 1),
            (self.cancel_button, 0),
        ):
            running.addWidget(widget, stretch)
        for widget in (self.point_button, self.profile_button, self.map_button, self.dossier_button):
            tools.addWidget(widget)
        rule = QFrame()
        rule.setFrameShape(QFrame.Shape.HLine)
        rule.setFrameShadow(QFrame.Shadow.Sunken)
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(6, 6, 6, 4)
        layout.addWidget(self.form)
        layout.addLayout(running)
        layout.addWidget(rule)
        layout.addWidget(self.results, 1)
        layout.addLayout(tools)

    def _enable(self, *_: object) -> None:
        is_busy = self.job.is_busy
        for widget in (self.run_button, self.demo_button):
            widget.setVisible(not is_busy)
        for widget in (self.progress, self.cancel_button):
            widget.setVisible(is_busy)
        self.map_button.setEnabled(not is_busy)
        self.dossier_button.setEnabled(not is_busy and self.results.sites.selected_path() is not None)

    def cancel(self) -> None:
        self.job.cancel()
        self.messages.inform("Cancelled.")

    def _leave_project(self) -> None:
        """A job's layers must not arrive in another project."""
        self.job.cancel()
        self._change_result()

    def _enter_project(self, *_: object) -> None:
        self.results.follow_the_map()

    def _change_result(self) -> None:
        self.profile.clear()
        self.point.clear()
        self._enable()

    def _show_selected_path(self) -> None:
        feature = self.results.sites.selected_path()
        if self.results.result is None or feature is None:
            self.profile.clear()
        else:
            self.profile.bring_up()
            self.profile.show_feature(self.results.result, feature)
        self._enable()

    def _show_point_path(self, chosen: ChosenPath) -> None:
        if self.results.result is not None:
            self.results.result.paths.removeSelection()
        self.profile.bring_up()
        self.profile.show_path(chosen)

    def _point_basis(self) -> tuple[Inputs, Json | None]:
        result = self.results.result
        if result is None:
            return self.form.inputs("radars"), None
        inputs = result.inputs()
        del inputs.tables["stations"]
        return inputs, result.record

    def _profile_basis(self) -> tuple[Inputs, Json | None]:
        result = self.results.result
        return (self.form.inputs(), None) if result is None else (result.inputs(), result.record)

    def toggle_point_tool(self) -> None:
        if self._canvas.mapTool() is self.point.tool:
            self._canvas.unsetMapTool(self.point.tool)
        else:
            self._canvas.setMapTool(self.point.tool)

    def run_demo(self) -> None:
        """The files that were chosen before stay in the lists."""

        def run(about: Json) -> None:
            for key, name in (("stations", "stations"), ("radars", "radars"), ("terrain", "dem")):
                self.form.pickers[key].choose(about["demo"][name])
            self.run_check()

        self.desk.start("Starting", lambda _: self._bridge.ask("about"), run)

    def run_check(self) -> None:
        try:
            inputs = self.form.inputs("stations", "radars")
        except Failure as failure:
            self.messages.failure(failure)
            return
        out = unused_path(results_folder(), "check", ".gpkg")

        def show(record: Json) -> None:
            was_empty = QgsProject.instance().count() == 0
            check.add_to_project(out, record)
            result = self.results.result
            assert result is not None
            check.show_only(result)
            present_check(self.desk, result, was_empty)
            self.messages.done(f"Checked {inputs.tables['stations'].name}.", record["warnings"])

        self.desk.start("Checking", lambda feedback: check.run_check(self._bridge, inputs, out, feedback, {})[0], show)

    def ask_dossier(self) -> None:
        result, path = self.results.result, self.results.sites.selected_path()
        if result is None or path is None:
            return
        inputs, record = result.inputs(), result.record
        dialog = DossierDialog(self, inputs, path["site"], path["radar"], plain_value(path["loss_db"]))
        dialog.accepted.connect(lambda: self._run_dossier(inputs, record, dialog.query()))
        dialog.open()

    def _run_dossier(self, inputs: Inputs, record: Json, query: Json) -> None:
        def work(feedback: QgsFeedback) -> tuple[Json, list[str]]:
            Path(query["out"]).parent.mkdir(parents=True, exist_ok=True)
            with inputs.request(feedback) as body:
                answer = self._bridge.run_job("dossier", {**body, **query}, feedback)
            return answer, check.terrain_warnings(record) + inputs.warnings(answer)

        def show(answer: tuple[Json, list[str]]) -> None:
            self.messages.done(
                "The dossier is written.",
                answer[1],
                {
                    "Open PDF": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(answer[0]["pdf"])),
                    "Open Folder": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(query["out"])),
                },
            )

        self.desk.start("Writing", work, show)

    def release(self) -> None:
        """Before the plugin is unloaded."""
        for background in self.findChildren(Background):
            background.cancel()
        self.messages.clear()
        self.profile.release()
        self.point.release()
