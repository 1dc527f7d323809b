// With no lidar: how high a wide, solid obstacle would have to be, at each place of a path, to cover a shortfall.

import { fastModel } from '../base/fast-model.js';
import type { Conditions, Link } from '../p452/inputs.js';
import type { Model } from '../p452/model.js';
import { isNearTerminal, Profile } from '../p452/profile.js';
import type { ProfilePoints } from '../p452/zone.js';
import { DEFAULT_ASSUMPTIONS, type ObstacleAssumptions } from './assumptions.js';
import { earthRadiiKm } from './corridor.js';
import { Field } from './fresnel.js';

/** The tallest woods and ordinary buildings. */
const PLAUSIBLE_HEIGHT_M = 40;
/** The curve stops here. */
const TALLEST_M = 300;
const MOST_PLACES = 3;
const MOST_CURVE_POINTS = 1500;
/** Below this ν P.452 adds nothing, and above it the loss of an edge only grows. */
const CLEAR_NU = -0.78;
const HEIGHTS_PER_M = 10;

/** The members of a solved path that are needed. */
export interface PathToSearch {
  profile: ProfilePoints & { lonsDeg?: number[]; latsDeg?: number[] };
  link: Link;
  frequencyMhz: number;
  lossDb: number;
  settings: Conditions;
}

export interface PlaceToLook {
  distanceKm: number;
  /** Null on a profile that was given as it is. */
  lonDeg: number | null;
  latDeg: number | null;
  groundM: number;
  /** Above the ground. */
  heightM: number;
  /** What P.452 alone would take there. It is lower, but the method does not support it. */
  p452HeightM: number;
  /** Of the first Fresnel zone there. A wide obstacle is several times wider. */
  zoneWidthM: number;
}

export interface BestPlaces {
  shortfallDb: number;
  /** Why no place is listed: the shortfall is over the cap, or it would take over `plausibleHeightM` everywhere. */
  finding: 'places' | 'over-cap' | 'too-tall';
  plausibleHeightM: number;
  /** The lowest first, and well apart. */
  places: PlaceToLook[];
  /** Trees must be at least this deep, and higher than a solid obstacle. Null where foliage takes nothing. */
  leastFoliageDepthM: number | null;
}

export interface WhereToLook extends BestPlaces {
  /** The curve. A height is above the ground, rounded up to 0.1 m; null within 50 m of an end, and over 300 m. */
  distancesKm: number[];
  groundM: number[];
  heightsM: (number | null)[];
}

export const nothingPlausibleText = ({ finding, plausibleHeightM }: BestPlaces): string =>
  finding === 'over-cap'
    ? 'nothing would do: it takes more than is ever claimed for obstacles'
    : `nothing plausible would do: no place needs ${plausibleHeightM} m or less`;

/** The least height from `lowM` up that `covers`, which must then hold for all greater ones. */
function leastHeightM(lowM: number, covers: (heightM: number) => boolean): number | null {
  let low = Math.max(0, Math.round(lowM * HEIGHTS_PER_M));
  let high = TALLEST_M * HEIGHTS_PER_M;
  if (low <= high && covers(low / HEIGHTS_PER_M)) return low / HEIGHTS_PER_M;
  if (low >= high || !covers(TALLEST_M)) return null;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (covers(middle / HEIGHTS_PER_M)) high = middle;
    else low = middle;
  }
  return high / HEIGHTS_PER_M;
}

/** The interior points, or on a long profile the highest of each few. */
function pointsToTry({ heightsM }: ProfilePoints): number[] {
  const last = heightsM.length - 1;
  const size = Math.ceil((last - 1) / MOST_CURVE_POINTS);
  const points: number[] = [];
  for (let point = 1; point < last; point++) {
    if ((point - 1) % size === 0) points.push(point);
    else if (heightsM[point] > heightsM[points[points.length - 1]]) points[points.length - 1] = point;
  }
  return points;
}

