import type { Engine } from '../../batch/engine.js';
import type { Context } from './operation.js';
import type { TerrainValues } from './terrain-parameters.js';

/**
 * The engine, with its workers starting up while the tables are read; undefined where those must first tell which tiles
 * to download. Faults in the terrain are left for a second try, so that those in the tables come first.
 */
export async function earlyEngine(context: Context, terrain: TerrainValues = {}): Promise<Engine | undefined> {
  const engine = terrain.download ? undefined : await context.engine({}).catch(() => undefined);
  engine?.pool.start();
  return engine;
}
