// A few points of the profile that `Terrain.cut` would give, together with proof that it would give one, and with no sea.
// A cut is refused for a point that lies in no file, and for a void of over 1 km. So it is enough that the files' extents
// hold every point, and that no stretch of over 1 km lacks a point that is known to have a height.

import type { Terminal } from '../base/place.js';
import type { Sketch } from '../p452/floor.js';
import { SLACK_KM } from './coast-cells.js';
import { type CoastIndex, SHORE_KM, Side } from './coast-index.js';
import { LONGEST_VOID_KM } from './gaps.js';
import { courseBetween } from './geodesic.js';
import type { Layer } from './layer.js';
import { Cover, IN_DOUBT, LegView } from './leg-view.js';
import { Box, type Sampling } from './mosaic.js';
import { MOST_TRACK_POINTS } from './pages.js';
import { partsOf, Track } from './track.js';

type SketchSettings = { stepM: number; zones: 'auto' | 'inland'; sampling?: Sampling };

/** A shorter profile is cut as fast as it is sketched. */
const FEWEST_PARTS = 200;
const LONGEST_KM = 1000;
/** Room for two runs of 200, and the points between them on the longest track. */
const MOST_POINTS = 560;
const CLOSE_RUN_POINTS = 16;
/** A longer run of inland hardly changes a loss, and one that takes shorter hops than this is not worth following. */
const ENOUGH_INLAND_KM = 45;
const LEAST_HOP_KM = 3;
/** Far more than rounding moves a height by. */
const ERROR_M = 0.001;

/** It leaves the latest cut as it is. */
export class Sketcher {
  private readonly drawn: Sketch = {
    lengthKm: Number.NaN,
    last: 0,
    count: 0,
    points: new Int32Array(MOST_POINTS),
    heightsM: new Float64Array(MOST_POINTS),
    errorM: ERROR_M,
    inlandKm: Number.NaN,
  };
  private readonly track = new Track();
  private readonly views: LegView[];
  private readonly box = new Box();
  /** Surveyed ground at the ends. */
  private firstM: number | undefined = undefined;
  private lastM: number | undefined = undefined;
  /** The first `nearCount` may meet the track, and the first `onLegCount` follow the leg that starts at `legStart`. */
  private readonly near: LegView[] = [];
  private nearCount = 0;
  private readonly onLeg: LegView[] = [];
  private onLegCount = 0;
  private legStart = 0;
  /** The latest point that is known to have a height, and how many points later the next must come. */
  private known = 0;
  private reach = 0;

  constructor(
    layers: readonly Layer[],
    private readonly coast: CoastIndex,
  ) {
    this.views = layers.map((layer) => new LegView(layer));
  }

  /**
   * It has an unbroken run of `runPoints`, at most 200, at each end, and is valid until the next. Undefined where nothing is proved,
   * which says nothing of the cut.
   */
  sketch(from: Terminal, to: Terminal, settings: SketchSettings, runPoints: number): Sketch | undefined {
    if (settings.sampling === 'nearest') return undefined;
    const { drawn, track, box } = this;
    const course = courseBetween(from, to);
    const parts = partsOf(course, settings.stepM);
    if (!(parts >= FEWEST_PARTS && parts < MOST_TRACK_POINTS && course.distanceKm <= LONGEST_KM)) return undefined;
    track.lay(from, to, course, parts | 0);
    drawn.lengthKm = course.distanceKm;
    drawn.last = parts | 0;
    drawn.inlandKm = course.distanceKm;
    if (settings.zones === 'auto' && !this.isOverLand()) return undefined;
    box.enclose(track, 0, track.legCount);
    this.nearCount = 0;
    for (const view of this.views) if (view.layer.mayMeet(box)) this.near[this.nearCount++] = view;
    this.firstM = from.groundM;
    this.lastM = to.groundM;
    this.known = -1;
    this.reach = Math.max(1, Math.floor((LONGEST_VOID_KM * parts) / course.distanceKm)) | 0;
    return this.draw(runPoints, true) ? drawn : undefined;
  }

  /** Draws the latest sketch, which must have been given, again with other runs. */
  redraw(runPoints: number): void {
    this.draw(runPoints, false);
  }

