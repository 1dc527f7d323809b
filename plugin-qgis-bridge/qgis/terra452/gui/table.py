"""A sortable table of plain rows, which can be copied."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.PyQt.QtCore import QAbstractTableModel, QItemSelectionModel, QLocale, QModelIndex, QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QKeyEvent, QKeySequence
from qgis.PyQt.QtWidgets import QAbstractItemView, QAction, QApplication, QTableView

from ..package import Json
from ..translation import tr
from .clipboard import Cell, clipboard_data
from .widgets import BLUE, VERMILION, YELLOW, number_text, tooltip

#: In the order of concern.
VERDICT_COLOURS = {"fail": VERMILION, "undetermined": YELLOW, "pass": BLUE}
VERDICT_RANKS = {verdict: rank for rank, verdict in enumerate(VERDICT_COLOURS)}
#: As on the map, for a failure that obstacles would lift over the limit.
SUPPORTED_COLOUR = "#009e73"
ROWS_MEASURED = 50
ROLE = Qt.ItemDataRole


@dataclass
class Column:
    key: str
    title: str
    about: str = ""
    #: None for text.
    decimals: int | None = None
    #: What to show for each of the engine's values.
    words: dict[Any, str] | None = None

    def cell(self, row: Json) -> Cell:
        value = row.get(self.key)
        if self.words is not None:
            return self.words.get(value, "")
        if value is None:
            return ""
        return str(value) if self.decimals is None else (value, self.decimals)

    def text(self, row: Json) -> str:
        cell = self.cell(row)
        return cell if isinstance(cell, str) else number_text(*cell)

    def colour(self, row: Json) -> QColor | None:
        if self.key == "verdict":
            return QColor(VERDICT_COLOURS[row["verdict"]])
        if self.key == "supported_margin_db" and row["verdict"] == "fail" and (row.get(self.key) or 0) > 0:
            return QColor(SUPPORTED_COLOUR)
        return None

    def ranks(self, rows: list[Json]) -> list[Any]:
        """Plain numbers or texts, which Python sorts several times faster than tuples."""
        if self.key == "verdict":
            return [1e6 * VERDICT_RANKS[row["verdict"]] + (row["margin_db"] or 0) for row in rows]
        values = [row.get(self.key) for row in rows]
        if self.decimals is not None:
            return values
        texts = {value: self.text({self.key: value}).casefold() for value in set(values)}
        return [texts[value] for value in values]


def coordination_column(title: str) -> Column:
    about = tr("Whether the site is near enough to a radar to need coordination")
    return Column("coordination", title, about, words={True: tr("yes"), None: "?"})


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView, columns: list[Column]) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[Json] = []

    def rowCount(self, parent: QModelIndex = QModelIndex()) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: QModelIndex = QModelIndex()) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = ROLE.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == ROLE.ToolTipRole:
            return tooltip(self.columns[section].about)
        return self.columns[section].title if role == ROLE.DisplayRole else None

    def data(self, index: QModelIndex, role: int = ROLE.DisplayRole) -> Any:
        row, column = self.rows[index.row()], self.columns[index.column()]
        if role == ROLE.DisplayRole:
            return column.text(row)
        if role == ROLE.ToolTipRole:
            return tooltip(f"{column.text(row)}\n{row.get('notes') or ''}".strip())
        if role == ROLE.TextAlignmentRole and column.decimals is not None:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == ROLE.TextAlignmentRole and column.key == "coordination":
            return Qt.AlignmentFlag.AlignCenter
        return column.colour(row) if role == ROLE.DecorationRole else None

    def replace(self, rows: list[Json]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()


def _sorted(rows: list[Json], column: Column, order: Qt.SortOrder) -> list[Json]:
    """Empty numbers come last, either way."""
    ranks = column.ranks(rows)
    known = [i for i, rank in enumerate(ranks) if rank is not None]
    known.sort(key=ranks.__getitem__, reverse=order == Qt.SortOrder.DescendingOrder)
    return [rows[i] for i in known] + [row for row, rank in zip(rows, ranks) if rank is None]


class Table(QTableView):
    #: By a click, on the selected row too, or by the arrow keys. Not while several are selected.
    rowChosen = pyqtSignal(object)

    def __init__(self, columns: list[Column], sorted_by: str = "") -> None:
        """Without `sorted_by`, the rows keep their order."""
        super().__init__()
        self._model = _Model(self, columns)
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setIconSize(QSize(10, 10))
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        # With the table's own, it asks of every selected cell whether its column is selected, each time it is drawn.
        header.setSelectionModel(QItemSelectionModel(self._model, header))
        header.setResizeContentsPrecision(ROWS_MEASURED)
        header.setStretchLastSection(True)
        header.setSortIndicator(self._section(sorted_by) if sorted_by else -1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(bool(sorted_by))
        header.setSectionsClickable(bool(sorted_by))
        header.sectionPressed.disconnect()
        header.sectionEntered.disconnect()
        header.sortIndicatorChanged.connect(lambda *_: self._arrange(self.rows))
        self.selectionModel().selectionChanged.connect(self._announce)
        self.clicked.connect(self._announce)
        self._is_arranging = False
        copy = QAction(tr("Copy Rows"), self)
        copy.triggered.connect(lambda: self.copy_rows())
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    @property
    def rows(self) -> list[Json]:
        return self._model.rows

    def _section(self, key: str) -> int:
        return [each.key for each in self._model.columns].index(key)

    def selected_rows(self) -> list[Json]:
        """From the selection's ranges: Qt's own list takes seconds for a large table."""
        numbers: set[int] = set()
        for part in self.selectionModel().selection():
            numbers.update(range(part.top(), part.bottom() + 1))
        return [self.rows[number] for number in sorted(numbers)]

    def _announce(self, *_: object) -> None:
        selected = self.selected_rows()
        if len(selected) == 1 and not self._is_arranging:
            self.rowChosen.emit(selected[0])

    def _arrange(self, rows: list[Json]) -> None:
        """A single selected row stays so."""
        header, selected = self.horizontalHeader(), self.selected_rows()
        if header.isSortIndicatorShown():
            rows = _sorted(rows, self._model.columns[header.sortIndicatorSection()], header.sortIndicatorOrder())
        self._is_arranging = True
        self._model.replace(rows)
        number = next((i for i, row in enumerate(rows) if row is selected[0]), None) if len(selected) == 1 else None
        if number is not None:
            self.setAutoScroll(False)
            self.selectRow(number)
            self.setAutoScroll(True)
        self._is_arranging = False

    def show_column(self, key: str, is_shown: bool) -> None:
        self.setColumnHidden(self._section(key), not is_shown)

    def show_rows(self, rows: list[Json]) -> None:
        self._arrange(rows)
        metrics = self.fontMetrics()
        for section, column in enumerate(self._model.columns):
            title = metrics.horizontalAdvance(column.title) + metrics.height()
            width = min(metrics.averageCharWidth() * 45, max(title, self.sizeHintForColumn(section) + 4))
            self.horizontalHeader().resizeSection(section, width)

    def copy_rows(self) -> None:
        """The selected ones, or else all, under their titles."""
        columns = [each for section, each in enumerate(self._model.columns) if not self.isColumnHidden(section)]
        titles: list[Cell] = [column.title for column in columns]
        cells = [[column.cell(row) for column in columns] for row in self.selected_rows() or self.rows]
        # A spreadsheet follows the system, whatever language QGIS was set to.
        QApplication.clipboard().setMimeData(clipboard_data([titles, *cells], QLocale.system()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_rows()
        else:
            super().keyPressEvent(event)
