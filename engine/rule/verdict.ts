import type { Terminal } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import type { BestPlaces } from '../obstacles/where-to-look.js';
import type { Mechanism } from '../p452/blend.js';
import { nearestKm, needsCoordination } from './coordination.js';
import { type Attenuation, attenuationOf, HIGHEST_CUT_DEG, highestSpuriousDbwMhz, powerSumDb } from './emission.js';
import { NO_NOTES, type PathLoss } from './path-loss.js';
import { type ChannelPlan, channelPlans } from './radars.js';
import type { Site } from './sites.js';
import type { Radar, RadarChannel, Transmitter } from './stations.js';

export type Verdict = 'pass' | 'fail' | 'undetermined';

/** One site against one radar, on the radar's worst channel. What could not be had is null. */
export interface PairResult {
  site: string;
  radar: string;
  /** From the nearest transmitter. */
  distanceKm: number | null;
  /** The transmitter that gives the most flux, or the one whose L the whole site takes. Direction and mechanism are its own. */
  from: Terminal | null;
  azimuthDeg: number | null;
  elevationDeg: number | null;
  mechanism: Mechanism | null;
  uDbwMhz: number | null;
  /** U + 30 − flux, which is each transmitter's L where they all stand at one height. */
  lossDb: number | null;
  pfdDbwM2Mhz: number | null;
  marginDb: number | null;
  verdict: Verdict;
  coordination: boolean | null;
  /** Null too for a radar with no band. */
  channel: RadarChannel | null;
  /** At which L was taken. */
  frequencyMhz: number | null;
  terrainFiles: readonly string[];
  /** For an undetermined pair, the first says why. */
  notes: readonly Problem[];
  /** The drop in flux by trees and buildings. These three are absent with no surface or obstacles, and null unless the pair fails. */
  obstacleDb?: number | null;
  /** The margin with that drop. The verdict does not rest on it. */
  supportedMarginDb?: number | null;
  /** The least share of a transmitter's path that the surface covers. */
  surfaceShare?: number | null;
  /** Absent unless asked for, and null unless the pair fails. */
  whereToLook?: BestPlaces | null;
}

/** One transmitter's part in a verdict. */
export interface Contribution extends Attenuation {
  transmitter: Transmitter;
  path: PathLoss;
  /** The highest over the band, in the main direction. */
  spuriousDbwMhz: number;
  /** S_C */
  levelDbwMhz: number;
  pfdDbwM2Mhz: number;
}

export interface Assessment {
  pair: PairResult;
  /** In the order of the site's transmitters. Empty where the pair is undetermined. */
  contributions: Contribution[];
}

/** The path from a transmitter to the radar. */
export type PathSource = (transmitter: Transmitter, frequencyMhz: number) => PathLoss;

/** The same, for a source that finds it sooner by the transmitter's place among the site's. */
export type IndexedPathSource = (transmitter: Transmitter, frequencyMhz: number, index: number) => PathLoss;

function contributionOf(transmitter: Transmitter, path: PathLoss, plan: ChannelPlan, settings: Settings): Contribution {
  const { azimuthAttenuationDb, elevationAttenuationDb, attenuationDb } = attenuationOf(
    transmitter,
    path.azimuthDeg,
    path.elevationDeg ?? Number.NaN,
    settings,
  );
  const spuriousDbwMhz = highestSpuriousDbwMhz(transmitter, plan.spuriousBand);
  const levelDbwMhz = spuriousDbwMhz - attenuationDb;
  const pfdDbwM2Mhz = levelDbwMhz + settings.fluxConversionDb - (path.lossDb ?? Number.NaN);
  return {
    transmitter,
    path,
    azimuthAttenuationDb,
    elevationAttenuationDb,
    attenuationDb,
    spuriousDbwMhz,
    levelDbwMhz,
    pfdDbwM2Mhz,
  };
}

