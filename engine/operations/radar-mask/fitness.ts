// Whether the way a trace was swept lets it show a radar's pulses. One that can hide them supports no pass.

import type { Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { parseNumber } from '../../files/table/numbers.js';
import type { Setup } from './trace.js';

const PEAK_DETECTOR =
  /^(?:(?:auto|max(?:imum)?|pos(?:itive)?|cispr|\+)[\s_.]*)?(?:peak|pk)\+?$|^pos(?:itive)?$|^cr[eê]te$|^piek$/i;
/** These show a peak in some sweeps or at some points. */
const LESSER_DETECTOR = /^(?:norm(?:al)?|rosenfell|auto(?:\s*select)?|other)$/i;
const SAMPLE_DETECTOR = /^s(?:amp(?:le)?|mp)$/i;
export const HIGHEST_MODE = /^(?:sa |maintien (?:du |des )?)?max/i;
const PLAIN_MODE = /^(?:sa )?(?:cl(?:ea)?r|wri?te?|norm|live|view|off$|none$)/i;
/** In a trace's name, as in `SA Min Hold` or `Trace1(AVG)`. */
export const HIDING_NAME =
  /(?<![a-z])(?:min(?:imum|h|[ _]?hold)?|c?av|av(?:g|e|er|erage[d]?)|mean|m[eé]di(?:an|ane|aan)|rms|efficace|effectie(?:f|ve)|q(?:uasi)?[ -]?(?:p(?:eak|k|iek)?|cr[eê]te)|moy(?:en(?:ne|nage|née?)?)?|gem(?:iddelde?)?|middeling)(?![a-z])|average|minhold|(?:trace|level|power)(?:avg|min|rms)/i;
/** A video filter this much narrower than the resolution filter flattens pulses. */
const SMOOTHING = 3.5;

/** Anritsu writes codes, of which 0 is the peak detector and the plain trace. */
const isCodeZero = (word: string): boolean => parseNumber(word)?.value === 0;
const isCode = (word: string): boolean => parseNumber(word) !== undefined;
const isPeak = (word: string): boolean => PEAK_DETECTOR.test(word) || isCodeZero(word);
export const isKnownMode = (word: string): boolean =>
  HIGHEST_MODE.test(word) || PLAIN_MODE.test(word) || HIDING_NAME.test(word);

export const detectorOf = ({ detectors }: Setup): 'peak' | 'other' | undefined =>
  detectors && (detectors.every(isPeak) ? 'peak' : 'other');

/** Each of these keeps the part that was so swept from passing. */
export function unfitnessOf({ detectors = [], modes = [], hints = [], rbwMhz, vbwMhz, unclearRbw }: Setup): Problem[] {
  const problems: Problem[] = [];
  const hides = (what: string, advice: string): void => {
    problems.push({ code: 'hides-pulses', message: `${what} can hide pulses, so it supports no pass; ${advice}` });
  };
  for (const mode of modes.filter((word) => !isCodeZero(word))) {
    if (HIDING_NAME.test(mode)) hides(`a trace of the kind ${quoted(mode)}`, 'measure with maximum hold');
    else if (!isKnownMode(mode))
      hides(`the unknown trace mode ${quoted(mode)}`, 'if it is maximum hold, give --trace-mode max-hold');
  }
  const isHeld = modes.some((mode) => HIGHEST_MODE.test(mode));
  for (const detector of detectors) {
    if (isPeak(detector) || LESSER_DETECTOR.test(detector) || (isHeld && SAMPLE_DETECTOR.test(detector))) continue;
    const advice = isCode(detector) ? 'if it is a peak detector, give --detector peak' : 'measure with a peak detector';
    hides(`the detector ${quoted(detector)}`, advice);
  }
  if (hints.length > 0 && (modes.length === 0 || detectors.length === 0)) {
    const advice = 'if that is not about this trace, give --trace-mode and --detector';
    hides(`the file says ${quoted(hints[0])}; such a sweep`, advice);
  }
  if (vbwMhz !== undefined && rbwMhz !== undefined && vbwMhz * SMOOTHING < rbwMhz) {
    const what = `a video bandwidth of ${vbwMhz} MHz, behind a resolution bandwidth of ${rbwMhz} MHz,`;
    hides(what, 'measure with one at least as wide');
  }
  if (unclearRbw !== undefined) {
    const message = `the resolution bandwidth ${quoted(unclearRbw)} has no clear unit, and gaps in the sweep cannot be judged without it; give --rbw in MHz`;
    problems.push({ code: 'unclear-rbw', message });
  }
  return problems;
}
