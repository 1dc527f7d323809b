// The Fresnel-Kirchhoff sum across the corridor: the figures screen and opaque, for one Earth radius.

import {
  type Corridor,
  foliagePointsThatCount,
  offsetOf,
  type Points,
  type Sight,
  STRIP_COUNT,
  STRIP_WIDTH,
  type Strip,
} from './corridor.js';
import { Field } from './fresnel.js';
import { sortDownwards } from './sort.js';

/** One strip as the wave meets it. */
export interface Silhouette {
  /** The largest ν of the ground. */
  groundNu: number;
  /** ν0 */
  solidNu: number;
  /** ν1 ≥ ν2 ≥ …, as far as they count. */
  foliageNus: Float64Array;
}

function highestNu({ points, altitudesMm }: Points, sight: Sight): number {
  let highest = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < points.length; i++) highest = Math.max(highest, sight.nu(points[i], altitudesMm[i] / 1000));
  return highest;
}

/** `nus` is where the foliage's are put. */
export function silhouetteOf(
  { ground, solid, foliage }: Strip,
  sight: Sight,
  mostPoints: number,
  nus = new Float64Array(foliage.points.length),
): Silhouette {
  const groundNu = highestNu(ground, sight);
  const solidNu = Math.max(groundNu, highestNu(solid, sight));
  const { points, altitudesMm } = foliage;
  let count = 0;
  for (let i = 0; i < points.length; i++) {
    nus[count] = sight.nu(points[i], altitudesMm[i] / 1000);
    count += +(nus[count] > solidNu);
  }
  sortDownwards(nus, count);
  return { groundNu, solidNu, foliageNus: nus.subarray(0, Math.min(count, mostPoints)) };
}

/**
 * V. With a = 10^(−γΔ/20), summing by parts turns Q(ν1) + Σ aᵏ·[Q(νk+1) − Q(νk)] into Σ aᵏ⁻¹·(1 − a)·Q(νk) + aᵐ·Q(ν0).
 */
function stripField({ solidNu, foliageNus }: Silhouette, pointLossDb: number): Field {
  const a = 10 ** (-pointLossDb / 20);
  const field = new Field();
  let left = 1;
  for (let k = 0; k < foliageNus.length; k++) {
    field.addBeyond(foliageNus[k], left * (1 - a));
    left *= a;
  }
  return field.addBeyond(solidNu, left);
}

/** W, for each strip. */
let weights: Field[] | undefined;

function weightOf(strip: number): Field {
  const left = strip === 0 ? Number.NEGATIVE_INFINITY : offsetOf(strip) - STRIP_WIDTH / 2;
  const right = strip === STRIP_COUNT - 1 ? Number.POSITIVE_INFINITY : offsetOf(strip) + STRIP_WIDTH / 2;
  return new Field().addBeyond(left, 1).addBeyond(right, -1);
}

/** A = −20 log |Σ W·V|, given each strip's V. */
function sumOverStrips(fields: readonly Field[]): number {
  weights ??= Array.from({ length: STRIP_COUNT }, (_, strip) => weightOf(strip));
  const sum = new Field();
  for (let strip = 0; strip < STRIP_COUNT; strip++) sum.addProduct(weights[strip], fields[strip]);
  return sum.lossDb;
}

/** A, where each point of foliage takes `pointLossDb` = γΔ from a ray. */
export function attenuationDb(silhouettes: Iterable<Silhouette>, pointLossDb: number): number {
  return sumOverStrips(Array.from(silhouettes, (each) => stripField(each, pointLossDb)));
}

export function lossesAcross(
  corridor: Corridor,
  sight: Sight,
  foliageDbPerM: number,
): { screenDb: number; opaqueDb: number } {
  const mostPoints = foliagePointsThatCount(corridor, foliageDbPerM);
  const pointLossDb = (foliageDbPerM * corridor.lengthM) / corridor.parts;
  const nus = new Float64Array(Math.max(...corridor.strips.map(({ foliage }) => foliage.points.length)));
  const bare: Field[] = [];
  const opaque: Field[] = [];
  // One at a time, since they share `nus`.
  function* silhouettes(): Iterable<Silhouette> {
    for (const strip of corridor.strips) {
      const silhouette = silhouetteOf(strip, sight, mostPoints, nus);
      const { groundNu, solidNu, foliageNus } = silhouette;
      bare.push(new Field().addBeyond(groundNu, 1));
      opaque.push(new Field().addBeyond(foliageNus.length > 0 ? foliageNus[0] : solidNu, 1));
      yield silhouette;
    }
  }
  const screenDb = attenuationDb(silhouettes(), pointLossDb);
  const groundDb = sumOverStrips(bare);
  return { screenDb: screenDb - groundDb, opaqueDb: sumOverStrips(opaque) - groundDb };
}
