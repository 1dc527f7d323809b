// Of the points of a strip, only those with the largest ν bear on the field. They are picked as the corridor is cut,
// so that its millions of points are never held at once.

import type { Points } from './corridor.js';

/** At each point of the path, for one Earth radius: the ν of an altitude z in mm is z·slope + offset. */
export interface NuBounds {
  slopes: Float64Array;
  offsets: Float64Array;
}

/** For ae, then aβ. */
export type Pair<Value> = readonly [Value, Value];

/** Keeps a point whose ν equals a floor but for rounding. */
const ROUNDING = 1e-9;
const FIRST_LENGTH = 16;
const NO_POINTS = new Int32Array(0);
let scratch = new Float64Array(0);

const leastNu = ({ slopes, offsets }: NuBounds, point: number, altitudeMm: number): number =>
  altitudeMm * slopes[point] + offsets[point] - ROUNDING;

/** The value that would stand at `rank` if the first `count` were sorted upwards: Hoare's selection. It reorders them. */
function select(values: Float64Array, count: number, rank: number): number {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** The points of one strip that may be among the `wanted` highest, with either Earth radius. */
export class Shortlist {
  /** With ae and with aβ, a point whose ν is lower is known not to count. */
  medianFloor = Number.NEGATIVE_INFINITY;
  betaFloor = Number.NEGATIVE_INFINITY;
  private points = NO_POINTS;
  private altitudesMm = NO_POINTS;
  private count = 0;

  constructor(
    private readonly bounds: Pair<NuBounds>,
    private readonly wanted: number,
    /** What lies under this list's highest point is hidden in that one. */
    private readonly hidden?: Shortlist,
  ) {}

  add(point: number, altitudeMm: number): void {
    if (this.count === this.points.length) this.makeRoom();
    this.points[this.count] = point;
    this.altitudesMm[this.count++] = altitudeMm;
    if (this.wanted === 1) this.hideUnder(point, altitudeMm);
  }

  /** Tells that something opaque is at least this high at a point. */
  hideUnder(point: number, altitudeMm: number): void {
    const medianNu = leastNu(this.bounds[0], point, altitudeMm);
    const betaNu = leastNu(this.bounds[1], point, altitudeMm);
    for (let list: Shortlist | undefined = this; list !== undefined; list = list.hidden) {
      if (medianNu > list.medianFloor) list.medianFloor = medianNu;
      if (betaNu > list.betaFloor) list.betaFloor = betaNu;
    }
  }

  finish(): Points {
    this.thin();
    return { points: this.points.slice(0, this.count), altitudesMm: this.altitudesMm.slice(0, this.count) };
  }

  private makeRoom(): void {
    this.thin();
    if (2 * this.count < this.points.length) return;
    const { points, altitudesMm } = this;
    this.points = new Int32Array(Math.max(FIRST_LENGTH, Math.min(2 * this.wanted, 1024), 2 * points.length));
    this.altitudesMm = new Int32Array(this.points.length);
    this.points.set(points);
    this.altitudesMm.set(altitudesMm);
  }

  /** The least ν that the `wanted` highest points surely reach. */
  private floorWith(bounds: NuBounds): number {
    const { points, altitudesMm, count, wanted } = this;
    if (scratch.length < count) scratch = new Float64Array(2 * count);
    for (let i = 0; i < count; i++) scratch[i] = leastNu(bounds, points[i], altitudesMm[i]);
    return select(scratch, count, count - wanted);
  }

  private thin(): void {
    this.dropUnderFloors();
    if (this.wanted === 1 || this.count <= this.wanted) return;
    this.medianFloor = Math.max(this.medianFloor, this.floorWith(this.bounds[0]));
    this.betaFloor = Math.max(this.betaFloor, this.floorWith(this.bounds[1]));
    this.dropUnderFloors();
  }

  private dropUnderFloors(): void {
    const { points, altitudesMm, count, medianFloor, betaFloor } = this;
    const { slopes, offsets: medianOffsets } = this.bounds[0];
    const betaOffsets = this.bounds[1].offsets;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const point = points[i];
      const scaled = altitudesMm[i] * slopes[point];
      if (scaled + medianOffsets[point] >= medianFloor || scaled + betaOffsets[point] >= betaFloor) {
        points[kept] = point;
        altitudesMm[kept++] = altitudesMm[i];
      }
    }
    this.count = kept;
  }
}
