"""Asks what a dossier should hold, and what one should be verified against."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtWidgets import QHBoxLayout, QRadioButton, QVBoxLayout, QWidget

from ..client.errors import Failure
from ..model.inputs import Inputs
from ..model.storage import results_folder, unused_path
from ..package import Json, parameters_of
from ..translation import language, tr
from .parameter_form import ParameterForm
from .widgets import Dialog, Notice, file_box, label

#: What the dialog asks in its own way.
OWN_KEYS = ("site", "radar", "allFailing", "out")
#: These are about the writer and not about a path, so the next dossier starts from them.
KEPT_KEYS = ("lang", "operator", "addressee")


def dossier_options() -> list[Json]:
    """What a dossier takes beyond the check that it is about."""
    checked = {(each.get("within"), each["key"]) for each in parameters_of("check")}
    others = [each for each in parameters_of("dossier") if (each.get("within"), each["key"]) not in checked]
    return [each for each in others if each["key"] not in OWN_KEYS]


class _FormDialog(Dialog):
    """Once it is accepted, `query` holds what was given."""

    def __init__(self, parent: QWidget, title: str, accept_text: str, form: ParameterForm) -> None:
        super().__init__(parent, title, accept_text)
        self.form, self.notice = form, Notice()
        self.query: Json = {}

    def _lay_out(self, *rows: list[QWidget]) -> None:
        layout = QVBoxLayout(self)
        for widgets in (*rows, [self.notice], [self.buttons]):
            row = QHBoxLayout()
            for widget in widgets:
                row.addWidget(widget, int(widget is widgets[-1]))
            layout.addLayout(row, int(self.form in widgets))
        self.size_to(145, 31)

    def _own_members(self, query: Json) -> Json:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            query = self.form.query()
            self.query = {**query, **self._own_members(query)}
        except Failure as failure:
            self.notice.say(*str(failure).split("\n"))
            return
        super().accept()


class DossierDialog(_FormDialog):
    _kept: Json = {}

    def __init__(self, parent: QWidget, inputs: Inputs, pair: Json | None, failing: int) -> None:
        """`pair` is the selected path's `site` and `radar`; `failing` counts the pairs that fail."""
        form = ParameterForm(dossier_options(), {"lang": language(), **self._kept})
        super().__init__(parent, tr("dossier"), tr("Write"), form)
        self._pair = pair
        names = "{site} → {radar}".format(**pair).replace("&", "&&") if pair else tr("No path is selected")
        self.one, self.every = QRadioButton(names), QRadioButton(tr("Every failing pair ({count})", count=failing))
        self.one.setEnabled(pair is not None)
        self.every.setEnabled(failing > 0)
        self.folder = file_box(path=str(results_folder()))
        self.folder.setToolTip(tr("The dossier gets a new folder inside this one"))
        basis = label(tr("From the inputs as they were checked, with {inputs}.", inputs=inputs.describe("dossier")))
        self._lay_out([self.one, self.every], [basis], [form], [label(tr("Write into"), wrap=False), self.folder])
        self.every.toggled.connect(self._enable)
        (self.one if pair else self.every).setChecked(True)

    def _enable(self, is_every: bool) -> None:
        every = next(each for each in parameters_of("dossier") if each["key"] == "allFailing")
        for control in self.form.controls.values():
            declared = control.declared
            is_of_one = declared["flag"] in every["conflicts"] or every["flag"] in declared.get("conflicts", [])
            control.widget.setEnabled(not (is_every and is_of_one))

    def _own_members(self, query: Json) -> Json:
        DossierDialog._kept = {key: query[key] for key in KEPT_KEYS if key in query}
        folder = Path(self.folder.filePath().strip() or results_folder()).absolute()
        is_every = self.every.isChecked() or self._pair is None
        kind = ("public-" if query.get("nonConfidential") else "") + ("dossiers" if is_every else "dossier")
        return {**({"allFailing": True} if is_every else self._pair or {}), "out": str(unused_path(folder, kind))}


class VerifyDialog(_FormDialog):
    def __init__(self, parent: QWidget) -> None:
        declared = [each for each in parameters_of("verify") if each["key"] not in ("folder", "format")]
        declared.sort(key=lambda each: bool(each.get("heading") == "Output"))
        super().__init__(parent, tr("verify a dossier"), tr("Verify"), ParameterForm(declared, {}))
        self.folder = file_box()
        words = tr("A dossier is recomputed from its folder alone. With the files below, its profiles are cut again.")
        self._lay_out([label(tr("The dossier's folder"), wrap=False), self.folder], [label(words)], [self.form])

    def _own_members(self, query: Json) -> Json:
        if not self.folder.filePath().strip():
            raise Failure(tr("Choose the dossier's folder."))
        return {"folder": str(Path(self.folder.filePath().strip()).absolute())}
