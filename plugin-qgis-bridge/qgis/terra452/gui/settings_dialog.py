"""The settings. The form is made from the engine's own list of them."""

from __future__ import annotations

import math
from typing import Any

from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ..client.errors import Failure
from ..model.inputs import setting_text
from ..package import Json
from .widgets import Dialog, Notice, file_box, label

TAB_TITLES = {"loss": "Propagation", "rule": "Rule"}
#: The options that are no settings: name, meaning, and for a file its filter.
OPTIONS: dict[str, tuple[str, str, str]] = {
    "rules": ("rules", "a file of settings; those given in the other tabs override it", "Rules (*.json)"),
    "landcover": ("landcover", "CORINE or ESA WorldCover, for clutter", "GeoTIFF (*.tif *.tiff)"),
    "landcoverClasses": ("landcover-classes", "a table of its classes' heights", "Tables (*.csv *.xlsx)"),
    "land": ("land", "land polygons, in place of Natural Earth's coastline", "GeoJSON (*.geojson *.json)"),
    "demCrs": ("dem-crs", "the coordinate system of terrain files that name none", ""),
    "crs": ("crs", "that of positions in files that are not in degrees: EPSG:31370 is Lambert 72", ""),
    "sheet": ("sheet", "the sheet to read, where several in a workbook would do", ""),
    "encoding": ("encoding", "for text that is neither Unicode nor Windows-1252", ""),
    "decimal": ("decimal", "point or comma, where a file leaves 1,234 in doubt", ""),
}


class _Control:
    """One setting. Left empty, it takes the rules file's value or else the default."""

    def __init__(self, setting: Json, given: Json) -> None:
        self.setting = setting
        self._choices: list[Any] | None = setting.get("values")
        is_given, value = setting["key"] in given, given.get(setting["key"])
        if self._choices is None:
            self.widget = QLineEdit(setting_text(value) if is_given else "")
            self.widget.setClearButtonEnabled(True)
        else:
            self.widget = QComboBox()
            self.widget.addItems(["", *map(setting_text, self._choices)])
            self.widget.setCurrentIndex(self._choices.index(value) + 1 if value in self._choices else 0)

    def show_default(self, has_rules: bool) -> None:
        default = setting_text(self.setting["default"])
        text = f"rules file, or {default}" if has_rules else f"{default} (default)"
        if self._choices is None:
            self.widget.setPlaceholderText(text)
        else:
            self.widget.setItemText(0, text)

    def clear(self) -> None:
        if self._choices is None:
            self.widget.clear()
        else:
            self.widget.setCurrentIndex(0)

    def given(self) -> Json:
        key = self.setting["key"]
        if self._choices is not None:
            index = self.widget.currentIndex()
            return {key: self._choices[index - 1]} if index > 0 else {}
        text = self.widget.text().strip()
        if not text:
            return {}
        return {key: self._number(text) if "range" in self.setting else text}

    def _number(self, text: str) -> float | None:
        if text == "none" and self.setting["default"] is None:
            return None
        try:
            value = float(text.replace(",", ".").replace("−", "-"))
        except ValueError:
            value = math.nan
        lowest, highest = self.setting["range"]
        if not lowest <= value <= highest:
            raise Failure(f"{self.setting['flag']}: give {lowest} to {highest}, not {text}")
        return value


class SettingsDialog(Dialog):
    """Once it is accepted, `settings` and `options` hold what was given."""

    def __init__(self, parent: QWidget, declared: list[Json], settings: Json, options: Json) -> None:
        super().__init__(parent, "settings", "OK")
        self.settings, self.options = settings, options
        self.controls = {each["key"]: _Control(each, settings) for each in declared}
        self.tabs = QTabWidget()
        self._grids: dict[str, QGridLayout] = {}
        for control in self.controls.values():
            each = control.setting
            name = f"{each['flag']} ({each['unit']})" if "unit" in each else each["flag"]
            self._add_row(TAB_TITLES.get(each["scope"], each["scope"]), name, control.widget, each["about"])

        self.option_boxes = {}
        for key, (name, about, files) in OPTIONS.items():
            self.option_boxes[key] = file_box(files, options.get(key, "")) if files else QLineEdit(options.get(key, ""))
            self._add_row("Files", name, self.option_boxes[key], about)
        self.skip_invalid = QCheckBox()
        self.skip_invalid.setChecked(bool(options.get("skipInvalid")))
        self._add_row("Files", "skip-invalid", self.skip_invalid, "go on past bad rows; their sites are undetermined")
        for grid in self._grids.values():
            grid.setRowStretch(grid.rowCount(), 1)

        self.option_boxes["rules"].fileChanged.connect(self._show_defaults)
        self._show_defaults(options.get("rules", ""))
        self.buttons.addButton(QDialogButtonBox.StandardButton.RestoreDefaults).clicked.connect(self._clear)
        self.notice = Notice()
        layout = QVBoxLayout(self)
        for widget in (self.tabs, self.notice, self.buttons):
            layout.addWidget(widget)
        self.resize(self.fontMetrics().averageCharWidth() * 135, self.fontMetrics().height() * 37)

    def _add_row(self, tab: str, name: str, widget: QWidget, about: str) -> None:
        if tab not in self._grids:
            page, scroller = QWidget(), QScrollArea()
            self._grids[tab] = QGridLayout(page)
            self._grids[tab].setColumnStretch(2, 1)
            self._grids[tab].setHorizontalSpacing(12)
            scroller.setWidget(page)
            scroller.setWidgetResizable(True)
            scroller.setFrameShape(QFrame.Shape.NoFrame)
            self.tabs.addTab(scroller, tab)
        row = self._grids[tab].rowCount()
        widget.setFixedWidth(self.fontMetrics().averageCharWidth() * 32)
        widget.setAccessibleName(name)
        for column, part in enumerate((label(name, wrap=False), widget, label(about))):
            self._grids[tab].addWidget(part, row, column)

    def _show_defaults(self, rules: str) -> None:
        for control in self.controls.values():
            control.show_default(bool(rules))

    def _clear(self) -> None:
        for control in self.controls.values():
            control.clear()
        for box in self.option_boxes.values():
            (box.setText if isinstance(box, QLineEdit) else box.setFilePath)("")
        self.skip_invalid.setChecked(False)

    def accept(self) -> None:
        settings: Json = {}
        faults = []
        for control in self.controls.values():
            try:
                settings.update(control.given())
            except Failure as failure:
                faults.append(str(failure))
        self.notice.say(*faults)
        if faults:
            return
        self.settings = settings
        texts = {
            key: box.text() if isinstance(box, QLineEdit) else box.filePath() for key, box in self.option_boxes.items()
        }
        self.options = {key: text.strip() for key, text in texts.items() if text.strip()}
        if self.skip_invalid.isChecked():
            self.options["skipInvalid"] = True
        super().accept()
