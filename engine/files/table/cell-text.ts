import { exactDecimal } from './numbers.js';

export const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

/** The same text as `toFixed`, which is slow, and is left only the values that lie near a tie. */
function fixed(value: number, decimals: number): string {
  const scale = SCALES[decimals];
  const scaled = Math.abs(value) * scale;
  const rounded = Math.round(scaled);
  if (decimals === 0 || !(scaled < 1e9) || Math.abs(scaled - rounded) > 0.4999) return value.toFixed(decimals);
  const whole = Math.floor(rounded / scale);
  return `${value < 0 ? '-' : ''}${whole}.${String(rounded - whole * scale + scale).slice(1)}`;
}

export function numberText(value: number, decimals: number | undefined): string {
  if (!Number.isFinite(value)) return '';
  return decimals === undefined ? exactDecimal(value) : fixed(value, decimals);
}

const NEEDS_CARE = /^[\s'=+\-@]|[",;\t\r\n]/;
const FORMULA = /^\s*'*[=+\-@]/;
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?$/;

/** Text as a CSV cell. An apostrophe keeps a spreadsheet from taking it for a formula; the reader drops it again. */
export function csvText(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  const inert = FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
  return /^\s|[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
