import { InputError } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import { NO_CLUTTER, withBandNote, withClutterNote } from '../rule/leniency.js';
import { channelPlans } from '../rule/radars.js';
import type { Site } from '../rule/sites.js';
import type { Radar, Transmitter } from '../rule/stations.js';
import { type Assessment, assess, type PairResult, type PathSource } from '../rule/verdict.js';
import type { ProfileSource } from '../terrain/terrain.js';
import { Antennas, frequenciesOf } from './antennas.js';
import type { JobControl, Piece, Pool } from './pool.js';
import { Network, Round } from './round.js';
import { type Answers, answerAt, solveRows } from './rows.js';
import { Solver } from './solver.js';

const MOST_SITES_IN_A_PIECE = 250;
/** A round is assessed in one go, while the bridge's other requests wait. */
const MOST_SITES_IN_A_ROUND = 10_000;
/**
 * In a large check each worker first solves some pairs from all over it, for nothing. V8 then sees sea, hills and tile
 * edges before it compiles the code, and need not compile it again as the sorted paths reach each.
 */
const REHEARSED_PAIRS = 200;
const REHEARSED_FROM_PAIRS = 20_000;
/** A check keeps every pair in memory, and a worksheet holds little more than this. */
export const MOST_PAIRS = 1_000_000;

export function requireFewEnoughPairs(sites: number, radars: number): void {
  if (sites * radars <= MOST_PAIRS) return;
  const [pairs, most] = [sites * radars, MOST_PAIRS].map((count) => count.toLocaleString('en'));
  const message = `${sites} sites against ${radars} radars are ${pairs} pairs, and a check takes ${most} at most; split the radar file, or the station file between sites, and check each part`;
  throw new InputError({ code: 'too-many-pairs', message });
}

/** The paths that some sites need towards one radar, each once, in the order that lets a `Solver` share the most. */
export class PathPlan {
  readonly queries: Float64Array<ArrayBuffer>;
  private readonly frequenciesMhz: number[];
  private readonly firstRows = new Map<Transmitter, number>();

  constructor(
    sites: readonly Site[],
    readonly radar: Radar,
    readonly settings: Settings,
  ) {
    this.frequenciesMhz = frequenciesOf(channelPlans(radar, settings));
    const antennas = new Antennas(sites);
    this.queries = antennas.queries(Uint32Array.from(sites.keys()), radar, this.frequenciesMhz);
    let earlier = 0;
    for (const [site, { transmitters }] of sites.entries()) {
      for (const [i, transmitter] of transmitters.entries())
        this.firstRows.set(transmitter, (earlier + antennas.rankOf(site, i)) * this.frequenciesMhz.length);
      earlier += antennas.countAt(site);
    }
  }

  assess(site: Site, answers: Answers): Assessment {
    return assess(site, this.radar, this.settings, this.sourceOf(answers));
  }

  /** The same, and a pass says if it rests on the radar's band. */
  assessWithBandNote(site: Site, answers: Answers): Assessment {
    const { pair, contributions } = this.assess(site, answers);
    return { pair: withBandNote(pair, site, this.radar, this.settings, this.sourceOf(answers)), contributions };
  }

  /** Where a path stands among the queries. */
  rowOf(transmitter: Transmitter, frequencyMhz: number): number {
    const channel = this.frequenciesMhz.findIndex((each) => Object.is(each, frequencyMhz));
    return (this.firstRows.get(transmitter) as number) + channel;
  }

  private sourceOf(answers: Answers): PathSource {
    return (transmitter, frequencyMhz) => answerAt(answers, this.rowOf(transmitter, frequencyMhz));
  }
}

/** One site against one radar, on the calling thread. */
export function assessPair(solver: Solver, site: Site, radar: Radar): Assessment {
  const plan = new PathPlan([site], radar, solver.settings);
  return plan.assess(site, solveRows(solver, plan.queries));
}

const hasClutter = (settings: Settings, hasLandcover: boolean): boolean =>
  (hasLandcover && settings.clutter === 'if-given') || settings.txClutter !== 'none' || settings.rxClutter !== 'none';

/** As `assessPair`, and a pass says what lenient choices it rests on. */
export function assessWithLeniency(
  terrain: ProfileSource,
  site: Site,
  radar: Radar,
  settings: Settings,
  hasLandcover: boolean,
): Assessment {
  const assessed = (under: Settings): Assessment => {
    const paths = new PathPlan([site], radar, under);
    return paths.assessWithBandNote(site, solveRows(new Solver(terrain, under), paths.queries));
  };
  const { pair, contributions } = assessed(settings);
  if (pair.verdict !== 'pass' || !hasClutter(settings, hasLandcover)) return { pair, contributions };
  return { pair: withClutterNote(pair, assessed({ ...settings, ...NO_CLUTTER }).pair), contributions };
}

/** Every site against every radar: the first site's radars in order, then the second's. */
export async function runCheck(
  pool: Pool,
  sites: readonly Site[],
  radars: readonly Radar[],
  settings: Settings,
  control: JobControl,
): Promise<PairResult[]> {
  requireFewEnoughPairs(sites.length, radars.length);
  const pairs = new Array<PairResult>(sites.length * radars.length);
  const size = Math.min(MOST_SITES_IN_A_PIECE, Math.ceil(pairs.length / (8 * pool.threads)));
  let done = 0;
  function* pieces(): Iterable<Piece<Float64Array, Answers>> {
    const network = new Network(sites, settings);
    if (pairs.length >= REHEARSED_FROM_PAIRS) {
      const input = network.sample(radars, REHEARSED_PAIRS);
      for (let thread = 0; thread < pool.threads; thread++) yield { input, take: () => undefined };
    }
    for (const [radarIndex, radar] of radars.entries()) {
      for (let first = 0; first < sites.length; first += MOST_SITES_IN_A_ROUND) {
        const end = Math.min(first + MOST_SITES_IN_A_ROUND, sites.length);
        const round = new Round(network, radar, first, end);
        yield* round.pieces(size, (count, isLast) => {
          if (isLast) {
            round.finish((site, pair) => {
              pairs[site * radars.length + radarIndex] = pair;
            });
          }
          done += count;
          control.onProgress?.(done, pairs.length);
        });
      }
    }
  }
  await pool.run(settings, pieces(), control.signal);
  return pairs;
}

/** As `runCheck`. Where clutter counts, the check is run again with none, so that a pass that rests on it says so. */
export async function runCheckWithLeniency(
  pool: Pool,
  sites: readonly Site[],
  radars: readonly Radar[],
  settings: Settings,
  hasLandcover: boolean,
  control: JobControl,
): Promise<PairResult[]> {
  if (!hasClutter(settings, hasLandcover)) return runCheck(pool, sites, radars, settings, control);
  const half = (index: number): JobControl => ({
    signal: control.signal,
    onProgress: (done, total) => control.onProgress?.(Math.floor((index * total + done) / 2), total),
  });
  const pairs = await runCheck(pool, sites, radars, settings, half(0));
  const bare = await runCheck(pool, sites, radars, { ...settings, ...NO_CLUTTER }, half(1));
  return pairs.map((pair, i) => withClutterNote(pair, bare[i]));
}
