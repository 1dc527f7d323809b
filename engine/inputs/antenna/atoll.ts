// Atoll's table of antennas: a row for each pattern, with both its cuts in one cell.

import { InputError } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { parseNumber } from '../../files/table/numbers.js';
import { type ColumnSpec, type Field, openTable, type ReadOptions, type TableSource } from '../../files/table/read.js';
import { Report } from '../../files/table/report.js';
import { type Entry, frequenciesOf, type Library, patternOf } from './entry.js';
import { DBD_TO_DBI, isPoint, type Points } from './samples.js';

/** A gain in dBi and one in dBd may each be rounded. */
const SAME_GAIN_DB = 0.2;

const megahertz = (aliases: string[]): ColumnSpec => ({ aliases, unit: 'MHz', optional: true });
const gain = (unit: string): ColumnSpec => ({ aliases: [`gain ${unit}`], unit, min: -60, max: 60, optional: true });

/** The keys differ from the sector table's, so that each `--column` is for one of them. */
const COLUMNS = {
  library_name: { aliases: ['name', 'nom'] },
  library_model: { aliases: ['physical antenna', 'antenne physique'], optional: true },
  library_pattern: { aliases: ['pattern', 'diagram', 'diagramme'] },
  library_gain_dbi: gain('dBi'),
  library_gain_dbd: gain('dBd'),
  library_tilt_deg: {
    aliases: ['pattern electrical tilt', 'electrical tilt', 'tilt électrique', 'tilt électrique du diagramme'],
    unit: '°',
    optional: true,
  },
  library_frequency_mhz: megahertz(['frequency', 'fréquence']),
  library_min_mhz: megahertz(['min frequency', 'fmin', 'fréquence min']),
  library_max_mhz: megahertz(['max frequency', 'fmax', 'fréquence max']),
} satisfies Record<string, ColumnSpec>;

const TABLE = {
  what: 'antenna patterns',
  columns: COLUMNS,
  oneOf: [['library_gain_dbi', 'library_gain_dbd'] as const],
  ignoreOtherColumns: true,
};

/**
 * The number of cuts; then for each its plane (0 horizontal, 1 vertical), its orientation, its number of points, and as
 * many angles and attenuations. Cross-polar cuts may follow. A string says what is wrong.
 */
function cutsIn(text: string): { horizontal: Points; vertical: Points } | string {
  const numbers = text.split(/\s+/).map((word) => parseNumber(word)?.value ?? Number.NaN);
  const planes: Points[] = [];
  if (numbers[0] !== 2) return 'it does not start with 2, for a horizontal and a vertical cut';
  for (let cut = 0, at = 1; cut < 2; cut++) {
    const [plane, orientationDeg, count] = numbers.slice(at, at + 3);
    const values = numbers.slice(at + 3, at + 3 + 2 * count);
    const points = Array.from({ length: values.length >> 1 }, (_, i): Points[0] => [values[2 * i], values[2 * i + 1]]);
    if ((plane !== 0 && plane !== 1) || planes[plane] || points.length !== count || !points.every(isPoint)) {
      return `cut ${cut + 1} is not the angles and attenuations that it announces; the cell may be cut short`;
    }
    if (plane === 1 && orientationDeg !== 0) return `its vertical cut is taken ${orientationDeg}° off the boresight`;
    planes[plane] = points;
    at += 3 + 2 * count;
  }
  return { horizontal: planes[0], vertical: planes[1] };
}

export async function readAtollTable(source: TableSource, options: ReadOptions): Promise<Library> {
  // `sheet` is the sector table's.
  const table = await openTable(source, TABLE, { ...options, sheet: undefined }).catch((error) => {
    if (!(error instanceof InputError) || error.problems[0].code !== 'which-sheet') throw error;
    throw new InputError({ ...error.problems[0], message: 'several sheets hold antennas; save each as a file' });
  });
  const { file, fields } = table;
  /** Makers fill these columns freely, as with "2500-2690". */
  const numbersIn = (field: Field): number[] =>
    table
      .raw(field)
      .split(/(?<=\d)\s*[-–/]\s*/)
      .flatMap((text) => parseNumber(text, field.unit)?.value ?? []);
  const entries: Entry[] = [];
  while (table.next()) {
    const name = table.text(fields.library_name);
    const gainDbd = table.optionalNumber(fields.library_gain_dbd);
    const gainDbi =
      table.optionalNumber(fields.library_gain_dbi) ?? (gainDbd === undefined ? undefined : gainDbd + DBD_TO_DBI);
    const [text, [declaredTiltDeg]] = [table.raw(fields.library_pattern), numbersIn(fields.library_tilt_deg)];
    const measuredMhz = numbersIn(fields.library_frequency_mhz);
    const edgesMhz = [...measuredMhz, ...numbersIn(fields.library_min_mhz), ...numbersIn(fields.library_max_mhz)];
    const place = { row: table.row, field: quoted(name) };
    entries.push({
      ...{ file, name, model: table.raw(fields.library_model) },
      ...frequenciesOf(measuredMhz.length === 1 ? measuredMhz[0] : undefined, edgesMhz),
      async load() {
        const isAtOdds = Math.abs((gainDbd ?? Number.NaN) + DBD_TO_DBI - (gainDbi ?? Number.NaN)) > SAME_GAIN_DB;
        const cuts = isAtOdds ? `its gains, ${gainDbi} dBi and ${gainDbd} dBd, disagree; keep one` : cutsIn(text);
        if (typeof cuts === 'string') throw new InputError({ code: 'bad-pattern', file, ...place, message: cuts });
        return patternOf({ ...cuts, gainDbi, declaredTiltDeg }, place, new Report(file));
      },
    });
  }
  return { file, entries, warnings: table.finish(), read: table.summary() };
}
