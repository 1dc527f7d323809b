import type { Place } from '../base/place.js';
import { courseBetween, placeAt } from './geodesic.js';
import { SIDE_M } from './layer.js';
import type { Mosaic } from './mosaic.js';
import { MOST_SECTION_POINTS } from './pages.js';
import { Track } from './track.js';

/** The ground and the surface on both sides of a path, read in cross-sections. It leaves the latest cut as it is. */
export class Corridor {
  /** The centre line. */
  readonly track = new Track();
  /** The bilinear heights of the latest `section`, from left to right; NaN where the files have none. */
  readonly groundM: Float64Array;
  /** All NaN where no surface was given. */
  readonly surfaceM: Float64Array;
  /** The same legs, `SIDE_M` to the right. */
  private readonly side = new Track();

  constructor(
    private readonly ground: Mosaic,
    private readonly surface: Mosaic | undefined,
  ) {
    this.groundM = ground.sectionValues;
    this.surfaceM = surface?.sectionValues ?? new Float64Array(MOST_SECTION_POINTS).fill(Number.NaN);
  }

  /** Takes up a path, cut into `parts` equal parts. No section may reach further than `reachM` to either side. */
  lay(from: Place, to: Place, parts: number, reachM: number): void {
    const { track, side } = this;
    const course = courseBetween(from, to);
    track.lay(from, to, course, parts);
    side.lay(from, to, course, parts);
    for (let knot = 0; knot <= 2 * track.legCount; knot++) {
      const place = { lonDeg: track.knotLonDeg[knot], latDeg: track.knotLatDeg[knot] };
      const aheadDeg =
        knot <= track.legCount ? courseBetween(place, to).azimuthDeg : courseBetween(place, from).azimuthDeg + 180;
      const right = placeAt(place, aheadDeg + 90, SIDE_M / 1000);
      side.knotLonDeg[knot] = right.lonDeg;
      side.knotLatDeg[knot] = right.latDeg;
    }
    this.ground.takeCorridor(track, reachM);
    this.surface?.takeCorridor(track, reachM);
  }

  /**
   * Reads `count` heights across point `point` of the track. Height k lies (k − (count − 1)/2)·`spacingM` to the right.
   * Going through the points in order is fastest.
   */
  section(point: number, spacingM: number, count: number): void {
    if (count > MOST_SECTION_POINTS) throw new RangeError(`a section has at most ${MOST_SECTION_POINTS} points`);
    this.ground.fillSection(this.track, this.side, point, spacingM, count);
    this.surface?.fillSection(this.track, this.side, point, spacingM, count);
  }

  /** The surface files that gave heights since `lay`. */
  surfaceFiles(): string[] {
    return this.surface?.usedFiles() ?? [];
  }
}
