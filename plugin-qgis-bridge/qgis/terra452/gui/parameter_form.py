"""A form made from the engine's declarations, so that a new parameter appears in it by itself."""

from __future__ import annotations

import math
import re
from typing import Any, Callable

from qgis.core import QgsApplication
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QGridLayout,
    QLineEdit,
    QPlainTextEdit,
    QTabWidget,
    QToolButton,
    QWidget,
)

from ..client.errors import Failure
from ..package import Json
from ..translation import tr, tr_declared
from ..words import about_of, label_of, label_with_unit, short_text, value_text
from .widgets import file_box, label, narrow_combo, scrolled, tooltip

CONTROL_CHARACTERS = 36


class Control:
    """One parameter. Left empty, it is not given, and the engine takes the rules file's value or its own default."""

    widget: Any

    def __init__(self, declared: Json) -> None:
        self.declared = declared
        self.changed: Any = None

    def show_default(self, text: str) -> None:
        self.widget.setPlaceholderText(text)

    def show(self, value: Json) -> None:
        """`value` has this parameter's key, or lacks it."""
        raise NotImplementedError

    def given(self) -> Json:
        raise NotImplementedError


class _Switch(Control):
    def __init__(self, declared: Json) -> None:
        super().__init__(declared)
        self.widget = QCheckBox()
        self.changed = self.widget.toggled

    def show_default(self, text: str) -> None:
        """The box shows it."""

    def show(self, value: Json) -> None:
        self.widget.setChecked(bool(value.get(self.declared["key"], self.declared.get("default"))))

    def given(self) -> Json:
        is_on = self.widget.isChecked()
        return {} if is_on == bool(self.declared.get("default")) else {self.declared["key"]: is_on}


class _Choice(Control):
    def __init__(self, declared: Json) -> None:
        super().__init__(declared)
        self.widget = narrow_combo()
        self.widget.addItems(["", *(value_text(declared, each) for each in declared["values"])])
        self.changed = self.widget.currentIndexChanged

    def show_default(self, text: str) -> None:
        self.widget.setItemText(0, text)

    def show(self, value: Json) -> None:
        choices, chosen = self.declared["values"], value.get(self.declared["key"])
        self.widget.setCurrentIndex(choices.index(chosen) + 1 if chosen in choices else 0)

    def given(self) -> Json:
        index = self.widget.currentIndex()
        return {self.declared["key"]: self.declared["values"][index - 1]} if index > 0 else {}


class _Typed(Control):
    """A text or a number; a list has one a line."""

    def __init__(self, declared: Json) -> None:
        super().__init__(declared)
        if declared.get("isList"):
            self.widget = QPlainTextEdit()
            self.widget.setTabChangesFocus(True)
            self.widget.setFixedHeight(self.widget.fontMetrics().height() * 3 + 4)
            self._text, self._set_text = self.widget.toPlainText, self.widget.setPlainText
            self.changed = self.widget.textChanged
        else:
            self.widget = QLineEdit()
            self.widget.setClearButtonEnabled(True)
            self._text, self._set_text = self.widget.text, self.widget.setText
            self.changed = self.widget.editingFinished

    def show(self, value: Json) -> None:
        shown = value.get(self.declared["key"], [])
        self._set_text("\n".join(map(short_text, shown if isinstance(shown, list) else [shown])))

    def _value(self, text: str) -> Any:
        declared = self.declared
        if declared["kind"] != "number":
            return text
        if text.lower() in ("none", value_text(declared, None)) and declared.get("default", 0) is None:
            return None
        try:
            value = float(re.sub(r"(?<=\d)\s(?=\d{3})", "", text).replace(",", ".").replace("−", "-"))
        except ValueError:
            value = math.nan
        lowest, highest = declared.get("range", (-math.inf, math.inf))
        if math.isfinite(value) and lowest <= value <= highest:
            return value
        if "range" not in declared:
            raise Failure(tr("{name}: give a number, not {text}", name=label_of(declared), text=text))
        limits = {"name": label_of(declared), "lowest": short_text(lowest), "highest": short_text(highest)}
        raise Failure(tr("{name}: give {lowest} to {highest}, not {text}", text=text, **limits))

    def given(self) -> Json:
        values = [self._value(line.strip()) for line in self._text().splitlines() if line.strip()]
        return {self.declared["key"]: values if self.declared.get("isList") else values[0]} if values else {}


