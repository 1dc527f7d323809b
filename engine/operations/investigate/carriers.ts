import type { Problem } from '../../base/problems.js';
import type { Settings } from '../../base/settings.js';
import { attenuationOf } from '../../rule/emission.js';
import type { PathLoss } from '../../rule/path-loss.js';
import type { Radar, Transmitter } from '../../rule/stations.js';
import { courseBetween } from '../../terrain/geodesic.js';
import type { OperatorSite } from './operators.js';

/** Against a threshold that the user gave. The decision sets none, so without one a judgement is null. */
export type Judgement = 'above' | 'below' | 'undetermined';

/** One transmitter's wanted signal at the radar. What could not be had is null. */
export interface CarrierFlux {
  operator: string;
  site: string;
  row: number | null;
  frequencyMhz: number;
  bandwidthMhz: number;
  distanceKm: number;
  /** Seen from the radar. */
  bearingDeg: number;
  /** In the main direction. */
  eirpDbw: number;
  /** Of the antenna, towards the radar. */
  attenuationDb: number | null;
  /** At the carrier's own frequency. */
  lossDb: number | null;
  /** Over the carrier's whole width. */
  pfdDbwM2: number | null;
  judgement: Judgement | null;
  notes: readonly Problem[];
}

/** The speed of light, in metres × MHz. */
const LIGHT_M_MHZ = 299.792458;

/** 10 log(4π/λ²): from the power in an isotropic antenna to the flux around it. */
const apertureDb = (frequencyMhz: number): number => 10 * Math.log10(4 * Math.PI * (frequencyMhz / LIGHT_M_MHZ) ** 2);

/** A level that leaves something out can be above a threshold for certain, but never below it. */
export function judge(levelDb: number | null, thresholdDb: number | undefined, isComplete = true): Judgement | null {
  if (thresholdDb === undefined) return null;
  if (levelDb !== null && levelDb >= thresholdDb) return 'above';
  return levelDb !== null && isComplete ? 'below' : 'undetermined';
}

export function carrierFluxOf(
  { site, transmitter }: { site: OperatorSite; transmitter: Transmitter },
  radar: Radar,
  path: PathLoss,
  settings: Settings,
  thresholdDbwM2: number | undefined,
): CarrierFlux {
  const { frequencyMhz, bandwidthMhz, eirpDbw } = transmitter;
  const { attenuationDb } = attenuationOf(transmitter, path.azimuthDeg, path.elevationDeg ?? 0, settings);
  const levelDbwM2 = eirpDbw - attenuationDb - (path.lossDb ?? Number.NaN) + apertureDb(frequencyMhz);
  const pfdDbwM2 = Number.isFinite(levelDbwM2) ? levelDbwM2 : null;
  const isUnexplained = pfdDbwM2 === null && path.lossDb !== null;
  return {
    operator: site.operator,
    site: site.name,
    row: transmitter.row ?? null,
    frequencyMhz,
    bandwidthMhz,
    distanceKm: path.distanceKm,
    bearingDeg: courseBetween(radar, transmitter).azimuthDeg,
    eirpDbw,
    attenuationDb: pfdDbwM2 === null ? null : attenuationDb,
    lossDb: path.lossDb,
    pfdDbwM2,
    judgement: judge(pfdDbwM2, thresholdDbwM2),
    notes: isUnexplained
      ? [{ code: 'not-a-number', message: "the transmitter's EIRP or attenuations are not all numbers" }]
      : path.notes,
  };
}
