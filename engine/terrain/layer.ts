import type { BoundsDeg } from '../base/place.js';
import { unrolled } from './geodesic.js';
import { heightInCell, PAGE_BITS, PAGE_CELLS, PAGE_SAMPLES, placeInPage, VOID } from './page-layout.js';
import type { PageStore, PageTable } from './pages.js';
import { type Projection, projectionOf } from './raster/crs.js';
import type { Raster } from './raster/find.js';
import { type Sheet, seamHeightM } from './seam.js';
import { MOST_RUN_CELLS, MOST_RUN_POINTS } from './simd/bilinear.js';
import type { Spans } from './spans.js';
import type { Track } from './track.js';
import { isDegreeTile } from './vetting/probe.js';

/** How far from a corridor's centre line the track lies that gives its sideways direction. */
export const SIDE_M = 10;

// biome-ignore-start lint/complexity/useMathMinMax: those take longer, for the sake of NaN and −0
const least = (a: number, b: number): number => (a < b ? a : b);
const most = (a: number, b: number): number => (a > b ? a : b);
// biome-ignore-end lint/complexity/useMathMinMax: as above

/** How many of `steps` surely stay from 0 up to `limit`, and within a run's reach, at no more than these speeds. */
function stepsWithin(steps: number, position: number, ahead: number, behind: number, limit: number): number {
  const room = limit - position;
  if (steps * ahead < room && steps * behind < position && steps * (ahead + behind) < MOST_RUN_CELLS) return steps;
  return least(least(steps, room / ahead), least(position / behind, MOST_RUN_CELLS / (ahead + behind))) | 0;
}

/** One raster, read in its own grid: x counts columns and y rows, and sample centres lie on whole numbers. */
export class Layer {
  readonly raster: Raster;
  /** The files that continue this one's grid. */
  neighbours: Sheet[] | undefined = undefined;
  lastMet: Sheet | undefined = undefined;
  readonly isDegreeTile: boolean;
  /** Whether it gave a value since this was last cleared. */
  isUsed = false;
  /** The leg of `follow`: point `legStart` + j is at x = [0] + j·([1] + j·[2]), y = [3] + j·([4] + j·[5]). */
  readonly leg = new Float64Array(6);
  private legStart = 0;
  /** The leg of a corridor that `sides` holds; -1 for none. */
  corridorLeg = -1;
  /** As `leg`, for the centre line and then for the line `SIDE_M` to its right. */
  private readonly sides = new Float64Array(12);
  /** Copies of the raster's numbers. In one array they read fast, whichever of them happen to be whole. */
  private readonly frame: Float64Array;
  /** For each page: 0 until `mayHaveVoid` has looked, then 1 with a void and 2 with none. */
  private pageStates = new Uint8Array(0);
  private readonly width: number;
  private readonly height: number;
  private readonly projection: Projection | undefined;

  constructor(
    private readonly store: PageStore,
    private readonly table: PageTable,
    /** All the layers of its mosaic. */
    readonly all: readonly Layer[],
  ) {
    const { raster } = table;
    const { west, south, east, north } = raster.boundsDeg;
    this.raster = raster;
    this.isDegreeTile = isDegreeTile(raster);
    this.width = raster.width | 0;
    this.height = raster.height | 0;
    this.frame = Float64Array.of(raster.x0, raster.y0, raster.dx, raster.dy, west, south, east, north);
    this.projection = raster.crs.proj4 === null ? undefined : projectionOf(raster.crs);
  }

  mayMeet(box: BoundsDeg): boolean {
    const { frame } = this;
    if (box.north < frame[5] || box.south > frame[7]) return false;
    const middleDeg = (box.west + box.east) / 2;
    const shiftDeg = unrolled(middleDeg, (frame[4] + frame[6]) / 2) - middleDeg;
    return box.east + shiftDeg >= frame[4] && box.west + shiftDeg <= frame[6];
  }

  boundsHold(box: BoundsDeg): boolean {
    const { frame } = this;
    return box.west >= frame[4] && box.south >= frame[5] && box.east <= frame[6] && box.north <= frame[7];
  }

  /** Whether the place of `stayAt` lies on one of the raster's pixels. */
  coversPlace(): boolean {
    const { leg } = this;
    return leg[0] >= -0.5 && leg[0] <= this.width - 0.5 && leg[3] >= -0.5 && leg[3] <= this.height - 0.5;
  }

