import type { Radar } from '../../rule/stations.js';
import type { MapGrid } from './grid.js';

export const NO_DATA = -9999;

/** What a map shows. With the settings and the terrain, it fixes every pixel. */
export interface MapPlan {
  grid: MapGrid;
  radars: readonly Radar[];
  heightM: number;
  uDbwMhz: number | null;
  /** The antenna heights that are tried: every multiple of the step up to the greatest, and that one. */
  heightSearch: { stepM: number; greatestM: number } | null;
}

export const BAND_UNITS = {
  loss_db: 'dB',
  allowed_u_dbw_mhz: 'dBW/MHz',
  mechanism: '',
  line_of_sight: '',
  margin_db: 'dB',
  max_height_m: 'm',
  radar: '',
} as const;

export type BandName = keyof typeof BAND_UNITS;

export function bandsOf(plan: MapPlan): BandName[] {
  const isAbsent: Partial<Record<BandName, boolean>> = {
    margin_db: plan.uDbwMhz === null,
    max_height_m: plan.heightSearch === null,
    radar: plan.radars.length === 1,
  };
  return (Object.keys(BAND_UNITS) as BandName[]).filter((name) => !isAbsent[name]);
}

/**
 * The quick look and the exclusion zones need only a grade for each pixel: 0 for no data, else 1 plus the number of
 * these edges that lie below the margin or, where no U is given, below the allowed U.
 */
export function gradeEdgesOf(plan: MapPlan): readonly number[] {
  return plan.uDbwMhz === null ? [-70, -55, -40, -25, -10] : [-10, 0, 10, 20, 40];
}

/** With a U, grades from 1 up to this have a margin of 0 dB or less. */
export const LAST_FAILING_GRADE = 2;
