import { unrolled } from './geodesic.js';
import {
  hasVoids,
  offsetOf,
  PAGE_BITS,
  PAGE_CELLS,
  PAGE_STRIDE,
  type PageStore,
  type PageTable,
  VOID,
} from './pages.js';
import { projectionOf } from './raster/crs.js';
import type { Raster } from './raster/find.js';
import { seamHeightM } from './seam.js';
import type { Track } from './track.js';

/** One raster, read in its own grid: x counts columns and y rows, and sample centres lie on whole numbers. */
export class Layer {
  readonly raster: Raster;
  /** The files that continue this one's grid. */
  neighbours: Layer[] | undefined = undefined;
  /** Whether it gave a value since this was last cleared. */
  isUsed = false;
  /** Where `locate` left off. */
  x = Number.NaN;
  y = Number.NaN;
  /** The leg of `follow`: point `legStart` + j is at x = [0] + j·([1] + j·[2]), y = [3] + j·([4] + j·[5]). */
  private readonly leg = new Float64Array(6);
  private legStart = 0;
  private readonly centreLonDeg: number;

  constructor(
    private readonly store: PageStore,
    private readonly table: PageTable,
    /** All the layers of its mosaic. */
    readonly all: readonly Layer[],
  ) {
    this.raster = table.raster;
    this.centreLonDeg = (this.raster.boundsDeg.west + this.raster.boundsDeg.east) / 2;
  }

  mayMeet(west: number, south: number, east: number, north: number): boolean {
    const bounds = this.raster.boundsDeg;
    if (north < bounds.south || south > bounds.north) return false;
    const shiftDeg = unrolled(west, this.centreLonDeg - (east - west) / 2) - west;
    return east + shiftDeg >= bounds.west && west + shiftDeg <= bounds.east;
  }

  /** Sets `x` and `y`. A track's knots take their longitude from `nearLonDeg`, so that none jumps by 360° alone. */
  locate(lonDeg: number, latDeg: number, nearLonDeg = lonDeg): void {
    const { crs, x0, y0, dx, dy } = this.raster;
    if (crs.proj4 === null) {
      this.x = (lonDeg + (unrolled(nearLonDeg, this.centreLonDeg) - nearLonDeg) - x0) / dx;
      this.y = (latDeg - y0) / dy;
    } else {
      const projected = projectionOf(crs).fromWgs84(lonDeg, latDeg);
      this.x = (projected[0] - x0) / dx;
      this.y = (projected[1] - y0) / dy;
    }
  }

  /** Whether a place lies on one of the raster's pixels. */
  covers(lonDeg: number, latDeg: number): boolean {
    if (!this.mayMeet(lonDeg, latDeg, lonDeg, latDeg)) return false;
    this.locate(lonDeg, latDeg);
    return this.x >= -0.5 && this.x <= this.raster.width - 0.5 && this.y >= -0.5 && this.y <= this.raster.height - 0.5;
  }

  /** A sample of the raster; NaN for a void. */
  sample(column: number, row: number): number {
    const { store, table } = this;
    const pageColumn = Math.min(column >> PAGE_BITS, table.across - 1);
    const pageRow = Math.min(row >> PAGE_BITS, table.down - 1);
    const entry = store.entryOf(table, pageRow * table.across + pageColumn);
    const at = offsetOf(entry) + (row - pageRow * PAGE_CELLS) * PAGE_STRIDE + column - pageColumn * PAGE_CELLS;
    const value = store.samplesOf(entry)[at];
    return value === VOID ? Number.NaN : value;
  }

  /** Takes up one leg of a track, for `fillHeights` and `fillClasses`. */
  follow(track: Track, leg: number): void {
    const { knotLonDeg: lon, knotLatDeg: lat } = track;
    this.locate(lon[2 * leg], lat[2 * leg]);
    const { x: xa, y: ya } = this;
    this.locate(lon[2 * leg + 1], lat[2 * leg + 1], lon[2 * leg]);
    const { x: xb, y: yb } = this;
    this.locate(lon[2 * leg + 2], lat[2 * leg + 2], lon[2 * leg]);
    this.legStart = track.legStart(leg);
    const perPart = 1 / (track.legStart(leg + 1) - this.legStart);
    const xBend = 2 * (xa - xb + (this.x - xb));
    const yBend = 2 * (ya - yb + (this.y - yb));
    this.leg[0] = xa;
    this.leg[1] = (this.x - xa - xBend) * perPart;
    this.leg[2] = xBend * perPart * perPart;
    this.leg[3] = ya;
    this.leg[4] = (this.y - ya - yBend) * perPart;
    this.leg[5] = yBend * perPart * perPart;
  }