  /** Whether a position in the raster's coordinate system lies among its sample centres, and not at their edge. */
  surrounds(x: number, y: number): boolean {
    const column = (x - this.frame[0]) / this.frame[2];
    const row = (y - this.frame[1]) / this.frame[3];
    return column > 1e-6 && column < this.width - 1.000_001 && row > 1e-6 && row < this.height - 1.000_001;
  }

  /** A sample of the raster; NaN for a void. */
  sample(column: number, row: number): number {
    const { store, table } = this;
    const pageColumn = Math.min(column >> PAGE_BITS, table.across - 1);
    const pageRow = Math.min(row >> PAGE_BITS, table.down - 1);
    const start = store.startOf(table, pageRow * table.across + pageColumn);
    const value = store.samples[start + placeInPage(column - pageColumn * PAGE_CELLS, row - pageRow * PAGE_CELLS)];
    return value === VOID ? Number.NaN : value;
  }

  /** The bilinear height at a position inside the raster's outermost samples; NaN where a corner is void. */
  heightAt(x: number, y: number): number {
    const { store, table } = this;
    const column = x | 0;
    const row = y | 0;
    const start = store.startOf(table, (row >> PAGE_BITS) * table.across + (column >> PAGE_BITS));
    const at = start + placeInPage(column & (PAGE_CELLS - 1), row & (PAGE_CELLS - 1));
    return heightInCell(store.samples, at, x - column, y - row);
  }

  /** False only if no sample is void in the pages that hold a box of cells. Each page is looked through once. */
  mayHaveVoid(firstColumn: number, firstRow: number, lastColumn: number, lastRow: number): boolean {
    const { table } = this;
    if (this.pageStates.length === 0) this.pageStates = new Uint8Array(table.across * table.down);
    const { pageStates } = this;
    for (let row = firstRow >> PAGE_BITS; row <= lastRow >> PAGE_BITS; row++) {
      for (let column = firstColumn >> PAGE_BITS; column <= lastColumn >> PAGE_BITS; column++) {
        const page = row * table.across + column;
        if (pageStates[page] === 0) pageStates[page] = this.hasVoid(column, row) ? 1 : 2;
        if (pageStates[page] === 1) return true;
      }
    }
    return false;
  }

  /** Takes up one leg of a track, for `fillHeights` and `fillNearest`. */
  follow(track: Track, index: number): void {
    const { leg } = this;
    for (let k = 0; k < 3; k++) {
      leg[k] = track.knotLonDeg[2 * index + k];
      leg[k + 3] = track.knotLatDeg[2 * index + k];
    }
    this.toGrid(3);
    this.legStart = track.legStart(index);
    const perPart = 1 / (track.legStart(index + 1) - this.legStart);
    for (let at = 0; at < 6; at += 3) {
      const bend = 2 * (leg[at] - leg[at + 1] + (leg[at + 2] - leg[at + 1]));
      leg[at + 1] = (leg[at + 2] - leg[at] - bend) * perPart;
      leg[at + 2] = bend * perPart * perPart;
    }
  }

  /** Takes up the line across point `point` of a corridor: value `first` is `startM` to the right, and each next `spacingM` further. */
  cross(track: Track, side: Track, point: number, first: number, startM: number, spacingM: number): void {
    const { leg, sides } = this;
    const index = track.legOf(point);
    if (index !== this.corridorLeg) {
      this.follow(track, index);
      sides.set(leg);
      this.follow(side, index);
      sides.set(leg, 6);
      this.corridorLeg = index;
    }
    const j = point - track.legStart(index);
    for (let at = 0; at < 6; at += 3) {
      const centre = sides[at] + j * (sides[at + 1] + j * sides[at + 2]);
      const perM = (sides[at + 6] + j * (sides[at + 7] + j * sides[at + 8]) - centre) / SIDE_M;
      leg[at] = centre + startM * perM;
      leg[at + 1] = spacingM * perM;
      leg[at + 2] = 0;
    }
    this.legStart = first;
  }

  /** Takes up a single place, as every point. */
  stayAt(lonDeg: number, latDeg: number): void {
    this.leg.fill(0);
    this.leg[0] = lonDeg;
    this.leg[3] = latDeg;
    this.toGrid(1);
  }

