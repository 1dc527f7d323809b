import { causeOf, InputError } from '../../base/problems.js';
import { release } from '../../base/release.js';
import { decompress, loadCodecs } from './codecs.js';
import { copyOf, OpenFile } from './file.js';
import type { Window } from './grid.js';
import { type Band, corruptRaster, type FileStamp, isDirect, type Raster, rowBytesOf } from './raster.js';
import { type Samples, samplesOf } from './samples.js';

/** The cache holds the first of these, and up to the second if it takes that for the four blocks that a page can touch. */
const CACHE_BYTES = 8 * 2 ** 20;
const MOST_CACHE_BYTES = 24 * 2 ** 20;
/** What an entry of the cache costs beyond its samples. */
const ENTRY_BYTES = 512;
/** Up to this row length, one read of whole rows is quicker than a read for each. */
const SHORT_ROW_BYTES = 16_384;
const READ_AHEAD_BYTES = 65_536;

/** This thread's decoded blocks, the least recently used first. */
const cache = new Map<string, Samples>();
let cachedBytes = 0;

function forget(key: string, samples: Samples): void {
  cache.delete(key);
  cachedBytes -= samples.byteLength + ENTRY_BYTES;
  release(samples);
}

function remember(key: string, samples: Samples): void {
  const limitBytes = Math.min(Math.max(CACHE_BYTES, 6 * samples.byteLength), MOST_CACHE_BYTES);
  cachedBytes += samples.byteLength + ENTRY_BYTES;
  for (const [oldKey, old] of cache) {
    if (cachedBytes <= limitBytes) break;
    forget(oldKey, old);
  }
  cache.set(key, samples);
}

/** Frees the decoded blocks of a file that will not be read again. */
export function forgetBlocks({ path }: FileStamp): void {
  for (const [key, samples] of cache) if (key.startsWith(`${path}|`)) forget(key, samples);
}

/** Takes `count` samples, `stride` apart from `from` on, for the window's cells from `to` on. */
type RunReader = (samples: Samples, from: number, stride: number, to: number, count: number) => void;

/** Sizes from a header are doubles to V8. Callers turn them into integers, which index much faster. */
function copyRun(raster: Raster, samples: Samples, from: number, stride: number, cells: Float32Array): void {
  const { noData, scale, offset } = raster;
  if (stride === 1 && scale === 1 && offset === 0) {
    const run = samples.subarray(from, from + cells.length);
    cells.set(run);
    const firstVoid = run.indexOf(noData);
    for (let at = firstVoid; at >= 0 && at < run.length; at++) if (run[at] === noData) cells[at] = Number.NaN;
    return;
  }
  for (let index = 0, count = cells.length; index < count; index++, from += stride) {
    const stored = samples[from];
    cells[index] = stored === noData ? Number.NaN : stored * scale + offset;
  }
}

/** Reads one band of a file. The file is opened only if a block is not cached, and is not held between windows. */
class BandReader {
  private file: OpenFile | undefined;
  private ahead: Uint8Array = new Uint8Array(0);
  private aheadOffset = 0;
  private readonly key: string;

  constructor(
    private readonly stamp: FileStamp,
    private readonly band: Band,
    private readonly size: { width: number; height: number },
  ) {
    this.key = `${stamp.path}|${stamp.sizeBytes}|${stamp.modifiedMs}|${stamp.member}|`;
  }

  /** Hands over the window row by row within each block; `onSparse` gets the runs that were never written. */
  visit(window: Window, onRun: RunReader, onSparse: (to: number, count: number) => void): void {
    const { blockWidth, blockHeight, interleaved, position, byteCounts } = this.band;
    const blocksAcross = Math.ceil(this.size.width / blockWidth);
    const [endColumn, endRow] = [window.column + window.width, window.row + window.height];
    try {
      for (let top = window.row - (window.row % blockHeight); top < endRow; top += blockHeight) {
        const firstRow = Math.max(window.row, top);
        const rows = Math.min(endRow, top + blockHeight) - firstRow;
        for (let left = window.column - (window.column % blockWidth); left < endColumn; left += blockWidth) {
          const firstColumn = Math.max(window.column, left);
          const count = Math.min(endColumn, left + blockWidth) - firstColumn;
          const block = (top / blockHeight) * blocksAcross + left / blockWidth;
          const to = (firstRow - window.row) * window.width + firstColumn - window.column;
          if (byteCounts[block] === 0) {
            for (let row = 0; row < rows; row++) onSparse(to + row * window.width, count);
            continue;
          }
          let first = (firstRow - top) * blockWidth + firstColumn - left;
          let samples: Samples | undefined;
          if (!isDirect(this.band)) {
            const blockRows = Math.min(blockHeight, this.size.height - top);
            const isUsedUp = rows === blockRows && count === Math.min(blockWidth, this.size.width - left);
            samples = this.decoded(block, blockRows, !isUsedUp);
          } else if (rowBytesOf(this.band) <= SHORT_ROW_BYTES) {
            samples = this.direct(block, first, (rows - 1) * blockWidth + count);
            first = 0;
          }
          for (let row = 0; row < rows; row++, first += blockWidth) {
            const from = samples === undefined ? position : first * interleaved + position;
            onRun(samples ?? this.direct(block, first, count), from, interleaved, to + row * window.width, count);
          }
          if (samples !== undefined && cache.get(this.key + this.band.offsets[block]) !== samples) release(samples);
        }
      }
    } finally {
      release(this.ahead);
      this.file?.close();
    }
  }

