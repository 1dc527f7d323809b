// From the terrain's parameters to what an engine opens.

import { delimiter } from 'node:path';
import { InputError } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { EngineOptions } from '../../batch/engine.js';
import type { ReadOptions } from '../../files/table/source.js';
import { describeRead } from '../../files/table/summary.js';
import { LAND_SCHEMES, type LandScheme } from '../../terrain/land-classes.js';
import type { HeightOffset } from '../../terrain/open.js';
import { obstacleOptionsOf } from './obstacle-options.js';
import type { Area, Host } from './operation.js';
import type { TerrainValues } from './terrain-parameters.js';

export function demOf({ dem }: TerrainValues): string[] {
  return dem ?? (process.env.TERRA452_DEM ?? '').split(delimiter).filter((path) => path !== '');
}

export function heightOffsetsOf({ heightOffsets }: TerrainValues): HeightOffset[] | undefined {
  if (!heightOffsets?.length) return undefined;
  return heightOffsets.map((text) => {
    const [, path, metres] = /^(.+)=\s*([-+−]?\d+(?:[.,]\d+)?)\s*m?$/.exec(text) ?? [];
    if (path !== undefined) return { path, offsetM: Number(metres.replace(',', '.').replace('−', '-')) };
    const message = `give a file or folder and the metres to add, as in lidar=-2.3, not ${quoted(text)}`;
    throw new InputError({ code: 'bad-option', field: '--height-offset', message });
  });
}

/** The user's files, then with `download` the area's tiles: never the whole cache, so that a result does not depend on what else it holds. */
export async function withDownloads(
  dem: string[],
  given: TerrainValues,
  area: Area,
  host: Omit<Host, 'open'>,
): Promise<string[]> {
  if (!given.download) {
    const idle = (['source', 'mirror', 'cache'] as const).find((name) => given[name] !== undefined);
    if (idle === undefined) return dem;
    throw new InputError({ code: 'bad-option', field: `--${idle}`, message: 'it needs --download' });
  }
  const { paths, absent } = await (await import('./download.js')).fetchArea(area, given, false, host);
  host.warn(absent);
  if (dem.length + paths.length > 0) return [...dem, ...paths];
  const message =
    'there is nothing to download: all the places lie in open sea. Check them; if they are right, give any --dem';
  throw new InputError({ code: 'no-terrain', message });
}

/** The file of land-cover classes, where one is given and not a scheme's name. */
export const classesFileOf = ({ landcoverClasses: classes }: TerrainValues = {}): string | undefined =>
  classes === undefined || Object.hasOwn(LAND_SCHEMES, classes) ? undefined : classes;

/** `read` is for the table of classes, and `host` is told what was read of it. */
export async function engineOptionsOf(
  given: TerrainValues,
  read?: ReadOptions,
  host?: Pick<Host, 'tell' | 'warn'>,
): Promise<EngineOptions> {
  const { demCrs, land, landcoverClasses: classes, memory, threads } = given;
  const landcover = given.landcover?.length ? given.landcover : undefined;
  if (classes !== undefined && landcover === undefined) {
    throw new InputError({ code: 'bad-option', field: '--landcover-classes', message: 'it needs --landcover' });
  }
  const file = classesFileOf(given);
  const landcoverClasses =
    file === undefined
      ? (classes as LandScheme | undefined)
      : await (await import('../../inputs/land-classes.js')).readLandClasses(file, read, (table, warnings) => {
          host?.warn(warnings);
          host?.tell(`Read ${describeRead(table)}`);
        });
  const surface = given.surface?.length ? given.surface : undefined;
  return {
    dem: demOf(given),
    surface,
    heightOffsets: heightOffsetsOf(given),
    demCrs,
    land,
    landcover,
    landcoverClasses,
    ...(await obstacleOptionsOf(given)),
    memoryMb: memory,
    threads,
  };
}
