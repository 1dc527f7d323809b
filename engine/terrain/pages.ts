// Rasters are kept as small square pages, so that a path in any direction stays in the processor's caches.
// Pages are decoded on first use into memory that all threads share, and never change afterwards. Once that memory is
// full, each thread keeps further pages in a small pool of its own, oldest out first. So no reader needs a lock.

import { HIGHEST_GROUND_M, LOWEST_GROUND_M } from '../p452/profile.js';
import type { Raster } from './raster/find.js';
import type { Window } from './raster/grid.js';
import { forgetBlocks, readWindow } from './raster/read.js';
import { claim, type Interpolate, interpolatorOn, type SharedMemory, sharedMemory } from './simd/bilinear.js';

export const PAGE_BITS = 7;
/** A page holds this many cells each way, and so one more sample: its last row and column repeat its neighbours' first. */
export const PAGE_CELLS = 1 << PAGE_BITS;
export const PAGE_STRIDE = PAGE_CELLS + 1;
const PAGE_SAMPLES = PAGE_STRIDE * PAGE_STRIDE;
export const VOID = -32768;

export const MOST_TRACK_POINTS = 2_000_000;
export const MOST_SECTION_POINTS = 1024;
const VALUE_COUNT = MOST_TRACK_POINTS + MOST_SECTION_POINTS + 1;
/** The most points for one `interpolate`, so that its records stay in the first-level cache. */
export const MOST_RUN_POINTS = 512;
/** `run`, and then 64 bytes of record for each two points. */
const RUN_NUMBERS = 8 + 4 * MOST_RUN_POINTS;

type Samples = Int16Array | Float32Array;

/** What threads share. Sent to a worker, the buffers still point to the same memory. */
export interface SharedPages {
  rasters: Raster[];
  memory: SharedMemory;
  sharedSlots: number;
  /** The next free slot, then for each raster an entry a page, and then a `Load` state a page. */
  tables: SharedArrayBuffer;
  ownSlots: number;
}

/** Pages are decoded in groups that suit the file. The state of a group stands at its first page. */
const Load = { free: 0, busy: 1, over: 2 } as const;
/** A thread that waited this long for another's decoding takes the other for dead. */
const PATIENCE_MS = 10_000;
/** Up to this size, which holds a 3″ tile, a raster is decoded in one go. */
const SMALL_RASTER_PAGES = 128;
/** The same for a file that unpacks only as a whole: it holds a zipped 1″ tile. */
const ONE_BLOCK_PAGES = 29 * 29;

const pagesOver = (samples: number): number => Math.max(1, Math.ceil((samples - 1) / PAGE_CELLS)) | 0;
const pageCountOf = (raster: Raster): number => pagesOver(raster.width) * pagesOver(raster.height);
const sampleBytesOf = (rasters: readonly Raster[]): number => (rasters.every((raster) => raster.wholeNumbers) ? 2 : 4);

/** What it takes to keep all of these rasters decoded. */
export const decodedBytesOf = (rasters: readonly Raster[]): number =>
  rasters.reduce((sum, raster) => sum + pageCountOf(raster), 0) * PAGE_SAMPLES * sampleBytesOf(rasters);

/** Memory for the rasters' pages. The system hands it out only as pages are written. */
export function sharePages(rasters: Raster[], budgetBytes: number, threads: number): SharedPages {
  const pageBytes = PAGE_SAMPLES * sampleBytesOf(rasters);
  const pageCount = rasters.reduce((sum, raster) => sum + pageCountOf(raster), 0);
  const budgetSlots = Math.floor(budgetBytes / pageBytes);
  const sharedSlots = pageCount <= budgetSlots ? pageCount : Math.floor(budgetSlots * 0.7);
  return {
    rasters,
    memory: sharedMemory(sharedSlots * pageBytes),
    sharedSlots,
    tables: new SharedArrayBuffer(4 * (1 + 2 * pageCount)),
    ownSlots: Math.max(4, Math.floor(Math.min(pageCount - sharedSlots, (budgetSlots * 0.3) / threads))),
  };
}

/** One raster's pages. An entry is 0 for a page not yet at hand, else 1 more than where it starts. */
export class PageTable {
  readonly across: number;
  readonly down: number;
  /** This thread's view, which it can read without atomics. */
  entries = new Int32Array(0);

  constructor(
    readonly raster: Raster,
    readonly sharedAt: number,
  ) {
    this.across = pagesOver(raster.width);
    this.down = pagesOver(raster.height);
  }

  /** The pages that are decoded together with one. */
  groupOf(page: number): Window {
    const { across, down, raster } = this;
    const isStriped = raster.blockWidth >= raster.width;
    const isOneBlock = isStriped && raster.blockHeight >= raster.height;
    const isWhole = across * down <= (isOneBlock ? ONE_BLOCK_PAGES : SMALL_RASTER_PAGES);
    const [width, height] = isWhole ? [across, down] : isStriped ? [32, 1] : [4, 4];
    const column = Math.floor((page % across) / width) * width;
    const row = Math.floor(page / across / height) * height;
    return { column, row, width: Math.min(width, across - column), height: Math.min(height, down - row) };
  }
}

/** Copies one page out of a window of a raster. A void becomes VOID among whole numbers, and NaN among others. */
function copyPage(values: Float32Array, width: number, column: number, samples: Samples, start: number): void {
  const columns = Math.min(PAGE_STRIDE, width - column);
  const hole = samples instanceof Int16Array ? VOID : Number.NaN;
  const lowestM = LOWEST_GROUND_M;
  const highestM = HIGHEST_GROUND_M;
  for (let from = column, to = start; from < values.length; from += width, to += PAGE_STRIDE) {
    for (let i = 0; i < columns; i++) {
      const value = values[from + i];
      samples[to + i] = value >= lowestM && value <= highestM ? value : hole;
    }
  }
}

