// How long a map would take: patches from all over it go through the map's own workers, and are timed.

import type { BoundsDeg } from '../../base/place.js';
import type { Settings } from '../../base/settings.js';
import type { Engine } from '../../batch/engine.js';
import { jobFile, type Piece } from '../../batch/pool.js';
import type { RasterGrid } from '../../terrain/raster/grid.js';
import { type MapGrid, TILE_SIZE, tileCountOf } from './grid.js';
import type { MapPlan } from './plan.js';
import type { MapTile } from './tile.js';

/** The patches lie on a lattice of this many in each direction. */
const PATCHES_ACROSS = 5;
/** A shorter round would mostly time the messages to the workers. */
const ENOUGH_S = 0.5;
/** Smaller patches also time the compiler's warming up, so they are believed only if they take this long. */
const SETTLED_SIDE = 16;
const LONGEST_S = 2;
/** As a raster's `spacingM` counts it. */
const METRES_PER_ARCSEC = 111_195 / 3600;

export interface MapEstimate {
  seconds: number;
  sampledPixels: number;
  /** Of the sampled pixels, from 0 to 1. */
  undeterminedShare: number;
}

/** The finest spacing among the terrain that covers a good part of the box. Null where no file touches it. */
export function terrainResolutionArcsec(rasters: readonly RasterGrid[], box: BoundsDeg): number | null {
  const areas = new Map<number, number>();
  for (const { boundsDeg: file, spacingM } of rasters) {
    const wide = Math.min(file.east, box.east) - Math.max(file.west, box.west);
    const high = Math.min(file.north, box.north) - Math.max(file.south, box.south);
    const arcsec = Math.max(0.03, Number((spacingM / METRES_PER_ARCSEC).toFixed(2)));
    if (wide > 0 && high > 0) areas.set(arcsec, (areas.get(arcsec) ?? 0) + wide * high);
  }
  const enough = Math.min((box.east - box.west) * (box.north - box.south), Math.max(...areas.values())) / 2;
  const widespread = [...areas].filter(([, area]) => area >= enough).map(([arcsec]) => arcsec);
  return widespread.length === 0 ? null : Math.min(...widespread);
}

function patchesOf(grid: MapGrid, side: number): MapGrid[] {
  const spans = (length: number): [start: number, length: number][] => {
    const count = Math.min(PATCHES_ACROSS, length);
    const span = Math.min(side, Math.floor(length / count));
    return Array.from({ length: count }, (_, i) => [Math.floor(((i + 0.5) * length) / count - span / 2), span]);
  };
  return spans(grid.height).flatMap(([row, height]) =>
    spans(grid.width).map(([column, width]) => ({
      ...grid,
      left: grid.left + column * grid.size,
      top: grid.top - row * grid.size,
      width,
      height,
    })),
  );
}

/** The patches grow until a round is long enough. */
export async function estimateMap(
  engine: Engine,
  plan: MapPlan,
  settings: Settings,
  signal?: AbortSignal,
): Promise<MapEstimate> {
  async function round(side: number): Promise<{ seconds: number; pixels: number; missing: number }> {
    let [pixels, missing] = [0, 0];
    const pieces = patchesOf(plan.grid, side).map(
      (grid): Piece<{ plan: MapPlan; tile: number }, MapTile> => ({
        input: { plan: { ...plan, grid }, tile: 0 },
        take({ missingPixels }) {
          pixels += grid.width * grid.height;
          missing += missingPixels;
        },
      }),
    );
    const startMs = performance.now();
    await engine.pool.run(settings, pieces, signal, jobFile('operations/map/worker'));
    return { seconds: (performance.now() - startMs) / 1000, pixels, missing };
  }

  const { width, height } = plan.grid;
  const greatestSide = Math.min(TILE_SIZE, Math.ceil(Math.max(width, height) / PATCHES_ACROSS));
  let side = 1;
  let last = await round(side);
  while (true) {
    // A worker that starts, or terrain that is decoded, makes one round long. Only a round that is long again counts.
    if (last.seconds >= ENOUGH_S || side === greatestSide) {
      const again = await round(side);
      if (again.seconds < last.seconds) last = again;
      if (side === greatestSide || last.seconds >= (side < SETTLED_SIDE ? LONGEST_S : ENOUGH_S)) break;
    }
    const growth = Math.min(4, Math.max(2, Math.sqrt((1.5 * ENOUGH_S) / last.seconds)));
    side = Math.min(greatestSide, Math.ceil(side * growth));
    last = await round(side);
  }
  const { threads } = engine.pool;
  const idleFactor = threads / Math.min(threads, tileCountOf(plan.grid));
  return {
    seconds: (last.seconds / last.pixels) * width * height * idleFactor,
    sampledPixels: last.pixels,
    undeterminedShare: last.missing / last.pixels,
  };
}
