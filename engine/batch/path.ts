import { fastModel } from '../base/fast-model.js';
import type { Terminal } from '../base/place.js';
import { InputError, type Problem } from '../base/problems.js';
import { resolveSettings, type Settings } from '../base/settings.js';
import type { CountedObstacle, ObstacleProfile } from '../obstacles/views.js';
import type { Mechanism } from '../p452/blend.js';
import type { Losses, PathAnalysis } from '../p452/model.js';
import { HIGHEST_GROUND_M, LOWEST_GROUND_M, Profile } from '../p452/profile.js';
import { type ProfilePoints, Zone } from '../p452/zone.js';
import type { ProfileSource } from '../terrain/terrain.js';
import { coastDistanceKm } from '../terrain/zones.js';
import type { ObstacleLoss } from './obstacles.js';
import { heightAboveGroundM, refusalNote, Solver, terminalClutter } from './solver.js';

export interface PathProfile {
  distancesKm: number[];
  heightsM: number[];
  zones: Zone[];
  clutterM?: number[];
  /** Each point's position, where the profile was cut from terrain. */
  lonsDeg?: number[];
  latsDeg?: number[];
}

export interface PathFacts {
  frequencyMhz: number;
  distanceKm: number;
  /** These three are null for a profile that was given as it is. */
  from: Terminal | null;
  to: Terminal | null;
  azimuthDeg: number | null;
  terrainFiles: string[];
  voidPoints: number;
  /** For an undetermined path, the first says why. */
  notes: Problem[];
  settings: Settings;
}

/** A path with its loss and every intermediate value. */
export interface SolvedPath extends PathFacts, Losses, PathAnalysis {
  /** The basic transmission loss by each mechanism alone: Lb0p, Lbd, Lba and Lbs. */
  mechanismLossesDb: Record<Mechanism, number>;
  profile: PathProfile;
  /** Absent with no surface or obstacles; null where the notes say why. */
  obstacles?: PathObstacles | null;
}

export interface PathObstacles extends ObstacleLoss {
  caveat: string;
  /** The obstacles that reach farthest into the first Fresnel zone. */
  counted: CountedObstacle[];
  profile: ObstacleProfile;
}

export interface UndeterminedPath extends PathFacts {
  lossDb: null;
}

export type PathResult = SolvedPath | UndeterminedPath;

export interface PathQuery {
  /** The transmitter. */
  from: Terminal;
  to: Terminal;
  frequencyMhz: number;
  settings?: Partial<Settings>;
}

export interface ProfileQuery {
  profile: ProfilePoints;
  frequencyMhz: number;
  txHeightM: number;
  rxHeightM: number;
  /** Of the path centre. */
  latitudeDeg: number;
  /** dct and dcr. By default they reach to the profile's first sea point. */
  txCoastKm?: number;
  rxCoastKm?: number;
  settings?: Partial<Settings>;
}

type Bound = [field: string, value: number | undefined, lowest: number, highest: number];

const frequencyBound = (frequencyMhz: number): Bound => ['frequency (MHz)', frequencyMhz, 100, 50_000];
const heightBound = (end: string, heightM: number): Bound => [`${end} height (m)`, heightM, 0.01, 20_000];

export function terminalBounds(end: string, terminal: Terminal): Bound[] {
  return [
    [`${end} longitude`, terminal.lonDeg, -180, 180],
    [`${end} latitude`, terminal.latDeg, -90, 90],
    heightBound(end, terminal.heightM),
    [`${end} ground (m)`, terminal.groundM ?? 0, LOWEST_GROUND_M, HIGHEST_GROUND_M],
  ];
}

export function requireBounds(bounds: Bound[]): void {
  const problems = bounds
    .filter(([, value, lowest, highest]) => !(typeof value === 'number' && value >= lowest && value <= highest))
    .map(([field, value, lowest, highest]) => ({
      code: 'out-of-range',
      field,
      message: `give ${lowest} to ${highest}, not ${value}`,
    }));
  if (problems.length > 0) throw new InputError(problems);
}

