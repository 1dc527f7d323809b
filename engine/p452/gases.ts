import { OXYGEN_LINES, WATER_VAPOUR_LINES } from './gas-lines.js';

/** One line's share of P.676's sum, without the factors that depend on the water vapour. */
interface Line {
  f0: number;
  strength: number;
  dryWidth: number;
  widthPerHpa: number;
  interferencePerHpa: number;
}

/** The line-shape factor F. */
function shape(f: number, f0: number, width: number, interference: number): number {
  const below = f0 - f;
  const above = f0 + f;
  return (
    (f / f0) *
    ((width - interference * below) / (below * below + width * width) +
      (width - interference * above) / (above * above + width * width))
  );
}

/** Absorption by air at one pressure and temperature: the line-by-line method of ITU-R P.676-11, Annex 1. */
export class Air {
  private readonly kelvin: number;
  private readonly oxygen: Line[];
  private readonly vapour: Line[];

  constructor(
    private readonly pressureHpa: number,
    temperatureC: number,
  ) {
    this.kelvin = temperatureC + 273.15;
    const t = 300 / this.kelvin;
    this.oxygen = OXYGEN_LINES.map(([f0, a1, a2, a3, a4, a5, a6]) => ({
      f0,
      strength: a1 * 1e-7 * pressureHpa * t ** 3 * Math.exp(a2 * (1 - t)),
      dryWidth: a3 * 1e-4 * pressureHpa * t ** (0.8 - a4),
      widthPerHpa: a3 * 1e-4 * 1.1 * t,
      interferencePerHpa: (a5 + a6 * t) * 1e-4 * t ** 0.8,
    }));
    this.vapour = WATER_VAPOUR_LINES.map(([f0, b1, b2, b3, b4, b5, b6]) => ({
      f0,
      strength: b1 * 0.1 * t ** 3.5 * Math.exp(b2 * (1 - t)),
      dryWidth: b3 * 1e-4 * pressureHpa * t ** b4,
      widthPerHpa: b3 * 1e-4 * b5 * t ** b6,
      interferencePerHpa: 0,
    }));
  }

  /** γ = γo + γw(ρ), at `f` GHz. */
  attenuationDbPerKm(f: number, vapourGPerM3: number): number {
    const p = this.pressureHpa;
    const t = 300 / this.kelvin;
    const e = (vapourGPerM3 * this.kelvin) / 216.7;
    let sum = 0;
    for (const line of this.oxygen) {
      const w = line.dryWidth + line.widthPerHpa * e;
      sum += line.strength * shape(f, line.f0, Math.sqrt(w * w + 2.25e-6), line.interferencePerHpa * (p + e));
    }
    for (const line of this.vapour) {
      const w = line.dryWidth + line.widthPerHpa * e;
      const width = 0.535 * w + Math.sqrt(0.217 * w * w + (2.1316e-12 * line.f0 * line.f0) / t);
      sum += line.strength * e * shape(f, line.f0, width, 0);
    }
    const u = 5.6e-4 * (p + e) * t ** 0.8;
    const debye = 6.14e-5 / (u * (1 + (f / u) * (f / u)));
    const nitrogen = (1.4e-12 * p * t * Math.sqrt(t)) / (1 + 1.9e-5 * f * Math.sqrt(f));
    return 0.182 * f * (sum + f * p * t * t * (debye + nitrogen));
  }
}
