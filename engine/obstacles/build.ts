// From cross-sections to a corridor. It knows nothing of where the heights come from.

import { isNearTerminal } from '../p452/profile.js';
import {
  CENTRE_STRIP,
  type Corridor,
  FIRST_ZONE,
  foliagePointsThatCount,
  fresnelScaleM,
  type Layout,
  offsetOf,
  type Scope,
  type Sight,
  type Sketch,
  STRIP_COUNT,
  sightsOf,
} from './corridor.js';
import { type NuBounds, type Pair, Shortlist } from './shortlist.js';

/** The 129 strips at one point of the path. */
export interface Section {
  /** NaN where a side strip has no ground. */
  groundM: ArrayLike<number>;
  /** Of solid above the ground. */
  solidRisesM: ArrayLike<number>;
  /** Of top, which is no lower. */
  topRisesM: ArrayLike<number>;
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

/** Whether a point whose ν is `scaled` plus each radius's offset may count in a list. */
const reaches = (list: Shortlist, scaled: number, medianOffset: number, betaOffset: number): boolean =>
  scaled + medianOffset >= list.medianFloor || scaled + betaOffset >= list.betaFloor;

function boundsOf(layout: Layout, sights: Pair<Sight>): Pair<NuBounds> {
  const slopes = new Float64Array(layout.parts);
  for (let point = 1; point < layout.parts; point++) slopes[point] = 0.001 / fresnelScaleM(layout, point);
  const [median, beta] = sights.map((sight) => ({
    slopes,
    offsets: slopes.map((slope, point) => -1000 * sight.altitudeM(point) * slope),
  }));
  return [median, beta];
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

export function buildCorridor(
  layout: Layout,
  scope: Scope,
  scene: Scene,
  isSketched: boolean,
): Omit<Corridor, 'zones' | 'surfaceShare'> {
  const { parts, lengthM } = layout;
  const centreMm = new Int32Array(parts + 1).map((_, point) => toMm(scene.groundM[point]));
  const centre = { groundMm: centreMm, solidMm: centreMm.slice(), topMm: centreMm.slice() };
  const bounds = boundsOf(layout, sightsOf({ ...layout, scope, centre }));
  const wanted = foliagePointsThatCount(layout, scope.leastFoliageDbPerM);
  const foliages = Array.from({ length: STRIP_COUNT }, () => new Shortlist(bounds, wanted));
  const solids = foliages.map((foliage) => new Shortlist(bounds, 1, foliage));
  const grounds = solids.map((solid) => new Shortlist(bounds, 1, solid));
  const sketcher = isSketched ? new Sketcher(parts, bounds[0]) : undefined;

  for (let look = 1; scene.groundAt !== undefined && parts > 4 * FIRST_LOOKS && look < FIRST_LOOKS; look++) {
    const point = Math.round((look * parts) / FIRST_LOOKS);
    const groundM = scene.groundAt(point);
    for (let strip = 0; strip < STRIP_COUNT; strip++) {
      // A millimetre less, in case the height rounds the other way when it is read again.
      if (strip !== CENTRE_STRIP && !Number.isNaN(groundM[strip]))
        grounds[strip].hideUnder(point, toMm(groundM[strip]) - 1);
    }
  }

  const addSection = (point: number, { groundM, solidRisesM, topRisesM }: Section): void => {
    const slope = bounds[0].slopes[point];
    const medianOffset = bounds[0].offsets[point];
    const betaOffset = bounds[1].offsets[point];
    const isBare = isNearTerminal((point * (lengthM / parts)) / 1000, lengthM / 1000);
    for (let strip = 0; strip < STRIP_COUNT; strip++) {
      const baseM = strip === CENTRE_STRIP ? scene.groundM[point] : groundM[strip];
      const hasGround = !Number.isNaN(baseM);
      const topMm = hasGround ? toMm(isBare ? baseM : baseM + topRisesM[strip]) : centreMm[point];
      // The ground's floors are the lowest, so a top that is under them settles the point.
      const isSeen = reaches(grounds[strip], topMm * slope, medianOffset, betaOffset);
      if (!isSeen && sketcher === undefined && strip !== CENTRE_STRIP) continue;
      const groundMm = hasGround ? toMm(baseM) : topMm;
      if (reaches(grounds[strip], groundMm * slope, medianOffset, betaOffset)) grounds[strip].add(point, groundMm);
      if (topMm === groundMm) continue;
      const solidMm = toMm(baseM + solidRisesM[strip]);
      if (solidMm > groundMm && reaches(solids[strip], solidMm * slope, medianOffset, betaOffset))
        solids[strip].add(point, solidMm);
      if (topMm > solidMm && reaches(foliages[strip], topMm * slope, medianOffset, betaOffset))
        foliages[strip].add(point, topMm);
      sketcher?.add(point, strip, topMm, topMm > solidMm ? topMm - groundMm : groundMm - topMm);
      if (strip === CENTRE_STRIP) {
        centre.solidMm[point] = solidMm;
        centre.topMm[point] = topMm;
      }
    }
  };
  for (let point = 1; point < parts; point++) addSection(point, scene.sectionAt(point));

  const strips = grounds.map((ground, strip) => ({
    ground: ground.finish(),
    solid: solids[strip].finish(),
    foliage: foliages[strip].finish(),
  }));
  return { ...layout, scope, centre, strips, sketch: sketcher?.sketch ?? null };
}
