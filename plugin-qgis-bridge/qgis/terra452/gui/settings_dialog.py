"""Every parameter of a check that the dock has no control of its own for."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QDialogButtonBox, QVBoxLayout, QWidget

from ..client.errors import Failure
from ..package import Json, declarations, parameters_of
from ..translation import tr
from .parameter_form import ParameterForm, heading_of
from .widgets import Dialog, Notice

#: The dock has these, or asks about them when it fetches terrain.
ELSEWHERE = "stations radars dem surface obstacles out format download source mirror cache".split()


def check_options() -> list[Json]:
    """The parameters of a check that are no settings."""
    declared = parameters_of("check")
    return [each for each in declared if each["key"] not in ELSEWHERE and each.get("within") != "settings"]


def _tab_of(declared: Json) -> str:
    if declared.get("within") == "settings":
        scope = next(each["scope"] for each in declarations()["settings"] if each["key"] == declared["key"])
        return tr("Propagation") if scope == "loss" else tr("Rule")
    return tr("Rule") if declared.get("heading") in (None, "Settings") else heading_of(declared)


class SettingsDialog(Dialog):
    """Once it is accepted, `settings` and `options` hold what was given."""

    def __init__(self, parent: QWidget, settings: Json, options: Json) -> None:
        super().__init__(parent, tr("settings"), tr("OK"))
        self.settings, self.options = settings, options
        declared = [each for each in parameters_of("check") if each.get("within") == "settings"]
        self.form = ParameterForm([*declared, *check_options()], {**settings, **options}, _tab_of)
        rules = self.form.controls["rules"]
        rules.changed.connect(lambda path: self.form.show_defaults(bool(path)))
        self.form.show_defaults(bool(rules.given()))
        restore = self.buttons.addButton(tr("Restore Defaults"), QDialogButtonBox.ButtonRole.ResetRole)
        restore.setAutoDefault(False)
        restore.clicked.connect(lambda: self.form.show_values({}))
        self.notice = Notice()
        layout = QVBoxLayout(self)
        for widget in (self.form, self.notice, self.buttons):
            layout.addWidget(widget)
        self.size_to(150, 36)

    def accept(self) -> None:
        try:
            values, self.settings = self.form.values(), self.form.query().get("settings", {})
        except Failure as failure:
            self.notice.say(*str(failure).split("\n"))
            return
        self.options = {key: value for key, value in values.items() if key not in self.settings}
        super().accept()
