"""Files that a check leads to: its workbook, and the coordination file for IBPT."""

from __future__ import annotations

import os
import shutil
import tempfile
from pathlib import Path
from typing import Callable

from qgis.core import QgsFeedback, QgsProject

from ..client.errors import Failure
from ..model.check import Result, terrain_warnings
from ..model.storage import files_in_use, first_unused, results_folder
from ..package import Json
from ..translation import tr, tr_count
from .desk import Desk
from .messages import Actions, opening
from .widgets import ask_file


def _export(
    desk: Desk, result: Result, route: str, query: Json, out: str, judge: Callable[[Json], str], warnings: list[str]
) -> None:
    """The file gets its name only once `judge` has found it to be of this check, and has said what it holds."""
    inputs = result.inputs()
    if Path(out).resolve() in files_in_use(QgsProject.instance()) | result.input_files():
        desk.messages.failure(Failure(tr("{file} is one of the inputs: give another name.", file=out)))
        return

    def work(feedback: QgsFeedback) -> tuple[str, Json]:
        with tempfile.TemporaryDirectory(prefix="terra452-") as scratch:
            draft = Path(scratch, Path(out).name)
            with inputs.request(feedback, route, {**query, "out": str(draft)}) as body:
                answer = desk.bridge.run_job(route, body, feedback)
            text, beside = judge(answer), first_unused(Path(out).parent, f".{Path(out).name}")
            try:
                os.replace(shutil.copyfile(draft, beside), out)
            except OSError as error:
                beside.unlink(missing_ok=True)
                cause = tr("{file} cannot be written ({cause}). Is it open?", file=out, cause=error.strerror)
                raise Failure(cause) from error
        return text, answer

    def show(written: tuple[str, Json]) -> None:
        text, answer = written
        actions: Actions = {tr("Open"): opening(out), tr("Open Folder"): opening(str(Path(out).parent))}
        desk.messages.done(text, warnings + inputs.warnings(answer), actions, [answer.get("remarks", "")])

    desk.start(tr("Writing"), work, show)


def _require_same(found: Json, record: Json, *keys: str) -> None:
    if any(found[key] != record["counts"][key] for key in keys):
        raise Failure(tr("The result is no longer that of this check, so nothing was written: run it again."))


def ask_workbook(desk: Desk, result: Result) -> None:
    """The engine computes the check again, from its stored inputs."""
    record = result.record

    def judge(answer: Json) -> str:
        _require_same(answer["counts"], record, "sites", "fail", "pass", "undetermined", "coordination")
        return tr("The workbook is written.")

    def write(out: str) -> None:
        _export(desk, result, "check", record.get("more", {}), out, judge, terrain_warnings(record))

    ask_file(desk.window, tr("export the results"), "Excel (*.xlsx)", write, _beside(result, ".xlsx"))


def ask_coordination(desk: Desk, result: Result) -> None:
    def judge(answer: Json) -> str:
        _require_same(answer["counts"], result.record, "coordination")
        near = answer["counts"]["coordination"]
        return tr_count(near, "The coordination file holds {count} site.", "The coordination file holds {count} sites.")

    def write(out: str) -> None:
        _export(desk, result, "annex1-export", {}, out, judge, [])

    ask_file(desk.window, tr("coordination file"), "CSV (*.csv)", write, _beside(result, "-coordination.csv"))


def _beside(result: Result, ending: str) -> Path:
    return results_folder() / f"{result.file.stem}{ending}"
