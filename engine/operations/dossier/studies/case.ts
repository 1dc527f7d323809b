import { setImmediate } from 'node:timers/promises';
import type { Terminal } from '../../../base/place.js';
import { SETTINGS, type SettingKey, type Settings } from '../../../base/settings.js';
import { assessPair } from '../../../batch/check.js';
import type { JobControl } from '../../../batch/pool.js';
import { type Solution, Solver } from '../../../batch/solver.js';
import type { Site } from '../../../rule/sites.js';
import type { Radar } from '../../../rule/stations.js';
import type { Assessment, Verdict } from '../../../rule/verdict.js';
import { type CutStore, Replay, type TerrainModel } from './cuts.js';

/** The values that are tried of the settings whose lists differ between dossier formats. */
export type OpenChoices = {
  [Key in 'edition' | 'sampling' | 'heightReference' | 'siteLoss' | 'elevation']?: readonly NonNullable<
    Settings[Key]
  >[];
} & {
  /** Land cover with no data on the path is then no alternative. */
  skipsEmptyLandcover?: boolean;
};

/** These lists are part of the dossier's format: `verify` must find the same rows. */
export const OPEN_CHOICES: OpenChoices = {
  edition: [14, 16, 17, 18],
  sampling: ['bilinear', 'nearest'],
  heightReference: ['ground', 'sea-level'],
  siteLoss: ['per-transmitter', 'highest-antenna'],
  elevation: ['horizon', 'direct'],
  skipsEmptyLandcover: true,
};

/** One site against one radar, and the ground between them. */
export interface Case {
  site: Site;
  radar: Radar;
  /** Those of the finding. Land cover is evidence, so it is off in them. */
  settings: Settings;
  cuts: CutStore;
  choices: OpenChoices;
  hasLandcover: boolean;
  hasSecondTerrain: boolean;
}

/** What differs from the finding. */
export type Change = Partial<Settings> & { model?: TerrainModel };

/** The site's result. The numbers are null where it is undetermined. */
export interface Outcome {
  uDbwMhz: number | null;
  lossDb: number | null;
  marginDb: number | null;
  verdict: Verdict;
}

export function outcomeOf({ pair: { uDbwMhz, lossDb, marginDb, verdict } }: Assessment): Outcome {
  return { uDbwMhz, lossDb, marginDb, verdict };
}

/** Solves only the paths that `known` lacks. */
class RecallingSolver extends Solver {
  constructor(
    replay: Replay,
    settings: Settings,
    private readonly known: Map<string, Solution>,
  ) {
    super(replay, settings);
  }

  override solve(from: Terminal, to: Terminal, frequencyMhz: number): Solution {
    const key = `${from.lonDeg} ${from.latDeg} ${from.heightM} ${frequencyMhz}`;
    const solution = this.known.get(key) ?? super.solve(from, to, frequencyMhz);
    this.known.set(key, solution);
    return solution;
  }
}

/** Changes that share their paths come close together, so few sets of paths need be kept. */
const MOST_KEPT = 64;

/** Gives a function that assesses the case under any change. Changes to the rule alone share their paths. */
export function assessorOf({ site, radar, settings, cuts }: Case): (change?: Change) => Assessment {
  const replays = { main: new Replay(cuts, 'main'), second: new Replay(cuts, 'second') };
  const solved = new Map<string, Map<string, Solution>>();
  return ({ model = 'main', ...change } = {}) => {
    const key = JSON.stringify([
      model,
      Object.entries(change).filter(([name]) => SETTINGS[name as SettingKey].scope === 'loss'),
    ]);
    if (solved.size > MOST_KEPT) solved.clear();
    const known = solved.get(key) ?? new Map();
    solved.set(key, known);
    return assessPair(new RecallingSolver(replays[model], { ...settings, ...change }, known), site, radar);
  };
}

const BUSY_MS = 20;

/** Lets long work on the calling thread report its progress, be stopped, and leave room for other work. */
export class Pace {
  total = 1;
  private done = 0;
  private restedMs = performance.now();

  constructor(private readonly control: JobControl = {}) {}

  async step(count = 1): Promise<void> {
    this.done += count;
    if (performance.now() - this.restedMs > BUSY_MS) {
      this.control.onProgress?.(Math.min(this.done, this.total - 1), this.total);
      await setImmediate();
      this.restedMs = performance.now();
    }
    this.control.signal?.throwIfAborted();
  }

  finish(): void {
    this.control.onProgress?.(this.total, this.total);
  }
}
