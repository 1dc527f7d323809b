// Lays polygons on a corridor, a short stretch at a time. Within a stretch, degrees and metres are proportional to
// about a centimetre, so each edge is crossed with each cross-section once, in place of testing every point.

import type { BoundsDeg } from '../base/place.js';
import { courseBetween, placeAt, unrolled } from '../terrain/geodesic.js';
import type { Track } from '../terrain/track.js';
import { CENTRE_STRIP, fresnelScaleM, type Layout, STRIP_COUNT, STRIP_WIDTH } from './corridor.js';
import { type Polygons, UNITS_PER_DEG } from './polygons.js';

export const STRETCH_POINTS = 64;
/** What stands alone and is narrower than this share of a strip takes under 0.3 dB, but would fill the strip. */
const THINNEST = 0.25;
const CELLS = STRETCH_POINTS * STRIP_COUNT;

export class Stretch {
  /** For row r of the stretch and strip k, at r·129 + k: the highest height of a building, and of any polygon. */
  readonly solidHeightsM = new Float32Array(CELLS);
  readonly topHeightsM = new Float32Array(CELLS);
  /** 1 inside a building with no height. */
  readonly footprints = new Uint8Array(CELLS);
  /** 1 where a row enters or leaves the polygon at hand. */
  private readonly crossings = new Uint8Array(CELLS);
  private readonly spacingsM = new Float64Array(STRETCH_POINTS);
  private rows = 0;
  /** The first point, in the polygons' units, and what a unit east or north of it adds to the row and to the metres right. */
  private frame = { lon: 0, lat: 0, rowPerLon: 0, rowPerLat: 0, rightPerLon: 0, rightPerLat: 0 };

  constructor(
    private readonly polygons: Polygons,
    private readonly layout: Layout,
    private readonly track: Track,
  ) {}

  /** Takes up the points from `first` on, and returns the polygons that may meet them. */
  moveTo(first: number): number[] {
    const { layout, track } = this;
    const steps = Math.min(STRETCH_POINTS, layout.parts - first);
    const start = { ...track.moveTo(first) };
    const end = { ...track.moveTo(first + steps) };
    this.rows = steps;
    for (let row = 0; row < steps; row++) this.spacingsM[row] = STRIP_WIDTH * fresnelScaleM(layout, first + row);
    const right = placeAt(start, courseBetween(start, end).azimuthDeg + 90, 0.001);
    const [aheadLon, aheadLat] = [(end.lonDeg - start.lonDeg) / steps, (end.latDeg - start.latDeg) / steps];
    const [rightLon, rightLat] = [right.lonDeg - start.lonDeg, right.latDeg - start.latDeg];
    const determinant = (aheadLon * rightLat - aheadLat * rightLon) * UNITS_PER_DEG;
    const lonDeg = unrolled(start.lonDeg, 0);
    this.frame = {
      lon: lonDeg * UNITS_PER_DEG,
      lat: start.latDeg * UNITS_PER_DEG,
      rowPerLon: rightLat / determinant,
      rowPerLat: -rightLon / determinant,
      rightPerLon: -aheadLat / determinant,
      rightPerLat: aheadLon / determinant,
    };
    const reachM = CENTRE_STRIP * Math.max(...this.spacingsM.subarray(0, steps));
    const box: BoundsDeg = {
      west: lonDeg + Math.min(0, aheadLon * steps) - Math.abs(rightLon) * reachM,
      east: lonDeg + Math.max(0, aheadLon * steps) + Math.abs(rightLon) * reachM,
      south: Math.min(start.latDeg, end.latDeg) - Math.abs(rightLat) * reachM,
      north: Math.max(start.latDeg, end.latDeg) + Math.abs(rightLat) * reachM,
    };
    return this.polygons.near(box);
  }

  /** Fills the heights and the footprints with these polygons. */
  paint(near: readonly number[]): void {
    const { crossings, solidHeightsM, topHeightsM, footprints } = this;
    const { heightsM, solids } = this.polygons.packed;
    for (const cells of [solidHeightsM, topHeightsM, footprints]) cells.fill(0);
    for (const polygon of near) {
      const heightM = heightsM[polygon];
      const isSolid = solids[polygon] === 1;
      const [firstRow, endRow] = this.markCrossings(polygon);
      if (firstRow < endRow && this.isMast(polygon, firstRow)) {
        crossings.fill(0, firstRow * STRIP_COUNT, endRow * STRIP_COUNT);
        continue;
      }
      for (let row = firstRow; row < endRow; row++) {
        for (let cell = row * STRIP_COUNT, end = cell + STRIP_COUNT, inside = 0; cell < end; cell++) {
          inside ^= crossings[cell];
          crossings[cell] = 0;
          if (inside === 0) continue;
          if (heightM > topHeightsM[cell]) topHeightsM[cell] = heightM;
          if (isSolid && heightM > solidHeightsM[cell]) solidHeightsM[cell] = heightM;
          if (isSolid && Number.isNaN(heightM)) footprints[cell] = 1;
        }
      }
    }
  }

  /** Whether a polygon is too thin to count, and touches no other with which it might make a wall. */
  private isMast(polygon: number, row: number): boolean {
    const { coordinates, ringStarts, firstRings } = this.polygons.packed;
    const { rightPerLon, rightPerLat } = this.frame;
    const start = 2 * ringStarts[firstRings[polygon]];
    let [left, right] = [0, 0];
    for (let at = start; at < 2 * ringStarts[firstRings[polygon] + 1]; at += 2) {
      const rightM =
        (coordinates[at] - coordinates[start]) * rightPerLon +
        (coordinates[at + 1] - coordinates[start + 1]) * rightPerLat;
      left = Math.min(left, rightM);
      right = Math.max(right, rightM);
      if (right - left >= THINNEST * this.spacingsM[row]) return false;
    }
    return this.polygons.isAlone(polygon);
  }

  /** Marks the first strip to the right of each edge in each row, and returns the rows that have marks. */
  private markCrossings(polygon: number): [first: number, end: number] {
    const { coordinates, ringStarts, firstRings } = this.polygons.packed;
    const { lon, lat, rowPerLon, rowPerLat, rightPerLon, rightPerLat } = this.frame;
    const rowOf = (at: number): number => (coordinates[at] - lon) * rowPerLon + (coordinates[at + 1] - lat) * rowPerLat;
    const rightOf = (at: number): number =>
      (coordinates[at] - lon) * rightPerLon + (coordinates[at + 1] - lat) * rightPerLat;
    let firstRow = this.rows;
    let endRow = 0;
    for (let ring = firstRings[polygon]; ring < firstRings[polygon + 1]; ring++) {
      const end = 2 * ringStarts[ring + 1];
      for (let a = end - 2, b = 2 * ringStarts[ring]; b < end; a = b, b += 2) {
        const rowA = rowOf(a);
        const rowB = rowOf(b);
        const low = Math.max(0, Math.ceil(Math.min(rowA, rowB)));
        const high = Math.min(this.rows, Math.ceil(Math.max(rowA, rowB)));
        if (low >= high) continue;
        firstRow = Math.min(firstRow, low);
        endRow = Math.max(endRow, high);
        const rightPerRow = (rightOf(b) - rightOf(a)) / (rowB - rowA);
        for (let row = low; row < high; row++) {
          const strip = CENTRE_STRIP + Math.ceil((rightOf(a) + (row - rowA) * rightPerRow) / this.spacingsM[row]);
          if (strip < STRIP_COUNT) this.crossings[row * STRIP_COUNT + Math.max(0, strip)] ^= 1;
        }
      }
    }
    return [firstRow, endRow];
  }
}
