"""The main dock: its parts, and the buttons that start its tasks."""

from __future__ import annotations

from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgisInterface, QgsDockWidget
from qgis.PyQt.QtWidgets import QFrame, QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from ..client.bridge import Bridge
from ..client.errors import Failure
from ..model.inputs import Inputs
from ..package import Json, icon
from ..translation import tr
from .background import Background
from .change_watch import ChangeWatch
from .check_task import CheckTask
from .desk import Desk
from .dossier_task import ask_dossier, ask_verify
from .fetch_task import fetch_extent
from .help_dialog import HelpDialog
from .input_form import InputForm
from .lost_files import LostFiles
from .map_task import ask_map
from .probe import ProbeDock
from .profile_dock import ProfileDock
from .profile_question import ChosenPath
from .results_panel import ResultsPanel
from .sector_task import ask_sectors
from .source_picker import file_filter
from .widgets import ask_file, button


class Dock(QgsDockWidget):
    def __init__(self, iface: QgisInterface, bridge: Bridge) -> None:
        super().__init__("terra452")
        self.setObjectName("terra452Dock")
        self._canvas = iface.mapCanvas()
        self.desk = Desk(iface, bridge, self)
        self.messages, self.job, self.progress = self.desk.messages, self.desk.job, self.desk.progress
        self.form = InputForm(self.desk)
        self.results = ResultsPanel(self.desk)
        self.check = CheckTask(self.desk, self.form, self.results)
        self.profile = ProfileDock(self._canvas, bridge, self._profile_basis)
        self.point = ProbeDock(self._canvas, bridge, self._point_basis)
        self._watch = ChangeWatch(self, self.form, self.results)
        self._lost_files = LostFiles(self.desk, self._reload)
        self._make_buttons()
        self._lay_out()

        self.job.busyChanged.connect(self._enable)
        self.form.pickers["stations"].picked.connect(self.check.look_at_stations)
        self.results.fetchAsked.connect(self.check.fetch)
        self.results.resultChanged.connect(self._change_result)
        self.results.sites.pathSelected.connect(self._show_selected_path)
        self.point.pathChosen.connect(self._show_point_path)
        self.profile.pathChosen.connect(self._show_point_path)
        QgsProject.instance().cleared.connect(self._leave_project)
        # The plugin may be loaded into a project that is open already.
        self._lost_files.follow()
        self._enable()

    def _make_buttons(self) -> None:
        start = QgsApplication.getThemeIcon("mActionStart.svg")
        self.run_button = button(tr("Run"), tr("Check every site against every radar"), self.check.run, start)
        self.demo_button = button(
            tr("Demo"), tr("Check invented sites and radars on synthetic terrain"), self.check.run_demo
        )
        self.more_button = QPushButton(tr("More"))
        menu = QMenu(self.more_button)
        menu.addAction(tr("Annex 1 from Sectors…"), self._ask_sectors)
        menu.addAction(tr("Fetch Terrain…"), lambda: self.check.fetch())
        menu.addAction(tr("Fetch Terrain for the Map's Extent…"), lambda: fetch_extent(self.desk, self.form))
        menu.addAction(tr("Verify a Dossier…"), lambda: ask_verify(self.desk))
        self.more_button.setMenu(menu)
        self.help_button = button(tr("Help"), "", lambda: HelpDialog(self).show())
        self.cancel_button = button(tr("Cancel"), "", self.cancel)
        self.point_button = button(
            tr("Point"),
            tr("Click the map for the loss and the allowed U towards each radar"),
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
            tr("Area Map…"),
            tr("Map where a site would pass, over the current extent"),
            lambda: ask_map(self.desk, self.form),
            icon("map"),
        )
        self.dossier_button = button(
            tr("Dossier…"),
            tr("Write the case for the selected path, or for every failing pair"),
            self._ask_dossier,
            icon("dossier"),
        )

    def _lay_out(self) -> None:
        running, tools = QHBoxLayout(), QHBoxLayout()
        for widget in (self.run_button, self.demo_button, self.more_button, self.progress, self.cancel_button):
            running.addWidget(widget, int(widget in (self.run_button, self.progress)))
        running.addWidget(self.help_button)
        for widget in (self.point_button, self.profile_button, self.map_button, self.dossier_button):
            tools.addWidget(widget)
        rule = QFrame()
        rule.setFrameShape(QFrame.Shape.HLine)
        rule.setFrameShadow(QFrame.Shadow.Sunken)
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(6, 4, 6, 4)
        layout.setSpacing(4)
        layout.addWidget(self.form)
        layout.addLayout(running)
        layout.addWidget(rule)
        layout.addWidget(self.results, 1)
        layout.addLayout(tools)

    def _enable(self, *_: object) -> None:
        """A second job would cancel the one that runs."""
        is_busy = self.job.is_busy
        for widget in (self.run_button, self.demo_button, self.more_button):
            widget.setVisible(not is_busy)
        for widget in (self.progress, self.cancel_button):
            widget.setVisible(is_busy)
        for widget in (self.map_button, self.results.coordinate, self.results.fetch):
            widget.setEnabled(not is_busy)
        for widget in (self.dossier_button, self.results.export):
            widget.setEnabled(not is_busy and self.results.result is not None)

    def cancel(self) -> None:
        self.job.cancel()
        self.messages.inform(tr("Cancelled."))

    def _leave_project(self) -> None:
        """A job's layers must not arrive in another project."""
        self.job.cancel()
        self.messages.clear()
        self.form.load()
        self._change_result()

    def _reload(self) -> None:
        self.form.load()
        self.results.reload()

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

    def _ask_sectors(self) -> None:
        title = tr("a table of sectors")
        ask_file(self, title, file_filter("table"), lambda path: ask_sectors(self.desk, self.form, path))

    def _ask_dossier(self) -> None:
        result, path = self.results.result, self.results.sites.selected_path()
        # A file that is gone has no failing pair.
        fault = "" if result is None else result.fault()
        if fault:
            self.results.refresh()
            self.messages.failure(Failure(fault))
        elif result is not None:
            ask_dossier(self.desk, result, None if path is None else {key: path[key] for key in ("site", "radar")})

    def release(self) -> None:
        """Before the plugin is unloaded."""
        for background in self.findChildren(Background):
            background.cancel()
        self.messages.clear()
        self.profile.release()
        self.point.release()
