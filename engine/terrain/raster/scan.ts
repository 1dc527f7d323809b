import { HIGHEST_GROUND_M, LOWEST_GROUND_M } from '../../p452/profile.js';
import type { Window } from './grid.js';
import type { Raster } from './raster.js';
import { prepareReading, readWindow } from './read.js';

export interface RasterScan {
  /** Null where every sample is void. */
  lowestM: number | null;
  highestM: number | null;
  voidSamples: number;
}

const WINDOW_SAMPLES = 2 ** 20;

/** Small windows that cover the raster and finish with one block before they start the next. */
function* windowsOf({ width, height, blockWidth, blockHeight }: Raster): Generator<Window> {
  const rows = Math.ceil(WINDOW_SAMPLES / blockWidth);
  const bandRows = blockHeight * Math.max(1, Math.floor(rows / blockHeight));
  for (let top = 0; top < height; top += bandRows) {
    const end = Math.min(height, top + bandRows);
    for (let column = 0; column < width; column += blockWidth) {
      for (let row = top; row < end; row += rows) {
        yield { column, row, width: Math.min(blockWidth, width - column), height: Math.min(rows, end - row) };
      }
    }
  }
}

/** Decodes all of a raster, so it throws if any block is corrupt. */
export async function scanRaster(raster: Raster): Promise<RasterScan> {
  await prepareReading([raster]);
  let lowestM = Infinity;
  let highestM = -Infinity;
  let voidSamples = 0;
  for (const window of windowsOf(raster)) {
    const heightsM = readWindow(raster, window);
    for (let at = 0; at < heightsM.length; at++) {
      const heightM = heightsM[at];
      if (heightM >= LOWEST_GROUND_M && heightM <= HIGHEST_GROUND_M) {
        if (heightM < lowestM) lowestM = heightM;
        if (heightM > highestM) highestM = heightM;
      } else voidSamples++;
    }
  }
  return lowestM > highestM ? { lowestM: null, highestM: null, voidSamples } : { lowestM, highestM, voidSamples };
}
