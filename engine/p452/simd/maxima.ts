// Puts a profile in WebAssembly's memory, and asks maxima.as.ts for its maxima.

import { leastSquaresSums, type Maxima, type Surveyor } from '../maxima.js';
import { Profile, type Relief } from '../profile.js';

/** The exports of maxima.as.ts. */
export interface MaximaModule {
  memory: { buffer: ArrayBuffer; grow(units: number): number };
  layOut(...addresses: number[]): void;
  survey(...given: number[]): void;
  steepestPoint(...given: number[]): number;
  highestPoint(...given: number[]): number;
  tightestPoint(...given: number[]): number;
}

const BLOCK_POINTS = 16;
const UNIT_BYTES = 65_536;
/** The first two doubles of the memory take the sums, and the arrays follow. */
const FIRST_ARRAY = 16;

/** The memory of one thread: the positions of one profile, and the heights of its ground and its surface. */
class Store {
  numbers = new Float64Array(0);
  /** Points that each array has room for. Array k starts at double FIRST_ARRAY + k·room. */
  private room = 0;
  /** Whether the positions are 0, 1, 2 …, as all even profiles share them. */
  private isRamp = false;

  constructor(readonly wasm: MaximaModule) {}

  /** Array 0 holds positions and 1 scores; 2 and 3 hold heights; 4 holds four arrays of a number a block. */
  arrayAt(array: number): number {
    return FIRST_ARRAY + array * this.room;
  }

  /** 0 holds starts and 1 bounds; 2 and 3 hold tops. */
  blocksAt(array: number): number {
    return this.arrayAt(4) + array * (this.room >> 2);
  }

  placePositions({ last, isEven, positions }: Profile): void {
    const reach = last + 3 * BLOCK_POINTS;
    if (reach > this.room) this.grow(reach);
    if (isEven && this.isRamp) return;
    const { numbers } = this;
    const at = this.arrayAt(0);
    const starts = new Float32Array(numbers.buffer, 8 * this.blocksAt(0));
    for (let i = 0; i < (isEven ? this.room : reach); i++) {
      numbers[at + i] = isEven ? i : positions[Math.min(i, last)];
      if (i % BLOCK_POINTS === 0) starts[i / BLOCK_POINTS] = numbers[at + i];
    }
    this.isRamp = isEven;
  }

  private grow(points: number): void {
    const { memory, layOut } = this.wasm;
    // Not a power of two, so that the arrays do not compete for the same lines of the processor's cache.
    this.room = 8192 * Math.ceil(points / 8192) + 160;
    memory.grow(Math.ceil((8 * this.arrayAt(5) - memory.buffer.byteLength) / UNIT_BYTES));
    this.numbers = new Float64Array(memory.buffer);
    this.isRamp = false;
    layOut(8 * this.arrayAt(0), 8 * this.blocksAt(0), 8 * this.arrayAt(1), 8 * this.blocksAt(1));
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

  take(profile: Profile, h: Float64Array): void {
    const { store, array } = this;
    const { last: n, kmPerPosition: stepKm } = profile;
    store.placePositions(profile);
    const { numbers } = store;
    numbers.set(h.length === n + 1 ? h : h.subarray(0, n + 1), store.arrayAt(array));
    this.profile = profile;
    this.heightsM = h;
    this.revision = profile.revision;
    this.heightsAddress = 8 * store.arrayAt(array);
    this.topsAddress = 8 * store.blocksAt(array);
    this.wasm.survey(this.heightsAddress, this.topsAddress, n + 1, 0);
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

/** A profile stays in the memory until another comes, so the heights of a mast share one survey. */
export function simdSurveyor(wasm: MaximaModule): Surveyor {
  const store = new Store(wasm);
  const ground = new SimdMaxima(store, 2);
  const surface = new SimdMaxima(store, 3);
  return (profile: Profile, relief: Relief): Maxima => {
    const maxima = relief === profile.ground ? ground : surface;
    const other = maxima === ground ? surface : ground;
    if (other.revision !== profile.revision) other.revision = -1;
    if (maxima.revision !== profile.revision) maxima.take(profile, relief.heightsM);
    return maxima;
  };
}
