// What `dem fetch` and `--download` share. Loaded only when one of them is used.

import { printable } from '../../base/text.js';
import { type FetchedTiles, fetchTiles } from '../../terrain/download/fetch.js';
import { type Tile, tileName, tilesOfBounds, tilesOfPaths } from '../../terrain/download/tiles.js';
import type { Area, Host } from './operation.js';
import type { TerrainValues } from './terrain-parameters.js';

export function tilesOfArea({ paths = [], boxes = [] }: Area): Tile[] {
  const tiles = [...tilesOfPaths(paths), ...boxes.flatMap(tilesOfBounds)];
  return [...new Map(tiles.map((tile) => [tileName(tile), tile])).values()];
}

/** It tells of each tile that went on the network. */
export async function fetchArea(
  area: Area,
  { source, mirror: baseUrl, cache: cacheDir }: TerrainValues,
  recheck: boolean,
  host: Pick<Host, 'control' | 'tell'>,
): Promise<FetchedTiles> {
  const { signal, onProgress } = host.control('tiles');
  return fetchTiles(tilesOfArea(area), {
    ...{ source, baseUrl, cacheDir, recheck, signal },
    onProgress({ tile, state, cause = '', tilesDone, tiles: total }) {
      if (state === 'downloaded') host.tell(`${tileName(tile)}: ${state}`);
      if (state === 'retrying') host.tell(`${tileName(tile)}: ${printable(cause)}; trying again`);
      if (state !== 'cached' || tilesDone === total) onProgress?.(tilesDone, total);
    },
  });
}
