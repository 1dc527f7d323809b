import type { Command } from 'commander';
import type { BatchRow } from '../batch/paths.js';
import { type LostPath, readPaths } from '../formats/paths.js';
import { basisSheet, basisText, formatJson, settingsColumn, stamp } from '../formats/results/basis.js';
import { BATCH_COLUMNS } from '../formats/results/columns.js';
import { formatGeoJson, geodesicLine } from '../formats/results/features.js';
import type { ReadOptions } from '../formats/table/source.js';
import { formatCsv, formatTextTable } from '../formats/table/write.js';
import { formatXlsx } from '../formats/table/xlsx-write.js';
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

/** A row that could not be read keeps its place in the output, with no loss. */
function withLostRows(rows: BatchRow[], lost: readonly LostPath[]): BatchRow[] {
  if (lost.length === 0) return rows;
  const blank = {
    distanceKm: Number.NaN,
    azimuthDeg: Number.NaN,
    elevationDeg: null,
    lossDb: null,
    mechanism: null,
    seaFraction: null,
    voidPoints: 0,
    terrainFiles: [],
  };
  return [
    ...lost.flatMap(({ index, id, row }, k) => [
      ...rows.slice(lost[k - 1]?.index ?? 0, index),
      { ...blank, id, notes: [{ code: 'lost-row', message: `row ${row} could not be read` }] },
    ]),
    ...rows.slice(lost[lost.length - 1].index),
  ];
}

async function batch(pathsFile: string, flags: Flags): Promise<void> {
  requireOutput(flags.out, EXTENSIONS, [pathsFile, flags.rules, flags.land]);
  const settings = settingsOf(flags);
  const { paths, warnings, lostRows } = await readPaths(pathsFile, flags);
  const engine = await openEngine(
    flags,
    paths.map(({ from, to }) => [from, to] as const),
  );
  const result = await engine
    .batch({ paths, settings, onProgress: progressBar('paths') })
    .finally(() => engine.close());
  const basis = { settings, terrain: result.terrain, warnings: [...result.warnings, ...warnings] };
  const rows = withLostRows(result.paths, lostRows);
  const assumptions = basisText(settings, 'loss', result.terrain);
  const renderers: Renderers = {
    table: () => [
      ...formatTextTable(
        [0, 1, 2, 4, 3].map((i) => BATCH_COLUMNS[i]),
        rows,
      ),
      `\n${assumptions}`,
    ],
    csv: () => formatCsv([...BATCH_COLUMNS, settingsColumn(basis, 'loss')], rows),
    json: () => formatJson({ ...stamp('batch'), ...basis }, { paths: rows }),
    geojson: () => {
      const ends = new Map(result.paths.map((row, i) => [row, paths[i]]));
      const geometry = (row: BatchRow): ReturnType<typeof geodesicLine> | null => {
        const path = ends.get(row);
        return path === undefined ? null : geodesicLine(path.from, path.to);
      };
      return formatGeoJson('batch', basis, [
        { name: 'paths', geometryType: 'LineString', columns: BATCH_COLUMNS, rows, geometry },
      ]);
    },
    xlsx: () => formatXlsx([{ name: 'results', columns: BATCH_COLUMNS, rows }, basisSheet(basis, 'loss')]),
  };
  printProblems('warning', basis.warnings);
  await emit(
    flags,
    renderers,
    assumptions,
    flags.out !== undefined ? undefined : process.stdout.isTTY ? 'table' : 'csv',
  );

  const open = rows.filter((row) => row.lossDb === null);
  if (open.length > 0) reportUndetermined(open, rows.length, 'paths');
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
