import { availableParallelism } from 'node:os';
import type { PathList } from '../base/path-list.js';
import type { PathRequest, Place, Terminal } from '../base/place.js';
import { InputError, type Problem } from '../base/problems.js';
import { resolveSettings, type Settings } from '../base/settings.js';
import type { TableRead } from '../files/table/summary.js';
import { OBSTACLE_CAVEAT, type ObstacleAssumptions } from '../obstacles/assumptions.js';
import type { CorridorCut, CorridorQuery } from '../obstacles/cut.js';
import { obstacleProfile, obstaclesThatCount } from '../obstacles/views.js';
import { similarNameWarnings } from '../rule/similar-names.js';
import { type SiteResult, siteResultOf } from '../rule/site-result.js';
import { groupSites, type Site, unplacedRowWarnings } from '../rule/sites.js';
import type { Radar, Stations } from '../rule/stations.js';
import type { Assessment, PairResult } from '../rule/verdict.js';
import { shareTerrain, type TerrainInfo, type TerrainOptions } from '../terrain/open.js';
import { Terrain } from '../terrain/terrain.js';
import { assessWithLeniency, runCheckWithLeniency } from './check.js';
import { runPathListWithObstacles } from './obstacle-rows.js';
import {
  assumptionsOf,
  type ObstacleInfo,
  type ObstacleOptions,
  ObstacleSolver,
  obstacleInfoOf,
  polygonWarnings,
} from './obstacles.js';
import { type PathQuery, type PathResult, pathOnTerrain } from './path.js';
import { type BatchRow, pathListOf, runPathList } from './paths.js';
import { type JobControl, Pool } from './pool.js';
import { Solver } from './solver.js';
import { supportPair, supportPairs } from './support.js';