const isSteep = ({ elevationDeg }: PathLoss): boolean => Math.abs(elevationDeg ?? 0) > HIGHEST_CUT_DEG;

/** Most pairs have nothing to note, and this is quick to tell. */
function isPlain(site: Site, contributions: readonly Contribution[]): boolean {
  for (let i = 0; i < contributions.length; i++) {
    const { path, pfdDbwM2Mhz } = contributions[i];
    if (path.notes.length > 0 || !Number.isFinite(pfdDbwM2Mhz) || isSteep(path)) return false;
  }
  return site.lostRows.length === 0 && site.otherNames.length === 0;
}

function notesOf(site: Site, contributions: readonly Contribution[], settings: Settings): readonly Problem[] {
  const notes: Problem[] = [];
  if (site.lostRows.length > 0) {
    const rows = site.lostRows.map(({ row }) => row).join(', ');
    notes.push({
      code: 'lost-row',
      message: `${site.lostRows.length === 1 ? 'row' : 'rows'} ${rows} could not be read, so U may be too low`,
    });
  }
  const paths = contributions.map(({ path }) => path);
  for (const path of [...paths.filter(({ lossDb }) => lossDb === null), ...paths]) {
    for (const note of path.notes) if (!notes.some(({ code }) => code === note.code)) notes.push(note);
  }
  if (contributions.some(({ path, pfdDbwM2Mhz }) => path.lossDb !== null && !Number.isFinite(pfdDbwM2Mhz))) {
    notes.unshift({
      code: 'not-a-number',
      message: "a transmitter's levels or attenuations, or the radar's band, are not all numbers",
    });
  }
  const steep = paths.find(isSteep);
  if (steep !== undefined && settings.antennaCuts === 'sum') {
    const message = `elevation ${steep.elevationDeg?.toFixed(1)}° is beyond the ±10° of Annex 1: the edge value is used`;
    notes.push({ code: 'beyond-elevation-cut', message });
  }
  if (site.otherNames.length > 0)
    notes.push({ code: 'sites-merged', message: `one site with ${site.otherNames.join(', ')}` });
  return notes.length === 0 ? NO_NOTES : notes;
}

const terminals = new WeakMap<Transmitter, Terminal>();

/** A large check has a pair for each radar, and they all share this. */
function terminalOf(transmitter: Transmitter): Terminal {
  const { lonDeg, latDeg, heightM } = transmitter;
  const known = terminals.get(transmitter);
  if (known?.lonDeg === lonDeg && known.latDeg === latDeg && known.heightM === heightM) return known;
  const terminal = { lonDeg, latDeg, heightM };
  terminals.set(transmitter, terminal);
  return terminal;
}

function filesOf(contributions: readonly Contribution[]): readonly string[] {
  const first = contributions[0]?.path.terrainFiles ?? [];
  if (contributions.every(({ path }) => path.terrainFiles === first)) return first;
  return [...new Set(contributions.flatMap(({ path }) => path.terrainFiles))];
}

/** Whose L the whole site takes: the highest antenna's, and among equals the least. −1 where a path has no loss. */
function highestOf(transmitters: readonly Transmitter[], paths: readonly PathLoss[]): number {
  if (paths.length === 0 || paths.some(({ lossDb }) => lossDb === null)) return -1;
  const lead = (a: number, b: number): number =>
    transmitters[a].heightM - transmitters[b].heightM || (paths[b].lossDb as number) - (paths[a].lossDb as number);
  return paths.reduce((best, _, i) => (lead(i, best) > 0 ? i : best), 0);
}

/** A site's flux on one channel. */
interface Flux {
  plan: ChannelPlan;
  contributions: Contribution[];
  /** As `highestOf`; −1 too where each transmitter takes its own L. */
  highest: number;
  /** NaN where a transmitter's is not known. */
  pfdDbwM2Mhz: number;
}

