// From cross-sections to a corridor. It knows nothing of where the heights come from.

import { isNearTerminal } from '../p452/profile.js';
import {
  CENTRE_STRIP,
  type CentreLine,
  type Corridor,
  FIRST_ZONE,
  foliagePointsThatCount,
  fresnelScalesM,
  type Layout,
  offsetOf,
  type Scope,
  type Sight,
  type Sketch,
  STRIP_COUNT,
  type Strip,
  sightsOf,
} from './corridor.js';
import { type NuBounds, type Pair, Shortlist } from './shortlist.js';

/** The 129 strips at one point of the path. */
export interface Section {
  /** NaN where a side strip has no ground. */
  groundM: Float64Array;
  /** Of solid above the ground. */
  solidRisesM: Float64Array;
  /** Of top, which is no lower. */
  topRisesM: Float64Array;
}

export interface Scene {
  /** Of strip 0, at every point. It takes the place of each section's. */
  groundM: ArrayLike<number>;
  /** Called for each interior point in order. What it returns need hold only until the next call. */
  sectionAt(point: number): Section;
  /** A section's ground alone. A few are asked for first, so that most points are known not to count as they come. */
  groundAt?(point: number): ArrayLike<number>;
}

const MOST_PLAN_COLUMNS = 1200;
const FIRST_LOOKS = 24;

/** Rounds to whole millimetres. The offset keeps the value positive, where `| 0` rounds down. */
const toMm = (metres: number): number => ((metres * 1000 + 1_000_000.5) | 0) - 1_000_000;

function inMm(heightsM: ArrayLike<number>, count: number): Int32Array {
  const heightsMm = new Int32Array(count);
  for (let point = 0; point < count; point++) heightsMm[point] = toMm(heightsM[point]);
  return heightsMm;
}

function boundsOf(scalesM: Float64Array, sight: Sight): NuBounds {
  const parts = scalesM.length - 1;
  const slopes = new Float64Array(parts);
  const offsets = new Float64Array(parts);
  for (let point = 1; point < parts; point++) {
    slopes[point] = 0.001 / scalesM[point];
    offsets[point] = -1000 * sight.altitudeM(point) * slopes[point];
  }
  return { slopes, offsets };
}

class Sketcher {
  readonly sketch: Sketch;
  private readonly nearestDistances: Float64Array;

  constructor(
    parts: number,
    private readonly median: NuBounds,
  ) {
    const pointsPerColumn = Math.ceil((parts + 1) / MOST_PLAN_COLUMNS);
    const cells = Math.ceil((parts + 1) / pointsPerColumn) * STRIP_COUNT;
    this.sketch = {
      pointsPerColumn,
      planRisesMm: new Int32Array(cells),
      planCentiNu: new Int32Array(cells),
      nearestRisesMm: new Int32Array(parts + 1),
      nearestStrips: new Int32Array(parts + 1),
      nearestAltitudesMm: new Int32Array(parts + 1),
    };
    this.nearestDistances = new Float64Array(parts + 1).fill(FIRST_ZONE);
  }

  add(point: number, strip: number, topMm: number, signedRiseMm: number): void {
    const { sketch, median } = this;
    const nu = topMm * median.slopes[point] + median.offsets[point];
    const cell = Math.floor(point / sketch.pointsPerColumn) * STRIP_COUNT + strip;
    if (sketch.planRisesMm[cell] === 0 || 100 * nu > sketch.planCentiNu[cell]) {
      sketch.planRisesMm[cell] = signedRiseMm;
      sketch.planCentiNu[cell] = Math.round(100 * nu);
    }
    const distance = nu > -FIRST_ZONE ? Math.hypot(offsetOf(strip), Math.min(nu, 0)) : FIRST_ZONE;
    if (distance >= this.nearestDistances[point]) return;
    this.nearestDistances[point] = distance;
    sketch.nearestRisesMm[point] = signedRiseMm;
    sketch.nearestStrips[point] = strip;
    sketch.nearestAltitudesMm[point] = topMm;
  }
}

/** A strip's lists are those of ground, solid and foliage, and each has two floors. A thread uses them for every corridor. */
const floors = new Float64Array(6 * STRIP_COUNT);
const lists: Shortlist[] = [];
const picked = new Int32Array(STRIP_COUNT + 1);

/**
 * Puts in `picked` the strips of a section that may count, or have no ground, and returns their number. Nearly all the
 * time of a corridor would go here, so it has no branch that depends on a height.
 */
function pickStrips({ groundM, solidRisesM, topRisesM }: Section, bounds: Pair<NuBounds>, point: number): number {
  const slope = 1000 * bounds[0].slopes[point];
  // A millimetre more, since the heights are not yet rounded.
  const median = bounds[0].offsets[point] + slope / 1000;
  const beta = bounds[1].offsets[point] + slope / 1000;
  let count = 0;
  for (let strip = 0, at = 0; strip < STRIP_COUNT; strip++, at += 6) {
    const ground = groundM[strip] * slope;
    const solid = ground + solidRisesM[strip] * slope;
    const top = ground + topRisesM[strip] * slope;
    const isHidden =
      +(ground + median < floors[at]) &
      +(ground + beta < floors[at + 1]) &
      +(solid + median < floors[at + 2]) &
      +(solid + beta < floors[at + 3]) &
      +(top + median < floors[at + 4]) &
      +(top + beta < floors[at + 5]);
    picked[count] = strip;
    count += 1 - (isHidden | +(strip === CENTRE_STRIP));
  }
  return count;
}

