"""A point and a comma are both decimal marks. Qt drops the one that the locale lacks, so that 32.5 becomes 325."""

from __future__ import annotations

import re
from typing import Any

from qgis.PyQt.QtGui import QValidator
from qgis.PyQt.QtWidgets import QDoubleSpinBox, QLineEdit


class _BothMarks(QValidator):
    """Rewrites what is typed or pasted in the box's own notation, and then lets the box judge it."""

    def validate(self, text: str, position: int) -> Any:
        box = self.parent()
        suffix = box.suffix() if text.endswith(box.suffix()) else ""
        number = text[: len(text) - len(suffix)]
        if number != box.specialValueText():
            number = re.sub("[.,]", box.locale().decimalPoint(), number).replace("−", "-")
        return box.validate(number + suffix, position)

    def fixup(self, text: str) -> Any:
        return self.parent().fixup(text)


def take_both_marks(box: QDoubleSpinBox) -> None:
    editor = box.findChild(QLineEdit)
    if not isinstance(editor.validator(), _BothMarks):
        editor.setValidator(_BothMarks(box))