function fluxOn(plan: ChannelPlan, { transmitters }: Site, settings: Settings, pathOf: IndexedPathSource): Flux {
  const paths: PathLoss[] = [];
  for (let i = 0; i < transmitters.length; i++) paths.push(pathOf(transmitters[i], plan.frequencyMhz, i));
  const highest = settings.siteLoss === 'highest-antenna' ? highestOf(transmitters, paths) : -1;
  const contributions: Contribution[] = [];
  const levels: number[] = [];
  for (let i = 0; i < transmitters.length; i++) {
    const path =
      highest < 0 ? paths[i] : { ...paths[i], lossDb: paths[highest].lossDb, mechanism: paths[highest].mechanism };
    contributions.push(contributionOf(transmitters[i], path, plan, settings));
    levels.push(Number.isFinite(contributions[i].pfdDbwM2Mhz) ? contributions[i].pfdDbwM2Mhz : Number.NaN);
  }
  return { plan, contributions, highest, pfdDbwM2Mhz: powerSumDb(levels) };
}

/** Point 2 of the decision, U + 30 − L < SEL, on the first channel whose flux is not known, or else on the worst. */
export function assess(
  site: Site,
  radar: Radar,
  settings: Settings,
  pathOf: IndexedPathSource,
  plans: readonly ChannelPlan[] = channelPlans(radar, settings),
): Assessment {
  let worst: Flux | undefined;
  for (let i = 0; i < plans.length; i++) {
    const flux = fluxOn(plans[i], site, settings, pathOf);
    if (worst === undefined || !Number.isFinite(flux.pfdDbwM2Mhz) || flux.pfdDbwM2Mhz > worst.pfdDbwM2Mhz) worst = flux;
    if (!Number.isFinite(flux.pfdDbwM2Mhz)) break;
  }
  const { plan, contributions, highest, pfdDbwM2Mhz } = worst as Flux;

  let strongest = 0;
  let shortestKm = Number.POSITIVE_INFINITY;
  const levels: number[] = [];
  for (let i = 0; i < contributions.length; i++) {
    if (contributions[i].pfdDbwM2Mhz > contributions[strongest].pfdDbwM2Mhz) strongest = i;
    shortestKm = Math.min(shortestKm, contributions[i].path.distanceKm);
    levels.push(contributions[i].levelDbwMhz);
  }
  const leading: Contribution | undefined = contributions[highest >= 0 ? highest : strongest];
  const isKnown = Number.isFinite(pfdDbwM2Mhz) && site.lostRows.length === 0;
  const distanceKm = isKnown ? shortestKm : nearestKm(site, radar);
  const pair: PairResult = {
    site: site.name,
    radar: radar.name,
    distanceKm,
    from: leading === undefined ? null : terminalOf(leading.transmitter),
    azimuthDeg: leading?.path.azimuthDeg ?? null,
    elevationDeg: null,
    mechanism: null,
    uDbwMhz: null,
    lossDb: null,
    pfdDbwM2Mhz: null,
    marginDb: null,
    verdict: 'undetermined',
    coordination: needsCoordination(distanceKm, settings),
    channel: null,
    frequencyMhz: null,
    terrainFiles: filesOf(contributions),
    notes: isPlain(site, contributions) ? NO_NOTES : notesOf(site, contributions, settings),
  };
  if (!isKnown) return { pair, contributions: [] };
  pair.elevationDeg = leading.path.elevationDeg;
  pair.mechanism = leading.path.mechanism;
  pair.uDbwMhz = powerSumDb(levels);
  pair.lossDb = pair.uDbwMhz + settings.fluxConversionDb - pfdDbwM2Mhz;
  pair.pfdDbwM2Mhz = pfdDbwM2Mhz;
  pair.marginDb = settings.limitDbwM2Mhz - pfdDbwM2Mhz;
  pair.verdict = pair.marginDb > 0 ? 'pass' : 'fail';
  pair.channel = plan.channel;
  pair.frequencyMhz = plan.frequencyMhz;
  return { pair, contributions };
}
