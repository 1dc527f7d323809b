import { effectiveRadiusKm } from './climate.js';
import type { Air } from './gases.js';
import { BETA_RADIUS_KM, type Conditions, requireRange } from './inputs.js';
import { SphericalEarth } from './spherical-earth.js';

/** What depends on the frequency and the conditions but not on the path, worked out once. */
export class Carrier {
  /** f */
  readonly frequencyGhz: number;
  /** log f */
  readonly logF: number;
  /** f^(1/3) */
  readonly cubeRootF: number;
  /** λ */
  readonly wavelengthM: number;
  /** γ for 3 g/m³, which troposcatter uses. */
  readonly scatterGasDbPerKm: number;
  /** Lc (45b) */
  readonly couplingLossDb: number;
  readonly medianEarth: SphericalEarth;
  readonly betaEarth: SphericalEarth;
  private readonly landGasDbPerKm: number;

  constructor(
    frequencyMhz: number,
    readonly conditions: Conditions,
    private readonly air: Air,
  ) {
    requireRange('the frequency in MHz', frequencyMhz, 100, 50_000);
    const f = frequencyMhz / 1000;
    const { edition, polarisation, deltaN, txGainDbi, rxGainDbi } = conditions;
    this.frequencyGhz = f;
    this.logF = Math.log10(f);
    this.cubeRootF = Math.cbrt(f);
    this.wavelengthM = (edition <= 16 ? 0.3 : 0.2998) / f;
    this.scatterGasDbPerKm = air.attenuationDbPerKm(f, 3);
    this.landGasDbPerKm = air.attenuationDbPerKm(f, 7.5);
    this.couplingLossDb = 0.051 * Math.exp(0.055 * (txGainDbi + rxGainDbi));
    this.medianEarth = new SphericalEarth(effectiveRadiusKm(deltaN), f, this.wavelengthM, polarisation);
    this.betaEarth = new SphericalEarth(BETA_RADIUS_KM, f, this.wavelengthM, polarisation);
  }

  /** γ for ρ = 7.5 + 2.5ω (9a). */
  gasDbPerKm(seaFraction: number): number {
    if (seaFraction === 0) return this.landGasDbPerKm;
    return this.air.attenuationDbPerKm(this.frequencyGhz, 7.5 + 2.5 * seaFraction);
  }
}
