// Where a profile's columns are: under a header, in the ITU's order with none, or as two bare columns.

import type { Choice } from '../../files/table/choices.js';
import { type ColumnSpec, columnsFound, findHeader, headerKey, type Layout } from '../../files/table/columns.js';
import type { Cursor } from '../../files/table/cursor.js';
import { spellingsOf } from '../../files/table/headers.js';
import { parseNumber } from '../../files/table/numbers.js';

export type DistanceUnit = 'km' | 'm';

const DISTANCE = ['d', 'distance', 'dist', 'afstand', 'distance from first point'];
const IN_METRES = spellingsOf('m').flatMap((unit) => [unit, `en ${unit}`, `in ${unit}`]);

export const PROFILE_COLUMNS = {
  distance_km: { aliases: DISTANCE, unit: 'km', optional: true, min: 0, max: 10_000 },
  distance_m: {
    aliases: DISTANCE.flatMap((name) => IN_METRES.map((unit) => `${name} ${unit}`)),
    unit: 'm',
    optional: true,
    min: 0,
    max: 10_000_000,
  },
  height_m: {
    aliases: ['h', 'height', 'elevation', 'altitude', 'hauteur', 'hoogte', 'gnd hgt a.m.s.l.'],
    // Belgium's datum.
    pattern: /^(?:z|h|hoogte|altitude|hauteur)m?(?:taw|dng)$/,
    unit: 'm',
  },
  clutter_m: {
    aliases: [
      ...['ground cover height', 'ground cover', 'clutter', 'clutter height'],
      ...['sursol', 'hauteur du sursol', 'bodembedekking'],
    ],
    unit: 'm',
    optional: true,
    min: 0,
    max: 1000,
  },
  zone: { pattern: /^zonea1/, optional: true },
  zone_number: { pattern: /^zone[12]/, aliases: ['zone code', 'radio met code'], optional: true },
  /** QGIS lists the profile of each layer in turn. */
  layer: { optional: true },
} satisfies Record<string, ColumnSpec>;
export type ProfileKey = keyof typeof PROFILE_COLUMNS;

const requiring = (key: ProfileKey): Record<ProfileKey, ColumnSpec> => ({
  ...PROFILE_COLUMNS,
  [key]: { ...PROFILE_COLUMNS[key], optional: false },
});
const HEADERS = [requiring('distance_km'), requiring('distance_m')];

export interface ProfileLayout extends Layout<ProfileKey> {
  /** The unit that the file, or the key of a `--column`, gives the distances. */
  statedUnit?: DistanceUnit;
}

export function unitNamedBy(text = ''): DistanceUnit | undefined {
  const key = headerKey(text);
  return key === 'km' ? 'km' : spellingsOf('m').includes(key) ? 'm' : undefined;
}

/** With its distances under the key of that unit, and no second column of them. */
export function inUnit(layout: ProfileLayout, unit: DistanceUnit): ProfileLayout {
  const { distance_km, distance_m, ...cells } = layout.cells;
  const cell = unit === 'km' ? (distance_km ?? distance_m) : (distance_m ?? distance_km);
  return { ...layout, cells: { ...cells, [`distance_${unit}`]: cell ?? -1 } };
}

const headless = (cursor: Cursor, cells: ProfileLayout['cells'], width: number): ProfileLayout => ({
  ...{ headerRow: cursor.row - 1, header: [], problems: [] },
  ...{ cells: { distance_km: 0, height_m: 1, ...cells }, width },
});

/** The place of the zone letters shows which of the ITU's layouts it is. */
function ituColumns(cursor: Cursor): ProfileLayout | undefined {
  const cells = cursor.texts();
  const zone = cells.findIndex((cell) => /^(?:A1|A2|B)$/i.test(cell));
  if ((zone !== 2 && zone !== 3) || parseNumber(cells[0]) === undefined) return undefined;
  return headless(cursor, { zone, ...(zone === 3 && { clutter_m: 2 }) }, zone + 2);
}

function twoColumns(cursor: Cursor): ProfileLayout | undefined {
  const cells = cursor.texts();
  return cells.length === 2 && cells.every((cell) => parseNumber(cell)) ? headless(cursor, {}, 2) : undefined;
}

function statedUnitOf(layout: Layout<ProfileKey>, cursor: Cursor): DistanceUnit | undefined {
  const { cells, header, taken = [] } = layout;
  const named = taken.find(({ key, value }) => key.startsWith('distance_') && value !== '');
  if (named) return named.key === 'distance_m' ? 'm' : 'km';
  const cell = cells.distance_km ?? -1;
  if (headerKey(header[cell] ?? '').endsWith('km')) return 'km';
  if (cells.distance_m !== undefined) return 'm';
  while (cursor.next() && cursor.row <= layout.headerRow);
  return unitNamedBy(cursor.text(cell).replace(/^[\d\s.,]+/, ''));
}

export function locateProfile(cursor: Cursor, choices: readonly Choice[]): ProfileLayout | undefined {
  const itu = cursor.next() && ituColumns(cursor);
  if (itu) return itu;
  const [layout] = HEADERS.flatMap((columns) => findHeader(cursor.rewound(), columns, choices) ?? []).sort(
    (a, b) => a.problems.length - b.problems.length || columnsFound(b) - columnsFound(a),
  );
  if (layout === undefined) {
    const commented = cursor.rewound();
    while (commented.next() && commented.text(0).startsWith('#'));
    return twoColumns(commented);
  }
  for (const problem of layout.problems) {
    if (problem.code !== 'missing-column') continue;
    // One height for all rows would be flat ground.
    problem.message = problem.message.replace(/,? or give all rows one value.*/, '');
    if (problem.field !== 'distance_km') continue;
    problem.message = `the header has no distances in km or m; name their column with --column distance_km=HEADER or --column distance_m=HEADER`;
  }
  return { ...layout, statedUnit: statedUnitOf(layout, cursor.rewound()) };
}