  /** Takes up a single place, as point 0. */
  stayAt(lonDeg: number, latDeg: number): void {
    this.locate(lonDeg, latDeg);
    this.legStart = 0;
    this.leg.set([this.x, 0, 0, this.y, 0, 0]);
  }

  /** Writes the bilinear heights of points `first` up to `end`, NaN where it has none. Returns how many are NaN. */
  fillHeights(out: Float64Array, first: number, end: number): number {
    const { leg, store, table } = this;
    const lastX = this.raster.width - 1;
    const lastY = this.raster.height - 1;
    let missing = 0;
    let i = first;
    while (i < end) {
      const j = i - this.legStart;
      let x = leg[0] + j * (leg[1] + j * leg[2]);
      let y = leg[3] + j * (leg[4] + j * leg[5]);
      if (!(x >= 0 && x < lastX && y >= 0 && y < lastY)) {
        if (x > -1 && x < lastX + 1 && y > -1 && y < lastY + 1) {
          out[i] = seamHeightM(this, x, y);
          if (Number.isNaN(out[i++])) missing++;
        } else {
          const stop = Math.min(end, i + this.pointsSurelyOutside(x, y, end));
          missing += stop - i;
          for (; i < stop; i++) out[i] = Number.NaN;
        }
        continue;
      }
      const pageColumn = x >> PAGE_BITS;
      const pageRow = y >> PAGE_BITS;
      const entry = store.entryOf(table, pageRow * table.across + pageColumn);
      const samples = store.samplesOf(entry);
      const offset = offsetOf(entry);
      const isHoled = hasVoids(entry);
      const columns = Math.min(PAGE_CELLS, lastX - pageColumn * PAGE_CELLS);
      const rows = Math.min(PAGE_CELLS, lastY - pageRow * PAGE_CELLS);
      x -= pageColumn * PAGE_CELLS;
      y -= pageRow * PAGE_CELLS;
      // Forward differences of the parabola.
      let dx = leg[1] + (2 * j + 1) * leg[2];
      let dy = leg[4] + (2 * j + 1) * leg[5];
      const ddx = 2 * leg[2];
      const ddy = 2 * leg[5];
      do {
        const column = x | 0;
        const row = y | 0;
        const at = (offset + row * PAGE_STRIDE + column) | 0;
        const a = samples[at];
        const b = samples[at + 1];
        const c = samples[at + PAGE_STRIDE];
        const d = samples[at + PAGE_STRIDE + 1];
        if (isHoled && (a === VOID || b === VOID || c === VOID || d === VOID)) {
          out[i] = Number.NaN;
          missing++;
        } else {
          const across = x - column;
          const upper = a + across * (b - a);
          out[i] = upper + (y - row) * (c + across * (d - c) - upper);
        }
        x += dx;
        y += dy;
        dx += ddx;
        dy += ddy;
      } while (++i < end && x >= 0 && x < columns && y >= 0 && y < rows);
    }
    if (missing < end - first) this.isUsed = true;
    return missing;
  }

  /** As `fillHeights`, with the value of the pixel that holds each point. */
  fillClasses(out: Float64Array, first: number, end: number): number {
    const { leg, raster } = this;
    let missing = 0;
    for (let i = first; i < end; i++) {
      const j = i - this.legStart;
      const column = Math.round(leg[0] + j * (leg[1] + j * leg[2]));
      const row = Math.round(leg[3] + j * (leg[4] + j * leg[5]));
      const isInside = column >= 0 && column < raster.width && row >= 0 && row < raster.height;
      out[i] = isInside ? this.sample(column | 0, row | 0) : Number.NaN;
      if (Number.isNaN(out[i])) missing++;
    }
    if (missing < end - first) this.isUsed = true;
    return missing;
  }

  /** How many points, from one at (x, y) on, cannot come within a cell of the raster at the leg's highest speed. */
  private pointsSurelyOutside(x: number, y: number, end: number): number {
    const { leg, raster } = this;
    const span = 2 * (end - this.legStart);
    const xPoints = Math.max(-1 - x, x - raster.width) / (Math.abs(leg[1]) + span * Math.abs(leg[2]) + 1e-9);
    const yPoints = Math.max(-1 - y, y - raster.height) / (Math.abs(leg[4]) + span * Math.abs(leg[5]) + 1e-9);
    return Math.max(1, Math.min(span, Math.max(xPoints, yPoints)) | 0);
  }
}