/** The obstacle method, for one wide edge on ground that is level from side to side. There screen equals opaque. */
export function whereToLook(
  path: PathToSearch,
  shortfallDb: number,
  assumptions: Partial<ObstacleAssumptions> = {},
): WhereToLook {
  const {
    foliageLossDbPerM = DEFAULT_ASSUMPTIONS.foliageLossDbPerM,
    obstacleCapDb = DEFAULT_ASSUMPTIONS.obstacleCapDb,
  } = assumptions;
  const { distancesKm, heightsM: groundM, lonsDeg, latsDeg } = path.profile;
  const profile = new Profile().setPoints({ ...path.profile, clutterM: undefined });
  const { last, lengthKm } = profile;
  const link = { ...path.link, txClutter: undefined, rxClutter: undefined };
  const solve = (model: Model) => model.losses(model.analyse(profile, link), path.frequencyMhz);
  // Clutter that the loss already holds stands for the same obstacles.
  const neededDb = shortfallDb + Math.max(0, path.lossDb - solve(fastModel(path.settings)).lossDb);
  const model = fastModel({ ...path.settings, edition: 18 });
  const bare = solve(model);

  const radiiKm = earthRadiiKm(path.settings.deltaN);
  const scaleM = (point: number): number =>
    Math.sqrt(((299.8 / path.frequencyMhz) * 500 * distancesKm[point] * (lengthKm - distancesKm[point])) / lengthKm);
  const nuOf = (point: number, radiusKm: number): number => {
    const x = distancesKm[point];
    const sightM = ((groundM[0] + link.txHeightM) * (lengthKm - x) + (groundM[last] + link.rxHeightM) * x) / lengthKm;
    return (groundM[point] + (500 * x * (lengthKm - x)) / radiusKm - sightM) / scaleM(point);
  };
  const groundNus = radiiKm.map((radiusKm) => {
    let highest = Number.NEGATIVE_INFINITY;
    for (let point = 1; point < last; point++) highest = Math.max(highest, nuOf(point, radiusKm));
    return highest;
  });
  const edgeDb = (nu: number): number => new Field().addBeyond(nu, 1).lossDb;
  const groundDbs = groundNus.map(edgeDb);
  const clutterM = new Float64Array(last + 1);
  const p452HeightAt = (point: number, lowM: number): number | null =>
    leastHeightM(lowM, (heightM) => {
      clutterM[point] = heightM;
      profile.finish(clutterM);
      clutterM[point] = 0;
      return solve(model).lossDb - bare.lossDb >= neededDb;
    });

  const heightAt = (point: number): number | null => {
    if (neededDb > obstacleCapDb || isNearTerminal(distancesKm[point], lengthKm)) return null;
    const nus = radiiKm.map((radiusKm) => nuOf(point, radiusKm));
    const opaqueM = leastHeightM((CLEAR_NU - Math.max(...nus)) * scaleM(point), (heightM) => {
      const [median, beta] = nus.map(
        (nu, k) => edgeDb(Math.max(groundNus[k], nu + heightM / scaleM(point))) - groundDbs[k],
      );
      return median + bare.diffraction.timeFactor * (beta - median) >= neededDb;
    });
    return opaqueM === null ? null : p452HeightAt(point, opaqueM);
  };

  const points = pointsToTry(path.profile);
  const heightsM = points.map(heightAt);
  const plausible = points
    .map((point, i) => ({ point, heightM: heightsM[i] ?? Number.POSITIVE_INFINITY }))
    .filter(({ heightM }) => heightM <= PLAUSIBLE_HEIGHT_M)
    .sort((a, b) => a.heightM - b.heightM);
  const places: PlaceToLook[] = [];
  for (const { point, heightM } of plausible) {
    const distanceKm = distancesKm[point];
    if (places.length === MOST_PLACES) break;
    if (places.some((place) => Math.abs(place.distanceKm - distanceKm) < lengthKm / 20)) continue;
    const [lonDeg, latDeg] = [lonsDeg?.[point] ?? null, latsDeg?.[point] ?? null];
    const zoneWidthM = 2 * Math.SQRT2 * scaleM(point);
    const p452HeightM = p452HeightAt(point, 0) ?? heightM;
    places.push({ distanceKm, lonDeg, latDeg, groundM: groundM[point], heightM, p452HeightM, zoneWidthM });
  }
  return {
    shortfallDb,
    finding: neededDb > obstacleCapDb ? 'over-cap' : places.length === 0 ? 'too-tall' : 'places',
    plausibleHeightM: PLAUSIBLE_HEIGHT_M,
    places,
    leastFoliageDepthM: foliageLossDbPerM > 0 ? neededDb / foliageLossDbPerM : null,
    distancesKm: points.map((point) => distancesKm[point]),
    groundM: points.map((point) => groundM[point]),
    heightsM,
  };
}
