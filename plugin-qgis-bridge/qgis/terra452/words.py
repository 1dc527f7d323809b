"""The engine's parameters and their values in words. One that labels.json lacks goes by its flag."""

from __future__ import annotations

import json
import re
from functools import lru_cache
from typing import Any

from qgis.PyQt.QtCore import QLocale

from .package import FOLDER, Json
from .translation import tr, tr_declared


@lru_cache(maxsize=None)
def _labels() -> Json:
    found: Json = json.loads((FOLDER / "labels.json").read_text(encoding="utf-8"))
    return found


def plain_text(value: Any) -> str:
    """As the command line takes it."""
    if value is None:
        return "none"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def with_own_mark(number: str) -> str:
    """With the decimal mark of QGIS's own boxes."""
    return number.replace(".", QLocale().decimalPoint())


def short_text(value: Any) -> str:
    """A number as it would be typed. Anything else is as in `plain_text`."""
    return with_own_mark(f"{value:.12g}") if isinstance(value, float) else plain_text(value)


def rounded_text(value: float) -> str:
    return with_own_mark(f"{value:g}")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def label_of(declared: Json) -> str:
    flag = declared["flag"]
    return tr_declared(_labels()["parameters"].get(flag, sentence(flag.replace("-", " "))))


def without_flags(text: str) -> str:
    """The engine's advice names flags, and a window has labels."""

    def labelled(flag: re.Match[str]) -> str:
        return f"“{label_of({'flag': flag[1]})}”" if flag[1] in _labels()["parameters"] else flag[0]

    return re.sub(r"(?<![^\s(])--([a-z][a-z0-9-]*)(?=[\s,.;:)]|$)", labelled, text)


def label_with_unit(declared: Json) -> str:
    return f"{label_of(declared)} ({declared['unit']})" if declared.get("unit") else label_of(declared)


def column_label(key: str) -> str:
    return tr_declared(_labels()["columns"].get(key, sentence(key.replace("_", " "))))


def about_of(declared: Json) -> str:
    """Where the command line's help speaks of flags, labels.json has other words."""
    return sentence(without_flags(tr_declared(_labels()["about"].get(declared["flag"], declared["about"]))))


def value_text(declared: Json, value: Any) -> str:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, list):
        separator = "; " if QLocale().decimalPoint() == "," else ", "
        return separator.join(value_text(declared, each) for each in value)
    text = short_text(value)
    if value is None or "values" in declared:
        return tr_declared(_labels()["values"].get(text, text))
    return f"{text} {declared['unit']}" if declared.get("unit") else text
