// V8's `**` and Math.tanh cost several times its exp and log, and a path needs some thirty of them.

/** log x = ln x · log e */
export function log10(x: number): number {
  return Math.log(x) * Math.LOG10E;
}

/** 10^x = e^(x ln 10) */
export function exp10(x: number): number {
  return Math.exp(x * Math.LN10);
}

/** x^y = e^(y ln x), for x ≥ 0, and y > 0 where x = 0. */
export function power(x: number, y: number): number {
  return Math.exp(y * Math.log(x));
}

/** 1 − 0.5·(1 + tanh x) = 1/(1 + e^(2x)) */
export function fallingStep(x: number): number {
  return 1 / (1 + Math.exp(2 * x));
}

/** s·ln(e^(a/s) + e^(b/s)), with the larger term taken out of the sum so that nothing overflows. */
export function softMax(a: number, b: number, s: number): number {
  return Math.max(a, b) + s * Math.log(1 + Math.exp(-Math.abs(a - b) / s));
}

/** Keeps the latest result. Most paths of a study have the same time percentage. */
export class Remembered {
  private argument = Number.NaN;
  private result = Number.NaN;

  constructor(private readonly compute: (x: number) => number) {}

  at(x: number): number {
    if (x !== this.argument) {
      this.argument = x;
      this.result = this.compute(x);
    }
    return this.result;
  }
}

/** I(x), the approximate inverse of the cumulative normal distribution, for x ≤ 0.5 (172). */
export function inverseNormal(x: number): number {
  return inverseNormalOfLog(log10(x));
}

/** The same, given log x: ln x = log x · ln 10. */
export function inverseNormalOfLog(logX: number): number {
  const s = Math.sqrt(-2 * Math.LN10 * Math.max(logX, -6));
  return ((0.010328 * s + 0.802853) * s + 2.515516698) / (((0.001308 * s + 0.189269) * s + 1.432788) * s + 1) - s;
}
