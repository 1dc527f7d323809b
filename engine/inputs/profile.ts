import { InputError, type Problem } from '../base/problems.js';
import { quoted } from '../base/text.js';
import type { Choice } from '../files/table/choices.js';
import type { Cursor, Grid } from '../files/table/cursor.js';
import { exactDecimal, parseNumber } from '../files/table/numbers.js';
import { openTable, type ReadOptions, type Table, type TableSource } from '../files/table/read.js';
import { LIMITS } from '../files/table/source.js';
import type { TableRead } from '../files/table/summary.js';
import { chunkedLines } from '../files/table/write.js';
import { HIGHEST_GROUND_M, LOWEST_GROUND_M } from '../p452/profile.js';
import { type ProfilePoints, ZONE_LETTERS, type Zone } from '../p452/zone.js';
import { type DatabankLayout, databankWarnings, locateDatabank, reversed } from './profile/databank.js';
import { doubtsAbout } from './profile/doubts.js';
import { inUnit, locateProfile, PROFILE_COLUMNS, type ProfileKey, type ProfileLayout } from './profile/layout.js';
import { ZoneReader } from './profile/zones.js';

export interface ProfileOptions extends ReadOptions {
  /** Of the distances, where the file names none. */
  distanceUnit?: 'km' | 'm';
  /** How zones are numbered. `p452`: 1 coastal land, 2 inland, 3 sea. `databank`: 1 sea, 3 coastal land, 4 inland. */
  zoneCodes?: 'p452' | 'databank';
}

type ProfileTable = Table<ProfileKey>;