class Builder {
  constructor(
    private readonly centre: CentreLine,
    private readonly bounds: Pair<NuBounds>,
    private readonly sketcher: Sketcher | undefined,
    foliagePoints: number,
  ) {
    for (let k = 0; k < 3 * STRIP_COUNT; k++) {
      lists[k] ??= new Shortlist(bounds, floors, 2 * k, 6 * (Math.floor(k / 3) + 1));
      lists[k].restart(bounds, k % 3 === 2 ? foliagePoints : 1);
    }
  }

  /** A first look at a section's ground. */
  hideUnder(point: number, groundM: ArrayLike<number>): void {
    for (let strip = 0; strip < STRIP_COUNT; strip++) {
      // A millimetre less, in case the height rounds the other way when it is read again.
      if (strip !== CENTRE_STRIP && !Number.isNaN(groundM[strip]))
        lists[3 * strip].hideUnder(point, toMm(groundM[strip]) - 1);
    }
  }

  addSection(point: number, section: Section, centreM: number, isBare: boolean): void {
    const { centre, sketcher } = this;
    const { groundM, solidRisesM, topRisesM } = section;
    let count = 0;
    if (sketcher === undefined) {
      count = pickStrips(section, this.bounds, point);
      picked[count++] = CENTRE_STRIP;
    } else for (; count < STRIP_COUNT; count++) picked[count] = count;
    for (let i = 0; i < count; i++) {
      const strip = picked[i];
      const hasGround = strip === CENTRE_STRIP || !Number.isNaN(groundM[strip]);
      const baseM = strip === CENTRE_STRIP || !hasGround ? centreM : groundM[strip];
      const groundMm = toMm(baseM);
      lists[3 * strip].offer(point, groundMm);
      if (isBare || !hasGround) continue;
      const topMm = toMm(baseM + topRisesM[strip]);
      if (topMm === groundMm) continue;
      const solidMm = toMm(baseM + solidRisesM[strip]);
      if (solidMm > groundMm) lists[3 * strip + 1].offer(point, solidMm);
      if (topMm > solidMm) lists[3 * strip + 2].offer(point, topMm);
      sketcher?.add(point, strip, topMm, topMm > solidMm ? topMm - groundMm : groundMm - topMm);
      if (strip === CENTRE_STRIP) {
        centre.solidMm[point] = solidMm;
        centre.topMm[point] = topMm;
      }
    }
  }

  finish(): Strip[] {
    const room = new Int32Array(2 * lists.reduce((sum, list) => sum + list.thin(), 0));
    let at = 0;
    return Array.from({ length: STRIP_COUNT }, (_, strip) => {
      const [ground, solid, foliage] = lists.slice(3 * strip, 3 * strip + 3).map((list) => {
        const kept = list.copyTo(room, at);
        at += 2 * kept.points.length;
        return kept;
      });
      return { ground, solid, foliage };
    });
  }
}

function addSections(builder: Builder, scene: Scene, parts: number, lengthM: number): void {
  for (let point = 1; point < parts; point++) {
    const isBare = isNearTerminal((point * (lengthM / parts)) / 1000, lengthM / 1000);
    builder.addSection(point, scene.sectionAt(point), scene.groundM[point], isBare);
  }
}

export function buildCorridor(
  layout: Layout,
  scope: Scope,
  scene: Scene,
  isSketched: boolean,
): Omit<Corridor, 'zones' | 'surfaceShare'> {
  const { frequencyMhz, parts, lengthM } = layout;
  const centreMm = inMm(scene.groundM, parts + 1);
  const centre = { groundMm: centreMm, solidMm: centreMm.slice(), topMm: centreMm.slice() };
  const scalesM = fresnelScalesM(frequencyMhz, lengthM, parts);
  const [median, beta] = sightsOf({ ...layout, scope, centre }).map((sight) => boundsOf(scalesM, sight));
  const sketcher = isSketched ? new Sketcher(parts, median) : undefined;
  const builder = new Builder(
    centre,
    [median, beta],
    sketcher,
    foliagePointsThatCount(layout, scope.leastFoliageDbPerM),
  );
  for (let look = 1; scene.groundAt !== undefined && parts > 4 * FIRST_LOOKS && look < FIRST_LOOKS; look++) {
    const point = Math.round((look * parts) / FIRST_LOOKS);
    builder.hideUnder(point, scene.groundAt(point));
  }
  addSections(builder, scene, parts, lengthM);
  return { ...layout, scope, centre, strips: builder.finish(), sketch: sketcher?.sketch ?? null };
}