function solved(facts: PathFacts, analysis: PathAnalysis, losses: Losses, profile: PathProfile): SolvedPath {
  const { lossDb, mechanism, ...parts } = losses;
  const mechanismLossesDb = {
    'line-of-sight': losses.lineOfSight.lossDb,
    diffraction: losses.diffraction.lossDb,
    ducting: losses.ducting.lossDb,
    troposcatter: losses.troposcatter.lossDb,
  };
  return { lossDb, mechanism, mechanismLossesDb, ...facts, ...analysis, ...parts, profile };
}

/** Only the position and heights, since a transmitter or a radar may stand in for a terminal. */
function terminalOf({ lonDeg, latDeg, heightM, groundM }: Terminal): Terminal {
  return { lonDeg, latDeg, heightM, ...(groundM !== undefined && { groundM }) };
}

export function pathOnTerrain(terrain: ProfileSource, query: PathQuery): PathResult {
  const { frequencyMhz } = query;
  const from = terminalOf(query.from);
  const to = terminalOf(query.to);
  requireBounds([
    ...terminalBounds('transmitter', from),
    ...terminalBounds('receiver', to),
    frequencyBound(frequencyMhz),
  ]);
  const settings = resolveSettings(query.settings);
  const { cut, analysis, losses, notes } = new Solver(terrain, settings).solve(from, to, frequencyMhz);
  const { distanceKm, azimuthDeg } = cut.course;
  const facts = {
    frequencyMhz,
    distanceKm,
    from,
    to,
    azimuthDeg,
    terrainFiles: cut.files,
    voidPoints: cut.voidPoints,
    notes,
    settings,
  };
  if (cut.profile === undefined || analysis === undefined || losses === undefined) return { lossDb: null, ...facts };
  const points = cut.profile.toPoints();
  const lonsDeg = points.zones.map((_, i) => terrain.track.moveTo(i).lonDeg);
  const latsDeg = points.zones.map((_, i) => terrain.track.moveTo(i).latDeg);
  return solved(facts, analysis, losses, { ...points, lonsDeg, latsDeg });
}

/** P.452 on a profile as it is given: its own spacing counts, and its own zones unless `zones` is `inland`. */
export function pathOnProfile(query: ProfileQuery): PathResult {
  const { frequencyMhz, txHeightM, rxHeightM, latitudeDeg } = query;
  requireBounds([
    frequencyBound(frequencyMhz),
    heightBound('transmitter', txHeightM),
    heightBound('receiver', rxHeightM),
    ['latitude', latitudeDeg, -90, 90],
    ['transmitter to coast (km)', query.txCoastKm ?? 0, 0, 20_000],
    ['receiver to coast (km)', query.rxCoastKm ?? 0, 0, 20_000],
  ]);
  const settings = resolveSettings(query.settings);
  const { distancesKm, clutterM } = query.profile;
  const distanceKm = distancesKm[distancesKm.length - 1];
  const facts: PathFacts = {
    frequencyMhz,
    distanceKm,
    from: null,
    to: null,
    azimuthDeg: null,
    terrainFiles: [],
    voidPoints: 0,
    notes: [],
    settings,
  };
  const hasClutter =
    clutterM !== undefined && settings.clutter === 'if-given' && Array.from(clutterM).some((heightM) => heightM !== 0);
  if (hasClutter && settings.edition !== 18) {
    facts.notes.push({
      code: 'clutter-ignored',
      message: `edition ${settings.edition} does not use the profile's clutter heights`,
    });
  }
  try {
    const zones = settings.zones === 'auto' ? query.profile.zones : Array.from(distancesKm, () => Zone.inland);
    const profile = new Profile().setPoints({
      ...query.profile,
      zones,
      clutterM: hasClutter && settings.edition === 18 ? clutterM : undefined,
    });
    const model = fastModel(settings);
    const analysis = model.analyse(profile, {
      txHeightM: heightAboveGroundM(txHeightM, profile, settings),
      rxHeightM,
      latitudeDeg,
      txCoastKm: query.txCoastKm ?? coastDistanceKm(profile, true),
      rxCoastKm: query.rxCoastKm ?? coastDistanceKm(profile, false),
      txClutter: terminalClutter(settings.txClutter),
      rxClutter: terminalClutter(settings.rxClutter),
    });
    return solved(facts, analysis, model.losses(analysis, frequencyMhz), profile.toPoints());
  } catch (error) {
    return { lossDb: null, ...facts, notes: [refusalNote(error), ...facts.notes] };
  }
}
