/** Points are grouped in blocks of 2^BLOCK_BITS, so that a search can pass over a block by its highest point. */
const BLOCK_BITS = 5;
const BLOCK_POINTS = 1 << BLOCK_BITS;

/** For maxima.ts. V8 folds a constant into a loop only where it is local to the file. */
export const RELIEF_BLOCK_BITS = BLOCK_BITS;

/** 2·max(a, b) = a + b + |a − b|, which has no branch to mispredict. It is exact but for rounding. */
function twiceLarger(a: number, b: number): number {
  return a + b + Math.abs(a - b);
}

/** The heights along a profile, with what one pass over them gives. */
export class Relief {
  /** The highest point of each block. */
  topsM = new Float64Array(0);
  /** Σ h_i */
  sumM = Number.NaN;
  /** Σ i·h_i */
  momentM = Number.NaN;

  constructor(public heightsM: Float64Array = new Float64Array(0)) {}

  reserve(count: number): void {
    if (this.heightsM.length < count) this.heightsM = new Float64Array(2 * count);
    if (this.topsM.length <= count >> BLOCK_BITS) this.topsM = new Float64Array(((2 * count) >> BLOCK_BITS) + 1);
  }

  survey(points: number): void {
    const count = points | 0;
    const { heightsM: h, topsM } = this;
    const whole = count & ~3;
    // For the four points a, b, c, d from i on, Σ i·h_i gains i·(a + b + c + d) + (b + d) + 2·(c + d).
    let sum = 0;
    let sumOfSums = 0;
    let sumOfOdd = 0;
    let sumOfLate = 0;
    for (let start = 0; start < count; start += BLOCK_POINTS) {
      const end = Math.min((start + BLOCK_POINTS) | 0, whole) | 0;
      let fourTimesTop = 4 * h[start];
      for (let i = start; i < end; i += 4) {
        const a = h[i];
        const b = h[i | 1];
        const c = h[i | 2];
        const d = h[i | 3];
        sum += a + b + (c + d);
        sumOfSums += sum;
        sumOfOdd += b + d;
        sumOfLate += c + d;
        fourTimesTop = 0.5 * twiceLarger(fourTimesTop, twiceLarger(twiceLarger(a, b), twiceLarger(c, d)));
      }
      topsM[start >> BLOCK_BITS] = fourTimesTop / 4;
    }
    // By parts: over groups of four that start at i, Σ i·(the group's sum) = whole·(their total) − 4·Σ (the running sum).
    let moment = whole * sum - 4 * sumOfSums + sumOfOdd + 2 * sumOfLate;
    for (let i = whole; i < count; i++) {
      sum += h[i];
      moment += i * h[i];
      topsM[i >> BLOCK_BITS] = Math.max(topsM[i >> BLOCK_BITS], h[i]);
    }
    this.sumM = sum;
    this.momentM = moment;
  }
}
