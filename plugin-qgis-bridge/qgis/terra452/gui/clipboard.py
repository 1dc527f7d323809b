"""Rows on the clipboard, such that a spreadsheet takes numbers for numbers and text for text."""

from __future__ import annotations

import html
import re
from typing import Sequence, Tuple, Union

from qgis.PyQt.QtCore import QLocale, QMimeData

#: Text, or a number and its decimals.
Cell = Union[str, Tuple[float, int]]

#: In the words of Excel and of LibreOffice, which would otherwise turn 007 into 7 and 1-2 into a date.
STYLE = "<style>td.text{mso-number-format:'\\@'}</style>"
TEXT_CELL = '<td class=text sdnum="1033;0;@">'


def _plain(text: str) -> str:
    """Plain text has no types, so a formula is marked as in the engine's CSV."""
    text = re.sub(r"[\t\r\n]+", " ", text)
    if re.match(r"[\s'\"]*[=+\-@]", text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def clipboard_data(rows: Sequence[Sequence[Cell]], locale: QLocale) -> QMimeData:
    """`locale` is the spreadsheet's, for its decimal mark."""
    mark = locale.decimalPoint()
    known: dict[Cell, tuple[str, str]] = {}

    def forms(cell: Cell) -> tuple[str, str]:
        if isinstance(cell, str):
            return _plain(cell), f"{TEXT_CELL}{html.escape(cell)}</td>"
        number = f"{cell[0]:.{cell[1]}f}"
        local = number.replace(".", mark)
        return local, f'<td x:num="{number}" sdval="{number}" sdnum="1033;">{local}</td>'

    cells = [[known.get(cell) or known.setdefault(cell, forms(cell)) for cell in row] for row in rows]
    table = "".join(f"<tr>{''.join(form for _, form in row)}</tr>" for row in cells)
    data = QMimeData()
    data.setText("".join("\t".join(form for form, _ in row) + "\n" for row in cells))
    data.setHtml(f'<html><head><meta charset="utf-8">{STYLE}</head><body><table>{table}</table></body></html>')
    return data
