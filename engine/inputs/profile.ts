import { InputError, type Problem } from '../base/problems.js';
import { quoted } from '../base/text.js';
import { findHeader, headerKey, type Layout } from '../files/table/columns.js';
import type { Cursor } from '../files/table/cursor.js';
import { exactDecimal, parseNumber } from '../files/table/numbers.js';
import { type ColumnSpec, openTable, type ReadOptions, type Table, type TableSource } from '../files/table/read.js';
import { LIMITS } from '../files/table/source.js';
import { chunkedLines } from '../files/table/write.js';
import { HIGHEST_GROUND_M, LOWEST_GROUND_M } from '../p452/profile.js';
import { type ProfilePoints, ZONE_LETTERS, Zone } from '../p452/zone.js';

const COLUMNS = {
  distance_km: { aliases: ['d', 'distance', 'dist', 'afstand'], unit: 'km', min: 0, max: 10_000 },
  height_m: { aliases: ['h', 'height', 'elevation', 'altitude', 'hauteur', 'hoogte'], unit: 'm' },
  clutter_m: {
    aliases: [
      'ground cover height',
      'ground cover',
      'clutter',
      'clutter height',
      'sursol',
      'hauteur du sursol',
      'bodembedekking',
    ],
    unit: 'm',
    optional: true,
    min: 0,
    max: 1000,
  },
  zone: { pattern: /^zonea1/, optional: true },
  zone_number: { pattern: /^zone[12]/, aliases: ['zone code'], optional: true },
} satisfies Record<string, ColumnSpec>;
type Key = keyof typeof COLUMNS;

const NO_DATA = /^(?:|-?nan|na|#?n\/a|null|none|nodata|void)$/i;

const ZONES = new Map<string, Zone>(
  Object.values(Zone).flatMap((zone) => [
    [ZONE_LETTERS[zone].toLowerCase(), zone],
    [String(zone), zone],
  ]),
);

/** A file with no header is accepted where the place of its zone letters shows which layout it has. */
function locate(cursor: Cursor): Layout<Key> | undefined {
  if (!cursor.next()) return undefined;
  const cells = cursor.texts();
  const zone = cells.findIndex((cell) => /^(?:A1|A2|B)$/i.test(cell));
  if ((zone === 2 || zone === 3) && parseNumber(cells[0]) !== undefined) {
    const places = { distance_km: 0, height_m: 1, zone, ...(zone === 3 && { clutter_m: 2 }) };
    return { headerRow: cursor.row - 1, header: [], cells: places, width: zone + 2, problems: [] };
  }
  return findHeader(cursor.rewound(), COLUMNS);
}

function readHeightM(table: Table<Key>): number {
  const field = table.fields.height_m;
  const text = table.raw(field);
  const heightM = NO_DATA.test(text) ? Number.NaN : table.number(field);
  if (heightM >= LOWEST_GROUND_M && heightM <= HIGHEST_GROUND_M) return heightM;
  const message = `${text === '' ? 'an empty cell' : quoted(text)} is a void, not a height, so the loss cannot be computed`;
  table.warn({ code: 'profile-void', field: field.name, message });
  return Number.NaN;
}

function readZone(table: Table<Key>): Zone {
  // The letters come first: edition 17's header has the numbers the wrong way round.
  const field = table.fields.zone.cell >= 0 ? table.fields.zone : table.fields.zone_number;
  if (field.cell < 0) return Zone.inland;
  const text = table.raw(field);
  const zone = ZONES.get(text.toLowerCase().replace(/[.,]0+$/, ''));
  if (zone !== undefined) return zone;
  const message = `${quoted(text)} is not a zone; give A1 (coastal land), A2 (inland) or B (sea)`;
  table.fail({ code: 'unknown-zone', field: field.name, message });
  return Zone.inland;
}

/** A profile in the ITU's layout for any edition. A void comes back as NaN, with a warning. */
export async function readProfile(
  source: TableSource,
  options: ReadOptions = {},
): Promise<{ profile: ProfilePoints; warnings: Problem[] }> {
  const spec = { what: 'profile points', columns: COLUMNS, maxRows: LIMITS.profilePoints, locate };
  const table = await openTable(source, spec, { ...options, skipInvalid: false });
  const { distance_km: distance, clutter_m: clutter, zone, zone_number: zoneNumber } = table.fields;
  if (zone.cell < 0 && zoneNumber.cell < 0) {
    table.warn({
      code: 'profile-without-zones',
      row: undefined,
      message: 'there is no zone column, so all is inland (A2)',
    });
  } else if (zone.cell < 0 && headerKey(table.headerOf(zoneNumber)).startsWith('zone2')) {
    const message =
      "the ITU's edition 17 files have this header but use 1 for coastal land; give the zones as A1, A2 and B";
    throw new InputError({ code: 'unknown-zone', file: table.file, field: zoneNumber.name, message });
  }
  const [distancesKm, heightsM, clutterM, zones]: number[][] = [[], [], [], []];
  while (table.next()) {
    const distanceKm = table.number(distance);
    const previousKm = distancesKm.at(-1);
    if (previousKm === undefined ? distanceKm > 0 : distanceKm <= previousKm) {
      const cause = previousKm === undefined ? 'is not 0' : `is not beyond the ${previousKm} km before it`;
      const message = `${distanceKm} km ${cause}; distances start from 0 at the transmitter and rise`;
      table.fail({ code: 'profile-distances', field: distance.name, message });
    }
    distancesKm.push(distanceKm);
    heightsM.push(readHeightM(table));
    if (clutter.cell >= 0) clutterM.push(table.number(clutter));
    zones.push(readZone(table));
  }
  const warnings = table.finish();
  if (distancesKm.length < 2) {
    throw new InputError({
      code: 'profile-distances',
      file: table.file,
      message: 'a profile needs a point at each end',
    });
  }
  const profile: ProfilePoints = {
    distancesKm: Float64Array.from(distancesKm),
    heightsM: Float64Array.from(heightsM),
    zones: Uint8Array.from(zones),
  };
  if (clutter.cell >= 0) profile.clutterM = Float64Array.from(clutterM);
  return { profile, warnings };
}

/** The layout that the ITU's reference code reads for that edition, at full precision. Only 18 has clutter heights. */
export function formatProfile(profile: ProfilePoints, edition: number): Iterable<string> {
  const { distancesKm, heightsM, zones, clutterM } = profile;
  const cover = edition === 18 ? 'Ground cover height (m),' : '';
  const header = `d (km),h(m),${cover}zone: A1=Coastal Land/A2=Inland/B=Sea,zone: 1=Coastal Land/2=Inland/3=Sea\n`;
  return chunkedLines(header, new Array(distancesKm.length).keys(), (i) => {
    const numbers = [distancesKm[i], heightsM[i], ...(edition === 18 ? [clutterM?.[i] ?? 0] : [])];
    return `${numbers.map(exactDecimal).join(',')},${ZONE_LETTERS[zones[i] as Zone]},${zones[i]}`;
  });
}