const NO_DATA = /^(?:|-?nan|na|#?n\/a|null|none|nodata|void)$/i;
/** Distances with no unit may be the kilometres of the ITU's layout up to these: with its zones, and without. */
const LONGEST_UNMARKED = { withZones: 1000, withoutZones: 300 };
const UNIT_ADVICE = 'give --distance-unit m or --distance-unit km';

const unitError = (file: string, message: string): InputError =>
  new InputError({ code: 'profile-unit', file, field: 'distance', message });

const unitUnknown = (file: string, distance: number): InputError =>
  unitError(file, `the distances reach ${distance}, and the file names no unit; ${UNIT_ADVICE}`);

function readHeightM(table: ProfileTable): number {
  const field = table.fields.height_m;
  const text = table.raw(field);
  const heightM = NO_DATA.test(text) ? Number.NaN : table.number(field);
  if (heightM >= LOWEST_GROUND_M && heightM <= HIGHEST_GROUND_M) return heightM;
  const message = `${text === '' ? 'an empty cell' : quoted(text)} is a void, not a height, so the loss cannot be computed`;
  table.warn({ code: 'profile-void', field: field.name, message });
  return Number.NaN;
}

/** For distances that neither the file nor the user gave a unit. */
function checkUnmarked(table: ProfileTable, { header, cells }: ProfileLayout, length: number): Problem[] {
  const hasZones = (cells.zone ?? cells.zone_number) !== undefined;
  const isOtherLayout = cells.layer !== undefined || (header.length === 0 && !hasZones);
  if (isOtherLayout || length > LONGEST_UNMARKED[hasZones ? 'withZones' : 'withoutZones']) {
    throw unitUnknown(table.file, length);
  }
  if (header.length === 0) return [];
  const message = `the file names no unit, so the path is ${length} km long, as in the ITU's layout; to say which it is, ${UNIT_ADVICE}`;
  return [{ code: 'profile-unit', file: table.file, field: 'distance', message }];
}

async function openProfile(
  source: TableSource,
  options: ProfileOptions,
): Promise<{ table: ProfileTable; layout: ProfileLayout; databank?: DatabankLayout }> {
  const layouts = new Map<Grid, { layout: ProfileLayout; databank?: DatabankLayout }>();
  const locate = (cursor: Cursor, choices: readonly Choice[]): ProfileLayout | undefined => {
    const databank = locateDatabank(cursor.rewound());
    const found = databank ?? locateProfile(cursor, choices);
    const layout = found && inUnit(found, found.statedUnit ?? options.distanceUnit ?? 'km');
    if (layout) layouts.set(cursor.grid, { layout, databank });
    return layout;
  };
  const oneOf = [['distance_km', 'distance_m'] as const];
  const spec = { what: 'profile points', columns: PROFILE_COLUMNS, maxRows: LIMITS.profilePoints, oneOf, locate };
  const table = await openTable(source, spec, { ...options, skipInvalid: false });
  return { table, ...(layouts.get(table.grid) as { layout: ProfileLayout }) };
}

/** A table of distances and heights, as docs/profiles.md lists them. A void comes back as NaN, with a warning. */
export async function readProfile(
  source: TableSource,
  options: ProfileOptions = {},
): Promise<{ profile: ProfilePoints; warnings: Problem[]; read: TableRead }> {
  const { table, layout, databank } = await openProfile(source, options);
  const { file, fields } = table;
  const { statedUnit = options.distanceUnit } = layout;
  if (statedUnit !== (options.distanceUnit ?? statedUnit)) {
    throw unitError(file, `they are given in ${statedUnit}, but --distance-unit says ${options.distanceUnit}; drop it`);
  }
  const field = statedUnit === 'm' ? fields.distance_m : fields.distance_km;
  const zoneReader = new ZoneReader(table, options.zoneCodes, databank !== undefined);
  const [distances, heightsM, clutterM]: number[][] = [[], [], []];
  let layer: string | undefined;
  while (table.row < (databank?.lastRow ?? Number.POSITIVE_INFINITY) && table.next()) {
    layer ??= table.raw(fields.layer);
    const unmarked = statedUnit ? 0 : (parseNumber(table.raw(field))?.value ?? 0);
    if (unmarked > field.max) throw unitUnknown(file, unmarked);
    const [value, previous] = [table.number(field), distances.at(-1)];
    if (previous === undefined ? value > 0 : value <= previous) {
      const cause = previous === undefined ? 'is not 0' : `is not beyond the ${previous} before it`;
      const advice =
        table.raw(fields.layer) === layer
          ? 'distances start from 0 at the transmitter and rise'
          : `keep the rows of one layer, not of both ${quoted(layer)} and ${quoted(table.raw(fields.layer))}`;
      table.fail({ code: 'profile-distances', field: field.name, message: `${value} ${cause}; ${advice}` });
    }
    distances.push(value);
    heightsM.push(readHeightM(table));
    if (fields.clutter_m.cell >= 0) {
      clutterM.push(databank ? (table.optionalNumber(fields.clutter_m) ?? 0) : table.number(fields.clutter_m));
    }
    zoneReader.read();
  }
  // The databank's columns are fixed, so none is a misspelling.
  const warnings = table.finish().filter(({ code }) => !databank || code !== 'unknown-column');
  if (distances.length < 2) {
    throw new InputError({ code: 'profile-distances', file, message: 'a profile needs a point at each end' });
  }
  if (!statedUnit) warnings.push(...checkUnmarked(table, layout, distances[distances.length - 1]));
  const { zones, doubt } = zoneReader.finish(heightsM);
  if (doubt) warnings.push({ code: 'profile-zone-codes', file, message: doubt });
  const distancesKm = Float64Array.from(distances, (value) => (statedUnit === 'm' ? value / 1000 : value));
  const profile: ProfilePoints = { distancesKm, heightsM: Float64Array.from(heightsM), zones };
  if (clutterM.length > 0) profile.clutterM = Float64Array.from(clutterM);
  const facts = databank ? databankWarnings(databank, distancesKm[distancesKm.length - 1]) : [];
  warnings.push(...[...facts, ...doubtsAbout(profile, statedUnit === 'km')].map((warning) => ({ ...warning, file })));
  return { profile: databank?.startsAtReceiver ? reversed(profile) : profile, warnings, read: table.summary() };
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
