import type { Problem } from '../base/problems.js';
import { quoted } from '../base/text.js';
import { LATITUDE, LONGITUDE, placeReader } from '../files/table/places.js';
import {
  BANDWIDTH,
  FREQUENCY,
  GROUND,
  HEIGHT,
  readBandwidthMhz,
  readFrequencyMhz,
  readHeightM,
} from '../files/table/quantities.js';
import { type ColumnSpec, openTable, type ReadOptions, type Table, type TableSource } from '../files/table/read.js';
import type { TableRead } from '../files/table/summary.js';
import { nameKey, type Radar, type RadarChannel, SPURIOUS_BAND } from '../rule/stations.js';

const COLUMNS = {
  name: { aliases: ['radar', 'radar name', 'nom', 'nom du radar', 'nom radar', 'naam', 'radarnaam', 'naam radar'] },
  lon: LONGITUDE,
  lat: LATITUDE,
  height_m: HEIGHT,
  frequency_mhz: { ...FREQUENCY, optional: true },
  bandwidth_mhz: { ...BANDWIDTH, optional: true },
  ground_m: GROUND,
} satisfies Record<string, ColumnSpec>;
type RadarTable = Table<keyof typeof COLUMNS>;

const USUAL_MAX_HEIGHT_M = 100;
const MAX_ROWS = 100_000;
/** About a decimetre. */
const SAME_POSITION_DEG = 1e-6;
const LOW_MHZ = SPURIOUS_BAND.first;
const HIGH_MHZ = LOW_MHZ + SPURIOUS_BAND.step * (SPURIOUS_BAND.count - 1);

export const RADAR_TABLE = { what: 'radars', columns: COLUMNS, geoJson: true, maxRows: MAX_ROWS };

/** Undefined where the row gives no band. */
function readChannel(table: RadarTable): RadarChannel | undefined {
  const { frequency_mhz: frequency, bandwidth_mhz: bandwidth } = table.fields;
  if (table.has(frequency) !== table.has(bandwidth)) {
    const message = `a band needs both its centre and its width; give neither to check all of ${LOW_MHZ}-${HIGH_MHZ} MHz`;
    table.fail({ code: 'incomplete-band', field: (table.has(frequency) ? bandwidth : frequency).name, message });
  }
  if (!table.has(frequency) || !table.has(bandwidth)) return undefined;
  const channel = {
    frequencyMhz: readFrequencyMhz(table, frequency),
    bandwidthMhz: readBandwidthMhz(table, bandwidth),
  };
  const [lowMhz, highMhz] = [-0.5, 0.5].map((side) => +(channel.frequencyMhz + side * channel.bandwidthMhz).toFixed(6));
  const band = `the band ${lowMhz}-${highMhz} MHz`;
  if (highMhz <= LOW_MHZ || lowMhz >= HIGH_MHZ) {
    const message = `${band} lies outside ${LOW_MHZ}-${HIGH_MHZ} MHz, where Annex 1 gives no spurious level`;
    table.fail({ code: 'radar-band-outside', field: frequency.name, message });
  } else if (lowMhz < LOW_MHZ || highMhz > HIGH_MHZ) {
    const message = `${band} reaches outside ${LOW_MHZ}-${HIGH_MHZ} MHz; only the spurious levels inside count`;
    table.warn({ code: 'radar-band-partly-outside', field: frequency.name, message });
  }
  return channel;
}

function disagreement(a: Radar, b: Radar): string | undefined {
  if (Math.max(Math.abs(a.lonDeg - b.lonDeg), Math.abs(a.latDeg - b.latDeg)) > SAME_POSITION_DEG) return 'position';
  if (a.heightM !== b.heightM) return 'height';
  return a.groundM !== undefined && b.groundM !== undefined && a.groundM !== b.groundM ? 'ground altitude' : undefined;
}

/** The radar file. A bad row is never skipped, since a radar left out would let every site pass. */
export async function readRadars(
  source: TableSource,
  options: ReadOptions = {},
): Promise<{ radars: Radar[]; warnings: Problem[]; read?: TableRead }> {
  const table = await openTable(source, RADAR_TABLE, { ...options, skipInvalid: false });
  const { fields } = table;
  const readPlace = await placeReader(table);
  const byName = new Map<string, { radar: Radar; row: number; bandRows: Map<string, number> }>();
  while (table.next()) {
    const given: Radar = {
      name: table.text(fields.name),
      ...readPlace(fields.lon, fields.lat),
      heightM: readHeightM(table, fields.height_m, USUAL_MAX_HEIGHT_M),
      channels: [],
    };
    if (table.has(fields.ground_m)) given.groundM = table.number(fields.ground_m);
    const channel = readChannel(table);
    if (table.rowIsBad) continue;

    const known = byName.get(nameKey(given.name)) ?? { radar: given, row: table.row, bandRows: new Map() };
    byName.set(nameKey(given.name), known);
    const differs = disagreement(known.radar, given);
    const band = channel === undefined ? '' : `${channel.frequencyMhz} ${channel.bandwidthMhz}`;
    if (differs !== undefined) {
      const message = `${quoted(given.name)} has another ${differs} in row ${known.row}; rows with one name are channels of one radar, so mend it or rename one`;
      table.fail({ code: 'radar-rows-disagree', field: 'name', message });
      continue;
    }
    if (given.groundM !== undefined) known.radar.groundM = given.groundM;
    if (known.bandRows.has(band)) {
      table.warn({ code: 'duplicate-row', message: `the row repeats row ${known.bandRows.get(band)}` });
      continue;
    }
    known.bandRows.set(band, table.row);
    if (channel !== undefined) known.radar.channels.push(channel);
  }
  for (const { radar, bandRows } of byName.values()) {
    if (!bandRows.has('') || radar.channels.length === 0) continue;
    radar.channels.push({ frequencyMhz: (LOW_MHZ + HIGH_MHZ) / 2, bandwidthMhz: HIGH_MHZ - LOW_MHZ });
    const message = `${quoted(radar.name)} has a band in other rows but none here, so all of ${LOW_MHZ}-${HIGH_MHZ} MHz counts too`;
    table.warn({ code: 'radar-band-missing', row: bandRows.get(''), message });
  }
  return { warnings: table.finish(), radars: [...byName.values()].map(({ radar }) => radar), read: table.summary() };
}
