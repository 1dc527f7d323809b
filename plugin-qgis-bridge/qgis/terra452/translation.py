"""The plugin's texts in QGIS's own language. Each file in i18n/LANGUAGE maps English texts to their translations."""

from __future__ import annotations

import json
from functools import lru_cache

from qgis.core import QgsApplication

from .package import FOLDER

LANGUAGES = ("en", "fr", "nl")


@lru_cache(maxsize=None)
def language() -> str:
    """QGIS keeps its language until it is restarted."""
    application = QgsApplication.instance()
    chosen = application.translation() if isinstance(application, QgsApplication) else ""
    code = str(chosen or QgsApplication.locale())[:2]
    return code if code in LANGUAGES else "en"


@lru_cache(maxsize=None)
def _catalogue() -> dict[str, str]:
    texts: dict[str, str] = {}
    for path in sorted((FOLDER / "i18n" / language()).glob("*.json")):
        texts.update(json.loads(path.read_text(encoding="utf-8")))
    return texts


def tr(text: str, /, **values: object) -> str:
    """`text` is a literal, so that the tests find it; `values` fill its {placeholders}."""
    return _catalogue().get(text, text).format(**values)


def tr_count(count: int, one: str, many: str, /, **values: object) -> str:
    """Either text may hold {count}."""
    return tr(one if count == 1 else many, count=count, **values)


def tr_declared(text: str) -> str:
    """A text of the engine's declarations. It stays English until a catalogue has it."""
    return _catalogue().get(text, text)
