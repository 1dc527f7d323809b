// What one file surely gives to the points of a leg, counted from the leg's first, however the sampler rounds.

import type { Layer } from './layer.js';
import { VoidBoxes } from './void-boxes.js';

/** Far more than rounding moves a position by. */
const ROUNDING_CELLS = 1e-6;
/** In a projected grid a leg and the track's own places differ by up to 1 cm. */
const PROJECTION_M = 0.05;
/** Looking for voids in a wider box would decode terrain that lies far from the path. */
const WIDEST_CELLS = 160;

/** The height of a point that rounding could give to another file or to a void, or that lies in a seam between files. */
export const IN_DOUBT = Number.POSITIVE_INFINITY;

export const Cover = { partly: 0, onPixels: 1, withHeights: 2 } as const;
type Cover = (typeof Cover)[keyof typeof Cover];

/** The column (`axis` 0) or the row (3) of point j. */
const along = (leg: Float64Array, axis: number, j: number): number =>
  leg[axis] + j * (leg[axis + 1] + j * leg[axis + 2]);

/** Answers for the leg that its layer follows. */
export class LegView {
  private readonly leg: Float64Array;
  private readonly lastColumn: number;
  private readonly lastRow: number;
  private readonly slackCells: number;
  private readonly voids: VoidBoxes;

  constructor(readonly layer: Layer) {
    const { width, height, crs, spacingM } = layer.raster;
    this.leg = layer.leg;
    this.lastColumn = (width - 1) | 0;
    this.lastRow = (height - 1) | 0;
    this.slackCells = crs.proj4 === null ? ROUNDING_CELLS : PROJECTION_M / spacingM;
    this.voids = new VoidBoxes(layer);
  }

  /** What holds for all the points from `first` to `last`. */
  coverOf(first: number, last: number): Cover {
    const { leg, lastColumn, lastRow, slackCells } = this;
    // A parabola strays from its chord by this times its second coefficient.
    const bend = 0.25 * (last - first) * (last - first);
    const x = along(leg, 0, first);
    const halfX = (along(leg, 0, last) - x) / 2;
    const reachX = Math.abs(halfX) + Math.abs(leg[2]) * bend + slackCells;
    const y = along(leg, 3, first);
    const halfY = (along(leg, 3, last) - y) / 2;
    const reachY = Math.abs(halfY) + Math.abs(leg[5]) * bend + slackCells;
    const left = x + halfX - reachX;
    const right = x + halfX + reachX;
    const top = y + halfY - reachY;
    const bottom = y + halfY + reachY;
    if (left > 0 && right < lastColumn && top > 0 && bottom < lastRow) {
      if (2 * reachX > WIDEST_CELLS && 2 * reachY > WIDEST_CELLS) return Cover.onPixels;
      return this.voids.mayMeet(left | 0, top | 0, right | 0, bottom | 0) ? Cover.onPixels : Cover.withHeights;
    }
    return left > -0.5 && right < lastColumn + 0.5 && top > -0.5 && bottom < lastRow + 0.5
      ? Cover.onPixels
      : Cover.partly;
  }

  /** A guess at how many points after j, up to `most`, stay among the file's samples. */
  stepsInside(j: number, most: number): number {
    const { leg, lastColumn, lastRow } = this;
    const x = along(leg, 0, j);
    const y = along(leg, 3, j);
    if (!(x > 0 && x < lastColumn && y > 0 && y < lastRow)) return 0;
    const across = ((leg[1] > 0 ? lastColumn - x : x) - 0.1) / (Math.abs(leg[1]) + 1e-9);
    const down = ((leg[4] > 0 ? lastRow - y : y) - 0.1) / (Math.abs(leg[4]) + 1e-9);
    return Math.max(0, Math.min(across, down, most)) | 0;
  }

  /** NaN where the file surely has none. */
  heightAt(j: number): number {
    const { leg, lastColumn, lastRow } = this;
    const x = along(leg, 0, j);
    const y = along(leg, 3, j);
    const edge = 2 * ROUNDING_CELLS;
    if (!(x > edge && x < lastColumn - edge && y > edge && y < lastRow - edge)) {
      const isFar = x < -1 - edge || x > lastColumn + 1 + edge || y < -1 - edge || y > lastRow + 1 + edge;
      return isFar ? Number.NaN : IN_DOUBT;
    }
    const heightM = this.layer.heightAt(x, y);
    const inCell = 0.5 - ROUNDING_CELLS;
    const isInCell = Math.abs(x - (x | 0) - 0.5) < inCell && Math.abs(y - (y | 0) - 0.5) < inCell;
    return isInCell || this.areCellsAlike(j) ? heightM : IN_DOUBT;
  }

  /** Whether the cells that meet at a point are all void, or none is. */
  private areCellsAlike(j: number): boolean {
    let voids = 0;
    for (let k = 0; k < 4; k++) {
      const x = along(this.leg, 0, j) + (k & 1 ? ROUNDING_CELLS : -ROUNDING_CELLS);
      const y = along(this.leg, 3, j) + (k & 2 ? ROUNDING_CELLS : -ROUNDING_CELLS);
      if (Number.isNaN(this.layer.heightAt(x, y))) voids++;
    }
    return voids === 0 || voids === 4;
  }
}
