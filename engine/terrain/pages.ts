// Rasters are kept as small square pages, so that a path in any direction stays in the processor's caches.
// Pages are decoded on first use into memory that all threads share, and a sample never changes once read. Once that
// memory is full, each thread keeps further pages in a small pool of its own, oldest out first. So no reader needs a lock.

import { heightInCell, joinPage, PAGE_CELLS, PAGE_SAMPLES, type Samples, VOID } from './page-layout.js';
import type { Raster } from './raster/find.js';
import type { Window } from './raster/grid.js';
import { forgetBlocks, readWindow } from './raster/read.js';
import { claim, Interpolator, type SharedMemory, sharedMemory } from './simd/bilinear.js';
import type { Spans } from './spans.js';

export const MOST_TRACK_POINTS = 2_000_000;
export const MOST_SECTION_POINTS = 1024;
const VALUE_COUNT = MOST_TRACK_POINTS + MOST_SECTION_POINTS + 1;

/** What threads share. Sent to a worker, the buffers still point to the same memory. */
export interface SharedPages {
  rasters: Raster[];
  memory: SharedMemory;
  sharedSlots: number;
  /** The next free slot, then for each raster a slot a page, and then a `Load` state a page. */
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
/** Each way, a group of a tiled raster is a whole number of blocks where that can be had, so that none is decoded twice. */
const pagesOfWholeBlocks = (blockSamples: number): number =>
  [4, 6, 8].find((pages) => (pages * PAGE_CELLS) % blockSamples === 0) ?? 4;
const pageCountOf = (raster: Raster): number => pagesOver(raster.width) * pagesOver(raster.height);
const sampleBytesOf = (rasters: readonly Raster[]): number => (rasters.every((raster) => raster.wholeNumbers) ? 2 : 4);

const samplesIn = ({ buffer }: SharedMemory, rasters: readonly Raster[]): Samples =>
  sampleBytesOf(rasters) === 2 ? new Int16Array(buffer) : new Float32Array(buffer);

/** What it takes to keep all of these rasters decoded. */
export const decodedBytesOf = (rasters: readonly Raster[]): number =>
  rasters.reduce((sum, raster) => sum + pageCountOf(raster), 0) * PAGE_SAMPLES * sampleBytesOf(rasters);

/** Memory for the rasters' pages. The system hands it out only as pages are written. */
export function sharePages(rasters: Raster[], budgetBytes: number, threads: number): SharedPages {
  const pageBytes = PAGE_SAMPLES * sampleBytesOf(rasters);
  const pageCount = rasters.reduce((sum, raster) => sum + pageCountOf(raster), 0);
  const budgetSlots = Math.floor(budgetBytes / pageBytes);
  const sharedSlots = pageCount <= budgetSlots ? pageCount : Math.floor(budgetSlots * 0.7);
  // Slot 0 is all void. It stands in for the pages that a thread does not have at hand.
  const memory = sharedMemory((1 + sharedSlots) * pageBytes);
  const samples = samplesIn(memory, rasters);
  samples.fill(samples instanceof Int16Array ? VOID : Number.NaN, 0, PAGE_SAMPLES);
  return {
    rasters,
    memory,
    sharedSlots,
    tables: new SharedArrayBuffer(4 * (1 + 2 * pageCount)),
    ownSlots: Math.max(4, Math.floor(Math.min(pageCount - sharedSlots, (budgetSlots * 0.3) / threads))),
  };
}

/** One raster's pages. */
export class PageTable {
  readonly across: number;
  readonly down: number;

  constructor(
    readonly raster: Raster,
    readonly sharedAt: number,
    /** Where its pages begin in the store's `entries`. */
    readonly firstEntry: number,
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
    const tiled = [pagesOfWholeBlocks(raster.blockWidth), pagesOfWholeBlocks(raster.blockHeight)];
    const [width, height] = isWhole ? [across, down] : isStriped ? [32, 1] : tiled;
    const column = Math.floor((page % across) / width) * width;
    const row = Math.floor(page / across / height) * height;
    return { column, row, width: Math.min(width, across - column), height: Math.min(height, down - row) };
  }

