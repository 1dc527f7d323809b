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
  private points: Int32Array = new Int32Array(FIRST_LENGTH);
  private altitudesMm: Int32Array = new Int32Array(FIRST_LENGTH);
  private count = 0;
  private wanted = 1;

  /**
   * `floors` has at `at`, with ae and then with aβ, the ν under which a point is known not to count. What lies under
   * this list's highest point is also hidden in the lists whose floors follow, up to `hiddenEnd`.
   */
  constructor(
    private bounds: Pair<NuBounds>,
    private readonly floors: Float64Array,
    private readonly at: number,
    private readonly hiddenEnd: number,
  ) {}

  /** Takes up another corridor, and keeps its room. */
  restart(bounds: Pair<NuBounds>, wanted: number): void {
    this.bounds = bounds;
    this.wanted = wanted;
    this.count = 0;
    this.floors[this.at] = this.floors[this.at + 1] = Number.NEGATIVE_INFINITY;
  }

  /** Keeps the point if it may count. */
  offer(point: number, altitudeMm: number): void {
    const { bounds, floors, at } = this;
    const scaled = altitudeMm * bounds[0].slopes[point];
    if (scaled + bounds[0].offsets[point] < floors[at] && scaled + bounds[1].offsets[point] < floors[at + 1]) return;
    if (this.count === this.points.length) this.makeRoom();
    this.points[this.count] = point;
    this.altitudesMm[this.count++] = altitudeMm;
    if (this.wanted === 1) this.hideUnder(point, altitudeMm);
  }

  /** Tells that something opaque is at least this high at a point. */
  hideUnder(point: number, altitudeMm: number): void {
    const { floors } = this;
    const medianNu = leastNu(this.bounds[0], point, altitudeMm);
    const betaNu = leastNu(this.bounds[1], point, altitudeMm);
    for (let at = this.at; at < this.hiddenEnd; at += 2) {
      if (medianNu > floors[at]) floors[at] = medianNu;
      if (betaNu > floors[at + 1]) floors[at + 1] = betaNu;
    }
  }

  /** Drops all that cannot count, and returns how many points are left. */
  thin(): number {
    const { floors, at } = this;
    this.dropUnderFloors();
    if (this.wanted === 1 || this.count <= this.wanted) return this.count;
    for (let k = 0; k < 2; k++) floors[at + k] = Math.max(floors[at + k], this.floorWith(this.bounds[k]));
    this.dropUnderFloors();
    return this.count;
  }

  /** Copies the points to `room`, where they take two numbers each from `at` on. */
  copyTo(room: Int32Array, at: number): Points {
    const { count } = this;
    for (let i = 0; i < count; i++) {
      room[at + i] = this.points[i];
      room[at + count + i] = this.altitudesMm[i];
    }
    return { points: room.subarray(at, at + count), altitudesMm: room.subarray(at + count, at + 2 * count) };
  }

  private makeRoom(): void {
    const { points, altitudesMm } = this;
    if (points.length >= Math.min(3 * this.wanted, 4096) && 2 * this.thin() < points.length) return;
    this.points = new Int32Array(Math.max(Math.min(3 * this.wanted, 4096), 2 * points.length));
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

  private dropUnderFloors(): void {
    const { points, altitudesMm, count } = this;
    const medianFloor = this.floors[this.at];
    const betaFloor = this.floors[this.at + 1];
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
