// The layout of ITU-R Study Group 3's databank: facts about the path, the profile between two marks, then measurements.

import type { Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { headerKey } from '../../files/table/columns.js';
import type { Cursor } from '../../files/table/cursor.js';
import { parseNumber } from '../../files/table/numbers.js';
import type { ProfilePoints } from '../../p452/zone.js';
import { type ProfileLayout, unitNamedBy } from './layout.js';

export interface DatabankLayout extends ProfileLayout {
  lastRow: number;
  startsAtReceiver: boolean;
  /** The lines above the profile, by the `headerKey` of their first cell. */
  facts: Map<string, string>;
}

const CELLS = { distance_km: 0, height_m: 1, clutter_m: 3, zone_number: 4 };
const HEADER = [
  'Distance from first point',
  'Gnd hgt a.m.s.l.',
  'Coverage Code',
  'Ground cover height',
  'Radio Met Code',
];
/** The coverage code, of which 1 is water. */
export const COVERAGE_CELL = 2;

const isMark = (cursor: Cursor, mark: string): boolean =>
  Number.isNaN(cursor.plainNumber(0)) && cursor.text(0).startsWith('{') && headerKey(cursor.text(0)) === mark;

export function locateDatabank(cursor: Cursor): DatabankLayout | undefined {
  const above: string[][] = [];
  for (const cells of cursor.openingRows()) {
    if (isMark(cursor, 'beginofprofile')) break;
    above.push(cells);
  }
  if (!isMark(cursor, 'beginofprofile')) return undefined;
  const facts = new Map(above.map(([name, value = '']) => [headerKey(name), value]));
  const problems: Problem[] = [];
  const refuse = (message: string): number => problems.push({ code: 'bad-databank', message });

  let [headerRow, lastRow, count] = [cursor.row, cursor.row, 0];
  let announced: number | undefined;
  let hasEnded = false;
  while (!hasEnded && cursor.next()) {
    if (count === 0 && headerKey(cursor.text(0)) === 'numberofpoints') {
      [headerRow, announced] = [cursor.row, parseNumber(cursor.text(1))?.value];
    } else if (isMark(cursor, 'endofprofile')) hasEnded = true;
    else [lastRow, count] = [cursor.row, count + 1];
  }
  if (!hasEnded) refuse('there is no {End of Profile}; the file may be cut short');
  else if ((announced ?? count) !== count) refuse(`the profile announces ${announced} points and holds ${count}`);
  while (cursor.next()) {
    if (isMark(cursor, 'beginofprofile')) refuse(`a second profile starts in row ${cursor.row}; keep one to a file`);
  }

  const first = facts.get('firstpointtxorrx') || 'T';
  if (!/^[TR]x?$/i.test(first)) refuse(`"First Point TX or RX" is ${quoted(first)}; give T or R`);
  const names = above.findLast((cells) => /^dist/i.test(cells[0]) && cells.length > 1) ?? HEADER;
  const starts = [/^dist/, /^(?:gnd|ground)(?:hgt|height)/, /^coverage/, /^groundcover/, /^radio/];
  if (names.some((name, cell) => starts[cell]?.test(headerKey(name)) === false)) {
    refuse(`the columns are not the databank's: ${HEADER.join(', ')}`);
  }
  const units = above.findLast((cells) => cells[0].startsWith('[')) ?? ['km'];
  const statedUnit = unitNamedBy(units[0]);
  if (!statedUnit || [CELLS.height_m, CELLS.clutter_m].some((cell) => unitNamedBy(units[cell] || 'm') !== 'm')) {
    refuse(`the units are ${quoted(units.join(' '))}; give distances in [km] or [m], and heights in [m]`);
  }
  return {
    ...{ headerRow, lastRow, header: HEADER, cells: CELLS, width: HEADER.length, problems },
    // Split at the wrong delimiter, the marks are still found.
    doubtful: above.every((cells) => cells.length < 2),
    ...{ statedUnit, facts, startsAtReceiver: /^R/i.test(first) },
  };
}

/** What the file says of the path, beside its profile. */
export function databankWarnings({ facts, startsAtReceiver }: DatabankLayout, lengthKm: number): Problem[] {
  const fact = (start: string): number | undefined =>
    parseNumber([...facts].find(([name]) => name.startsWith(start))?.[1] ?? '')?.value;
  const warnings: Problem[] = [];
  if (startsAtReceiver) {
    const message = 'the first point is the receiver, so the profile was turned round to start at the transmitter';
    warnings.push({ code: 'profile-reversed', message });
  }
  const statedKm = fact('totpathlength');
  if (statedKm !== undefined && Math.abs(statedKm - lengthKm) > 0.01 * statedKm) {
    const message = `the file gives the path ${statedKm} km, and its profile ends at ${lengthKm} km; the profile was used`;
    warnings.push({ code: 'profile-header', message });
  }
  const latitudeDeg = ((fact('txlat') ?? Number.NaN) + (fact('rxlat') ?? Number.NaN)) / 2;
  const flags = Object.entries({
    latitude: Number.isNaN(latitudeDeg) ? undefined : latitudeDeg.toFixed(2),
    'delta-n': fact('averageannualvaluesdn'),
    n0: fact('averageannualsealevel'),
  }).flatMap(([flag, value]) => (value === undefined ? [] : `--${flag} ${value}`));
  if (flags.length > 0) {
    const message = `only the profile is read, not the file's positions, meteorology or measurements; they would give ${flags.join(' ')}`;
    warnings.push({ code: 'profile-header', message });
  }
  return warnings;
}

export function reversed({ distancesKm, heightsM, zones, clutterM }: ProfilePoints): ProfilePoints {
  const lengthKm = distancesKm[distancesKm.length - 1];
  return {
    distancesKm: Float64Array.from(distancesKm, (km) => lengthKm - km).reverse(),
    heightsM: Float64Array.from(heightsM).reverse(),
    zones: Uint8Array.from(zones).reverse(),
    ...(clutterM && { clutterM: Float64Array.from(clutterM).reverse() }),
  };
}
