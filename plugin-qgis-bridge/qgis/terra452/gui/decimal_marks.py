"""A point and a comma are both decimal marks. Qt drops the one that the locale lacks, so that 32.5 becomes 325."""

from __future__ import annotations

import re
from typing import Any

from qgis.gui import QgsAttributeForm
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QValidator
from qgis.PyQt.QtWidgets import QDialog, QDoubleSpinBox, QLineEdit, QWidget

from ..model.obstacles import DRAWN_PROPERTY


class _BothMarks(QValidator):
    """Rewrites what is typed or pasted in the box's own notation, and then lets the box judge it."""

    def __init__(self, box: QDoubleSpinBox, own: QValidator) -> None:
        super().__init__(box)
        self._own = own

    def validate(self, text: str, position: int) -> Any:
        box = self.parent()
        suffix = box.suffix() if text.endswith(box.suffix()) else ""
        number = text[: len(text) - len(suffix)]
        if number != box.specialValueText():
            number = re.sub("[.,]", box.locale().decimalPoint(), number).replace("−", "-")
        return self._own.validate(number + suffix, position)

    def fixup(self, text: str) -> Any:
        return self._own.fixup(text)


def take_both_marks(box: QDoubleSpinBox) -> None:
    editor = box.findChild(QLineEdit)
    if not isinstance(editor.validator(), _BothMarks):
        validator = _BothMarks(box, editor.validator())
        # A box that QGIS made would not keep the validator's Python half.
        sip.transferto(validator, validator)
        editor.setValidator(validator)


def _is_ours(window: QWidget) -> bool:
    """One of QGIS's own forms: that of a terra452 algorithm, or of a feature in a layer of obstacles."""
    algorithm = window.algorithm() if callable(getattr(window, "algorithm", None)) else None
    if algorithm is not None:
        return bool(algorithm.id().startswith("terra452:"))
    form = window.findChild(QgsAttributeForm) if isinstance(window, QDialog) else None
    return form is not None and bool(form.layer().customProperty(DRAWN_PROPERTY))


def follow_focus(_: QWidget | None, focused: QWidget | None) -> None:
    """For the application's `focusChanged`: reaches the boxes that QGIS makes for the plugin."""
    if isinstance(focused, QDoubleSpinBox) and _is_ours(focused.window()):
        take_both_marks(focused)