  /** Writes the bilinear heights of points `first` up to `end` to the store's values. Those with none are added to `gaps`. */
  fillHeights(first: number, end: number, gaps: Spans): void {
    const { leg, store, table } = this;
    const { run } = store;
    const lastX = this.width - 1;
    const lastY = this.height - 1;
    const lastDx = leg[1] + 2 * (end - this.legStart) * leg[2];
    const lastDy = leg[4] + 2 * (end - this.legStart) * leg[5];
    const gapPoints = gaps.points;
    for (let i = first, stop = first; i < end; i = stop) {
      const j = i - this.legStart;
      const x = leg[0] + j * (leg[1] + j * leg[2]);
      const y = leg[3] + j * (leg[4] + j * leg[5]);
      const dx = leg[1] + 2 * j * leg[2];
      const dy = leg[4] + 2 * j * leg[5];
      // The most that a step from here on moves each way, with room for rounding.
      const right = most(most(dx, lastDx), 0) + 1e-9;
      const left = 1e-9 - least(least(dx, lastDx), 0);
      const down = most(most(dy, lastDy), 0) + 1e-9;
      const up = 1e-9 - least(least(dy, lastDy), 0);
      if (x >= 0 && x < lastX && y >= 0 && y < lastY) {
        const wanted = Math.min(end - i, MOST_RUN_POINTS) - 1;
        const steps = stepsWithin(stepsWithin(wanted, x, right, left, lastX), y, down, up, lastY);
        // The page at the top left of all that the run can reach.
        const pageColumn = (x - steps * left) >> PAGE_BITS;
        const pageRow = (y - steps * up) >> PAGE_BITS;
        run[0] = x - pageColumn * PAGE_CELLS;
        run[1] = dx;
        run[2] = leg[2];
        run[3] = y - pageRow * PAGE_CELLS;
        run[4] = dy;
        run[5] = leg[5];
        stop = i + 1 + steps;
        store.interpolate(table, pageRow * table.across + pageColumn, i, stop, gaps);
      } else if (x > -1 && x < lastX + 1 && y > -1 && y < lastY + 1) {
        stop = i + 1;
        store.values[i] = seamHeightM(this, x, y);
        if (Number.isNaN(store.values[i])) gaps.add(i, stop);
      } else {
        // As many points as cannot come within a cell of the raster.
        const across = most((-1 - x) / right, (x - lastX - 1) / left);
        const along = most((-1 - y) / down, (y - lastY - 1) / up);
        stop = i + 1 + (Math.min(Math.max(across, along), end - i - 1) | 0);
        gaps.add(i, stop);
      }
    }
    if (gaps.points - gapPoints < end - first) this.isUsed = true;
  }

  /** As `fillHeights`, with the value of the pixel that holds each point. */
  fillNearest(first: number, end: number, gaps: Spans): void {
    const { leg } = this;
    const out = this.store.values;
    const gapPoints = gaps.points;
    for (let i = first; i < end; i++) {
      const j = i - this.legStart;
      const column = Math.round(leg[0] + j * (leg[1] + j * leg[2]));
      const row = Math.round(leg[3] + j * (leg[4] + j * leg[5]));
      const isInside = column >= 0 && column < this.width && row >= 0 && row < this.height;
      out[i] = isInside ? this.sample(column | 0, row | 0) : Number.NaN;
      if (Number.isNaN(out[i])) gaps.add(i, i + 1);
    }
    if (gaps.points - gapPoints < end - first) this.isUsed = true;
  }

  private hasVoid(pageColumn: number, pageRow: number): boolean {
    const { store, table } = this;
    const start = store.startOf(table, pageRow * table.across + pageColumn);
    const { samples } = store;
    for (let at = start; at < start + PAGE_SAMPLES; at++) if (!(samples[at] > VOID)) return true;
    return false;
  }

  /** Turns the first `count` longitudes and latitudes in `leg` into x and y. Across ±180° they all move together. */
  private toGrid(count: number): void {
    const { leg, frame, projection } = this;
    const shiftDeg = unrolled(leg[0], (frame[4] + frame[6]) / 2) - leg[0];
    for (let k = 0; k < count; k++) {
      if (projection === undefined) leg[k] += shiftDeg;
      else [leg[k], leg[k + 3]] = projection.fromWgs84(leg[k], leg[k + 3]);
      leg[k] = (leg[k] - frame[0]) / frame[2];
      leg[k + 3] = (leg[k + 3] - frame[1]) / frame[3];
    }
  }
}
