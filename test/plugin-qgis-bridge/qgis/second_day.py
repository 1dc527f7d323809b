"""A new QGIS opens the first day's project, which has been moved meanwhile."""

import json
import os
import signal

import processing
from qgis.core import QgsProject
from qgis.utils import iface

import desktop
from desktop import click_row, dock, settle
from support import DEMO, FOLDER, holds, near


def test_reopens_the_project_with_its_layers_and_their_own_settings():
    moved = (FOLDER / "étude 1").rename(FOLDER / "étude 2")
    assert iface.addProject(str(moved / "étude.qgz"))
    settle()
    layers = QgsProject.instance().mapLayers().values()
    assert len(layers) == 5 and all(layer.isValid() for layer in layers)
    assert dock().results.result.sites.renderer().type() == "RuleRenderer"
    assert dock().form.summary.text() == "default settings but Profile step = 100 m"
    holds(dock().results.basis.text(), "Edition = 16, Profile step = 250 m")
    for site, loss_db in json.loads((FOLDER / "losses.json").read_text()).items():
        click_row(dock().results.sites.table, site=site)
        near(dock().profile.path["lossDb"], loss_db, 0.001)
    assert all(table.path.is_file() for table in dock().results.result.inputs().tables.values())


def test_says_when_the_terrain_has_changed():
    os.utime(FOLDER / "étude 2/relief/synthetic-hills.tif", (1e9, 1e9))
    dock().results.result.paths.removeSelection()
    click_row(dock().results.sites.table, site="Invented Ridge")
    holds(dock().profile.notice.text(), "terrain has changed", "synthetic-hills.tif")


def test_lets_go_of_a_result_whose_layers_are_removed():
    QgsProject.instance().removeMapLayer(dock().results.result.paths)
    assert dock().results.result is None and dock().results.sites.table.rows == [] and dock().profile.path is None


def test_does_not_describe_a_file_that_was_written_over():
    [file] = (FOLDER / "étude 2/terra452-results").glob("*.gpkg")
    desktop.new_project()
    processing.run("terra452:check", {**DEMO, "OUTPUT": str(file), "LOAD": False})
    assert iface.addProject(str(FOLDER / "étude 2/étude.qgz"))
    assert dock().results.result is None
    holds(dock().results.notice.text(), "was changed since")


def test_answers_a_click_from_the_docks_inputs_where_there_is_no_check():
    desktop.choose()
    iface.mapCanvas().setCenter(desktop.on_map(5.45, 50.2))
    desktop.press(dock(), "Point")
    desktop.click_map(5.45, 50.2)
    assert len(dock().point.table.rows) == 2
    holds(dock().point.basis.text(), "The dock's inputs", "Profile step = 100 m")


def test_has_a_job_running_when_it_is_killed():
    desktop.start_long_job()


def finish():
    os.kill(os.getpid(), signal.SIGKILL)
