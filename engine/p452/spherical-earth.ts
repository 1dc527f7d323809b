import type { Polarisation } from './inputs.js';
import { log10, power } from './maths.js';

/** The factors of the first-term loss that depend on neither the path's length nor the antennas. */
interface SurfaceFactors {
  xPerKm: number;
  bPerM: number;
  lowestGainDb: number;
}

function surfaceFactors(
  permittivity: number,
  conductivitySPerM: number,
  a: number,
  f: number,
  polarisation: Polarisation,
): SurfaceFactors {
  const loss2 = ((18 * conductivitySPerM) / f) ** 2;
  const rootA = Math.cbrt(a);
  const rootF = Math.cbrt(f);
  const kh = 0.036 / (rootA * rootF * Math.sqrt(Math.sqrt((permittivity - 1) ** 2 + loss2))); // (30a)
  const k = polarisation === 'vertical' ? kh * Math.sqrt(permittivity ** 2 + loss2) : kh; // (30b)
  const k2 = k * k;
  const beta = (1 + 1.6 * k2 + 0.67 * k2 * k2) / (1 + 4.5 * k2 + 1.53 * k2 * k2); // (31)
  return {
    xPerKm: (21.88 * beta * rootF) / (rootA * rootA), // (32)
    bPerM: (0.9575 * beta * beta * rootF * rootF) / rootA, // (33, 36)
    lowestGainDb: 2 + 20 * log10(k),
  };
}

function heightGainDb(surface: SurfaceFactors, heightM: number): number {
  const b = surface.bPerM * heightM;
  const gainDb = b > 2 ? 17.6 * Math.sqrt(b - 1.1) - 5 * log10(b - 1.1) - 8 : 20 * log10(b + 0.1 * b * b * b); // (35)
  return Math.max(gainDb, surface.lowestGainDb);
}

function surfaceLossDb(surface: SurfaceFactors, d: number, txM: number, rxM: number): number {
  const x = surface.xPerKm * d;
  const zt = surface.bPerM * txM - 1.1;
  const zr = surface.bPerM * rxM - 1.1;
  // The usual case of (34) and (35), in which both gains are over 8.9 dB and so above their floor. Its three logarithms
  // are one: 10 log x − 5 log zt − 5 log zr = 5 log(x²/(zt·zr)).
  if (x >= 1.6 && zt > 1 && zr > 1 && surface.lowestGainDb < 8.9) {
    return 5 + 17.6 * (x - Math.sqrt(zt) - Math.sqrt(zr)) - 5 * log10((x * x) / (zt * zr)); // (37)
  }
  const distanceTermDb = x >= 1.6 ? 11 + 10 * log10(x) - 17.6 * x : -20 * log10(x) - 5.6488 * power(x, 1.425); // (34)
  return -distanceTermDb - heightGainDb(surface, txM) - heightGainDb(surface, rxM); // (37)
}

/** Diffraction by a smooth Earth of one radius, at one frequency (section 4.2.2). */
export class SphericalEarth {
  private readonly land: SurfaceFactors;
  private sea: SurfaceFactors | undefined = undefined;

  constructor(
    private readonly radiusKm: number,
    private readonly frequencyGhz: number,
    private readonly wavelengthM: number,
    private readonly polarisation: Polarisation,
  ) {
    this.land = surfaceFactors(22, 0.003, radiusKm, frequencyGhz, polarisation);
  }

  /** Ldsph, for antennas `t` and `r` metres above the surface and `d` km apart. */
  lossDb(d: number, t: number, r: number, seaFraction: number): number {
    const a = this.radiusKm;
    const rootSum = Math.sqrt(t) + Math.sqrt(r);
    if (d >= Math.sqrt(0.002 * a) * rootSum) return this.firstTermDb(d, t, r, seaFraction); // (23)

    const c = (t - r) / (t + r); // (25d)
    const m = (250 * d * d) / (a * (t + r)); // (25e)
    const cosine = Math.max(-1, Math.min(1, 1.5 * c * Math.sqrt((3 * m) / ((m + 1) * (m + 1) * (m + 1)))));
    const b = 2 * Math.sqrt((m + 1) / (3 * m)) * Math.cos(Math.PI / 3 + Math.acos(cosine) / 3); // (25c)
    const d1 = (d * (1 + b)) / 2; // (25a)
    const d2 = d - d1; // (25b)
    const hse = ((t - (500 * d1 * d1) / a) * d2 + (r - (500 * d2 * d2) / a) * d1) / d; // (24)
    const hreq = 17.456 * Math.sqrt((d1 * d2 * this.wavelengthM) / d); // (26)
    if (hse > hreq) return 0;
    const aem = 500 * (d / rootSum) * (d / rootSum); // (27)
    const grazing = new SphericalEarth(aem, this.frequencyGhz, this.wavelengthM, this.polarisation);
    return (1 - hse / hreq) * Math.max(0, grazing.firstTermDb(d, t, r, seaFraction)); // (28)
  }

  /** Ldft (29) */
  private firstTermDb(d: number, t: number, r: number, seaFraction: number): number {
    const landDb = surfaceLossDb(this.land, d, t, r);
    if (seaFraction === 0) return landDb;
    this.sea ??= surfaceFactors(80, 5, this.radiusKm, this.frequencyGhz, this.polarisation);
    return seaFraction * surfaceLossDb(this.sea, d, t, r) + (1 - seaFraction) * landDb;
  }
}
