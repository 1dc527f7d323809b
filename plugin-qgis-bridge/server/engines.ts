import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Engine, type EngineOptions } from '../../engine/batch/engine.js';
import type { TerrainValues } from '../../engine/operations/common/terrain-parameters.js';
import { triageFile } from '../../engine/terrain/raster/formats.js';
import { readVrt } from '../../engine/terrain/raster/vrt.js';

/** Rasters, and the files beside them that place or describe them. Results saved in the same folder do not count. */
const TERRAIN_FILE = /\.(tiff?|geotiff?|gtiff?|hgt|gz|zip|asc|vrt|msk|xml|prj|wld|\w+w)$/i;

function isReadOrWarnedOf(path: string): boolean {
  const fate = triageFile(path);
  return fate === 'read' || (fate !== undefined && !fate.isHarmless);
}

function* marksOf(path: string, visited: Set<string>, isNamed: boolean): Iterable<string> {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) {
      const real = realpathSync(path);
      if (visited.has(real)) return;
      visited.add(real);
      for (const name of readdirSync(path)) if (!name.startsWith('.')) yield* marksOf(join(path, name), visited, false);
    } else if (isNamed || TERRAIN_FILE.test(path) || isReadOrWarnedOf(path)) {
      yield `${path} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
      if (/\.vrt$/i.test(path) && !visited.has(path)) {
        visited.add(path);
        for (const source of readVrt(path).sources) yield* marksOf(source.path, visited, true);
      }
      if (!isNamed) return;
      const stem = basename(path).replace(/[^.]*$/, '');
      const sidecars = readdirSync(dirname(path)).filter((name) => name.startsWith(stem) && TERRAIN_FILE.test(name));
      for (const name of sidecars) yield* marksOf(join(dirname(path), name), visited, false);
    }
  } catch {
    // Opening the terrain says what is wrong with it.
    yield `${path} unreadable`;
  }
}

/** Changes when one of the terrain's files is added, removed or rewritten. */
function fingerprintOf({ dem, surface = [], landcover = [], land }: EngineOptions): string {
  return [dem, surface, landcover, land ?? []]
    .flat()
    .flatMap((path) => [...marksOf(path, new Set(), true)])
    .join('\n');
}

/** The engines of the latest terrains, kept warm. Asking for another may close an earlier one's workers. */
export class Engines {
  private readonly kept = new Map<string, { fingerprint: string; engine: Promise<Engine> }>();

  /** `limits` hold for every engine. */
  constructor(
    private readonly most: number,
    private readonly limits: Pick<TerrainValues, 'memory' | 'threads'>,
  ) {}

  async open(asked: EngineOptions): Promise<Engine> {
    const options = { ...asked, memoryMb: this.limits.memory, threads: this.limits.threads };
    const key = JSON.stringify({ ...options, obstacles: options.obstacles?.files });
    const fingerprint = fingerprintOf(options) + (options.obstacles?.fingerprint ?? '');
    if (this.kept.get(key)?.fingerprint !== fingerprint) this.drop(key);
    const entry = this.kept.get(key) ?? { fingerprint, engine: Engine.open(options) };
    this.kept.delete(key);
    this.kept.set(key, entry);
    try {
      const engine = await entry.engine;
      for (const oldest of [...this.kept.keys()].slice(0, -this.most)) this.drop(oldest);
      return engine;
    } catch (error) {
      if (this.kept.get(key) === entry) this.kept.delete(key);
      throw error;
    }
  }

  private drop(key: string): void {
    this.kept
      .get(key)
      ?.engine.then((engine) => engine.close())
      .catch(() => undefined);
    this.kept.delete(key);
  }
}