  /** How many rows of a group's pages are read in one go. */
  rowsAtOnce(group: Window): number {
    return group.width * group.height === this.across * this.down ? 1 : group.height;
  }

  /** The most samples that are read in one go. */
  mostReadSamples(): number {
    const group = this.groupOf(0);
    return (group.width * PAGE_CELLS + 1) * (this.rowsAtOnce(group) * PAGE_CELLS + 1);
  }
}

/** One thread's access to the pages. Its own pages, `entries` and `values` lie in the same memory, after the shared pages. */
export class PageStore {
  readonly tables: PageTable[] = [];
  readonly samples: Samples;
  /** Where the points of `interpolate` lie: see bilinear.as.ts. */
  readonly run: Float64Array;
  /** A value for each point of a track, then of a cross-section, and one to spare. */
  readonly values: Float64Array;
  readonly interpolator: Interpolator;
  /** The address of each page of each raster, or 0. It is this thread's own, so it is read without atomics. */
  private readonly entries: Uint32Array;
  /** What is read from a file, on its way to the pages. */
  private readonly scratch: Float32Array;
  private readonly sampleBits: number;
  private readonly sharedTables: Int32Array;
  private readonly ownStart: number;
  /** The entry of the page in each own slot. */
  private readonly owners: number[] = [];
  private nextOwnSlot = 0;

  constructor(private readonly shared: SharedPages) {
    const { memory, rasters, ownSlots } = shared;
    const sampleBytes = sampleBytesOf(rasters);
    let pageCount = 0;
    for (const raster of rasters) {
      this.tables.push(new PageTable(raster, 1 + 2 * pageCount, pageCount));
      pageCount += pageCountOf(raster);
    }
    const entriesAddress = claim(memory, 4 * pageCount + ownSlots * PAGE_SAMPLES * sampleBytes);
    this.ownStart = (entriesAddress + 4 * pageCount) / sampleBytes;
    this.entries = new Uint32Array(memory.buffer, entriesAddress, pageCount);
    const scratchCount = this.tables.reduce((most, table) => Math.max(most, table.mostReadSamples()), 0);
    const scratchAddress = claim(memory, 4 * scratchCount);
    this.scratch = new Float32Array(memory.buffer, scratchAddress, scratchCount);
    this.samples = samplesIn(memory, rasters);
    this.sampleBits = sampleBytes >> 1;
    this.sharedTables = new Int32Array(shared.tables);
    this.interpolator = new Interpolator(memory, sampleBytes === 2, entriesAddress, VALUE_COUNT);
    this.run = this.interpolator.run;
    this.values = this.interpolator.values;
  }

  /** Where a page starts in `samples`. It holds until the next call. */
  startOf(table: PageTable, page: number): number {
    return this.entries[table.firstEntry + page] >>> this.sampleBits || this.fetch(table, page);
  }

  /**
   * Writes the bilinear heights of `run`, whose origin is the corner of `page`, to `values` from `first` up to `end`.
   * Void points are added to `gaps`.
   */
  interpolate(table: PageTable, page: number, first: number, end: number, gaps: Spans): void {
    const isDone = this.interpolator.interpolate(table.firstEntry + page, table.across, first, end - first);
    if (!isDone) this.interpolateEach(table, first, end, gaps);
  }

  /** Takes the points of `interpolate` one by one, to fetch their pages and to tell which are void. */
  private interpolateEach(table: PageTable, first: number, end: number, gaps: Spans): void {
    const { interpolator: found, samples, values } = this;
    for (let j = 0; j < end - first; j++) {
      const at = this.startOf(table, found.entryOf(j) - table.firstEntry) + (found.byteInPage(j) >> this.sampleBits);
      values[first + j] = heightInCell(samples, at, found.across(j), found.down(j));
      if (Number.isNaN(values[first + j])) gaps.add(first + j, first + j + 1);
    }
  }

