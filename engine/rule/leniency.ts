// A pass that a stricter reading of the decision would take away says so.

import type { Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import type { Site } from './sites.js';
import type { Radar } from './stations.js';
import { assess, type IndexedPathSource, type PairResult } from './verdict.js';

const ON_BAND = 'pass-on-radar-band';
const ON_CLUTTER = 'pass-on-clutter';

export const NO_CLUTTER = { clutter: 'never', txClutter: 'none', rxClutter: 'none' } as const;

/** Whether the pass rests on S_C over the radar's band, or on clutter. */
export const restsOn = ({ notes }: PairResult, choice: 'band' | 'clutter'): boolean =>
  notes.some(({ code }) => code === (choice === 'band' ? ON_BAND : ON_CLUTTER));

export const isLenient = (pair: PairResult): boolean => restsOn(pair, 'band') || restsOn(pair, 'clutter');

export const leniencyText = ({ notes }: PairResult): string =>
  notes.flatMap(({ code, message }) => (code === ON_BAND || code === ON_CLUTTER ? [message] : [])).join('; ');

const noted = (pair: PairResult, note: Problem): PairResult => ({ ...pair, notes: [...pair.notes, note] });

const failure = ({ marginDb }: PairResult): string =>
  marginDb === null ? 'is undetermined' : `fails by ${(-marginDb).toFixed(2)} dB`;

/** No choice of band raises a site's flux by more than the widest spread of a transmitter's levels. */
export function spreadDb({ transmitters }: Site): number {
  let widestDb = 0;
  for (const { spuriousDbwMhz: levels } of transmitters) {
    let lowest = levels[0];
    let highest = lowest;
    for (let i = 1; i < levels.length; i++) {
      lowest = Math.min(lowest, levels[i]);
      highest = Math.max(highest, levels[i]);
    }
    widestDb = Math.max(widestDb, highest - lowest);
  }
  return widestDb;
}

/** The pair, with a note if it passes only because S_C is taken over the radar's band. */
export function withBandNote(
  pair: PairResult,
  site: Site,
  radar: Radar,
  settings: Settings,
  pathOf: IndexedPathSource,
  siteSpreadDb = spreadDb(site),
): PairResult {
  if (pair.verdict !== 'pass' || settings.spuriousBand === 'whole' || radar.channels.length === 0) return pair;
  if ((pair.marginDb as number) > siteSpreadDb) return pair;
  const whole = assess(site, radar, { ...settings, spuriousBand: 'whole' }, pathOf).pair;
  if (whole.verdict === 'pass') return pair;
  const message = `the pass rests on S_C over the radar's band: over all of 2700-2900 MHz it ${failure(whole)}`;
  return noted(pair, { code: ON_BAND, message });
}

/** The pair, with a note if it passes only by clutter. `bare` is the same pair with `NO_CLUTTER`, and its band note. */
export function withClutterNote(pair: PairResult, bare: PairResult): PairResult {
  if (pair.verdict !== 'pass') return pair;
  if (bare.verdict !== 'pass') {
    return noted(pair, { code: ON_CLUTTER, message: `the pass rests on clutter: with none it ${failure(bare)}` });
  }
  if (!restsOn(bare, 'band') || restsOn(pair, 'band')) return pair;
  const message = "the pass rests on clutter or on S_C over the radar's band: it fails where it has neither";
  return noted(pair, { code: ON_CLUTTER, message });
}
