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

export function silhouetteOf({ ground, solid, foliage }: Strip, sight: Sight, mostPoints: number): Silhouette {
  const groundNu = highestNu(ground, sight);
  const solidNu = Math.max(groundNu, highestNu(solid, sight));
  const nus = new Float64Array(foliage.points.length);
  let count = 0;
  for (let i = 0; i < nus.length; i++) {
    nus[count] = sight.nu(foliage.points[i], foliage.altitudesMm[i] / 1000);
    if (nus[count] > solidNu) count++;
  }
  return { groundNu, solidNu, foliageNus: nus.subarray(0, count).sort().reverse().subarray(0, mostPoints) };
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

/** A = −20 log |Σ W·V|, given each strip's V. */
function sumOverStrips(fields: readonly Field[]): number {
  const sum = new Field();
  for (const [strip, field] of fields.entries()) {
    const left = strip === 0 ? Number.NEGATIVE_INFINITY : offsetOf(strip) - STRIP_WIDTH / 2;
    const right = strip === STRIP_COUNT - 1 ? Number.POSITIVE_INFINITY : offsetOf(strip) + STRIP_WIDTH / 2;
    sum.addProduct(new Field().addBeyond(left, 1).addBeyond(right, -1), field);
  }
  return sum.lossDb;
}

/** A, where each point of foliage takes `pointLossDb` = γΔ from a ray. */
export function attenuationDb(silhouettes: readonly Silhouette[], pointLossDb: number): number {
  return sumOverStrips(silhouettes.map((each) => stripField(each, pointLossDb)));
}

export function lossesAcross(
  corridor: Corridor,
  sight: Sight,
  foliageDbPerM: number,
): { screenDb: number; opaqueDb: number } {
  const mostPoints = foliagePointsThatCount(corridor, foliageDbPerM);
  const silhouettes = corridor.strips.map((strip) => silhouetteOf(strip, sight, mostPoints));
  const edgesDb = (nuOf: (silhouette: Silhouette) => number): number =>
    sumOverStrips(silhouettes.map((each) => new Field().addBeyond(nuOf(each), 1)));
  const groundDb = edgesDb(({ groundNu }) => groundNu);
  return {
    screenDb: attenuationDb(silhouettes, (foliageDbPerM * corridor.lengthM) / corridor.parts) - groundDb,
    opaqueDb: edgesDb(({ solidNu, foliageNus }) => foliageNus[0] ?? solidNu) - groundDb,
  };
}