  private read(offset: number, length: number): Uint8Array {
    if (this.stamp.held !== undefined) return copyOf(this.stamp.held, offset, length);
    this.file ??= new OpenFile(this.stamp.path);
    const { path, sizeBytes, modifiedMs } = this.file.stamp;
    if (sizeBytes !== this.stamp.sizeBytes || modifiedMs !== this.stamp.modifiedMs) {
      throw new InputError({
        code: 'raster-changed',
        file: path,
        message: 'the file changed while in use. Start again',
      });
    }
    return this.file.read(offset, length);
  }

  /** Small blocks follow one another in the file, so one read serves many. */
  private readAhead(offset: number, length: number): Uint8Array {
    if (offset < this.aheadOffset || offset + length > this.aheadOffset + this.ahead.length) {
      release(this.ahead);
      this.ahead = this.read(offset, Math.max(length, READ_AHEAD_BYTES));
      this.aheadOffset = offset;
    }
    return this.ahead.subarray(offset - this.aheadOffset, offset - this.aheadOffset + length);
  }

  private direct(block: number, firstPixel: number, pixels: number): Samples {
    const pixelBytes = (this.band.interleaved * this.band.bits) / 8;
    return samplesOf(this.read(this.band.offsets[block] + firstPixel * pixelBytes, pixels * pixelBytes), this.band);
  }

  private decoded(block: number, rows: number, keep: boolean): Samples {
    const { band } = this;
    const key = this.key + band.offsets[block];
    let samples = cache.get(key);
    if (samples !== undefined) {
      cache.delete(key);
      cache.set(key, samples);
      return samples;
    }
    const stored = this.readAhead(band.offsets[block], band.byteCounts[block]);
    try {
      const bytes = decompress(stored, band);
      const rowBytes = rowBytesOf(band);
      // A block at the foot of the raster may or may not be padded.
      if (bytes.length !== rows * rowBytes && bytes.length !== band.blockHeight * rowBytes) {
        throw new Error('wrong length');
      }
      samples = samplesOf(bytes, band);
    } catch (error) {
      throw corruptRaster(this.stamp.path, `block ${block} cannot be decoded: ${causeOf(error)}`);
    }
    if (keep) remember(key, samples);
    return samples;
  }
}

/** Call once in each thread before `readWindow`. Loads only the codecs that these rasters need. */
export async function prepareReading(rasters: readonly Raster[]): Promise<void> {
  await loadCodecs(rasters.flatMap(({ band, mask }) => [band.codec, mask?.band.codec ?? 'none']));
}

/**
 * A window's values, row by row, with scale and offset applied. No-data, masked and unwritten samples are NaN.
 * `into` is an array of the window's size to write them to.
 */
export function readWindow(raster: Raster, window: Window, into?: Float32Array): Float32Array {
  const { column, row, width, height } = window;
  const isWhole = [column, row, width, height].every((value) => Number.isInteger(value) && value >= 0);
  if (!isWhole || column + width > raster.width || row + height > raster.height) {
    throw new RangeError(`the window ${JSON.stringify(window)} is not inside ${raster.path}`);
  }
  const values = into ?? new Float32Array(width * height);
  if (values.length === 0) return values;
  const makeVoid = (to: number, count: number): void => {
    values.fill(Number.NaN, to, to + count);
  };
  const readValues: RunReader = (samples, from, stride, to, count) =>
    copyRun(raster, samples, from | 0, stride | 0, values.subarray(to, to + count));
  const readMask: RunReader = (samples, from, stride, to, count) => {
    for (let index = 0; index < count; index++)
      if (samples[from + index * stride] === 0) values[to + index] = Number.NaN;
  };
  new BandReader(raster, raster.band, raster).visit(window, readValues, makeVoid);
  if (raster.mask) new BandReader(raster.mask.file, raster.mask.band, raster).visit(window, readMask, makeVoid);
  for (const stored of raster.alsoVoid ?? []) {
    const mark = Math.fround(stored * raster.scale + raster.offset);
    for (let at = values.indexOf(mark); at >= 0 && at < values.length; at++)
      if (values[at] === mark) values[at] = Number.NaN;
  }
  return values;
}
