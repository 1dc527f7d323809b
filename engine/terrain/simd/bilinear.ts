import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../base/package-info.js';
import { causeOf, InputError } from '../../base/problems.js';
import { HIGHEST_GROUND_M, LOWEST_GROUND_M } from '../../p452/profile.js';
import { PAGE_CELLS } from '../page-layout.js';

/** A WebAssembly memory. Its buffer is a SharedArrayBuffer, and sent to a worker it is still the same memory. */
export interface SharedMemory {
  readonly buffer: SharedArrayBuffer;
  grow(units: number): number;
}

type Interpolate = (run: number, entry: number, pagesAcross: number, out: number, count: number) => number;

/** The exports of bilinear.as.ts and copy.as.ts. */
interface Kernels {
  interpolateInt16: Interpolate;
  interpolateFloat32: Interpolate;
  copyPage(
    isInt16: number,
    from: number,
    width: number,
    columns: number,
    rows: number,
    page: number,
    lowestM: number,
    highestM: number,
  ): void;
  endOfBand(heights: number, first: number, end: number, aboveM: number, upToM: number): number;
}

/** The part of the global that is used here. Node's own types leave it out. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => SharedMemory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

const UNIT_BYTES = 65_536;
let compiled: object | undefined;

/** The most points for one `interpolate`, so that its records stay in the first-level cache. */
export const MOST_RUN_POINTS = 512;
/** The most cells that they may cross each way: with their start in its page, they must stay under 1024. */
export const MOST_RUN_CELLS = 880;
/** As in bilinear.as.ts. */
const RECORDS = 64;
const RECORD_BYTES = 96;
const WORK_BYTES = RECORDS + (RECORD_BYTES * MOST_RUN_POINTS) / 4;

function reserved<T>(reserve: () => T): T {
  try {
    return reserve();
  } catch (error) {
    const advice =
      'lower --memory, or under a limit on address space (ulimit -v) set NODE_OPTIONS=--disable-wasm-trap-handler';
    throw new InputError({
      code: 'no-memory',
      message: `cannot reserve memory for the terrain (${causeOf(error)}); ${advice}`,
    });
  }
}

export const sharedMemory = (bytes: number): SharedMemory =>
  reserved(() => new WebAssembly.Memory({ initial: Math.ceil(bytes / UNIT_BYTES), maximum: 65_536, shared: true }));

/** Adds bytes at the end, which no other thread gets, and returns their address. */
export const claim = (memory: SharedMemory, bytes: number): number =>
  reserved(() => memory.grow(Math.ceil(bytes / UNIT_BYTES))) * UNIT_BYTES;

export type Bands = Pick<Interpolator, 'endOfBand'>;

/** One thread's instance of bilinear.as.ts, and the memory that it works in. */
export class Interpolator {
  readonly run: Float64Array;
  readonly values: Float64Array;
  private readonly kernel: Interpolate;
  private readonly kernels: Kernels;
  private readonly address: number;
  private readonly fractions: Float64Array;
  private readonly places: Uint32Array;

  constructor(
    memory: SharedMemory,
    private readonly isInt16: boolean,
    private readonly entriesAddress: number,
    valueCount: number,
  ) {
    compiled ??= new WebAssembly.Module(readFileSync(join(PACKAGE_ROOT, 'dist/engine/terrain/simd/bilinear.wasm')));
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    this.kernel = isInt16 ? exports.interpolateInt16 : exports.interpolateFloat32;
    this.kernels = exports;
    this.address = claim(memory, WORK_BYTES + 8 * (valueCount + 3));
    this.run = new Float64Array(memory.buffer, this.address, 6);
    this.fractions = new Float64Array(memory.buffer, this.address + RECORDS, (WORK_BYTES - RECORDS) / 8);
    this.places = new Uint32Array(memory.buffer, this.address + RECORDS, (WORK_BYTES - RECORDS) / 4);
    this.values = new Float64Array(memory.buffer, this.address + WORK_BYTES, valueCount);
  }

  /** Fills the page at `start` from rows in the same memory, with their value `row`, `column` first. */
  copyPage(rows: Float32Array, width: number, column: number, row: number, start: number): void {
    const from = rows.byteOffset + 4 * (row * width + column);
    const height = Math.min(PAGE_CELLS + 1, rows.length / width - row);
    const page = start * (this.isInt16 ? 2 : 4);
    this.kernels.copyPage(
      Number(this.isInt16),
      from,
      width,
      width - column,
      height,
      page,
      LOWEST_GROUND_M,
      HIGHEST_GROUND_M,
    );
  }

  /** The first of `values` from `first` on that is not over `aboveM` and up to `upToM`; or else `end`. */
  endOfBand(first: number, end: number, aboveM: number, upToM: number): number {
    return this.kernels.endOfBand(this.address + WORK_BYTES, first, end, aboveM, upToM);
  }

  /** False if a point may be void, or on a page that is not at hand. The methods below then say where each lies. */
  interpolate(entry: number, pagesAcross: number, first: number, count: number): boolean {
    const { address } = this;
    return (
      this.kernel(address, this.entriesAddress + 4 * entry, pagesAcross, address + WORK_BYTES + 8 * first, count) === 0
    );
  }

  across(point: number): number {
    return this.fractions[12 * (point >> 2) + (point & 3)];
  }

  down(point: number): number {
    return this.fractions[12 * (point >> 2) + (point & 3) + 4];
  }

  entryOf(point: number): number {
    return (this.places[24 * (point >> 2) + (point & 3) + 16] - this.entriesAddress) >> 2;
  }

  byteInPage(point: number): number {
    return this.places[24 * (point >> 2) + (point & 3) + 20];
  }
}
