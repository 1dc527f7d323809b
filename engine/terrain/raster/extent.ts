import type { BoundsDeg } from '../../base/place.js';
import { InputError } from '../../base/problems.js';
import type { RasterGrid } from './grid.js';
import { projectionOf } from './projection.js';

export type Lattice = Pick<RasterGrid, 'path' | 'width' | 'height' | 'crs' | 'x0' | 'y0' | 'dx' | 'dy'>;

const METRES_PER_DEGREE = 111_195;
const STEPS_PER_SIDE = 32;
/** Half a pixel reaches the outer edge, and one more is promised. */
const MARGIN_PIXELS = 1.5;

function misplaced({ path, crs, x0, y0 }: Lattice): InputError {
  return new InputError({
    code: 'raster-misplaced',
    file: path,
    message: `its coordinates, from x = ${x0}, y = ${y0}, do not fit ${crs.name}. Check the coordinate system that the file or --dem-crs gives; longitudes must lie between -180 and 180`,
  });
}

function outlineBounds(lattice: Lattice, box: BoundsDeg): BoundsDeg {
  const projection = projectionOf(lattice.crs);
  const bounds = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  const along = (from: number, to: number, step: number): number => from + ((to - from) * step) / STEPS_PER_SIDE;
  const sides: ((step: number) => [number, number])[] = [
    (step) => [along(box.west, box.east, step), box.south],
    (step) => [along(box.west, box.east, step), box.north],
    (step) => [box.west, along(box.south, box.north, step)],
    (step) => [box.east, along(box.south, box.north, step)],
  ];
  // Between two points a side bulges by about an eighth of the second difference.
  let bulgeDeg = 0;
  for (const side of sides) {
    const points = Array.from({ length: STEPS_PER_SIDE + 1 }, (_, step) => projection.toWgs84(...side(step)));
    points.forEach(([lonDeg, latDeg], step) => {
      if (!(Math.abs(latDeg) <= 90)) throw misplaced(lattice);
      bounds.west = Math.min(bounds.west, lonDeg);
      bounds.east = Math.max(bounds.east, lonDeg);
      bounds.south = Math.min(bounds.south, latDeg);
      bounds.north = Math.max(bounds.north, latDeg);
      if (step < 2) return;
      for (const axis of [0, 1]) {
        const bend = Math.abs(points[step][axis] - 2 * points[step - 1][axis] + points[step - 2][axis]);
        if (bend < 180) bulgeDeg = Math.max(bulgeDeg, bend / 4);
      }
    });
  }
  const holdsPole = (latDeg: number): boolean => {
    const [x, y] = projection.fromWgs84(0, latDeg);
    return x >= box.west && x <= box.east && y >= box.south && y <= box.north;
  };
  const wraps = bounds.east - bounds.west > 180;
  return {
    west: wraps ? -180 : bounds.west - bulgeDeg,
    south: wraps && holdsPole(-90) ? -90 : bounds.south - bulgeDeg,
    east: wraps ? 180 : bounds.east + bulgeDeg,
    north: wraps && holdsPole(90) ? 90 : bounds.north + bulgeDeg,
  };
}

/** The box, in the raster's own system, that reaches this far beyond its outermost sample centres. */
function boxOf({ width, height, x0, y0, dx, dy }: Lattice, marginPixels: number): BoundsDeg {
  const xs = [x0 - marginPixels * dx, x0 + (width - 1 + marginPixels) * dx];
  const ys = [y0 - marginPixels * dy, y0 + (height - 1 + marginPixels) * dy];
  return { west: Math.min(...xs), south: Math.min(...ys), east: Math.max(...xs), north: Math.max(...ys) };
}

/** As `boxOf`, in WGS84 degrees. */
export function boundsOf(lattice: Lattice, marginPixels: number): BoundsDeg {
  const box = boxOf(lattice, marginPixels);
  return lattice.crs.proj4 === null ? box : outlineBounds(lattice, box);
}

/** Where a raster lies on the Earth, and how fine it is. */
export function extentOf(lattice: Lattice): Pick<RasterGrid, 'boundsDeg' | 'spacingM'> {
  const { crs, dy } = lattice;
  const box = boxOf(lattice, 0);
  const inDegrees = crs.proj4 === null || crs.proj4.startsWith('+proj=longlat');
  const [x, y] = [(box.west + box.east) / 2, (box.south + box.north) / 2];
  if (inDegrees) {
    if (!(box.west >= -181 && box.east <= 181 && box.south >= -91 && box.north <= 91)) throw misplaced(lattice);
  } else {
    // A projection gives some place for almost any numbers; only a real one comes back to them.
    const projection = projectionOf(crs);
    const [backX, backY] = projection.fromWgs84(...projection.toWgs84(x, y));
    const looksLikeDegrees = Math.abs(x) <= 180 && Math.abs(y) <= 90 && Math.abs(dy) < 0.01;
    if (!(Math.hypot(backX - x, backY - y) < 10) || looksLikeDegrees) throw misplaced(lattice);
  }
  const boundsDeg = boundsOf(lattice, MARGIN_PIXELS);
  let unitM = inDegrees ? METRES_PER_DEGREE : Number(/\+to_meter=(\S+)/.exec(crs.proj4 ?? '')?.[1] ?? 1);
  if (crs.proj4?.startsWith('+proj=merc')) {
    // Mercator's metres are stretched: by 1.6 in Belgium.
    const { toWgs84 } = projectionOf(crs);
    unitM = (toWgs84(x, y + 0.5)[1] - toWgs84(x, y - 0.5)[1]) * METRES_PER_DEGREE;
  }
  return { boundsDeg, spacingM: Math.round(Math.abs(dy) * unitM * 1000) / 1000 };
}
