export type DecimalMark = 'point' | 'comma';

export interface SpeltNumber {
  value: number;
  /** The decimal mark that `value` assumes, where there is one. */
  mark?: DecimalMark;
  /** What the text means if that mark groups thousands, as it may in 1,234 or 1.234. */
  grouped?: number;
}

const PLAIN = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\2\d{3})*)(?:([.,])(\d+))?$/;

const markOf = (text: string): DecimalMark | undefined =>
  text.includes(',') ? 'comma' : text.includes('.') ? 'point' : undefined;

/** A number as people and spreadsheets spell it, perhaps followed by `unit`. Undefined for anything else. */
export function parseNumber(spelt: string, unit?: string): SpeltNumber | undefined {
  let text = spelt
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060]/g, '')
    .replace(/[\u2212\u2010-\u2013\ufe63\uff0d]/g, '-')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^'?([+-]?) ?/, '$1');
  if (unit !== undefined && text.endsWith(unit)) text = text.slice(0, -unit.length).trimEnd();
  if (PLAIN.test(text)) {
    const value = Number(text.replace(',', '.'));
    if (!Number.isFinite(value)) return undefined;
    return { value, mark: markOf(text), grouped: EITHER.test(text) ? Number(text.replace(/[.,]/, '')) : undefined };
  }
  const parts = GROUPED.exec(text);
  if (parts === null || parts[2] === parts[3]) return undefined;
  const value = Number(`${parts[1].replaceAll(parts[2], '')}.${parts[4] ?? ''}`);
  return Number.isFinite(value) ? { value, mark: markOf(parts[3] ?? '') } : undefined;
}

/** The shortest digits that read back as the same number, never with an exponent. */
export function exactDecimal(value: number): string {
  const text = String(value);
  const exponentAt = text.indexOf('e');
  if (exponentAt < 0) return text;
  const exponent = Number(text.slice(exponentAt + 1));
  if (exponent > 0) return BigInt(value).toString();
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(-exponent - 1)}${text.slice(0, exponentAt).replace(/\D/g, '')}`;
}
