// P.452-17 with no clutter, written the slow, literal way: every maximum is a loop over every point, and no expression
// is rearranged. The fast code is held against it on profiles that the ITU's examples do not cover.

const log = Math.log10;
const { sqrt, exp, min, max, tanh } = Math;

export interface PlainInput {
  d: number[];
  h: number[];
  htg: number;
  hrg: number;
  f: number;
  p: number;
  deltaN: number;
  /** Gases in dB/km, for 7.5 and for 3 g/m³. */
  gamma: [number, number];
}

/** All inland, at 50°N, N0 = 325, vertical, no antenna gain. */
export function plainP452({ d: di, h, htg, hrg, f, p, deltaN, gamma }: PlainInput) {
  const n = di.length - 1;
  const d = di[n];
  const inner = Array.from({ length: n - 1 }, (_, i) => i + 1);
  const most = (value: (i: number) => number) => inner.reduce((best, i) => max(best, value(i)), -Infinity);
  const [hts, hrs, lambda, ae] = [h[0] + htg, h[n] + hrg, 0.2998 / f, (6371 * 157) / (157 - deltaN)];

  const tau = 1 - exp(-4.12e-4 * d ** 2.41);
  const mu1 = min(1, (10 ** (-d / (16 - 6.6 * tau)) + 10 ** (-5 * (0.496 + 0.354 * tau))) ** 0.2);
  const b0 = 10 ** (1.67 - 0.015 * 50) * mu1 * mu1 ** (-0.935 + 0.0176 * 50);

  const nu = (y: number, x: number, t: number, r: number) =>
    (y - (t * (d - x) + r * x) / d) * sqrt((0.002 * d) / (lambda * x * (d - x)));
  const bulged = (g: number[], a: number) => g.map((height, i) => height + (500 * di[i] * (d - di[i])) / a);
  const angle = (rise: number, x: number) => 1000 * Math.atan(rise / (1000 * x) - x / (2 * ae));
  const fromTx = (i: number) => angle(h[i] - hts, di[i]);
  const fromRx = (i: number) => angle(h[i] - hrs, d - di[i]);
  const y = bulged(h, ae);
  const nuAt = (i: number) => nu(y[i], di[i], hts, hrs);
  const isTrans = most(fromTx) > angle(hrs - hts, d);
  const thetaT = isTrans ? most(fromTx) : angle(hrs - hts, d);
  const thetaR = isTrans ? most(fromRx) : angle(hts - hrs, d);
  const worstNu = most(nuAt);
  const it = (isTrans ? inner.find((i) => fromTx(i) === thetaT) : inner.findLast((i) => nuAt(i) === worstNu)) as number;
  const ir = isTrans ? (inner.findLast((i) => fromRx(i) === thetaR) as number) : it;
  const [dlt, dlr] = [di[it], d - di[ir]];

  let [v1, v2] = [0, 0];
  for (let i = 1; i <= n; i++) {
    v1 += (di[i] - di[i - 1]) * (h[i] + h[i - 1]);
    v2 += (di[i] - di[i - 1]) * (h[i] * (2 * di[i] + di[i - 1]) + h[i - 1] * (di[i] + 2 * di[i - 1]));
  }
  const [hst, hsr] = [(2 * v1 * d - v2) / d ** 2, (v2 - v1 * d) / d ** 2];
  const above = (i: number) => h[i] - (hts * (d - di[i]) + hrs * di[i]) / d;
  const [hobs, at, ar] = [most(above), most((i) => above(i) / di[i]), most((i) => above(i) / (d - di[i]))];
  const hstd = min(h[0], hobs > 0 ? hst - (hobs * at) / (at + ar) : hst);
  const hsrd = min(h[n], hobs > 0 ? hsr - (hobs * ar) / (at + ar) : hsr);
  const [st, sr] = [min(hst, h[0]), min(hsr, h[n])];
  const hm = most((i) => (i >= it && i <= ir ? h[i] - (st + ((sr - st) * di[i]) / d) : -Infinity));

  const bullington = (g: number[], t: number, r: number, a: number) => {
    const z = bulged(g, a);
    const [stim, srim] = [most((i) => (z[i] - t) / di[i]), most((i) => (z[i] - r) / (d - di[i]))];
    const x = (r - t + srim * d) / (stim + srim);
    const v = stim < (r - t) / d ? most((i) => nu(z[i], di[i], t, r)) : nu(t + stim * x, x, t, r);
    const luc = v > -0.78 ? 6.9 + 20 * log(sqrt((v - 0.1) ** 2 + 1) + v - 0.1) : 0;
    return luc + (1 - exp(-luc / 6)) * (10 + 0.02 * d);
  };
  const firstTerm = (t: number, r: number, a: number) => {
    const k = 0.036 * (a * f) ** (-1 / 3) * (21 ** 2 + (0.054 / f) ** 2) ** (-1 / 4) * sqrt(22 ** 2 + (0.054 / f) ** 2);
    const b = (1 + 1.6 * k ** 2 + 0.67 * k ** 4) / (1 + 4.5 * k ** 2 + 1.53 * k ** 4);
    const x = 21.88 * b * (f / a ** 2) ** (1 / 3) * d;
    const gain = (height: number) => {
      const z = 0.9575 * b ** 2 * (f ** 2 / a) ** (1 / 3) * height;
      return max(z > 2 ? 17.6 * sqrt(z - 1.1) - 5 * log(z - 1.1) - 8 : 20 * log(z + 0.1 * z ** 3), 2 + 20 * log(k));
    };
    return -(x >= 1.6 ? 11 + 10 * log(x) - 17.6 * x : -20 * log(x) - 5.6488 * x ** 1.425) - gain(t) - gain(r);
  };
  const spherical = (t: number, r: number, a: number) => {
    if (d >= sqrt(2 * a) * (sqrt(0.001 * t) + sqrt(0.001 * r))) return firstTerm(t, r, a);
    const [c, m] = [(t - r) / (t + r), (250 * d ** 2) / (a * (t + r))];
    const d1 =
      (d *
        (1 +
          2 *
            sqrt((m + 1) / (3 * m)) *
            Math.cos(Math.PI / 3 + Math.acos(1.5 * c * sqrt((3 * m) / (m + 1) ** 3)) / 3))) /
      2;
    const hse = ((t - (500 * d1 ** 2) / a) * (d - d1) + (r - (500 * (d - d1) ** 2) / a) * d1) / d;
    const hreq = 17.456 * sqrt((d1 * (d - d1) * lambda) / d);
    return hse > hreq ? 0 : (1 - hse / hreq) * max(0, firstTerm(t, r, 500 * (d / (sqrt(t) + sqrt(r))) ** 2));
  };
  const zeros = h.map(() => 0);
  const ld = (a: number) =>
    bullington(h, hts, hrs, a) +
    max(0, spherical(hts - hstd, hrs - hsrd, a) - bullington(zeros, hts - hstd, hrs - hsrd, a));
  const inverse = (x: number) => {
    const s = sqrt(-2 * Math.log(max(x, 1e-6)));
    return (
      (2.515516698 + 0.802853 * s + 0.010328 * s ** 2) / (1 + 1.432788 * s + 0.189269 * s ** 2 + 0.001308 * s ** 3) - s
    );
  };
  const ldp = ld(ae) + (p > b0 ? inverse(p / 100) / inverse(b0 / 100) : 1) * (ld(3 * 6371) - ld(ae));

  const range = sqrt(d ** 2 + ((hts - hrs) / 1000) ** 2);
  const lb0p =
    92.4 + 20 * log(f) + 20 * log(range) + gamma[0] * range + 2.6 * (1 - exp(-0.1 * (dlt + dlr))) * log(p / 50);
  const theta = (1000 * d) / ae + thetaT + thetaR;
  const lbs =
    190 +
    25 * log(f) -
    2.5 * log(f / 2) ** 2 +
    20 * log(d) +
    0.573 * theta -
    0.15 * 325 +
    0.051 +
    gamma[1] * d -
    10.1 * (-log(p / 50)) ** 0.7;

  const shield = (x: number, dl: number) =>
    x > 0 ? 20 * log(1 + 0.361 * x * sqrt(f * dl)) + 0.264 * x * f ** (1 / 3) : 0;
  const mu2 = min(
    1,
    ((500 * d ** 2) / (ae * (sqrt(hts - st) + sqrt(hrs - sr)) ** 2)) ** max(-3.4, -0.6 - 3.5e-9 * d ** 3.1 * tau),
  );
  const beta = b0 * mu2 * (hm > 10 ? exp(-4.6e-5 * (hm - 10) * (43 + 6 * min(d - dlt - dlr, 40))) : 1);
  const g =
    (1.076 / (2.0058 - log(beta)) ** 1.012) *
    exp(-(9.51 - 4.8 * log(beta) + 0.198 * log(beta) ** 2) * 1e-6 * d ** 1.13);
  const fixed = 102.45 + 20 * log(f) + 20 * log(dlt + dlr) + (f < 0.5 ? 45.375 - 137 * f + 92.5 * f ** 2 : 0);
  const angular = 5e-5 * ae * f ** (1 / 3) * ((1000 * d) / ae + min(thetaT, 0.1 * dlt) + min(thetaR, 0.1 * dlr));
  const time = -12 + (1.2 + 3.7e-3 * d) * log(p / beta) + 12 * (p / beta) ** g;
  const lba = fixed + shield(thetaT - 0.1 * dlt, dlt) + shield(thetaR - 0.1 * dlr, dlr) + angular + time + gamma[0] * d;
  const fj = 1 - 0.5 * (1 + tanh(8 * (most((i) => (y[i] - hts) / di[i]) - (hrs - hts) / d)));
  return { dlt, dlr, hstd, hsrd, hm, ldp, lb0p, lbs, lba, fj };
}
