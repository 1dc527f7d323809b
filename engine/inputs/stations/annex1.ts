import { nearBelgium } from '../../base/place.js';
import { release } from '../../base/release.js';
import { counted, quoted } from '../../base/text.js';
import { exactDecimal } from '../../files/table/numbers.js';
import { placeReader } from '../../files/table/places.js';
import { type Field, openTable, type ReadOptions, type Table, type TableSource } from '../../files/table/read.js';
import { chunkedLines, csvText } from '../../files/table/write.js';
import type { LostRow, Stations, Transmitter } from '../../rule/stations.js';
import { duplicateCheck, lowest, readCarrier, warnOfImplausible } from './checks.js';
import { AZIMUTHS, ELEVATIONS, SPURIOUS } from './fields.js';
import { ANNEX1_TABLE } from './layout.js';

const SLAB_LENGTH = 32_768;
/** A beam 20° wide loses less than this between two samples 10° apart. */
const MAIN_DIRECTION_DB = 3;

/** Reads series of numbers into pieces of a few large arrays, which cost far less than an array each. */
function seriesReader(table: Table): (fields: Field[]) => Float64Array {
  let slab = new ArrayBuffer(0);
  let usedBytes = 0;
  return (fields) => {
    if (usedBytes + 8 * fields.length > slab.byteLength) [slab, usedBytes] = [new ArrayBuffer(8 * SLAB_LENGTH), 0];
    const values = new Float64Array(slab, usedBytes, fields.length);
    usedBytes += values.byteLength;
    for (let i = 0; i < fields.length; i++) values[i] = table.number(fields[i]);
    return values;
  };
}

function checkAttenuations(table: Table, values: Float64Array, fields: Field[]): void {
  const leastDb = lowest(values);
  if (leastDb >= 0) return;
  const message = `${leastDb} dB looks like a gain; Annex 1 wants attenuations from the main direction, 0 or more, so change the signs`;
  table.fail({ code: 'negative-attenuation', field: fields[values.indexOf(leastDb)].name, message });
}

/** A row that has lost all but its name looks like a title, unless other rows have that name too. */
function warnOfSitesAbove(table: Table, transmitters: readonly Transmitter[]): void {
  const above = new Set(table.preamble().map(([first]) => first));
  const named = above.size === 0 ? undefined : transmitters.find(({ site }) => above.has(site));
  if (named === undefined) return;
  const message = `a row above the table starts with the site ${quoted(named.site)}, and was taken for a title; if it is a transmitter, fill it in`;
  table.warn({ code: 'site-above-table', row: undefined, message });
}

/** A field that is taken by its place may be headed as something else. */
function warnOfAltitudeHeader(table: Table): void {
  const header = table.headerOf(table.fields.height_m);
  if (!/(?<![a-z])(?:altitude|am?sl|taw|dng|sea level)(?![a-z])/i.test(header)) return;
  const message = `${quoted(header)} looks like an altitude; it is used as a height above the ground, unless losses are computed with --height-reference sea-level`;
  table.warn({ code: 'height-like-altitude', row: undefined, field: 'height_m', message });
}

/** A finer or wider series may have its worst value in a column that Annex 1 has no field for. */
function warnOfFurtherSamples(table: Table): void {
  const further = table.summary().passedOver.columns.filter((name) => /^(?:az|[eé]l|spurious)\D*\d/i.test(name));
  if (further.length === 0) return;
  const message = `${counted(further.length, 'column')} at angles or frequencies that Annex 1 lacks, such as ${quoted(further[0])}, went unread; where one is worse than its neighbours, put its value in theirs`;
  table.warn({ code: 'unknown-column', row: undefined, message });
}

/** An Annex 1 file. With `skipInvalid`, bad rows become `lostRows` and warnings. */
export async function readStations(source: TableSource, options: ReadOptions = {}): Promise<Stations> {
  const table = await openTable(source, ANNEX1_TABLE, options);
  const { eirp_dbw, service_date } = table.fields;
  const [azimuths, elevations, spurious] = [AZIMUTHS, ELEVATIONS, SPURIOUS].map(({ keys }) =>
    keys.map((key) => table.fields[key]),
  );
  const readPlace = await placeReader(table);
  const readSeries = seriesReader(table);
  const warnOfDuplicate = duplicateCheck(table);
  const transmitters: Transmitter[] = [];
  const lostRows: LostRow[] = [];
  warnOfAltitudeHeader(table);
  while (table.next()) {
    const misshapen = table.rowIsBad;
    const { site, lonDeg, latDeg, heightM, frequencyMhz, bandwidthMhz } = readCarrier(table, readPlace);
    const transmitter: Transmitter = {
      site,
      lonDeg,
      latDeg,
      heightM,
      frequencyMhz,
      bandwidthMhz,
      eirpDbw: table.number(eirp_dbw),
      azimuthAttenuationDb: readSeries(azimuths),
      elevationAttenuationDb: readSeries(elevations),
      spuriousDbwMhz: readSeries(spurious),
      serviceDate: table.date(service_date),
      row: table.row,
    };
    checkAttenuations(table, transmitter.azimuthAttenuationDb, azimuths);
    checkAttenuations(table, transmitter.elevationAttenuationDb, elevations);
    if (table.rowIsBad) {
      lostRows.push(table.rowIsDoubled ? { row: table.row } : lostRow(transmitter, table.row, misshapen));
      continue;
    }
    warnOfImplausible(table, transmitter);
    warnOfDuplicate(transmitter);
    const leastDb = lowest(transmitter.azimuthAttenuationDb);
    if (leastDb > MAIN_DIRECTION_DB) {
      const message = `no azimuth has less than ${leastDb} dB of attenuation, though the main direction should have 0; check that these are not gains`;
      table.warn({ code: 'no-main-direction', field: 'azimuth attenuations', message });
    }
    transmitters.push(transmitter);
  }
  warnOfSitesAbove(table, transmitters);
  warnOfFurtherSamples(table);
  const stations = { transmitters, file: table.file, lostRows, warnings: table.finish(), read: table.summary() };
  // Bytes that the caller gave are not ours to free.
  if (typeof source === 'string') release(table.grid.bytes);
  return stations;
}

/**
 * What can be trusted of a bad row. Where its cells are out of place, the first three count only if they hold a name and
 * a position near Belgium: otherwise a mangled name would clear the site that really lost the row.
 */
function lostRow({ site, lonDeg, latDeg }: Transmitter, row: number, misshapen: boolean): LostRow {
  if (misshapen && !nearBelgium(lonDeg, latDeg)) return { row };
  return { row, ...(site !== '' && { site }), ...(!Number.isNaN(lonDeg) && { lonDeg, latDeg }) };
}

/** The decision's format: 106 fields a line, a point as decimal mark, DD/MM/YYYY, no header. Numbers read back exactly. */
export function formatAnnex1(transmitters: Iterable<Transmitter>): Iterable<string> {
  return chunkedLines('', transmitters, (t) => {
    const numbers = [t.lonDeg, t.latDeg, t.heightM, t.frequencyMhz, t.bandwidthMhz, t.eirpDbw];
    numbers.push(...t.azimuthAttenuationDb, ...t.elevationAttenuationDb, ...t.spuriousDbwMhz);
    return `${csvText(t.site.replace(/[\r\n]+/g, ' '))},${numbers.map(exactDecimal).join(',')},${t.serviceDate.split('-').reverse().join('/')}`;
  });
}
