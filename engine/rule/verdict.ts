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
  const steep = paths.find(({ elevationDeg }) => Math.abs(elevationDeg ?? 0) > HIGHEST_CUT_DEG);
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

/** Point 2 of the decision, U + 30 − L < SEL, on each of the radar's channels. */
export function assess(site: Site, radar: Radar, settings: Settings, pathOf: PathSource): Assessment {
  const channels = channelPlans(radar, settings).map((plan) => {
    const paths = site.transmitters.map((each) => pathOf(each, plan.frequencyMhz));
    const highest = settings.siteLoss === 'highest-antenna' ? highestOf(site.transmitters, paths) : -1;
    const contributions = site.transmitters.map((each, i) => {
      const path =
        highest < 0 ? paths[i] : { ...paths[i], lossDb: paths[highest].lossDb, mechanism: paths[highest].mechanism };
      return contributionOf(each, path, plan, settings);
    });
    const levels = contributions.map(({ pfdDbwM2Mhz }) => pfdDbwM2Mhz);
    return {
      plan,
      contributions,
      highest,
      pfdDbwM2Mhz: levels.every(Number.isFinite) ? powerSumDb(levels) : Number.NaN,
    };
  });
  const { plan, contributions, highest, pfdDbwM2Mhz } =
    channels.find((channel) => !Number.isFinite(channel.pfdDbwM2Mhz)) ??
    channels.reduce((worst, channel) => (channel.pfdDbwM2Mhz > worst.pfdDbwM2Mhz ? channel : worst));

  const isKnown = Number.isFinite(pfdDbwM2Mhz) && site.lostRows.length === 0;
  const leading =
    highest >= 0
      ? contributions[highest]
      : contributions.reduce<Contribution | undefined>(
          (best, each) => (best === undefined || each.pfdDbwM2Mhz > best.pfdDbwM2Mhz ? each : best),
          undefined,
        );
  const distanceKm = isKnown
    ? contributions.reduce((km, { path }) => Math.min(km, path.distanceKm), Number.POSITIVE_INFINITY)
    : nearestKm(site, radar);
  const uDbwMhz = powerSumDb(contributions.map(({ levelDbwMhz }) => levelDbwMhz));
  const marginDb = settings.limitDbwM2Mhz - pfdDbwM2Mhz;
  const known = <Value>(value: Value | undefined): Value | null => (isKnown ? (value ?? null) : null);
  const pair: PairResult = {
    site: site.name,
    radar: radar.name,
    distanceKm,
    from: leading === undefined ? null : terminalOf(leading.transmitter),
    azimuthDeg: leading?.path.azimuthDeg ?? null,
    elevationDeg: known(leading?.path.elevationDeg),
    mechanism: known(leading?.path.mechanism),
    uDbwMhz: known(uDbwMhz),
    lossDb: known(uDbwMhz + settings.fluxConversionDb - pfdDbwM2Mhz),
    pfdDbwM2Mhz: known(pfdDbwM2Mhz),
    marginDb: known(marginDb),
    verdict: !isKnown ? 'undetermined' : marginDb > 0 ? 'pass' : 'fail',
    coordination: needsCoordination(distanceKm, settings),
    channel: known(plan.channel),
    frequencyMhz: known(plan.frequencyMhz),
    terrainFiles: filesOf(contributions),
    notes: notesOf(site, contributions, settings),
  };
  return { pair, contributions: isKnown ? contributions : [] };
}
