// A few points of the profile that `Terrain.cut` would give, together with proof that it would give one, and with no sea.
// A cut is refused for a point that lies in no file, and for a void of over 1 km. So it is enough that the files' extents
// hold every point, which takes no heights, and that no two neighbours among the known points are over 1 km apart.

import type { Place, Terminal } from '../base/place.js';
import type { Sketch } from '../p452/floor.js';
import { type CoastIndex, Side } from './coast-index.js';
import { LONGEST_VOID_KM } from './gaps.js';
import { courseBetween } from './geodesic.js';
import type { Layer } from './layer.js';
import { Box } from './mosaic.js';
import { MOST_TRACK_POINTS } from './pages.js';
import { partsOf, Track } from './track.js';
import { SideRuns } from './zones.js';

/** A shorter profile is cut as fast as it is sketched. */
const FEWEST_PARTS = 200;
const LONGEST_KM = 1000;
/** Without an unbroken run of points at each end, ducting leaves the floor of a loss far lower. */
const NEAR_POINTS = 32;
/** Far more than rounding moves a position by, in cells, and a height, in metres. */
const ROUNDING_CELLS = 1e-6;
const ERROR_M = 0.001;
/** In a projected grid a leg and the track's own places differ by up to 1 cm. */
const PROJECTION_M = 0.05;
/** The height of a point that rounding could give to another file or to a void, or that lies in a seam between files. */
const IN_DOUBT = Number.POSITIVE_INFINITY;

/** The column (`axis` 0) or the row (3) of point j of the leg that a layer follows. */
const along = (leg: Float64Array, axis: number, j: number): number =>
  leg[axis] + j * (leg[axis + 1] + j * leg[axis + 2]);

/** Whether the leg's points from `first` to `last` all lie on a layer's pixels. */
function holds({ leg, raster }: Layer, first: number, last: number): boolean {
  const slack = raster.crs.proj4 === null ? ROUNDING_CELLS : PROJECTION_M / raster.spacingM;
  for (let axis = 0; axis < 6; axis += 3) {
    const start = along(leg, axis, first);
    const end = along(leg, axis, last);
    // A parabola strays this far from its chord.
    const margin = (Math.abs(leg[axis + 2]) * (last - first) * (last - first)) / 4 + slack;
    const size = axis === 0 ? raster.width : raster.height;
    if (!(Math.min(start, end) - margin > -0.5 && Math.max(start, end) + margin < size - 0.5)) return false;
  }
  return true;
}

/** A layer's height at point j of its leg: NaN where it surely has none. */
function heightIn(layer: Layer, j: number): number {
  const { leg, raster } = layer;
  const x = along(leg, 0, j);
  const y = along(leg, 3, j);
  const inside = Math.min(x, raster.width - 1 - x, y, raster.height - 1 - y);
  if (!(inside > 2 * ROUNDING_CELLS)) return inside < -1 - ROUNDING_CELLS ? Number.NaN : IN_DOUBT;
  const heightM = layer.heightAt(x, y);
  const offCentre = Math.max(Math.abs(x - (x | 0) - 0.5), Math.abs(y - (y | 0) - 0.5));
  return offCentre < 0.5 - ROUNDING_CELLS || areCellsAlike(layer, x, y) ? heightM : IN_DOUBT;
}

/** Whether the cells that meet at a position are all void, or none is. */
function areCellsAlike(layer: Layer, x: number, y: number): boolean {
  let voids = 0;
  for (let k = 0; k < 4; k++) {
    const heightM = layer.heightAt(x + (k & 1 ? 1 : -1) * ROUNDING_CELLS, y + (k & 2 ? 1 : -1) * ROUNDING_CELLS);
    if (Number.isNaN(heightM)) voids++;
  }
  return voids === 0 || voids === 4;
}

/** It leaves the latest cut as it is. */
export class Sketcher {
  private readonly drawn: Sketch = {
    lengthKm: Number.NaN,
    last: 0,
    count: 0,
    points: new Int32Array(0),
    heightsM: new Float64Array(0),
    errorM: ERROR_M,
    inlandKm: Number.NaN,
  };
  private readonly track = new Track();
  private readonly sides = new SideRuns();
  private readonly box = new Box();
  /** The first `nearCount` may meet the track, and the first `onLegCount` follow its current leg. */
  private readonly near: Layer[] = [];
  private nearCount = 0;
  private readonly onLeg: Layer[] = [];
  private onLegCount = 0;

  constructor(
    private readonly layers: readonly Layer[],
    private readonly coast: CoastIndex,
  ) {}

