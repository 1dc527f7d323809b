import type { Geometry, Position } from 'geojson';
import { type Envelope, runsOf } from '../../engine/files/geopackage/geometry.js';

/** They meet unless an axis or the segment's own line separates them. */
function segmentMeets([x1, y1]: Position, [x2, y2]: Position, [west, south, east, north]: Envelope): boolean {
  if (Math.min(x1, x2) > east || Math.max(x1, x2) < west || Math.min(y1, y2) > north || Math.max(y1, y2) < south)
    return false;
  const sideOf = (x: number, y: number): number => Math.sign((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1));
  return Math.abs(sideOf(west, south) + sideOf(west, north) + sideOf(east, south) + sideOf(east, north)) < 4;
}

/** By the number of edges that a ray to the east crosses. */
function isInside(x: number, y: number, rings: Position[][]): boolean {
  const crossed = rings.flatMap((ring) =>
    ring.slice(1).filter(([x2, y2], i) => {
      const [x1, y1] = ring[i];
      return y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
    }),
  );
  return crossed.length % 2 === 1;
}

/** Whether a geometry has a point in the box or on its edge. */
export function meetsBox(geometry: Geometry, box: Envelope): boolean {
  const runs = runsOf(geometry);
  if (runs.some((run) => run.some((position, i) => segmentMeets(run[Math.max(0, i - 1)], position, box)))) return true;
  return geometry.type === 'Polygon' && isInside(box[0], box[1], runs);
}
