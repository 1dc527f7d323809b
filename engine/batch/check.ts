import type { Settings } from '../base/settings.js';
import { channelPlans } from '../rule/radars.js';
import type { Site } from '../rule/sites.js';
import type { Radar, Transmitter } from '../rule/stations.js';
import { type Assessment, assess, type PairResult } from '../rule/verdict.js';
import type { JobControl, Piece, Pool } from './pool.js';
import { type Answers, answerAt, packQueries, solveRows } from './rows.js';
import type { Solver } from './solver.js';

const MOST_SITES_IN_A_PIECE = 250;

/** The paths that some sites need towards one radar, each once, in the order that lets a `Solver` share the most. */
class PathPlan {
  readonly queries: Float64Array<ArrayBuffer>;
  private readonly frequenciesMhz: number[];
  private readonly firstRows = new Map<Transmitter, number>();

  constructor(
    sites: readonly Site[],
    private readonly radar: Radar,
    private readonly settings: Settings,
  ) {
    this.frequenciesMhz = [...new Set(channelPlans(radar, settings).map(({ frequencyMhz }) => frequencyMhz))];
    const order = (a: Transmitter, b: Transmitter): number =>
      a.lonDeg - b.lonDeg || a.latDeg - b.latDeg || a.heightM - b.heightM;
    const queries: { from: Transmitter; to: Radar; frequencyMhz: number }[] = [];
    for (const site of sites) {
      let previous: Transmitter | undefined;
      for (const from of site.transmitters.toSorted(order)) {
        const isShared =
          previous?.lonDeg === from.lonDeg && previous.latDeg === from.latDeg && previous.heightM === from.heightM;
        if (!isShared) for (const frequencyMhz of this.frequenciesMhz) queries.push({ from, to: radar, frequencyMhz });
        this.firstRows.set(from, queries.length - this.frequenciesMhz.length);
        previous = from;
      }
    }
    this.queries = packQueries(queries);
  }

  assess(site: Site, answers: Answers): Assessment {
    return assess(site, this.radar, this.settings, (transmitter, frequencyMhz) => {
      const channel = this.frequenciesMhz.findIndex((each) => Object.is(each, frequencyMhz));
      return answerAt(answers, (this.firstRows.get(transmitter) as number) + channel);
    });
  }
}

/** One site against one radar, on the calling thread. */
export function assessPair(solver: Solver, site: Site, radar: Radar): Assessment {
  const plan = new PathPlan([site], radar, solver.settings);
  return plan.assess(site, solveRows(solver, plan.queries));
}

/** Every site against every radar: the first site's radars in order, then the second's. */
export async function runCheck(
  pool: Pool,
  sites: readonly Site[],
  radars: readonly Radar[],
  settings: Settings,
  control: JobControl,
): Promise<PairResult[]> {
  const pairs = new Array<PairResult>(sites.length * radars.length);
  const size = Math.min(MOST_SITES_IN_A_PIECE, Math.ceil(pairs.length / (8 * pool.threads)));
  // Neighbouring sites go together, so that their paths to a radar cross the same terrain.
  const stripOf = (index: number): number => Math.floor((sites[index].transmitters[0]?.latDeg ?? 0) * 8);
  const lonOf = (index: number): number => sites[index].transmitters[0]?.lonDeg ?? 0;
  const order = [...sites.keys()].sort((a, b) => stripOf(a) - stripOf(b) || lonOf(a) - lonOf(b));
  let done = 0;
  function* pieces(): Iterable<Piece<Float64Array, Answers>> {
    for (const [radarIndex, radar] of radars.entries()) {
      for (let start = 0; start < sites.length; start += size) {
        const indexes = order.slice(start, start + size);
        const plan = new PathPlan(
          indexes.map((index) => sites[index]),
          radar,
          settings,
        );
        yield {
          input: plan.queries,
          take(answers) {
            for (const index of indexes)
              pairs[index * radars.length + radarIndex] = plan.assess(sites[index], answers).pair;
            done += indexes.length;
            control.onProgress?.(done, pairs.length);
          },
        };
      }
    }
  }
  await pool.run(settings, pieces(), control.signal);
  return pairs;
}
