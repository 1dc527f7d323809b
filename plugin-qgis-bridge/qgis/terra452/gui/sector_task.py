"""From a table of sectors to the dock's stations."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ..package import Json
from ..translation import tr, tr_count
from .desk import Desk
from .input_form import InputForm
from .sector_dialog import SectorDialog
from .source_picker import LAYER


def ask_sectors(desk: Desk, form: InputForm, source: str | QgsVectorLayer) -> None:
    def use(out: str, answer: Json, warnings: list[str]) -> None:
        sectors = source if isinstance(source, str) else LAYER + source.id()
        form.built = {"file": out, "sectors": sectors, "name": answer["name"], "mark": answer["mark"]}
        form.pickers["stations"].choose(out)
        rows = answer["counts"]["transmitters"]
        text = tr_count(rows, "Annex 1 is built, with {count} row.", "Annex 1 is built, with {count} rows.")
        desk.messages.clear()
        desk.messages.done(f"{text} {tr('Press Run to check it.')}", warnings, details=[out, *answer["details"]])

    with desk.reporting():
        dialog = SectorDialog(desk, source)
        dialog.built.connect(use)
        dialog.open()
