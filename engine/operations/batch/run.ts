import type { Geometry } from 'geojson';
import { type PathList, pathAt } from '../../base/path-list.js';
import type { Place } from '../../base/place.js';
import type { Basis } from '../../batch/engine.js';
import type { BatchRow } from '../../batch/paths.js';
import { formatGeoJson, geodesicLine } from '../../files/features.js';
import { formatJson, stamp } from '../../files/json.js';
import { formatCsvBytes, formatTextTable } from '../../files/table/write.js';
import { formatXlsx } from '../../files/table/xlsx-write.js';
import { type LostPath, readPathList } from '../../inputs/paths.js';
import { basisText, settingsColumn } from '../common/basis.js';
import { earlyEngine } from '../common/early-engine.js';
import { basisSheetWithObstacles, obstacleBasisText } from '../common/obstacle-basis.js';
import { type Renderers, type Run, undeterminedAmong } from '../common/operation.js';
import { batchColumns } from './columns.js';
import type { BATCH } from './declaration.js';

const IN_A_TERMINAL = ['id', 'distance_km', 'loss_db', 'obstacle_db', 'supported_loss_db', 'mechanism', 'notes'];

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
  const columns = batchColumns(basis);
  return {
    table: () => [
      ...formatTextTable(
        IN_A_TERMINAL.flatMap((name) => columns.filter((column) => column.name === name)),
        rows(),
      ),
      `\n${basisText(basis.settings, 'loss', basis.terrain, basis.read)}${obstacleBasisText(basis.obstacles)}`,
    ],
    csv: () => formatCsvBytes([...columns, settingsColumn(basis, 'loss')], rows()),
    json: () => formatJson({ ...stamp('batch', basis.settings), ...basis }, { paths: rows() }),
    geojson: () => {
      const ends = new Map(Array.from(endsOf(paths), (pair, index) => [rowAt(index), pair]));
      const solved = [...ends.keys()];
      const geometry = (row: BatchRow): Geometry | null => {
        const pair = ends.get(row);
        return pair === undefined ? null : geodesicLine(...pair);
      };
      const all = [...rowsOf(solved.length, (index) => solved[index], lost)];
      return formatGeoJson('batch', basis, [
        { name: 'paths', geometryType: 'LineString', columns, rows: all, geometry },
      ]);
    },
    xlsx: () => formatXlsx([{ name: 'results', columns, rows: [...rows()] }, basisSheetWithObstacles(basis, 'loss')]),
  };
}

export const run: Run<typeof BATCH> = async (given, context) => {
  const { settings } = context;
  const early = await earlyEngine(context, given.terrain);
  const { paths, warnings, lostRows, read: table } = await readPathList(given.paths, given.read);
  const engine = early ?? (await context.engine({ paths: endsOf(paths) }));
  const rowAt = await engine.solveList(paths, settings, context.control('paths'));

  const read = table && { tables: [table] };
  const basis = { ...engine.basis(settings, warnings), read };
  const rows = (): Iterable<BatchRow> => rowsOf(paths.ids.length, rowAt, lostRows);
  const open: BatchRow[] = [];
  for (const row of rows()) if (row.lossDb === null) open.push(row);
  const counts = { paths: paths.ids.length + lostRows.length, undetermined: open.length };
  return {
    answer: () => ({
      ...stamp('batch', basis.settings),
      ...basis,
      counts,
      ...(given.out === undefined && { paths: [...rows()] }),
    }),
    formats: renderersOf(paths, rowAt, lostRows, basis),
    warnings: basis.warnings,
    assumptions: basisText(settings, 'loss', engine.terrain, read) + obstacleBasisText(engine.obstacles),
    undetermined: undeterminedAmong(open, counts.paths, 'paths'),
  };
};