/** One thread's access to the pages. Its own pages, `run` and `values` lie in the same memory, after the shared pages. */
export class PageStore {
  readonly tables: PageTable[] = [];
  readonly samples: Samples;
  /** Where the points of `interpolate` lie in their page: see bilinear.as.ts. */
  readonly run: Float64Array;
  /** A value for each point of a track, then of a cross-section, and one to spare. */
  readonly values: Float64Array;
  private readonly kernel: Interpolate;
  private readonly runAddress: number;
  private readonly sharedTables: Int32Array;
  private readonly ownStart: number;
  private readonly owners: { table: PageTable; page: number }[] = [];
  private nextOwnSlot = 0;

  constructor(private readonly shared: SharedPages) {
    const { memory, rasters, ownSlots } = shared;
    const sampleBytes = sampleBytesOf(rasters);
    const workBytes = 8 * (RUN_NUMBERS + VALUE_COUNT);
    this.runAddress = claim(memory, workBytes + ownSlots * PAGE_SAMPLES * sampleBytes);
    this.run = new Float64Array(memory.buffer, this.runAddress, 6);
    this.values = new Float64Array(memory.buffer, this.runAddress + 8 * RUN_NUMBERS, VALUE_COUNT);
    this.ownStart = (this.runAddress + workBytes) / sampleBytes;
    this.samples = sampleBytes === 2 ? new Int16Array(memory.buffer) : new Float32Array(memory.buffer);
    this.kernel = interpolatorOn(memory, sampleBytes === 2);
    this.sharedTables = new Int32Array(shared.tables);
    let sharedAt = 1;
    for (const raster of rasters) {
      this.tables.push(new PageTable(raster, sharedAt));
      sharedAt += 2 * pageCountOf(raster);
    }
  }

  /** Where a page starts in `samples`. It holds until the next call. */
  startOf(table: PageTable, page: number): number {
    if (table.entries.length === 0) table.entries = new Int32Array(table.across * table.down);
    if (table.entries[page] === 0) table.entries[page] = this.sharedEntry(table, page) || this.ownEntry(table, page);
    return table.entries[page] - 1;
  }

  /** Writes the bilinear heights of `run` to `values`, from `first` up to `end`. Returns how many are void, and so NaN. */
  interpolate(pageStart: number, first: number, end: number): number {
    if (
      this.kernel(
        pageStart,
        this.runAddress,
        this.runAddress + 64,
        this.runAddress + 8 * (RUN_NUMBERS + first),
        end - first,
      ) === 0
    )
      return 0;
    let voids = 0;
    for (let i = first; i < end; i++) if (Number.isNaN(this.values[i])) voids++;
    return voids;
  }

  private sharedEntry(table: PageTable, page: number): number {
    const { sharedTables } = this;
    const group = table.groupOf(page);
    const stateAt = table.sharedAt + table.across * table.down + group.row * table.across + group.column;
    if (Atomics.compareExchange(sharedTables, stateAt, Load.free, Load.busy) === Load.free) {
      try {
        this.decodeShared(table, group);
      } finally {
        Atomics.store(sharedTables, stateAt, Load.over);
        Atomics.notify(sharedTables, stateAt);
      }
    } else if (Atomics.wait(sharedTables, stateAt, Load.busy, PATIENCE_MS) === 'timed-out') {
      Atomics.store(sharedTables, stateAt, Load.over);
    }
    return Atomics.load(sharedTables, table.sharedAt + page);
  }

  private decodeShared(table: PageTable, group: Window): void {
    const { sharedTables, samples } = this;
    const count = group.width * group.height;
    let slot = Atomics.add(sharedTables, 0, count);
    if (slot + count > this.shared.sharedSlots) return;
    for (let row = group.row; row < group.row + group.height; row++) {
      const { values, width } = this.readPages(table.raster, group.column, row, group.width);
      for (let i = 0; i < group.width; i++, slot++) {
        copyPage(values, width, i * PAGE_CELLS, samples, slot * PAGE_SAMPLES);
        Atomics.store(sharedTables, table.sharedAt + row * table.across + group.column + i, slot * PAGE_SAMPLES + 1);
      }
    }
    if (count === table.across * table.down) forgetBlocks(table.raster);
  }

  private ownEntry(table: PageTable, page: number): number {
    const { values, width } = this.readPages(table.raster, page % table.across, Math.floor(page / table.across), 1);
    const slot = this.nextOwnSlot;
    this.nextOwnSlot = (slot + 1) % this.shared.ownSlots;
    const earlier = this.owners[slot];
    if (earlier !== undefined) earlier.table.entries[earlier.page] = 0;
    this.owners[slot] = { table, page };
    copyPage(values, width, 0, this.samples, this.ownStart + slot * PAGE_SAMPLES);
    return this.ownStart + slot * PAGE_SAMPLES + 1;
  }

  /** The samples of `count` pages side by side. */
  private readPages(
    raster: Raster,
    pageColumn: number,
    pageRow: number,
    count: number,
  ): { values: Float32Array; width: number } {
    const column = pageColumn * PAGE_CELLS;
    const row = pageRow * PAGE_CELLS;
    const width = Math.min(count * PAGE_CELLS + 1, raster.width - column);
    const height = Math.min(PAGE_STRIDE, raster.height - row);
    return { values: readWindow(raster, { column, row, width, height }), width };
  }
}