export interface EngineOptions extends TerrainOptions, ObstacleOptions {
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
  /** Absent with no surface or obstacles. */
  obstacles?: ObstacleInfo;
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
  /** Undefined with no surface or obstacles. */
  readonly obstacles: ObstacleInfo | undefined;
  /** About the terrain. Every `check` and `batch` result repeats them. */
  readonly warnings: readonly Problem[];
  /** @internal The calling thread's sampler. */
  readonly sampler: Terrain;
  /** @internal */
  readonly pool: Pool;
  private readonly obstacleSolver: ObstacleSolver;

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
    const engine = new Engine(info, warnings, await Terrain.attach(shared), new Pool(shared, threads), options);
    if (options.obstacles !== undefined)
      warnings.push(...polygonWarnings(options.obstacles, info, shared.heights.rasters));
    return engine;
  }

  private constructor(
    terrain: TerrainInfo,
    warnings: Problem[],
    sampler: Terrain,
    pool: Pool,
    options: ObstacleOptions,
  ) {
    this.terrain = terrain;
    this.warnings = warnings;
    this.sampler = sampler;
    this.pool = pool;
    this.obstacles = obstacleInfoOf(options, terrain);
    const shared = { assumptions: assumptionsOf(options), polygons: options.obstacles?.packed };
    this.obstacleSolver = new ObstacleSolver(sampler, shared);
  }

  /** @internal They hold for where to look too, which needs no obstacles. */
  get obstacleAssumptions(): ObstacleAssumptions {
    return this.obstacleSolver.shared.assumptions;
  }

  /** The terrain's height at a place; null in a void or where there is no file. */
  heightM(place: Place): number | null {
    return this.sampler.heightM(place);
  }

  /** One path with every intermediate value. It runs on the calling thread, so it never waits for a long job. */
  path(query: PathQuery): PathResult {
    const path = pathOnTerrain(this.sampler, query);
    if (this.obstacles === undefined || path.lossDb === null) return path;
    const { from, to, frequencyMhz } = query;
    const { loss, corridor, notes } = this.obstacleSolver.solve(
      { from, to, frequencyMhz },
      path.lossDb,
      path.settings,
      true,
    );
    const obstacles =
      loss && corridor
        ? {
            ...loss,
            caveat: OBSTACLE_CAVEAT,
            counted: obstaclesThatCount(corridor),
            profile: obstacleProfile(corridor),
          }
        : null;
    return { ...path, notes: [...path.notes, ...notes], obstacles };
  }

  /** @internal A path's corridor, by default with this engine's step and foliage loss. */
  corridor(query: Omit<CorridorQuery, 'settings'> & { settings?: Partial<Settings> }): CorridorCut {
    return this.obstacleSolver.cut({ ...query, settings: resolveSettings(query.settings) });
  }

  /** One site against one radar, with each transmitter's part. It runs on the calling thread. */
  assess(site: Site, radar: Radar, settings?: Partial<Settings>): Assessment {
    const resolved = resolveSettings(settings);
    const assessment = assessWithLeniency(this.sampler, site, radar, resolved, this.terrain.landcover !== null);
    if (this.obstacles === undefined) return assessment;
    const solver = new Solver(this.sampler, resolved);
    return { ...assessment, pair: supportPair(solver, this.obstacleSolver, assessment.pair, site, radar) };
  }

  async batch(query: BatchQuery): Promise<BatchResult> {
    const settings = resolveSettings(query.settings);
    const rowAt = await this.solveList(pathListOf(query.paths), settings, query);
    return { ...this.basis(settings), paths: query.paths.map((_, index) => rowAt(index)) };
  }

  /** @internal Solves every path, and returns the function that gives the row of each by its place in the list. */
  solveList(list: PathList, settings: Settings, control: JobControl): Promise<(index: number) => BatchRow> {
    return this.obstacles === undefined
      ? runPathList(this.pool, list, settings, control)
      : runPathListWithObstacles(this.pool, this.obstacleSolver.shared, list, settings, control);
  }

  /** @internal */
  basis(settings: Settings, warnings: readonly Problem[] = []): Basis {
    const { terrain, obstacles } = this;
    return { settings, terrain, ...(obstacles && { obstacles }), warnings: [...this.warnings, ...warnings] };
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
    if (this.obstacles !== undefined)
      await supportPairs(this.pool, this.obstacleSolver.shared, { pairs, sites, radars, settings }, query);
    return {
      ...this.basis(settings, [
        ...(stations.warnings ?? []),
        ...unplacedRowWarnings(stations),
        ...similarNameWarnings(sites, settings, stations.file),
        ...this.groundWarnings(radars),
        ...this.siteAntennaWarnings(sites, settings),
        ...this.antennaWarnings(radars),
      ]),
      radars,
      sites: sites.map((site, i) => siteResultOf(site, pairs.slice(i * radars.length, (i + 1) * radars.length))),
      pairs,
    };
  }

  /** Stops the workers. */
  async close(): Promise<void> {
    await this.pool.close();
  }

  /** @internal For each of these antennas, at heights above the ground, that is below the surface where it stands. */
  antennaWarnings(antennas: readonly (Terminal & { name: string })[]): Problem[] {
    if (this.obstacles === undefined) return [];
    return antennas.flatMap((antenna) => this.obstacleSolver.belowSurface(antenna.name, antenna));
  }

  /** At most one a site. A passing site needs it most: too low an antenna may be why it passes. */
  private siteAntennaWarnings(sites: readonly Site[], { heightReference }: Settings): Problem[] {
    if (this.obstacles === undefined) return [];
    return sites.flatMap(({ name, transmitters }) => {
      const antennas = transmitters.map(({ lonDeg, latDeg, heightM }) => {
        const groundM = heightReference === 'ground' ? 0 : (this.heightM({ lonDeg, latDeg }) ?? 0);
        return { name: `an antenna of ${name}`, lonDeg, latDeg, heightM: heightM - groundM };
      });
      return this.antennaWarnings(antennas).slice(0, 1);
    });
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
