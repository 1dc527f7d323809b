import type { Terminal } from '../../base/place.js';
import type { Problem } from '../../base/problems.js';
import { resolveSettings, type Settings } from '../../base/settings.js';
import type { Engine } from '../../batch/engine.js';
import { requireBounds, terminalBounds } from '../../batch/path.js';
import { Solver } from '../../batch/solver.js';
import type { Mechanism } from '../../p452/blend.js';
import { needsCoordination } from '../../rule/coordination.js';
import { allowedUDbwMhz, channelPlans } from '../../rule/radars.js';
import type { Radar } from '../../rule/stations.js';

export interface ProbeQuery {
  at: Terminal;
  radars: readonly Radar[];
  settings?: Partial<Settings>;
}

/** A station towards one radar, on the channel with the least loss. What could not be had is null. */
export interface ProbeRow {
  radar: string;
  distanceKm: number;
  azimuthDeg: number;
  frequencyMhz: number;
  lossDb: number | null;
  /** U must stay strictly under this: SEL − 30 + L. */
  allowedUDbwMhz: number | null;
  mechanism: Mechanism | null;
  coordination: boolean | null;
  /** For an undetermined row, the first says why. */
  notes: Problem[];
}

export interface ProbeResult {
  radars: ProbeRow[];
  settings: Settings;
}

/** What a station at some place could emit towards each radar. It runs on the calling thread. */
export function probe(engine: Engine, query: ProbeQuery): ProbeResult {
  requireBounds(terminalBounds('station', query.at));
  const settings = resolveSettings(query.settings);
  const solver = new Solver(engine.sampler, settings);
  const radars = query.radars.map((radar): ProbeRow => {
    const frequenciesMhz = channelPlans(radar, settings).map(({ frequencyMhz }) => frequencyMhz);
    const { frequencyMhz, cut, losses, notes } = solver.solveWorst(query.at, radar, frequenciesMhz);
    return {
      radar: radar.name,
      distanceKm: cut.course.distanceKm,
      azimuthDeg: cut.course.azimuthDeg,
      frequencyMhz,
      lossDb: losses?.lossDb ?? null,
      allowedUDbwMhz: losses ? allowedUDbwMhz(losses.lossDb, settings) : null,
      mechanism: losses?.mechanism ?? null,
      coordination: needsCoordination(cut.course.distanceKm, settings),
      notes,
    };
  });
  return { radars, settings };
}
