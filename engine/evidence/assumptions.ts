// What may be asked of a dossier besides the settings. The flags follow from this, so it loads nothing heavy.

import type { Problem } from '../problems.js';

export const LANGUAGES = ['en', 'fr', 'nl'] as const;
export type Language = (typeof LANGUAGES)[number];

export const THEIR_LOSS_RANGE_DB = [20, 400] as const;

export const UNCERTAINTY = {
  draws: { flag: 'draws <n>', about: 'number of Monte Carlo draws', default: 1000, range: [20, 100_000] },
  seed: { flag: 'seed <n>', about: 'seed of the draws', default: 1, range: [0, 2 ** 31 - 1] },
  terrainErrorM: {
    flag: 'terrain-error <m>',
    about: "standard deviation of the terrain's heights",
    default: 3,
    range: [0, 100],
  },
  correlationM: {
    flag: 'terrain-correlation <m>',
    about: 'distance over which the correlation of that error falls to 1/e',
    default: 500,
    range: [1, 100_000],
  },
  positionErrorM: {
    flag: 'position-error <m>',
    about: "standard deviation of the site's position, east and north",
    default: 10,
    range: [0, 500],
  },
  heightErrorM: {
    flag: 'height-error <m>',
    about: "standard deviation of the site's antenna heights",
    default: 1,
    range: [0, 50],
  },
} as const;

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
