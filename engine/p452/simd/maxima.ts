// Puts a profile in WebAssembly's memory, and asks maxima.as.ts for its maxima.

import { leastSquaresSums, type Maxima, type Surveyor } from '../maxima.js';
import { Profile, type Relief } from '../profile.js';

/** The exports of maxima.as.ts. */
export interface MaximaModule {
  layOut(...addresses: number[]): void;
  survey(...given: number[]): void;
  steepestPoint(...given: number[]): number;
  highestPoint(...given: number[]): number;
  tightestPoint(...given: number[]): number;
}

/** A WebAssembly memory. `grow` returns where the new units start, and gives them to no other thread. */
export interface Memory {
  readonly buffer: ArrayBufferLike;
  grow(units: number): number;
}

const BLOCK_POINTS = 16;
const UNIT_BYTES = 65_536;
/** The first two doubles take the sums, and the arrays follow. */
const FIRST_ARRAY = 16;

/** One thread's part of the memory: the positions of one profile, and room for its ground and its surface. */
class Store {
  numbers: Float64Array = new Float64Array(0);
  /** Of `numbers`, in bytes. */
  address = 0;
  /** Points that each array has room for. */
  private room = 0;
  /** How many positions are 0, 1, 2 …, as all even profiles share them. */
  private rampPoints = 0;

  constructor(
    readonly wasm: MaximaModule,
    readonly memory: Memory,
  ) {}

  /** Array 0 holds positions and 1 scores; 2 and 3 hold heights; 4 holds four arrays of a number a block. */
  arrayAt(array: number): number {
    return FIRST_ARRAY + array * this.room;
  }

  /** 0 holds starts and 1 bounds; 2 and 3 hold tops. */
  blocksAt(array: number): number {
    return this.arrayAt(4) + array * (this.room >> 2);
  }

  addressOf(at: number): number {
    return this.address + 8 * at;
  }

  placePositions({ last, isEven, positions }: Profile): void {
    const reach = last + 3 * BLOCK_POINTS;
    if (reach > this.room) this.grow(reach);
    if (isEven && reach <= this.rampPoints) return;
    const { numbers } = this;
    const at = this.arrayAt(0);
    const starts = new Float32Array(numbers.buffer, this.addressOf(this.blocksAt(0)));
    for (let i = 0; i < reach; i++) {
      numbers[at + i] = isEven ? i : positions[Math.min(i, last)];
      if (i % BLOCK_POINTS === 0) starts[i / BLOCK_POINTS] = numbers[at + i];
    }
    this.rampPoints = isEven ? reach : 0;
  }

  /** A memory cannot shrink, so the room at least doubles. */
  private grow(points: number): void {
    const { memory } = this;
    // Not a power of two, so that the arrays do not compete for the same lines of the processor's cache.
    const room = 8192 * Math.ceil(Math.max(points, 2 * this.room) / 8192) + 160;
    const count = FIRST_ARRAY + 5 * room;
    this.address = UNIT_BYTES * memory.grow(Math.ceil((8 * count) / UNIT_BYTES));
    this.numbers = new Float64Array(memory.buffer, this.address, count);
    this.room = room;
    this.rampPoints = 0;
    const arrays = [this.arrayAt(0), this.blocksAt(0), this.arrayAt(1), this.blocksAt(1)];
    this.wasm.layOut(...arrays.map((at) => this.addressOf(at)));
  }
}

class SimdMaxima implements Maxima {
  profile = new Profile();
  heightsM: Float64Array = this.profile.ground.heightsM;
  v1 = Number.NaN;
  v2 = Number.NaN;
  /** That of the profile whose heights are in the memory. */
  revision = -1;
  private heightsAddress = 0;
  private topsAddress = 0;
  private readonly wasm: MaximaModule;

  constructor(
    private readonly store: Store,
    private readonly array: number,
  ) {
    this.wasm = store.wasm;
  }

  take(profile: Profile, { heightsM: h, memory }: Relief): void {
    const { store, array } = this;
    const { last: n, kmPerPosition: stepKm } = profile;
    store.placePositions(profile);
    const { numbers } = store;
    const isInPlace = memory === store.memory && h.length > n + BLOCK_POINTS;
    if (!isInPlace) numbers.set(h.subarray(0, n + 1), store.arrayAt(array));
    this.profile = profile;
    this.heightsM = h;
    this.revision = profile.revision;
    this.heightsAddress = (isInPlace ? h.byteOffset : store.addressOf(store.arrayAt(array))) | 0;
    this.topsAddress = store.addressOf(store.blocksAt(array)) | 0;
    this.wasm.survey(this.heightsAddress, this.topsAddress, n + 1, store.address);
    if (profile.isEven) {
      // With d_i = i·Δ, an interior h_i has weight 2Δ in (161) and 6i·Δ² in (162); h_0 has Δ and Δ², h_n Δ and (3n − 1)·Δ².
      this.v1 = stepKm * (2 * numbers[0] - h[0] - h[n]);
      this.v2 = stepKm * stepKm * (6 * numbers[1] + h[0] - (3 * n + 1) * h[n]);
    } else ({ v1: this.v1, v2: this.v2 } = leastSquaresSums(profile, h));
  }

  steepestPoint(isFromTx: boolean, antennaM: number, c: number, first: number, last: number): number {
    if (first >= last) return first;
    const { lengthKm, kmPerPosition } = this.profile;
    const originKm = isFromTx ? 0 : lengthKm;
    const scaleKm = isFromTx ? kmPerPosition : -kmPerPosition;
    return this.wasm.steepestPoint(this.heightsAddress, this.topsAddress, first, last, originKm, scaleKm, antennaM, c);
  }

  highestPoint(slope: number, first: number, last: number): number {
    if (first >= last) return first;
    return this.wasm.highestPoint(
      this.heightsAddress,
      this.topsAddress,
      first,
      last,
      slope * this.profile.kmPerPosition,
    );
  }

  tightestPoint(txM: number, rxM: number, c: number): number {
    const { last, lengthKm: d, kmPerPosition } = this.profile;
    return this.wasm.tightestPoint(
      this.heightsAddress,
      this.topsAddress,
      last - 1,
      kmPerPosition,
      txM,
      c,
      (rxM - txM) / d,
      d,
    );
  }
}

/**
 * A profile stays in the memory until another comes, so the heights of a mast share one survey.
 * Heights that already lie there are not copied.
 */
export function simdSurveyor(wasm: MaximaModule, memory: Memory): Surveyor {
  const store = new Store(wasm, memory);
  const ground = new SimdMaxima(store, 2);
  const surface = new SimdMaxima(store, 3);
  return (profile: Profile, relief: Relief): Maxima => {
    const maxima = relief === profile.ground ? ground : surface;
    const other = maxima === ground ? surface : ground;
    if (other.revision !== profile.revision) other.revision = -1;
    if (maxima.revision !== profile.revision) maxima.take(profile, relief);
    return maxima;
  };
}
