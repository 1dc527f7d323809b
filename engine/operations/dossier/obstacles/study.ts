// What trees and buildings support, and how firmly. The lists of variations are part of the dossier's format.

import type { Terminal } from '../../../base/place.js';
import { isSameAntenna } from '../../../batch/antennas.js';
import { pathOnTerrain, type SolvedPath } from '../../../batch/path.js';
import { OBSTACLE_CAVEAT } from '../../../obstacles/assumptions.js';
import type { Corridor } from '../../../obstacles/corridor.js';
import { addedLossDb, type ObstacleFigures, obstacleFigures } from '../../../obstacles/figures.js';
import { type CountedObstacle, obstacleProfile, obstaclesThatCount } from '../../../obstacles/views.js';
import { NO_CLUTTER } from '../../../rule/leniency.js';
import { channelPlans } from '../../../rule/radars.js';
import type { Transmitter } from '../../../rule/stations.js';
import { courseBetween, placeAt } from '../../../terrain/geodesic.js';
import type { Case, Pace } from '../studies/case.js';
import { Replay } from '../studies/cuts.js';
import { pathsOf, raisedBy, type Support } from './raised.js';
import type { ObstacleRequest } from './request.js';

/** Which corridor: from this antenna, whose height is as in Annex 1, to the dossier's radar. */
export interface CorridorKey {
  lonDeg: number;
  latDeg: number;
  heightM: number;
  frequencyMhz: number;
  leastFoliageDbPerM: number;
  isSketched: boolean;
}

export interface CorridorSource {
  /** Null where the terrain gives none. */
  get(key: CorridorKey): Corridor | null;
}

export const describeCorridor = (key: CorridorKey): string =>
  `${key.isSketched ? 'drawn ' : ''}corridor from ${key.lonDeg.toFixed(7)},${key.latDeg.toFixed(7)},${key.heightM.toFixed(3)} at ${key.frequencyMhz} MHz, for ${key.leastFoliageDbPerM.toFixed(6)} dB/m`;

/** Of the foliage rate that is assumed. */
const RATE_SHARES = [0, 1 / 3, 1 / 2, 2 / 3, 1, 4 / 3];

/** All the site's antennas move together. A turn is from the direction of the radar. */
const MOVES = {
  higher: { upM: 1, awayM: 0, turnDeg: 0 },
  lower: { upM: -1, awayM: 0, turnDeg: 0 },
  left: { upM: 0, awayM: 2, turnDeg: -90 },
  right: { upM: 0, awayM: 2, turnDeg: 90 },
  nearer: { upM: 0, awayM: 2, turnDeg: 0 },
  farther: { upM: 0, awayM: 2, turnDeg: 180 },
} as const;
export type Move = keyof typeof MOVES;
const LOWEST_ANTENNA_M = 0.01;
/** For the progress: about how many of a dossier's other calculations take as long as cutting this much. */
const PATHS_PER_CORRIDOR_KM = 20;

/** The transmitters in one place and at one height, on the deciding channel. */
export interface AntennaObstacles {
  /** Counted from 1. */
  transmitters: number[];
  heightM: number;
  /** Null where the terrain gives no corridor. Nothing is then added. */
  figures: ObstacleFigures | null;
  /** The claim, less any clutter that the loss already holds. */
  addedDb: number;
  surfaceShare: number | null;
}

export interface ObstacleResults extends Support {
  /** Of the channel that decides once the obstacles count. */
  frequencyMhz: number;
  antennas: AntennaObstacles[];
  /** The antenna that then gives the most flux, counted from 0. The figures and `counted` are its own. */
  shown: number;
  /** The strongest of its transmitters, counted from 1. */
  transmitter: number;
  counted: CountedObstacle[];
  byFoliageRate: (Support & { foliageLossDbPerM: number })[];
  /** On the deciding channel. Only the obstacle loss moves: the finding's L and U stay. */
  byMove: (Support & { move: Move })[];
}

export interface ObstacleStudy {
  results: ObstacleResults;
  /** For the figures. Null where the shown antenna has no corridor. */
  view: { corridor: Corridor; path: SolvedPath } | null;
}

const supportOf = ({ addedDb, lossDb, marginDb }: Support): Support => ({ addedDb, lossDb, marginDb });

