"""A sortable table of plain rows."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAbstractItemView, QTableView

from ..package import Json
from .widgets import BLUE, VERMILION, YELLOW, number_text, tooltip

#: In the order of concern.
VERDICT_COLOURS = {"fail": VERMILION, "undetermined": YELLOW, "pass": BLUE}
VERDICT_RANKS = {verdict: rank for rank, verdict in enumerate(VERDICT_COLOURS)}
ROWS_MEASURED = 50


@dataclass
class Column:
    key: str
    title: str
    about: str = ""
    #: None for text.
    decimals: int | None = None

    def text(self, row: Json) -> str:
        value = row[self.key]
        if self.decimals is not None:
            return number_text(value, self.decimals)
        if self.key == "coordination":
            return "?" if value is None else "yes" if value else ""
        return "" if value is None else str(value)

    def rank(self, row: Json) -> Any:
        if self.key == "verdict":
            return VERDICT_RANKS[row["verdict"]], row["margin_db"] or 0
        return self.text(row).casefold() if self.decimals is None else row[self.key]


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView, columns: list[Column]) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Json] = []

    def rowCount(self, parent: QModelIndex = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: QModelIndex = QModelIndex()) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(self.columns[section].about)
        return self.columns[section].title if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        row, column = self.rows[index.row()], self.columns[index.column()]
        if role == Qt.ItemDataRole.DisplayRole:
            return column.text(row)
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(f"{column.text(row)}\n{row.get('notes') or ''}".strip())
        if role == Qt.ItemDataRole.TextAlignmentRole and column.decimals is not None:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Qt.ItemDataRole.TextAlignmentRole and column.key == "coordination":
            return Qt.AlignmentFlag.AlignCenter
        if role == Qt.ItemDataRole.DecorationRole and column.key == "verdict":
            return QColor(VERDICT_COLOURS[row["verdict"]])
        return None

    def sort(self, section: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Empty numbers come last, either way."""
        if section < 0:
            return
        ranks = list(map(self.columns[section].rank, self.rows))
        known = [i for i, rank in enumerate(ranks) if rank is not None]
        known.sort(key=ranks.__getitem__, reverse=order == Qt.SortOrder.DescendingOrder)
        self.replace([self.rows[i] for i in known] + [row for row, rank in zip(self.rows, ranks) if rank is None])

    def replace(self, rows: list[Json]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()


class Table(QTableView):
    #: By a click, on the selected row too, or by the arrow keys.
    rowChosen = pyqtSignal(object)

    def __init__(self, columns: list[Column], sorted_by: str = "") -> None:
        """Without `sorted_by`, the rows keep their order."""
        super().__init__()
        self._model = _Model(self, columns)
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setIconSize(QSize(10, 10))
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(ROWS_MEASURED)
        header.setStretchLastSection(True)
        header.setSortIndicator(
            [each.key for each in columns].index(sorted_by) if sorted_by else -1, Qt.SortOrder.AscendingOrder
        )
        self.setSortingEnabled(bool(sorted_by))
        self.selectionModel().selectionChanged.connect(self._announce)
        self.clicked.connect(self._announce)

    @property
    def rows(self) -> list[Json]:
        return self._model.rows

    def _announce(self, *_: object) -> None:
        for index in self.selectionModel().selectedRows():
            self.rowChosen.emit(self.rows[index.row()])

    def show_rows(self, rows: list[Json]) -> None:
        header = self.horizontalHeader()
        self._model.replace(rows)
        self._model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        for section, column in enumerate(self._model.columns):
            title = self.fontMetrics().horizontalAdvance(column.title) + self.fontMetrics().height()
            widest = self.fontMetrics().averageCharWidth() * 45
            header.resizeSection(section, min(widest, max(title, self.sizeHintForColumn(section) + 4)))