  /** No sea lies within `SHORE_KM` of inland, so far fewer places are asked than for the zones themselves. */
  private isOverLand(): boolean {
    const { drawn, coast, track } = this;
    const { last } = drawn;
    const pointsPerKm = last / drawn.lengthKm;
    let runStart = 0;
    let runEnd = -2;
    let longest = 0;
    for (let point = 0; point <= last; ) {
      const side = coast.sideAt(track.moveTo(point));
      if (side === Side.sea) return false;
      let clearKm = coast.holdsKm;
      if (side === Side.inland) {
        const held = (clearKm * pointsPerKm) | 0;
        if (point - held > runEnd + 1) runStart = Math.max(0, point - held);
        runEnd = Math.min(last, point + held);
        longest = Math.max(longest, runEnd - runStart);
        if (clearKm < LEAST_HOP_KM || longest > ENOUGH_INLAND_KM * pointsPerKm) clearKm += SHORE_KM - SLACK_KM;
      }
      point += 1 + ((clearKm * pointsPerKm) | 0);
    }
    drawn.inlandKm = longest / pointsPerKm;
    return true;
  }

  /** Returns whether both ends have a height and, where it is to be proved, whether the cut is sure to be had. */
  private draw(runPoints: number, isToProve: boolean): boolean {
    const { drawn, track } = this;
    const { last, points, heightsM } = drawn;
    // Horizons are mostly near the ends, so a step is half the way to the nearer end, or in a close sketch a quarter.
    const spread = runPoints < CLOSE_RUN_POINTS ? 1 : 2;
    let count = 0;
    let point = 0;
    for (let leg = 0; leg < track.legCount; leg++) {
      const end = track.legEnd(leg);
      if (!isToProve && point >= end) continue;
      this.follow(leg);
      if (isToProve && !this.proveLeg(end - 1 - this.legStart)) return false;
      while (point < end) {
        const heightM = this.heightAt(point - this.legStart);
        points[count] = point;
        heightsM[count++] = heightM === IN_DOUBT ? Number.NaN : heightM;
        const fromEnd = Math.min(point, last - point);
        point += fromEnd <= runPoints ? 1 : 1 + Math.min(fromEnd - runPoints, fromEnd >> spread);
      }
    }
    drawn.count = count;
    if (Number.isNaN(heightsM[0] + heightsM[count - 1])) return false;
    heightsM[0] = this.firstM ?? heightsM[0];
    heightsM[count - 1] = this.lastM ?? heightsM[count - 1];
    return last - this.known <= this.reach;
  }

  private follow(leg: number): void {
    const { box, near, track } = this;
    box.enclose(track, leg, leg + 1);
    this.legStart = track.legStart(leg);
    this.onLegCount = 0;
    for (let k = 0; k < this.nearCount; k++) {
      if (!near[k].layer.mayMeet(box)) continue;
      near[k].layer.follow(track, leg);
      this.onLeg[this.onLegCount++] = near[k];
    }
  }

  /** Whether each of the leg's points lies in some file, and no void before its `last` can be long. */
  private proveLeg(last: number): boolean {
    const { onLeg, onLegCount, legStart, reach } = this;
    for (let first = 0, end = last; first <= last; ) {
      let cover: number = Cover.partly;
      for (let k = 0; k < onLegCount && cover !== Cover.withHeights; k++)
        cover = Math.max(cover, onLeg[k].coverOf(first, end));
      const isShort = 2 * (end - first) < reach;
      if (cover === Cover.partly || (cover === Cover.onPixels && !isShort)) {
        if (first === end) return false;
        end = this.splitOf(first, end);
        continue;
      }
      const isWhole = cover === Cover.withHeights;
      if (isWhole || Number.isFinite(this.heightAt(end))) {
        if (legStart + (isWhole ? first : end) - this.known > reach) return false;
        this.known = legStart + end;
      }
      first = end + 1;
      end = last;
    }
    return true;
  }

  /** Where to end a stretch that cannot be proved whole: at a file's edge, or else halfway. */
  private splitOf(first: number, end: number): number {
    let steps = 0;
    for (let k = 0; k < this.onLegCount; k++) steps = Math.max(steps, this.onLeg[k].stepsInside(first, end - first));
    return steps < end - first ? first + steps : (first + end) >> 1;
  }

  /** As in a cut, the first layer with data wins. */
  private heightAt(j: number): number {
    let heightM = Number.NaN;
    for (let k = 0; k < this.onLegCount && Number.isNaN(heightM); k++) heightM = this.onLeg[k].heightAt(j);
    return heightM;
  }
}
