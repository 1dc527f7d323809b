import type { Problem } from '../base/problems.js';
import type { Mechanism } from '../p452/blend.js';

export const NO_NOTES: readonly Problem[] = Object.freeze([]);

/** What the rule needs to know of a path, and what a large job keeps of it. What could not be had is null. */
export interface PathLoss {
  distanceKm: number;
  azimuthDeg: number;
  /** For the antenna pattern: θt, unless the setting `elevation` is `direct`. */
  elevationDeg: number | null;
  /** Above ground, whatever the setting `heightReference`. */
  txHeightM?: number | null;
  lossDb: number | null;
  mechanism: Mechanism | null;
  seaFraction: number | null;
  voidPoints: number;
  terrainFiles: readonly string[];
  /** For an undetermined path, the first says why. */
  notes: readonly Problem[];
}
