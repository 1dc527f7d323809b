"""A row for each of our columns: the user's column that gives it, or one value for all rows."""

from __future__ import annotations

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QGridLayout, QLineEdit, QWidget

from ..client.errors import Failure
from ..package import Json
from ..translation import tr
from ..words import column_label
from .widgets import label, narrow_combo

NONE, VALUE = 0, 1
SAMPLE_ROWS = 3


class _Row:
    def __init__(self, column: Json, survey: Json, header: str | None) -> None:
        self.column, self._survey = column, survey
        self.title = column_label(column["key"]) + (f" ({column['unit']})" if column["unit"] else "")
        self.source = narrow_combo()
        self.source.setAccessibleName(self.title)
        self.source.addItems([tr("(not in the table)"), tr("(one value for all rows)")])
        for name in dict.fromkeys(str(each) for each in survey["headers"] if each):
            self.source.addItem(name, name)
        self.value = QLineEdit()
        self.source.currentIndexChanged.connect(self._show_value)
        self.source.setCurrentIndex(VALUE if column["set"] else max(NONE, self.source.findData(header or "")))
        self._show_value()

    def header(self) -> str:
        return str(self.source.currentData() or "")

    def _show_value(self, *_: object) -> None:
        is_typed = self.source.currentIndex() == VALUE
        self.value.setReadOnly(not is_typed)
        self.value.setStyleSheet("" if is_typed else "background: transparent")
        self.value.setFrame(is_typed)
        cell = self._survey["headers"].index(self.header()) if self.header() else None
        cells = [] if cell is None else [row[cell] for row in self._survey["rows"][:SAMPLE_ROWS]]
        self.value.setText(self.column["set"] or "" if is_typed else "  |  ".join(cells))
        self.value.setCursorPosition(0)


class ColumnMatcher(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[str, _Row] = {}
        self._grid = QGridLayout(self)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 2)
        self._grid.setColumnStretch(2, 3)
        self._groups: list[list[str]] = []

    def show_survey(self, survey: Json, remembered: Json) -> None:
        """`survey` is the engine's answer to `columns`; `remembered` is an earlier `headers()` of such a table."""
        while self._grid.count():
            self._grid.takeAt(0).widget().deleteLater()
        self._groups = [[each["key"]] for each in survey["columns"] if each["isRequired"]] + survey["missingOneOf"]
        columns = sorted(survey["columns"], key=lambda each: not each["isRequired"])
        self.rows = {each["key"]: _Row(each, survey, remembered.get(each["key"], each["header"])) for each in columns}
        for column, title in enumerate((tr("What is needed"), tr("Your column"), tr("First rows"))):
            self._grid.addWidget(label(title, wrap=False), 0, column)
        for index, row in enumerate(self.rows.values(), start=1):
            row.source.currentIndexChanged.connect(lambda _: self.changed.emit())
            for column, part in enumerate((label(row.title, row.column["isRequired"], False), row.source, row.value)):
                self._grid.addWidget(part, index, column)

    def headers(self) -> dict[str, str]:
        return {key: row.header() for key, row in self.rows.items()}

    def choices(self) -> Json:
        """The members of `read` that make the engine take the table as it is shown here."""
        faults = []
        for keys in self._groups:
            rows = [self.rows[key] for key in keys]
            if all(row.source.currentIndex() == NONE and row.column["header"] != "" for row in rows):
                names = " / ".join(row.title for row in rows)
                faults.append(tr("{name}: choose its column, or give one value for all rows", name=names))
        columns, values = [], []
        for key, row in self.rows.items():
            if row.header() != (row.column["header"] or ""):
                columns.append(f"{key}={row.header()}")
            if row.source.currentIndex() == VALUE:
                values.append(f"{key}={row.value.text().strip()}")
                if not row.value.text().strip():
                    faults.append(tr("{name}: give its value", name=row.title))
        if faults:
            raise Failure("\n".join(faults))
        return {key: given for key, given in (("columns", columns), ("set", values)) if given}
