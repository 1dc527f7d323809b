import { PathList, pathAt } from '../base/path-list.js';
import type { PathRequest, Terminal } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import { quoted } from '../base/text.js';
import { LATITUDE, LONGITUDE, placeReader } from '../files/table/places.js';
import { FREQUENCY, GROUND, HEIGHT, readFrequencyMhz, readHeightM } from '../files/table/quantities.js';
import { type ColumnSpec, type Field, openTable, type ReadOptions, type TableSource } from '../files/table/read.js';
import type { TableRead } from '../files/table/summary.js';

/** A row that was passed over. `index` counts the good paths before it. */
export interface LostPath {
  index: number;
  id: string;
  row: number;
}

const USUAL_MAX_HEIGHT_M = 350;
const TX = ['tx', 'from', 'transmitter', 'émetteur', 'zender', '1'];
const RX = ['rx', 'to', 'receiver', 'récepteur', 'ontvanger', '2'];

function atEnd(ends: readonly string[], column: ColumnSpec): ColumnSpec {
  return {
    ...column,
    aliases: ends.flatMap((end) => (column.aliases ?? []).flatMap((name) => [end + name, name + end])),
  };
}

const COLUMNS = {
  id: { aliases: ['path id', 'path', 'name', 'identifiant', 'trajet', 'nom', 'pad', 'naam'], optional: true },
  tx_lon: atEnd(TX, LONGITUDE),
  tx_lat: atEnd(TX, LATITUDE),
  tx_height_m: atEnd(TX, HEIGHT),
  tx_ground_m: atEnd(TX, GROUND),
  rx_lon: atEnd(RX, LONGITUDE),
  rx_lat: atEnd(RX, LATITUDE),
  rx_height_m: atEnd(RX, HEIGHT),
  rx_ground_m: atEnd(RX, GROUND),
  frequency_mhz: FREQUENCY,
} satisfies Record<string, ColumnSpec>;

export const PATH_TABLE = { what: 'paths', columns: COLUMNS };

/** Tells whether one of `earlier` has an id. While ids rise, as P9, P10, P11 do, none can, and no set need be built. */
function repeatCheck(earlier: readonly string[]): (id: string) => boolean {
  let ids: Set<string> | undefined;
  let last = '';
  return (id) => {
    if (ids === undefined && (id.length > last.length || (id.length === last.length && id > last))) {
      last = id;
      return false;
    }
    ids ??= new Set(earlier);
    return ids.size === ids.add(id).size;
  };
}

/** The rows of a `batch` file. A path with no id gets its place in the file: 1, 2, 3. */
export async function readPathList(
  source: TableSource,
  options: ReadOptions = {},
): Promise<{ paths: PathList; warnings: Problem[]; lostRows: LostPath[]; read?: TableRead }> {
  const table = await openTable(source, PATH_TABLE, options);
  const { fields } = table;
  const readPlace = await placeReader(table);
  const readTerminal = (lon: Field, lat: Field, height: Field, ground: Field): Terminal => {
    const { lonDeg, latDeg } = readPlace(lon, lat);
    const heightM = readHeightM(table, height, USUAL_MAX_HEIGHT_M, height === fields.tx_height_m);
    return table.has(ground) ? { lonDeg, latDeg, heightM, groundM: table.number(ground) } : { lonDeg, latDeg, heightM };
  };

  const paths = new PathList();
  const lostRows: LostPath[] = [];
  const isRepeat = repeatCheck(paths.ids);
  while (table.next()) {
    const id = table.has(fields.id) ? table.text(fields.id) : String(paths.ids.length + lostRows.length + 1);
    const from = readTerminal(fields.tx_lon, fields.tx_lat, fields.tx_height_m, fields.tx_ground_m);
    const to = readTerminal(fields.rx_lon, fields.rx_lat, fields.rx_height_m, fields.rx_ground_m);
    const frequencyMhz = readFrequencyMhz(table, fields.frequency_mhz);
    if (table.rowIsBad) {
      lostRows.push({ index: paths.ids.length, id, row: table.row });
      continue;
    }
    if (isRepeat(id)) {
      table.warn({ code: 'duplicate-id', field: 'id', message: `an earlier path is also called ${quoted(id)}` });
    }
    paths.push({ id, from, to, frequencyMhz });
  }
  return { paths, warnings: table.finish(), lostRows, read: table.summary() };
}

/** The same, as objects. */
export async function readPaths(
  source: TableSource,
  options: ReadOptions = {},
): Promise<{ paths: PathRequest[]; warnings: Problem[]; lostRows: LostPath[]; read?: TableRead }> {
  const { paths, ...rest } = await readPathList(source, options);
  return { paths: paths.ids.map((id, index) => ({ id, ...pathAt(paths.numbers, index) })), ...rest };
}
