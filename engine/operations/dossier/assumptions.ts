// What may be asked of a dossier besides the settings. The flags follow from this, so it loads nothing heavy.

import type { Problem } from '../../base/problems.js';
import { number } from '../common/parameters.js';

export const LANGUAGES = ['en', 'fr', 'nl'] as const;
export type Language = (typeof LANGUAGES)[number];

export const THEIR_LOSS_RANGE_DB = [20, 400] as const;

export const CALIBRATION = number('calibration-uncertainty', 'of the measurements, at 95%; it is taken off them', {
  unit: 'dB',
  range: [0.1, 30],
});

export const RESERVE = number('reserve', 'margin that a remedy must keep under both readings of S_C', {
  unit: 'dB',
  default: 1,
  range: [0, 30],
});

export const UNCERTAINTY = {
  draws: number('draws', 'number of Monte Carlo draws', { default: 1000, range: [20, 100_000] }),
  seed: number('seed', 'seed of the draws', { default: 1, range: [0, 2 ** 31 - 1] }),
  terrainErrorM: number('terrain-error', "standard deviation of the terrain's heights", {
    unit: 'm',
    default: 3,
    range: [0, 100],
  }),
  correlationM: number('terrain-correlation', 'distance over which the correlation of that error falls to 1/e', {
    unit: 'm',
    default: 500,
    range: [1, 100_000],
  }),
  positionErrorM: number('position-error', "standard deviation of the site's position, east and north", {
    unit: 'm',
    default: 10,
    range: [0, 500],
  }),
  heightErrorM: number('height-error', "standard deviation of the site's antenna heights", {
    unit: 'm',
    default: 1,
    range: [0, 50],
  }),
};

/** The assumptions of the Monte Carlo. */
export type UncertaintyOptions = Record<keyof typeof UNCERTAINTY, number>;

/** The defaults with `given` laid over them. Faults are added to `problems`. */
export function resolveUncertainty(given: Partial<UncertaintyOptions>, problems: Problem[]): UncertaintyOptions {
  for (const field of Object.keys(given).filter((key) => !Object.hasOwn(UNCERTAINTY, key))) {
    problems.push({ code: 'bad-option', field, message: `give only ${Object.keys(UNCERTAINTY).join(', ')}` });
  }
  const entries = Object.entries(UNCERTAINTY).map(([field, { default: fallback, range }]) => {
    const value = given[field as keyof UncertaintyOptions] ?? fallback;
    const isCount = field === 'draws' || field === 'seed';
    if (!(typeof value === 'number' && value >= range[0] && value <= range[1]) || (isCount && value % 1 !== 0)) {
      const message = `give a ${isCount ? 'whole ' : ''}number from ${range.join(' to ')}, not ${value}`;
      problems.push({ code: 'bad-option', field, message });
    }
    return [field, value];
  });
  return Object.fromEntries(entries);
}
