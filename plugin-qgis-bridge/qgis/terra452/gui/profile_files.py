"""A profile as a picture or a table on disk."""

from __future__ import annotations

from typing import Any, Callable

from qgis.PyQt.QtCore import QBuffer, QIODevice, QRectF, QSaveFile, Qt
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ..client.errors import Failure
from ..package import Json
from ..translation import tr
from .profile_drawing import ALIGN, Drawing
from .profile_view import View
from .widgets import INK, MUTED

WIDTH, PLOT_HEIGHT, MARGIN, TEXT_HEIGHT = 1000, 400, 12, 13
PIXELS_A_UNIT = 2
ZONES = {1: "A1", 2: "A2", 3: "B"}


def picture_of(view: View, heading: str, captions: list[str]) -> bytes:
    """A PNG of one size, whatever the dock's."""
    tallest = PLOT_HEIGHT + 80 * TEXT_HEIGHT
    image = QImage(WIDTH * PIXELS_A_UNIT, tallest * PIXELS_A_UNIT, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    font, y = QFont(), float(MARGIN)
    font.setPixelSize(TEXT_HEIGHT)
    with QPainter(image) as painter:

        def write(text: str, colour: str, is_bold: bool = False) -> float:
            font.setBold(is_bold)
            painter.setFont(font)
            painter.setPen(QColor(colour))
            box = QRectF(MARGIN, y, WIDTH - 2 * MARGIN, tallest - y)
            return float(painter.drawText(box, ALIGN.AlignLeft | Qt.TextFlag.TextWordWrap, text).bottom() + 4)

        painter.scale(PIXELS_A_UNIT, PIXELS_A_UNIT)
        y = write(heading, INK, is_bold=True)
        y = write(tr("Height with the Earth's bulge, by distance from the station"), MUTED)
        Drawing(view, QRectF(MARGIN, y, WIDTH - 2 * MARGIN, PLOT_HEIGHT), painter.fontMetrics()).draw(painter)
        y += PLOT_HEIGHT + MARGIN
        y = write("\n".join(captions), INK)
    buffer = QBuffer()
    image.copy(0, 0, image.width(), round(y + MARGIN) * PIXELS_A_UNIT).save(buffer, "PNG")
    return bytes(buffer.data())


def table_of(path: Json) -> bytes:
    """A CSV of the whole path. Obstacles and where to look have points of their own, and so rows of their own."""
    profile, look = path["profile"], path.get("whereToLook")
    cover = (path.get("obstacles") or {}).get("profile")
    series: list[tuple[str, Json | None, str, Callable[[Any], str]]] = [
        ("lon", profile, "lonsDeg", "{:.7f}".format),
        ("lat", profile, "latsDeg", "{:.7f}".format),
        ("ground_m", profile, "heightsM", "{:.2f}".format),
        ("zone", profile, "zones", ZONES.__getitem__),
        ("clutter_m", profile, "clutterM", "{:.2f}".format),
        ("obstacle_ground_m", cover, "groundM", "{:.2f}".format),
        ("solid_top_m", cover, "solidM", "{:.2f}".format),
        ("obstacle_top_m", cover, "topM", "{:.2f}".format),
        ("needed_height_m", look, "heightsM", "{:.1f}".format),
    ]
    columns: dict[str, dict[float, str]] = {}
    for name, source, key, text in series:
        if source and key in source:
            cells = zip(source["distancesKm"], source[key])
            columns[name] = {round(km, 6): text(value) for km, value in cells if value is not None}
    lines = [["distance_km", *columns]]
    for km in sorted(set().union(*columns.values())):
        lines.append([f"{km:.6f}", *(column.get(km, "") for column in columns.values())])
    return "".join(f"{','.join(line)}\r\n" for line in lines).encode()


def _write(name: str, content: bytes) -> None:
    """A file that is there stays whole if this fails."""
    file = QSaveFile(name)
    if not (file.open(QIODevice.OpenModeFlag.WriteOnly) and file.write(content) == len(content) and file.commit()):
        raise Failure(tr("{file} could not be written: {cause}", file=name, cause=file.errorString()))


def ask_and_save(parent: QWidget, suffix: str, content: bytes, tell: Callable[[str], None]) -> None:
    """`tell` gets the words of a failure."""

    def save(name: str) -> None:
        try:
            _write(name, content)
        except Failure as failure:
            tell(str(failure))

    dialog = QFileDialog(parent, f"terra452: {tr('save the profile')}", "", f"{suffix.upper()} (*.{suffix})")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.fileSelected.connect(save)
    dialog.open()
