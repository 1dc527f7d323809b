"""The legend of a check's layers, whose styles the engine writes in English."""

from __future__ import annotations

from qgis.core import QgsRuleBasedRenderer, QgsVectorLayer

from ..translation import tr

PASSING = "\"verdict\" = 'pass'"


def _rules(layer: QgsVectorLayer) -> list[QgsRuleBasedRenderer.Rule]:
    """None where the user chose another kind of style."""
    renderer = layer.renderer()
    return list(renderer.rootRule().children()) if isinstance(renderer, QgsRuleBasedRenderer) else []


def translate_legend(layer: QgsVectorLayer) -> None:
    labels = {
        "Fails": tr("Fails"),
        "Fails, but obstacles support a pass": tr("Fails, but obstacles support a pass"),
        "Undetermined": tr("Undetermined"),
        "Passes": tr("Passes"),
        "Passes by under 10 dB": tr("Passes by under 10 dB"),
        "Passes by 10 dB or more": tr("Passes by 10 dB or more"),
        "Needs coordination": tr("Needs coordination"),
        "Coordination zone": tr("Coordination zone"),
    }
    for rule in _rules(layer):
        rule.setLabel(labels.get(rule.label(), rule.label()))


def _passing_rules(paths: QgsVectorLayer) -> list[QgsRuleBasedRenderer.Rule]:
    return [rule for rule in _rules(paths) if rule.filterExpression().startswith(PASSING)]


def shows_passing(paths: QgsVectorLayer) -> bool:
    return any(rule.active() for rule in _passing_rules(paths))


def show_passing(paths: QgsVectorLayer, is_shown: bool) -> None:
    for rule in _passing_rules(paths):
        rule.setActive(is_shown)
    paths.emitStyleChanged()
    paths.legend().itemsChanged.emit()
    paths.triggerRepaint()
