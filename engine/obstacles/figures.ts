// The three figures of a corridor, and the claim.

import { fastModel } from '../base/fast-model.js';
import type { Conditions } from '../p452/inputs.js';
import { centreLatitudeDeg } from '../p452/latitude.js';
import type { Losses } from '../p452/model.js';
import { Profile } from '../p452/profile.js';
import { coastDistanceKm } from '../terrain/zones.js';
import { lossesAcross } from './across.js';
import { DEFAULT_ASSUMPTIONS, type ObstacleAssumptions } from './assumptions.js';
import { type Corridor, sightsOf } from './corridor.js';

/** Each is a loss beyond that over bare ground. */
export interface ObstacleFigures {
  /** By P.452-18 on the centre line, which takes all for a wall of endless width. */
  profileDb: number;
  /** Across the corridor, with foliage taken for solid. */
  opaqueDb: number;
  /** Across the corridor, with the wave going through foliage. */
  screenDb: number;
  /** The least of the three, from 0 up to the cap. */
  claimDb: number;
}

export type Variation = Partial<Pick<ObstacleAssumptions, 'foliageLossDbPerM' | 'obstacleCapDb'>>;

const profile = new Profile();

/** Writes the ground to `groundM`, and returns the rise of the top above it. */
function inMetres(groundMm: Int32Array, topMm: Int32Array, groundM: Float64Array): Float64Array {
  const risesM = new Float64Array(groundMm.length);
  for (let point = 0; point < groundMm.length; point++) {
    groundM[point] = groundMm[point] / 1000;
    risesM[point] = (topMm[point] - groundMm[point]) / 1000;
  }
  return risesM;
}

/** P.452-18 on strip 0, with clutter R = top − ground and with none. */
function alongCentre(corridor: Corridor, conditions: Conditions): { bare: Losses; covered: Losses } {
  const { from, to, parts, lengthM, centre } = corridor;
  const model = fastModel({ ...conditions, edition: 18 });
  profile.startEven(parts, lengthM / 1000);
  const clutterM = inMetres(centre.groundMm, centre.topMm, profile.ground.heightsM);
  for (const { end, zone } of corridor.zones) profile.addZoneRun(end, zone);
  const link = {
    txHeightM: from.heightM,
    rxHeightM: to.heightM,
    latitudeDeg: centreLatitudeDeg(18, from.latDeg, to.latDeg, to.lonDeg - from.lonDeg, profile.lengthKm),
    txCoastKm: coastDistanceKm(profile, true),
    rxCoastKm: coastDistanceKm(profile, false),
  };
  const [bare, covered] = [undefined, clutterM].map((clutter) => {
    profile.finish(clutter);
    return model.losses(model.analyse(profile, link), corridor.frequencyMhz);
  });
  return { bare, covered };
}

/** Throws a RangeError for a question outside the corridor's scope. */
export function obstacleFigures(
  corridor: Corridor,
  conditions: Conditions,
  variation: Variation = {},
): ObstacleFigures {
  const {
    foliageLossDbPerM = DEFAULT_ASSUMPTIONS.foliageLossDbPerM,
    obstacleCapDb = DEFAULT_ASSUMPTIONS.obstacleCapDb,
  } = variation;
  const { deltaN, leastFoliageDbPerM } = corridor.scope;
  if (conditions.deltaN !== deltaN) throw new RangeError(`the corridor was cut for ΔN = ${deltaN}`);
  if (foliageLossDbPerM !== 0 && !(leastFoliageDbPerM > 0 && foliageLossDbPerM >= leastFoliageDbPerM)) {
    throw new RangeError(`the corridor was not cut for a foliage loss of ${foliageLossDbPerM} dB/m`);
  }
  const [median, beta] = sightsOf(corridor).map((sight) => lossesAcross(corridor, sight, foliageLossDbPerM));
  const { bare, covered } = alongCentre(corridor, conditions);
  const { timeFactor } = bare.diffraction;
  const profileDb = covered.lossDb - bare.lossDb;
  const opaqueDb = median.opaqueDb + timeFactor * (beta.opaqueDb - median.opaqueDb);
  const screenDb = median.screenDb + timeFactor * (beta.screenDb - median.screenDb);
  return {
    profileDb,
    opaqueDb,
    screenDb,
    claimDb: Math.max(0, Math.min(profileDb, opaqueDb, screenDb, obstacleCapDb)),
  };
}

/**
 * What a claim adds to a loss that already holds `clutterDb` of land-cover or terminal clutter. Both stand for the same
 * trees and buildings, so only the larger counts.
 */
export const addedLossDb = (claimDb: number, clutterDb: number): number =>
  Math.max(0, claimDb - Math.max(0, clutterDb));
