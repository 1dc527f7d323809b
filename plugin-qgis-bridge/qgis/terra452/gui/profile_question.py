"""What the profile asks the engine."""

from __future__ import annotations

from dataclasses import dataclass, field

from qgis.core import QgsFeedback

from ..client.bridge import Bridge
from ..client.errors import Failure
from ..model.check import terrain_warnings
from ..model.inputs import Inputs
from ..package import Json
from ..words import without_flags

SAME_HEIGHT_M = 0.005
MOST_SHORTFALL_DB = 300


@dataclass
class ChosenPath:
    title: str
    #: What was found for it, in words. Empty for two clicked points.
    finding: str
    #: `from`, `to` and `frequencyMhz`.
    query: Json
    #: As it was found before. None for two clicked points.
    loss_db: float | None
    inputs: Inputs
    #: Of the check whose terrain and settings it takes.
    record: Json | None
    #: Its feature's attributes, where it is a path of a check.
    row: Json | None = None

    def raise_m(self, height_m: float) -> float:
        """0 where the box only rounds the height that was given."""
        change_m = float(height_m - self.query["from"]["heightM"])
        return change_m if abs(change_m) > SAME_HEIGHT_M + 1e-9 else 0


@dataclass
class Answer:
    #: Its warnings are text, and include those on the layers that were given.
    path: Json = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    #: The whole site against every radar, where a site's height was changed.
    assessed: Json | None = None
    supported_margin_db: float | None = None


def ask_path(bridge: Bridge, chosen: ChosenPath, query: Json, feedback: QgsFeedback) -> Answer:
    """A failing path also gets the curve of where to look, for its shortfall at the height in `query`."""
    answer, row = Answer(warnings=terrain_warnings(chosen.record)), chosen.row or {}
    margin_db, answer.supported_margin_db = row.get("margin_db"), row.get("supported_margin_db")
    raise_m = chosen.raise_m(query["from"]["heightM"])
    if row and raise_m:
        margin_db = answer.supported_margin_db = None
        try:
            with chosen.inputs.request(feedback, "assess", {"site": row["site"], "raiseM": raise_m}) as body:
                answer.assessed = bridge.ask("assess", body)
            pair = next(each for each in answer.assessed["pairs"] if each["radar"] == row["radar"])
            margin_db, answer.supported_margin_db = pair["marginDb"], pair.get("supportedMarginDb")
        except Failure as failure:
            answer.warnings.append(str(failure).replace(without_flags("--raise: "), ""))
    shortfall = {} if margin_db is None or margin_db > 0 else {"shortfall": min(-margin_db, MOST_SHORTFALL_DB)}
    with chosen.inputs.request(feedback, "path", {**query, **shortfall}) as body:
        path = bridge.ask("path", body)
    answer.path = {**path, "warnings": chosen.inputs.warnings(path)}
    return answer
