"""What the profile says of a path's result."""

from __future__ import annotations

from ..package import Json
from ..translation import tr
from ..words import rounded_text
from .widgets import number_text


def mechanism_names() -> dict[str, str]:
    return {
        "line-of-sight": tr("line of sight"),
        "diffraction": tr("diffraction"),
        "ducting": tr("ducting"),
        "troposcatter": tr("troposcatter"),
    }


def _outcome(verdict: str, margin_db: float | None) -> str:
    if margin_db is None or verdict == "undetermined":
        return tr("is undetermined")
    margin = number_text(abs(margin_db), 2)
    if verdict == "pass":
        return tr("passes by {margin} dB", margin=margin)
    return tr("fails by {margin} dB", margin=margin)


def pair_finding(row: Json) -> str:
    """Of a feature of the Paths layer."""
    outcome = _outcome(row["verdict"], row["margin_db"])
    return tr(
        "{outcome}: U {level} dBW/MHz, flux {flux} dBW/m²/MHz",
        outcome=outcome[0].upper() + outcome[1:],
        level=number_text(row["u_dbw_mhz"], 2),
        flux=number_text(row["pfd_dbw_m2_mhz"], 2),
    )


def loss_finding(path: Json) -> str:
    loss, mechanism = number_text(path["lossDb"], 2), mechanism_names()[path["mechanism"]]
    return tr("Loss {loss} dB, mainly by {mechanism}", loss=loss, mechanism=mechanism)


def loss_change(given_m: float, shown_m: float, change_db: float) -> str:
    return tr(
        "What if: at {shown} m instead of {given} m, the loss changes by {change} dB.",
        shown=rounded_text(shown_m),
        given=rounded_text(given_m),
        change=number_text(change_db, 2, "+"),
    )


def site_change(given_m: float, shown_m: float, radar: str, assessed: Json) -> str:
    """`assessed` is the engine's answer for the whole site. Another radar than this path's may decide."""
    site, heights = assessed["site"], {"shown": rounded_text(shown_m), "given": rounded_text(given_m)}
    pair = next(each for each in assessed["pairs"] if each["radar"] == radar)
    outcome = _outcome(site["verdict"], site["marginDb"])
    parts = [
        tr(
            "What if: at {shown} m instead of {given} m, the site {outcome} ({radar}).",
            outcome=outcome,
            radar=site["radar"],
            **heights,
        )
    ]
    if site["radar"] != radar:
        parts.append(tr("This path {outcome}.", outcome=_outcome(pair["verdict"], pair["marginDb"])))
    if len(assessed["heightsM"]) > 1:
        moved = "; ".join(rounded_text(height_m) for height_m in assessed["heightsM"])
        parts.append(tr("All its antennas move, to {heights} m.", heights=moved))
    return " ".join([*parts, tr("The layers are still for {given} m.", given=heights["given"])])


def obstacle_finding(path: Json, supported_margin_db: float | None) -> str:
    """Empty where the path has neither obstacles nor a shortfall."""
    parts, look = [], path.get("whereToLook")
    if path.get("obstacles"):
        parts.append(tr("obstacles add {loss} dB", loss=number_text(path["obstacles"]["addedDb"], 2)))
    if supported_margin_db is not None:
        parts.append(tr("supported margin {margin} dB", margin=number_text(supported_margin_db, 2, "+")))
    if look and look["finding"] != "places":
        parts.append(tr("no plausible obstacle would do"))
    elif look and not parts:
        height, km = number_text(look["places"][0]["heightM"], 1), number_text(look["places"][0]["distanceKm"], 2)
        parts.append(tr("look for {height} m at {distance} km", height=height, distance=km))
    if not parts:
        return ""
    text = f"{', '.join(parts)} ({tr('not an ITU method, not compared with measurements')})"
    return text[0].upper() + text[1:]
