import { availableParallelism } from 'node:os';
import type { PathRequest, Place } from '../base/place.js';
import { InputError, type Problem } from '../base/problems.js';
import { resolveSettings, type Settings } from '../base/settings.js';
import type { TableRead } from '../files/table/summary.js';
import { similarNameWarnings } from '../rule/similar-names.js';
import { type SiteResult, siteResultOf } from '../rule/site-result.js';
import { groupSites, type Site, unplacedRowWarnings } from '../rule/sites.js';
import type { Radar, Stations } from '../rule/stations.js';
import type { Assessment, PairResult } from '../rule/verdict.js';
import { shareTerrain, type TerrainInfo, type TerrainOptions } from '../terrain/open.js';
import { Terrain } from '../terrain/terrain.js';
import { assessWithLeniency, runCheckWithLeniency } from './check.js';
import { type PathQuery, type PathResult, pathOnTerrain } from './path.js';
import { type BatchRow, runPaths } from './paths.js';
import { type JobControl, Pool } from './pool.js';

export interface EngineOptions extends TerrainOptions {
  /** Worker threads. By default one a core, up to 8. Results do not depend on it. */
  threads?: number;
}

export interface CheckQuery extends JobControl {
  stations: Stations;
  radars: readonly Radar[];
  settings?: Partial<Settings>;
}

export interface BatchQuery extends JobControl {
  paths: readonly PathRequest[];
  settings?: Partial<Settings>;
}

/** What a command took from its tables. */
export interface InputsRead {
  tables: TableRead[];
  /** What their rows came to. */
  sites?: number;
  radars?: number;
}

/** What a result stands on. */
export interface Basis {
  settings: Settings;
  terrain: TerrainInfo;
  warnings: Problem[];
  /** Absent where the caller read the tables itself. */
  read?: InputsRead;
}

export interface CheckResult extends Basis {
  radars: readonly Radar[];
  /** In the order of the station file. */
  sites: SiteResult[];
  /** The first site's radars in order, then the second's. */
  pairs: PairResult[];
}

export interface BatchResult extends Basis {
  /** In the order given. */
  paths: BatchRow[];
}

const MOST_THREADS = 64;
/** Beyond this, a surveyed altitude and the terrain model cannot both be right. */
const GROUND_DISAGREEMENT_M = 15;

/** Terrain and a pool of workers, kept warm between questions. */
export class Engine {
  readonly terrain: TerrainInfo;
  /** About the terrain. Every `check` and `batch` result repeats them. */
  readonly warnings: readonly Problem[];
  /** @internal The calling thread's sampler. */
  readonly sampler: Terrain;
  /** @internal */
  readonly pool: Pool;

  /** Reads the terrain files' headers. Tiles are decoded as paths touch them. */
  static async open(options: EngineOptions): Promise<Engine> {
    const { threads = Math.min(8, availableParallelism()) } = options;
    if (!(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) {
      throw new InputError({
        code: 'bad-option',
        field: 'threads',
        message: `give a whole number from 1 to ${MOST_THREADS}, not ${threads}`,
      });
    }
    const { shared, info, warnings } = await shareTerrain(options, threads + 1);
    return new Engine(info, warnings, await Terrain.attach(shared), new Pool(shared, threads));
  }

  private constructor(terrain: TerrainInfo, warnings: Problem[], sampler: Terrain, pool: Pool) {
    this.terrain = terrain;
    this.warnings = warnings;
    this.sampler = sampler;
    this.pool = pool;
  }

  /** The terrain's height at a place; null in a void or where there is no file. */
  heightM(place: Place): number | null {
    return this.sampler.heightM(place);
  }

  /** One path with every intermediate value. It runs on the calling thread, so it never waits for a long job. */
  path(query: PathQuery): PathResult {
    return pathOnTerrain(this.sampler, query);
  }

  /** One site against one radar, with each transmitter's part. It runs on the calling thread. */
  assess(site: Site, radar: Radar, settings?: Partial<Settings>): Assessment {
    return assessWithLeniency(this.sampler, site, radar, resolveSettings(settings), this.terrain.landcover !== null);
  }

  async batch(query: BatchQuery): Promise<BatchResult> {
    const settings = resolveSettings(query.settings);
    const paths = await runPaths(this.pool, query.paths, settings, query);
    return { settings, terrain: this.terrain, warnings: [...this.warnings], paths };
  }

  /** The verdict for every site and radar. */
  async check(query: CheckQuery): Promise<CheckResult> {
    const { stations, radars } = query;
    const settings = resolveSettings(query.settings);
    const sites = groupSites(stations, settings);
    if (sites.length === 0 || radars.length === 0) {
      throw new InputError({ code: 'empty-table', message: 'a check needs at least one station and one radar' });
    }
    const pairs = await runCheckWithLeniency(
      this.pool,
      sites,
      radars,
      settings,
      this.terrain.landcover !== null,
      query,
    );
    return {
      settings,
      terrain: this.terrain,
      warnings: [
        ...this.warnings,
        ...(stations.warnings ?? []),
        ...unplacedRowWarnings(stations),
        ...similarNameWarnings(sites, settings, stations.file),
        ...this.groundWarnings(radars),
      ],
      radars,
      sites: sites.map((site, i) => siteResultOf(site, pairs.slice(i * radars.length, (i + 1) * radars.length))),
      pairs,
    };
  }

  /** Stops the workers. */
  async close(): Promise<void> {
    await this.pool.close();
  }

  /** @internal Radars whose surveyed altitude is far from the terrain model's. */
  groundWarnings(radars: readonly Radar[]): Problem[] {
    return radars.flatMap((radar) => {
      const modelM = radar.groundM === undefined ? null : this.heightM(radar);
      if (radar.groundM === undefined || modelM === null || Math.abs(modelM - radar.groundM) <= GROUND_DISAGREEMENT_M)
        return [];
      const message = `${radar.name} is surveyed at ${radar.groundM} m where the terrain has ${modelM.toFixed(1)} m; the surveyed altitude is used, so its paths end in a step`;
      return [{ code: 'ground-disagrees', message }];
    });
  }
}