class _Path(Control):
    def __init__(self, declared: Json) -> None:
        super().__init__(declared)
        self.widget = file_box("" if declared["kind"] == "folder" else tr("All files (*)"))
        if declared.get("isList") and declared["kind"] != "folder":
            self.widget.setStorageMode(QgsFileWidget.StorageMode.GetMultipleFiles)
        if declared["access"] == "write" and declared["kind"] == "file":
            self.widget.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
            self.widget.setFilter(";;".join(f"{each.upper()} (*.{each})" for each in declared["extensions"]))
        if declared["kind"] == "raster":
            folder = QToolButton()
            folder.setIcon(QgsApplication.getThemeIcon("mIconFolder.svg"))
            folder.setToolTip(tr("A folder of tiles"))
            folder.clicked.connect(self._browse_folder)
            self.widget.layout().addWidget(folder)
        self.changed = self.widget.fileChanged

    def _browse_folder(self) -> None:
        path = QFileDialog.getExistingDirectory(self.widget, f"terra452: {label_of(self.declared)}")
        if path:
            self.widget.setFilePath(path)

    def show_default(self, text: str) -> None:
        self.widget.lineEdit().setPlaceholderText(text)

    def show(self, value: Json) -> None:
        paths = value.get(self.declared["key"], [])
        paths = paths if isinstance(paths, list) else [paths]
        self.widget.setFilePath(paths[0] if len(paths) == 1 else " ".join(f'"{path}"' for path in paths))

    def given(self) -> Json:
        text = self.widget.filePath().strip()
        paths = re.findall(r'"([^"]+)"', text) or [text]
        return {self.declared["key"]: paths if self.declared.get("isList") else paths[0]} if text else {}


def _control(declared: Json) -> Control:
    if declared.get("access"):
        return _Path(declared)
    kinds: dict[str, type[Control]] = {"switch": _Switch, "choice": _Choice}
    return kinds.get(declared["kind"], _Typed)(declared)


def heading_of(declared: Json) -> str:
    """Without what it says in brackets."""
    return tr_declared(declared.get("heading", "Options").partition(" (")[0])


class ParameterForm(QTabWidget):
    """A tab for each heading; with only one, no tabs."""

    changed = pyqtSignal()

    def __init__(self, declared: list[Json], values: Json, tab_of: Callable[[Json], str] = heading_of) -> None:
        super().__init__()
        self.setTabBarAutoHide(True)
        self.controls = {each["key"]: _control(each) for each in declared if not each.get("isHidden")}
        self._grids: dict[str, QGridLayout] = {}
        for control in self.controls.values():
            self._add(tab_of(control.declared), control)
            control.changed.connect(lambda *_: self.changed.emit())
        for grid in self._grids.values():
            grid.setRowStretch(grid.rowCount(), 1)
        self.show_values(values)
        self.show_defaults()

    def _add(self, tab: str, control: Control) -> None:
        declared = control.declared
        if tab not in self._grids:
            page = QWidget()
            grid = self._grids[tab] = QGridLayout(page)
            grid.setColumnStretch(2, 1)
            grid.setHorizontalSpacing(12)
            self.addTab(scrolled(page), tab.replace("&", "&&"))
            if " (" in declared.get("heading", ""):
                grid.addWidget(label(tr_declared(declared["heading"]), bold=True), 0, 0, 1, 3)
        grid, name = self._grids[tab], label_with_unit(declared)
        row = grid.rowCount()
        control.widget.setFixedWidth(self.fontMetrics().averageCharWidth() * CONTROL_CHARACTERS)
        control.widget.setAccessibleName(name)
        control.widget.setToolTip(tooltip(tr("On the command line: {flag}", flag=f"--{declared['flag']}")))
        for column, part in enumerate((label(name, wrap=False), control.widget, label(about_of(declared)))):
            grid.addWidget(part, row, column)

    def show_values(self, values: Json) -> None:
        for control in self.controls.values():
            control.show(values)

    def show_defaults(self, has_rules: bool = False) -> None:
        for control in self.controls.values():
            declared = control.declared
            if "default" not in declared:
                control.show_default("")
                continue
            value = value_text({**declared, "unit": ""}, declared["default"])
            is_ruled = has_rules and declared.get("within") == "settings"
            ruled, own = tr("rules file, or {value}", value=value), tr("{value} (default)", value=value)
            control.show_default(ruled if is_ruled else own)

    def values(self) -> Json:
        """Those that were given, by their keys. A control that is switched off gives none."""
        values: Json = {}
        faults = []
        for control in self.controls.values():
            try:
                values.update(control.given() if control.widget.isEnabledTo(self) else {})
            except Failure as failure:
                faults.append(str(failure))
        if faults:
            raise Failure("\n".join(faults))
        return values

    def query(self) -> Json:
        """The values, each in its member of a request."""
        query: Json = {}
        for key, value in self.values().items():
            within = self.controls[key].declared.get("within")
            (query if within is None else query.setdefault(within, {}))[key] = value
        return query
