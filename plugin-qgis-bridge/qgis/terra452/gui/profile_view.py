"""The part of a path that a picture shows. Points are [km from the station, m], with the Earth's bulge already in."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from typing import List, Sequence

from ..package import Json

Point = Sequence[float]
Points = List[Point]

SHORTEST_KM = 0.05
LEAST_SPAN_M = 10.0
#: Twice what the engine keeps of a whole path's ground.
MOST_GROUND_POINTS = 4000


def between(points: Points, start_km: float, end_km: float) -> Points:
    """With one more on each side, so that a line reaches the edges."""
    distances_km = [point[0] for point in points]
    first, end = max(0, bisect_left(distances_km, start_km) - 1), bisect_left(distances_km, end_km) + 1
    return points[first:end]


def _heights_within(points: Points, start_km: float, end_km: float) -> list[float]:
    """Of a line, where it crosses the edges too."""
    near = between(points, start_km, end_km)
    heights_m = [height_m for km, height_m in near if start_km <= km <= end_km]
    for (km, height_m), (next_km, next_m) in zip(near, near[1:]):
        for edge_km in (start_km, end_km):
            if km < edge_km < next_km:
                heights_m.append(height_m + (next_m - height_m) * (edge_km - km) / (next_km - km))
    return heights_m


def _every_ground_point(path: Json) -> Points:
    """The scene thins a long path's ground. Its sea level is the parabola of the bulge."""
    sea_level, length_km = path["scene"]["seaLevel"], path["distanceKm"]
    middle_km, middle_m = sea_level[len(sea_level) // 2]
    factor = middle_m / (middle_km * (length_km - middle_km))
    points = zip(path["profile"]["distancesKm"], path["profile"]["heightsM"])
    return [(km, height_m + factor * km * (length_km - km)) for km, height_m in points]


@dataclass(frozen=True)
class View:
    scene: Json
    ground: Points
    start_km: float
    end_km: float
    low_m: float
    high_m: float

    @property
    def is_whole(self) -> bool:
        return bool(self.start_km <= 0 and self.end_km >= self.scene["ground"][-1][0])


def view_of(path: Json, start_km: float = 0, span_km: float = float("inf")) -> View:
    """Kept within the path. The heights fit what is in it, but for the curve of where to look."""
    scene = path["scene"]
    length_km = scene["ground"][-1][0]
    span_km = min(length_km, max(SHORTEST_KM, span_km))
    start_km = min(max(0, start_km), length_km - span_km)
    end_km = start_km + span_km
    ground = between(scene["ground"], start_km, end_km)
    if len(path["profile"]["distancesKm"]) * span_km / length_km <= MOST_GROUND_POINTS:
        ground = between(_every_ground_point(path), start_km, end_km)

    lines = (ground, scene["clutter"] or [], scene.get("cover", {}).get("top", []))
    heights_m = [height_m for line in lines for height_m in _heights_within(line, start_km, end_km)]
    marks = [*scene["txMast"], *scene["rxMast"], *(each["top"] for each in scene.get("needed", {}).get("places", []))]
    if span_km == length_km:
        marks += scene["fresnelZone"]
    elif not scene["horizonRays"]:
        heights_m += _heights_within(scene["directRay"], start_km, end_km)
    heights_m += [height_m for km, height_m in marks if start_km - 1e-9 <= km <= end_km + 1e-9]
    low_m, high_m = min(heights_m), max(heights_m)
    span_m = max(high_m - low_m, LEAST_SPAN_M)
    high_m = low_m + span_m
    if start_km <= scene["edge"][0] <= end_km:
        # Steep horizon rays meet far above the ground, which would be flattened to make room for them.
        high_m = max(high_m, min(scene["edge"][1], high_m + span_m / 2))
    return View(scene, ground, start_km, end_km, low_m - 0.08 * span_m, high_m + 0.1 * span_m)
