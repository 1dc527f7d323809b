// Files of many sweeps: spectrograms, and the logs of rtl_power and hackrf_sweep. The highest reading at each frequency counts.

import { quoted } from '../../../base/text.js';
import type { Cursor } from '../../../files/table/cursor.js';
import { parseNumber } from '../../../files/table/numbers.js';
import { Report } from '../../../files/table/report.js';
import { type TracePoint, toHertz } from '../trace.js';
import { LEVEL_RANGE } from './blocks.js';
import type { TraceLayout } from './layout.js';

/** A log's row: the date, the time, from, to and the step in Hz, the number of samples, and then a level for each bin. */
const LOG = { low: 2, high: 3, step: 4, levels: 6 } as const;

class Envelope {
  private readonly highest = new Map<number, number>();
  readonly report: Report;

  constructor(
    private readonly cursor: Cursor,
    file: string,
  ) {
    this.report = new Report(file);
  }

  number(cell: number, field: string): number {
    const { cursor } = this;
    const plain = cursor.plainNumber(cell);
    const value = Number.isNaN(plain) ? parseNumber(cursor.text(cell))?.value : plain;
    const isSound = value !== undefined && (field === 'level' ? Math.abs(value) <= LEVEL_RANGE.max : value >= 0);
    if (isSound) return value;
    const [code, cause] = value === undefined ? ['not-a-number', 'a number'] : ['out-of-range', `a ${field}`];
    this.report.fail({ code, row: cursor.row, field, message: `${quoted(cursor.text(cell))} is not ${cause}` });
    return Number.NaN;
  }

  add(frequencyMhz: number, cell: number): void {
    const [at, level] = [toHertz(frequencyMhz), this.number(cell, 'level')];
    this.highest.set(at, Math.max(level, this.highest.get(at) ?? level));
  }

  points(): TracePoint[] {
    this.report.close();
    return [...this.highest].sort(([a], [b]) => a - b).map(([frequencyMhz, level]) => ({ frequencyMhz, level }));
  }
}

/** `sweeps` are in the order of the file, and share their units. */
export function readSpectrogram(
  cursor: Cursor,
  file: string,
  sweeps: readonly TraceLayout[],
  unitsPerMhz: number,
): TracePoint[] {
  const envelope = new Envelope(cursor, file);
  let first = 0;
  while (cursor.next()) {
    while (sweeps[first]?.lastRow < cursor.row) first++;
    for (let i = first; sweeps[i]?.headerRow < cursor.row; i++) {
      const { frequency, level } = sweeps[i].cells;
      envelope.add(envelope.number(frequency, 'frequency') / unitsPerMhz, level);
    }
  }
  return envelope.points();
}

export function isPowerLogRow(cursor: Cursor): boolean {
  const [low, high, step] = [LOG.low, LOG.high, LOG.step].map((cell) => cursor.plainNumber(cell));
  const isDated = /^\d[\d/.-]{7,9}$/.test(cursor.text(0)) && /^\d\d?:\d\d:\d\d/.test(cursor.text(1));
  return isDated && cursor.filled() > LOG.levels && step > 0 && step <= (high - low) * 1.01;
}

export function readPowerLog(cursor: Cursor, file: string): { points: TracePoint[]; binMhz: number } {
  const envelope = new Envelope(cursor, file);
  let binMhz = Number.POSITIVE_INFINITY;
  while (cursor.next()) {
    const [lowHz, highHz, stepHz] = [LOG.low, LOG.high, LOG.step].map((cell) => cursor.plainNumber(cell));
    const [bins, count] = [Math.round((highHz - lowHz) / stepHz), cursor.filled() - LOG.levels];
    if (!isPowerLogRow(cursor) || count < bins - 1) {
      const message = 'the row is not a date, a time, two frequencies, a step, a count and a level for each step';
      envelope.report.fail({ code: 'wrong-field-count', row: cursor.row, message });
      continue;
    }
    binMhz = Math.min(binMhz, stepHz / 1e6);
    // rtl_power writes its last bin twice.
    for (let i = 0; i < count; i++) envelope.add((lowHz + Math.min(i, bins - 1) * stepHz) / 1e6, LOG.levels + i);
  }
  return { points: envelope.points(), binMhz };
}
