import type { Command } from 'commander';
import type { Geometry } from 'geojson';
import { type BatchRow, runPathList } from '../batch/paths.js';
import type { Basis } from '../engine.js';
import { type LostPath, readPathList } from '../formats/paths.js';
import { basisSheet, basisText, formatJson, settingsColumn, stamp } from '../formats/results/basis.js';
import { BATCH_COLUMNS } from '../formats/results/columns.js';
import { formatGeoJson, geodesicLine } from '../formats/results/features.js';
import type { ReadOptions } from '../formats/table/source.js';
import { formatCsv, formatTextTable } from '../formats/table/write.js';
import { formatXlsx } from '../formats/table/xlsx-write.js';
import { type PathList, pathAt } from '../path-list.js';
import type { Place } from '../place.js';
import {
  addExample,
  addReadingFlags,
  addSettingsFlags,
  addTerrainFlags,
  openEngine,
  settingsOf,
  type TerrainFlags,
} from './common.js';
import {
  addOutputFlags,
  emit,
  type OutputFlags,
  printProblems,
  type Renderers,
  reportUndetermined,
  requireOutput,
} from './output.js';
import { progressBar } from './progress.js';

interface Flags extends TerrainFlags, OutputFlags, ReadOptions {
  rules?: string;
}

const EXTENSIONS = ['csv', 'json', 'geojson', 'xlsx'];

const BLANK = {
  distanceKm: Number.NaN,
  azimuthDeg: Number.NaN,
  elevationDeg: null,
  lossDb: null,
  mechanism: null,
  seaFraction: null,
  voidPoints: 0,
  terrainFiles: [],
};

/** The rows of the output, made as they are written. One that could not be read keeps its place, with no loss. */
function* rowsOf(count: number, rowAt: (index: number) => BatchRow, lost: readonly LostPath[]): Generator<BatchRow> {
  for (let index = 0, k = 0; index <= count; index++) {
    for (; lost[k]?.index === index; k++) {
      yield {
        ...BLANK,
        id: lost[k].id,
        notes: [{ code: 'lost-row', message: `row ${lost[k].row} could not be read` }],
      };
    }
    if (index < count) yield rowAt(index);
  }
}

function* endsOf(paths: PathList): Generator<[Place, Place]> {
  for (const index of paths.ids.keys()) {
    const { from, to } = pathAt(paths.numbers, index);
    yield [from, to];
  }
}

function renderersOf(
  paths: PathList,
  rowAt: (index: number) => BatchRow,
  lost: readonly LostPath[],
  basis: Basis,
): Renderers {
  const rows = (): Iterable<BatchRow> => rowsOf(paths.ids.length, rowAt, lost);
  return {
    table: () => [
      ...formatTextTable(
        [0, 1, 2, 4, 3].map((i) => BATCH_COLUMNS[i]),
        rows(),
      ),
      `\n${basisText(basis.settings, 'loss', basis.terrain)}`,
    ],
    csv: () => formatCsv([...BATCH_COLUMNS, settingsColumn(basis, 'loss')], rows()),
    json: () => formatJson({ ...stamp('batch'), ...basis }, { paths: rows() }),
    geojson: () => {
      const ends = new Map(Array.from(endsOf(paths), (pair, index) => [rowAt(index), pair]));
      const solved = [...ends.keys()];
      const geometry = (row: BatchRow): Geometry | null => {
        const pair = ends.get(row);
        return pair === undefined ? null : geodesicLine(...pair);
      };
      const all = [...rowsOf(solved.length, (index) => solved[index], lost)];
      return formatGeoJson('batch', basis, [
        { name: 'paths', geometryType: 'LineString', columns: BATCH_COLUMNS, rows: all, geometry },
      ]);
    },
    xlsx: () => formatXlsx([{ name: 'results', columns: BATCH_COLUMNS, rows: [...rows()] }, basisSheet(basis, 'loss')]),
  };
}

async function batch(pathsFile: string, flags: Flags): Promise<void> {
  requireOutput(flags.out, EXTENSIONS, [pathsFile, flags.rules, flags.land]);
  const settings = settingsOf(flags);
  // The workers start up while the file is read, unless it must first tell which tiles to download.
  // Faults in the terrain are left for the second try, so that those in the file come first, as with `check`.
  const early = flags.download ? undefined : await openEngine(flags).catch(() => undefined);
  early?.pool.start();
  const { paths, warnings, lostRows } = await readPathList(pathsFile, flags);
  const engine = early ?? (await openEngine(flags, endsOf(paths)));
  const rowAt = await runPathList(engine.pool, paths, settings, { onProgress: progressBar('paths') });
  const closing = engine.close();

  const basis = { settings, terrain: engine.terrain, warnings: [...engine.warnings, ...warnings] };
  printProblems('warning', basis.warnings);
  const fallback = flags.out !== undefined ? undefined : process.stdout.isTTY ? 'table' : 'csv';
  await emit(flags, renderersOf(paths, rowAt, lostRows, basis), basisText(settings, 'loss', engine.terrain), fallback);

  const open: BatchRow[] = [];
  for (const row of rowsOf(paths.ids.length, rowAt, lostRows)) if (row.lossDb === null) open.push(row);
  if (open.length > 0) reportUndetermined(open, paths.ids.length + lostRows.length, 'paths');
  await closing;
}

export function register(program: Command): void {
  const command = program
    .command('batch')
    .description('the loss for each row of a file of paths')
    .argument('<paths>', 'table with id, tx_lon, tx_lat, tx_height_m, rx_lon, rx_lat, rx_height_m, frequency_mhz')
    .action(batch);
  addOutputFlags(command, EXTENSIONS);
  addTerrainFlags(command);
  addReadingFlags(command);
  addSettingsFlags(command, 'loss');
  addExample(command, 'batch paths.csv --dem srtm --out losses.csv');
}
