"""Beside the profile, on request: each mechanism's loss, every intermediate value, and where to look for obstacles."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFrame, QGridLayout, QScrollArea, QSizePolicy, QTabWidget, QWidget

from ..package import Json
from ..translation import tr
from .profile_words import mechanism_names
from .table import Column, Table
from .widgets import label, number_text

SYMBOLS = {"line-of-sight": "Lb0p", "diffraction": "Lbd", "ducting": "Lba", "troposcatter": "Lbs"}


class ProfileDetails(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self._names = {key: f"{name.capitalize()}, {SYMBOLS[key]}" for key, name in mechanism_names().items()}
        self.intermediates = Table(
            [
                Column("symbol", tr("Symbol")),
                Column("value", tr("Value"), decimals=3),
                Column("unit", tr("Unit")),
                Column("equation", tr("Eq."), tr("In the numbering of editions 16 and 17")),
                Column("meaning", tr("Meaning")),
            ]
        )
        needed = tr("The least height of a wide, solid obstacle that would cover the shortfall")
        self.places = Table(
            [
                Column("heightM", "m", needed, 1),
                Column("distanceKm", "km", tr("From the station"), 2),
                Column("lonDeg", "Lon", "WGS84", 5),
                Column("latDeg", "Lat", "WGS84", 5),
            ]
        )
        self.addTab(self._loss_page(), tr("Losses"))
        self.addTab(self.intermediates, tr("Intermediates"))
        self.addTab(self.places, tr("Where to look"))
        self.setUsesScrollButtons(False)
        # The plot alone sets the dock's height.
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)

    def _loss_page(self) -> QWidget:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(4, 2, 4, 2)
        grid.setVerticalSpacing(0)
        self.losses = {}
        for row, (key, name) in enumerate({"total": tr("Overall loss, Lb"), **self._names}.items()):
            self.losses[key] = (label(name, key == "total", wrap=False), label("", key == "total", wrap=False))
            grid.addWidget(self.losses[key][0], row, 0)
            grid.addWidget(self.losses[key][1], row, 1, Qt.AlignmentFlag.AlignRight)
        self.basis = label()
        grid.addWidget(self.basis, len(self.losses), 0, 1, 2, Qt.AlignmentFlag.AlignBottom)
        grid.setRowStretch(len(self.losses), 1)
        area = QScrollArea()
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidgetResizable(True)
        area.setWidget(page)
        area.setMinimumWidth(page.minimumSizeHint().width() + self.fontMetrics().horizontalAdvance("888.88 dB 888"))
        return area

    def show_path(self, path: Json | None, basis: str = "") -> None:
        shown = path or {}
        self.intermediates.show_rows([{**each, "notes": each["meaning"]} for each in shown.get("intermediates", [])])
        self.places.show_rows(list(shown.get("whereToLook", {}).get("places", [])))
        self.setTabEnabled(self.indexOf(self.places), bool(self.places.rows))
        for key, (name, value) in self.losses.items():
            value.setText(f"{number_text(path['mechanismLossesDb'].get(key, path['lossDb']), 2)} dB" if path else "")
            if key in self._names:
                name.setText(f"{self._names[key]}{'  ◀' if key == shown.get('mechanism') else ''}")
        self.basis.setText(f"{tr('◀ dominant.')} {basis}" if path else "")