  private fetch(table: PageTable, page: number): number {
    const start = this.joinedStartOf(table, page) || this.ownStartOf(table, page);
    this.entries[table.firstEntry + page] = start << this.sampleBits;
    return start;
  }

  /**
   * A page at the edge of its group gets its last column or row from the next groups. Each thread writes them before it
   * reads them, and all write the same. 0 if the shared memory had no room for one of the groups.
   */
  private joinedStartOf(table: PageTable, page: number): number {
    const { across, down } = table;
    const group = table.groupOf(page);
    const [nextColumn, nextRow] = [(page % across) + 1, Math.floor(page / across) + 1];
    const hasRight = nextColumn < across && nextColumn === group.column + group.width;
    const hasBelow = nextRow < down && nextRow === group.row + group.height;
    const starts = [0, 0, 0, 0];
    for (const [k, isNeeded] of [true, hasRight, hasBelow, hasRight && hasBelow].entries()) {
      if (!isNeeded) continue;
      starts[k] = this.sharedSlot(table, page + (k & 1) + (k >> 1) * across) * PAGE_SAMPLES;
      if (starts[k] === 0) return 0;
    }
    joinPage(this.samples, starts[0], starts[1], starts[2], starts[3]);
    return starts[0];
  }

  private sharedSlot(table: PageTable, page: number): number {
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
    const { sharedTables } = this;
    const count = group.width * group.height;
    let slot = 1 + Atomics.add(sharedTables, 0, count);
    if (slot + count > 1 + this.shared.sharedSlots) return;
    const { raster, across, down } = table;
    const column = group.column * PAGE_CELLS;
    const width = group.column + group.width === across ? raster.width - column : group.width * PAGE_CELLS;
    const endRow = group.row + group.height === down ? raster.height : (group.row + group.height) * PAGE_CELLS;
    const rowsAtOnce = table.rowsAtOnce(group);
    let values = this.scratch;
    for (let k = 0; k < group.height; k++) {
      const row = (group.row + k) * PAGE_CELLS;
      if (k % rowsAtOnce === 0)
        values = this.read(raster, { column, row, width, height: Math.min(rowsAtOnce * PAGE_CELLS + 1, endRow - row) });
      for (let i = 0; i < group.width; i++, slot++) {
        this.interpolator.copyPage(values, width, i * PAGE_CELLS, (k % rowsAtOnce) * PAGE_CELLS, slot * PAGE_SAMPLES);
        Atomics.store(sharedTables, table.sharedAt + (group.row + k) * across + group.column + i, slot);
      }
    }
    if (count === across * down) forgetBlocks(raster);
  }

  private ownStartOf(table: PageTable, page: number): number {
    const { raster, across } = table;
    const [column, row] = [(page % across) * PAGE_CELLS, Math.floor(page / across) * PAGE_CELLS];
    const [width, height] = [raster.width - column, raster.height - row].map(
      (left) => Math.min(PAGE_CELLS + 1, left) | 0,
    );
    const values = this.read(raster, { column, row, width, height });
    const slot = this.nextOwnSlot;
    this.nextOwnSlot = (slot + 1) % this.shared.ownSlots;
    if (slot < this.owners.length) this.entries[this.owners[slot]] = 0;
    this.owners[slot] = table.firstEntry + page;
    const start = this.ownStart + slot * PAGE_SAMPLES;
    // What lies off the raster is 0 in every page, and so no void.
    if (Math.min(width, height) <= PAGE_CELLS) this.samples.fill(0, start, start + PAGE_SAMPLES);
    this.interpolator.copyPage(values, width, 0, 0, start);
    return start;
  }

  /** A window's values, until the next call. */
  private read(raster: Raster, window: Window): Float32Array {
    return readWindow(raster, window, this.scratch.subarray(0, window.width * window.height));
  }
}
