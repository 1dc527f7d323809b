import { basename, dirname, join } from 'node:path';
import { writeFileAtomically } from '../../base/atomic.js';
import { renamePatiently } from '../../base/files.js';
import { partialBeside } from '../../base/partials.js';
import { causeOf, InputError } from '../../base/problems.js';
import { OpenFile } from '../raster/file.js';
import { scanRaster } from '../raster/scan.js';
import { openGeoTiff } from '../raster/tiff.js';
import type { Tile } from './tiles.js';

/** Ten times a 1″ tile's side. */
const MAX_SIDE = 36_001;

function spans(first: number, step: number, count: number, fromDeg: number): boolean {
  const ends = [first, first + (count - 1) * step];
  const slack = 1.01 * Math.abs(step);
  return Math.abs(Math.min(...ends) - fromDeg) <= slack && Math.abs(Math.max(...ends) - fromDeg - 1) <= slack;
}

/** What is wrong with a file that should hold this tile, if anything. `decode` checks its data as well as its header. */
export async function faultOf(path: string, tile: Tile, decode: boolean): Promise<string | undefined> {
  let file: OpenFile | undefined;
  try {
    file = new OpenFile(path);
    const raster = await openGeoTiff(file);
    const { crs, x0, y0, dx, dy, width, height } = raster;
    const isInPlace = crs.proj4 === null && spans(x0, dx, width, tile.west) && spans(y0, dy, height, tile.south);
    if (!isInPlace || Math.max(width, height) > MAX_SIDE) return 'it is not the tile that was asked for';
    if (decode) await scanRaster(raster);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The cause alone: its remedy is meant for a file of the user's.
    return error.problems[0].message.split(/\. (?=[A-Z])/)[0];
  } finally {
    file?.close();
  }
}

export function cannotWrite(file: string, error: unknown): InputError {
  return new InputError({ code: 'cannot-write', file, message: `cannot write to the cache: ${causeOf(error)}` });
}

/** Puts a download at `path` if it is sound, and otherwise says what is wrong. Until then its name is hidden. */
export async function keepIfSound(path: string, tile: Tile, parts: readonly Uint8Array[]): Promise<string | undefined> {
  const candidate = partialBeside(join(dirname(path), `.${basename(path)}`));
  try {
    writeFileAtomically(candidate.path, parts);
    const fault = await faultOf(candidate.path, tile, true);
    if (fault === undefined) renamePatiently(candidate.path, path);
    return fault;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall === undefined ? error : cannotWrite(path, error);
  } finally {
    candidate.discard();
  }
}
