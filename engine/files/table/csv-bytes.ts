// Writes a CSV file's cells straight into bytes, which is several times as fast as joining strings and encoding them.

import { csvText, numberText, SCALES } from './cell-text.js';

const [LF, SPACE, COMMA, MINUS, POINT, ZERO] = [10, 32, 44, 45, 46, 48];
const CHUNK_BYTES = 65_536;
/** For a number under 10⁹ with its sign, its point and the comma after it. */
const SHORT_CELL_BYTES = 16;

/** 1 for the ASCII characters that `csvText` leaves alone within a cell, and 2 for those that it does at the start too. */
const PLAINNESS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (code < SPACE || csvText(`a${character}`) !== `a${character}`) return 0;
  return /\w/.test(character) ? 2 : 1;
});

export class CsvBytes {
  private bytes = Buffer.allocUnsafe(2 * CHUNK_BYTES);
  private length = 0;

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** What was written since the last call. */
  take(): Buffer {
    const chunk = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return chunk;
  }

  cell(value: string | number | boolean | null, decimals: number | undefined): void {
    this.reserve(SHORT_CELL_BYTES);
    if (typeof value === 'number') this.number(value, decimals);
    else if (typeof value === 'string') this.text(value);
    else if (value !== null) this.text(value ? 'true' : 'false');
    this.bytes[this.length++] = COMMA;
  }

  /** After at least one cell. */
  endRow(): void {
    this.bytes[this.length - 1] = LF;
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.length + count));
  }

  private spelt(text: string): void {
    this.reserve(3 * text.length + 1);
    this.length += this.bytes.write(text, this.length);
  }

  private text(text: string): void {
    this.reserve(text.length + 1);
    const { bytes, length } = this;
    let i = 0;
    for (; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127 || PLAINNESS[code] < (i === 0 ? 2 : 1)) break;
      bytes[length + i] = code;
    }
    if (i === text.length) this.length += i;
    else this.spelt(csvText(text));
  }

  /** The same digits as `numberText`, which is left the large values and those that lie near a tie. */
  private number(value: number, decimals: number | undefined): void {
    const places = decimals ?? 0;
    const scaled = Math.abs(value) * SCALES[places];
    const rounded = Math.round(scaled);
    if (!(scaled < 1e9) || Math.abs(scaled - rounded) > (decimals === undefined ? 0 : 0.4999)) {
      this.spelt(numberText(value, decimals));
      return;
    }
    const { bytes } = this;
    if (value < 0) bytes[this.length++] = MINUS;
    let rest = rounded | 0;
    let digits = 1;
    for (let power = 10; digits < 10 && power <= rest; power *= 10) digits++;
    digits = Math.max(digits, places + 1);
    this.length += places === 0 ? digits : digits + 1;
    for (let at = this.length - 1, digit = 0; digit < digits; digit++) {
      if (digit === places && places > 0) bytes[at--] = POINT;
      const tens = (rest / 10) | 0;
      bytes[at--] = ZERO + rest - 10 * tens;
      rest = tens;
    }
  }
}