  /** Valid until the next. Undefined where nothing is proved, which says nothing of the cut. */
  sketch(
    from: Place,
    to: Terminal,
    settings: { stepM: number; zones: 'auto' | 'inland'; sampling?: string },
  ): Sketch | undefined {
    if (settings.sampling === 'nearest') return undefined;
    const { drawn, track } = this;
    const course = courseBetween(from, to);
    const parts = partsOf(course, settings.stepM);
    if (!(parts >= FEWEST_PARTS && parts < MOST_TRACK_POINTS && course.distanceKm <= LONGEST_KM)) return undefined;
    track.lay(from, to, course, parts | 0);
    drawn.lengthKm = course.distanceKm;
    drawn.last = parts | 0;
    drawn.inlandKm = course.distanceKm;
    if ((settings.zones === 'auto' && !this.isOverLand()) || !this.drawHeights()) return undefined;
    if (to.groundM !== undefined) drawn.heightsM[drawn.count - 1] = to.groundM;
    return drawn;
  }

  private isOverLand(): boolean {
    const { drawn, sides: runs } = this;
    const stepKm = drawn.lengthKm / drawn.last;
    runs.trace(this.coast, this.track, stepKm);
    let longest = 0;
    for (let run = 0, start = 0; run < runs.count; start = runs.ends[run++]) {
      if (runs.sides[run] === Side.sea) return false;
      if (runs.sides[run] === Side.inland) longest = Math.max(longest, runs.ends[run] - 1 - start);
    }
    drawn.inlandKm = longest * stepKm;
    return true;
  }

  /** Returns whether the cut is sure to be had. */
  private drawHeights(): boolean {
    const { drawn, track, box } = this;
    const { last } = drawn;
    const reach = Math.max(1, Math.floor((LONGEST_VOID_KM * last) / drawn.lengthKm)) | 0;
    box.enclose(track, 0, track.legCount);
    this.nearCount = 0;
    for (const layer of this.layers) if (layer.mayMeet(box)) this.near[this.nearCount++] = layer;

    let count = 0;
    let known = -1;
    let point = 0;
    for (let leg = 0; leg < track.legCount; leg++) {
      const start = track.legStart(leg);
      const end = track.legEnd(leg);
      this.follow(leg);
      if (!this.isInFiles(0, end - 1 - start)) return false;
      if (drawn.points.length < count + end - start) this.makeRoom(2 * (count + end - start));
      const { points, heightsM } = drawn;
      while (point < end) {
        let heightM = this.heightAt(point - start);
        // Any other point in reach will do: the next, or failing that an earlier one.
        if (!Number.isFinite(heightM) && point < known + reach) {
          point++;
          continue;
        }
        while (!Number.isFinite(heightM)) {
          if (--point <= known || point < start) return false;
          heightM = this.heightAt(point - start);
        }
        points[count] = point;
        heightsM[count++] = heightM;
        known = point;
        // Horizons are mostly near the ends, so the points crowd there.
        const beyondRun = Math.min(point, last - point) - NEAR_POINTS;
        point += beyondRun <= 0 ? 1 : Math.min(reach, 1 + (beyondRun >> 1));
      }
    }
    drawn.count = count;
    return known === last && drawn.points[0] === 0;
  }

  private makeRoom(count: number): void {
    const { drawn } = this;
    const { points, heightsM } = drawn;
    drawn.points = new Int32Array(count);
    drawn.points.set(points);
    drawn.heightsM = new Float64Array(count);
    drawn.heightsM.set(heightsM);
  }

  private follow(leg: number): void {
    const { box, near, track } = this;
    box.enclose(track, leg, leg + 1);
    this.onLegCount = 0;
    for (let k = 0; k < this.nearCount; k++) {
      if (!near[k].mayMeet(box)) continue;
      near[k].follow(track, leg);
      this.onLeg[this.onLegCount++] = near[k];
    }
  }

  /** Whether each of the leg's points from `first` to `last` lies in some file. */
  private isInFiles(first: number, last: number): boolean {
    for (let k = 0; k < this.onLegCount; k++) if (holds(this.onLeg[k], first, last)) return true;
    const middle = (first + last) >> 1;
    return first < last && this.isInFiles(first, middle) && this.isInFiles(middle + 1, last);
  }

  /** As in a cut, the first layer with data wins. */
  private heightAt(j: number): number {
    let heightM = Number.NaN;
    for (let k = 0; k < this.onLegCount && Number.isNaN(heightM); k++) heightM = heightIn(this.onLeg[k], j);
    return heightM;
  }
}