export async function obstacleStudyOf(
  subject: Case,
  request: ObstacleRequest,
  corridors: CorridorSource,
  pace: Pace,
): Promise<ObstacleStudy> {
  const { site, radar, settings } = subject;
  const { foliageLossDbPerM: assumed, obstacleCapDb } = request;
  const antennas = site.transmitters.filter(
    (each, i, all) => all.findIndex((other) => isSameAntenna(each, other)) === i,
  );
  const frequencies = new Set(channelPlans(radar, settings).map((plan) => plan.frequencyMhz)).size;
  const cutWork = Math.ceil(PATHS_PER_CORRIDOR_KM * courseBetween(antennas[0], radar).distanceKm);
  pace.total += cutWork * antennas.length * (frequencies + Object.keys(MOVES).length);
  const keyOf = ({ lonDeg, latDeg, heightM }: Terminal, frequencyMhz: number, move?: Move): CorridorKey => {
    const own = { lonDeg, latDeg, heightM, frequencyMhz, leastFoliageDbPerM: assumed, isSketched: false };
    if (move === undefined) return { ...own, leastFoliageDbPerM: assumed * RATE_SHARES[1] };
    const { upM, awayM, turnDeg } = MOVES[move];
    const place = awayM === 0 ? own : placeAt(own, courseBetween(own, radar).azimuthDeg + turnDeg, awayM / 1000);
    const [lon, lat] = [place.lonDeg, place.latDeg].map((deg) => (awayM === 0 ? deg : Number(deg.toFixed(7))));
    return { ...own, lonDeg: lon, latDeg: lat, heightM: Math.max(LOWEST_ANTENNA_M, heightM + upM) };
  };
  const [withClutter, bare] = [subject, { ...subject, settings: { ...settings, ...NO_CLUTTER } }].map(pathsOf);
  const lossOf = (from: Transmitter, key: CorridorKey, foliageLossDbPerM = assumed) => {
    const corridor = corridors.get(key);
    const figures = corridor && obstacleFigures(corridor, settings, { foliageLossDbPerM, obstacleCapDb });
    const [lossDb, bareDb] = [withClutter, bare].map((pathOf) => pathOf(from, key.frequencyMhz).lossDb);
    const addedDb = addedLossDb(figures?.claimDb ?? 0, bareDb === null ? 0 : (lossDb as number) - bareDb);
    return { figures, addedDb, surfaceShare: corridor?.surfaceShare ?? null };
  };
  /** Each antenna's loss is worked out once, and the event loop gets its turn between them. */
  const supportOn = async (channels: Case['radar']['channels'], rate: number, move?: Move) => {
    const alone = { ...subject, radar: { ...radar, channels } };
    const added: { from: Terminal; frequencyMhz: number; addedDb: number }[] = [];
    for (const frequencyMhz of new Set(channelPlans(alone.radar, settings).map((plan) => plan.frequencyMhz))) {
      for (const from of antennas) {
        added.push({ from, frequencyMhz, addedDb: lossOf(from, keyOf(from, frequencyMhz, move), rate).addedDb });
        await pace.step(move === undefined && rate !== assumed ? 0 : cutWork);
      }
    }
    return raisedBy(
      alone,
      (from, mhz) => added.find((each) => each.frequencyMhz === mhz && isSameAntenna(each.from, from))?.addedDb ?? 0,
    );
  };

  const { assessment, ...support } = await supportOn(radar.channels, assumed);
  const { channel, from: leading } = assessment.pair;
  const frequencyMhz = assessment.pair.frequencyMhz as number;
  const byFoliageRate: ObstacleResults['byFoliageRate'] = [];
  for (const foliageLossDbPerM of new Set(RATE_SHARES.map((share) => share * assumed))) {
    const rated = foliageLossDbPerM === assumed ? support : await supportOn(radar.channels, foliageLossDbPerM);
    byFoliageRate.push({ foliageLossDbPerM, ...supportOf(rated) });
  }
  const byMove: ObstacleResults['byMove'] = [];
  for (const move of Object.keys(MOVES) as Move[]) {
    const { marginDb } = await supportOn(channel === null ? [] : [channel], assumed, move);
    const gainDb = marginDb - support.marginDb;
    byMove.push({ move, addedDb: support.addedDb + gainDb, lossDb: support.lossDb + gainDb, marginDb });
  }

  const rows = antennas.map((from) => ({
    transmitters: site.transmitters.flatMap((each, i) => (isSameAntenna(each, from) ? [i + 1] : [])),
    heightM: from.heightM,
    ...lossOf(from, keyOf(from, frequencyMhz)),
  }));
  const shown = antennas.findIndex((each) => isSameAntenna(each, leading as Terminal));
  const from = antennas[shown];
  const corridor = corridors.get({ ...keyOf(from, frequencyMhz), leastFoliageDbPerM: assumed, isSketched: true });
  const counted = corridor === null ? [] : obstaclesThatCount(corridor);
  const fluxOf = (number: number): number => assessment.contributions[number - 1].pfdDbwM2Mhz;
  const transmitter = rows[shown].transmitters.reduce((best, each) =>
    fluxOf(each) > fluxOf(best) + 1e-7 ? each : best,
  );
  const results = { ...support, frequencyMhz, antennas: rows, shown, transmitter, counted, byFoliageRate, byMove };
  const { figures, addedDb, surfaceShare } = rows[shown];
  if (corridor === null || figures === null) return { results, view: null };
  const path = pathOnTerrain(new Replay(subject.cuts, 'main'), {
    from,
    to: radar,
    frequencyMhz,
    settings,
  }) as SolvedPath;
  const loss = { ...figures, addedDb, supportedLossDb: path.lossDb + addedDb, surfaceShare };
  const obstacles = { ...loss, caveat: OBSTACLE_CAVEAT, counted, profile: obstacleProfile(corridor) };
  return { results, view: { corridor, path: { ...path, obstacles } } };
}
