import { PATH_NUMBERS } from '../base/path-list.js';
import { release } from '../base/release.js';
import type { Settings } from '../base/settings.js';
import { spreadDb, withBandNote } from '../rule/leniency.js';
import { type ChannelPlan, channelPlans } from '../rule/radars.js';
import type { Site } from '../rule/sites.js';
import type { Radar } from '../rule/stations.js';
import { assess, type IndexedPathSource, type PairResult } from '../rule/verdict.js';
import { Antennas, frequenciesOf } from './antennas.js';
import type { Piece } from './pool.js';
import { type Answers, answerAt } from './rows.js';

/** Its multiples fall evenly between whole numbers from the very first. */
const GOLDEN_RATIO = 1.618_034;

/** What the rounds of a check share. */
export class Network {
  readonly antennas: Antennas;
  readonly spreadsDb: Float64Array;

  constructor(
    readonly sites: readonly Site[],
    readonly settings: Settings,
  ) {
    this.antennas = new Antennas(sites);
    this.spreadsDb = new Float64Array(sites.map(spreadDb));
  }

  /** The first path or two of `count` pairs from all over the check. */
  sample(radars: readonly Radar[], count: number): Float64Array {
    const numbers: number[] = [];
    for (let i = 0; i < count; i++) {
      const site = Math.floor(((i * GOLDEN_RATIO) % 1) * this.sites.length);
      const radar = radars[i % radars.length];
      const frequenciesMhz = frequenciesOf(channelPlans(radar, this.settings));
      numbers.push(...this.antennas.queries(Uint32Array.of(site), radar, frequenciesMhz).subarray(0, 2 * PATH_NUMBERS));
    }
    return new Float64Array(numbers);
  }
}

/**
 * The sites from `first` up to `end` against one radar. Their paths are solved in the order that suits the terrain, and
 * then assessed in the order of the list, which is how their levels lie in memory.
 */
export class Round {
  private readonly plans: ChannelPlan[];
  private readonly frequenciesMhz: number[];
  private readonly answers: Answers[] = [];
  /** For each site, which of the answers hold its paths, and from which row. */
  private readonly parts: Int32Array;
  private readonly firstRows: Int32Array;
  private site = 0;

  constructor(
    private readonly network: Network,
    private readonly radar: Radar,
    private readonly first: number,
    private readonly end: number,
  ) {
    this.plans = channelPlans(radar, network.settings);
    this.frequenciesMhz = frequenciesOf(this.plans);
    this.parts = new Int32Array(end - first);
    this.firstRows = new Int32Array(end - first);
  }

  /** Of `size` sites each. `onSolved` is told how many more sites have their paths, and whether all now have. */
  *pieces(size: number, onSolved: (count: number, isLast: boolean) => void): Iterable<Piece<Float64Array, Answers>> {
    const { antennas } = this.network;
    const order = antennas.around(this.radar, this.first, this.end);
    let left = order.length;
    for (let start = 0; start < order.length; start += size) {
      const sites = order.subarray(start, start + size);
      yield {
        input: antennas.queries(sites, this.radar, this.frequenciesMhz),
        take: (answers) => {
          this.keep(sites, answers);
          left -= sites.length;
          onSolved(sites.length, left === 0);
        },
      };
    }
  }

  private keep(sites: Uint32Array, answers: Answers): void {
    const part = this.answers.push(answers) - 1;
    for (let i = 0, row = 0; i < sites.length; i++) {
      this.parts[sites[i] - this.first] = part;
      this.firstRows[sites[i] - this.first] = row;
      row += this.network.antennas.countAt(sites[i]) * this.frequenciesMhz.length;
    }
  }

  private readonly pathOf: IndexedPathSource = (_, frequencyMhz, transmitter) => {
    const { site, frequenciesMhz } = this;
    const row = this.network.antennas.rankOf(site, transmitter) * frequenciesMhz.length;
    // A frequency that is NaN has a row too.
    let channel = 0;
    while (!Object.is(frequenciesMhz[channel], frequencyMhz)) channel++;
    return answerAt(this.answers[this.parts[site - this.first]], this.firstRows[site - this.first] + row + channel);
  };

  /** Once all the pieces are taken, and only once: it frees their answers. */
  finish(take: (site: number, pair: PairResult) => void): void {
    for (let i = this.first; i < this.end; i++) take(i, this.pairAt(i));
    for (const { numbers } of this.answers) release(numbers);
  }

  private pairAt(index: number): PairResult {
    const { sites, settings, spreadsDb } = this.network;
    this.site = index;
    const { pair } = assess(sites[index], this.radar, settings, this.pathOf, this.plans);
    return withBandNote(pair, sites[index], this.radar, settings, this.pathOf, spreadsDb[index]);
  }
}
