// A profile's zones. Letters are beyond doubt, but the ITU numbers them in two ways, with sea and coast exchanged.

import { InputError } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { headerKey } from '../../files/table/columns.js';
import type { Field, Table } from '../../files/table/read.js';
import { ZONE_LETTERS, Zone } from '../../p452/zone.js';
import { COVERAGE_CELL } from './databank.js';
import type { ProfileKey } from './layout.js';

export type ZoneCodes = 'p452' | 'databank';

const BY_LETTER = new Map(Object.values(Zone).map((zone) => [ZONE_LETTERS[zone], zone]));
const LETTERS: Record<ZoneCodes, Record<string, string>> = {
  p452: { 1: 'A1', 2: 'A2', 3: 'B' },
  databank: { 1: 'B', 3: 'A1', 4: 'A2' },
};
const MEANING = { p452: '1 coastal land, 2 inland, 3 sea', databank: '1 sea, 3 coastal land, 4 inland' };
const ADVICE = `give --zone-codes p452 (${MEANING.p452}) or --zone-codes databank (${MEANING.databank})`;
/** Between sea and land, for a profile that has only one of them. */
const SHORE_M = 1;

function codesNamedBy(header: string): ZoneCodes | undefined {
  const key = headerKey(header);
  if (/^radiomet|1(?:sea|mer|zee)/.test(key)) return 'databank';
  return /1(?:coast|cot|kust)/.test(key) ? 'p452' : undefined;
}

export class ZoneReader {
  private readonly field: Field;
  private readonly stated: ZoneCodes | undefined;
  private readonly cells: string[] = [];
  private hasWarned = false;

  constructor(
    private readonly table: Table<ProfileKey>,
    given: ZoneCodes | undefined,
    private readonly isDatabank: boolean,
  ) {
    // The letters come first: edition 17's header has the numbers the wrong way round.
    const { zone, zone_number } = table.fields;
    this.field = zone.cell >= 0 ? zone : zone_number;
    const header = table.headerOf(this.field);
    const named = codesNamedBy(header);
    this.stated = given ?? named;
    if (given && named && given !== named) {
      throw this.refusal(`the header ${quoted(header)} means ${MEANING[named]}; drop --zone-codes, or head it "zone"`);
    }
    if (!given && headerKey(header).startsWith('zone2')) {
      throw this.refusal(
        "the ITU's edition 17 files have this header but use 1 for coastal land; give the zones as A1, A2 and B, or --zone-codes p452",
      );
    }
  }

  private refusal(message: string): InputError {
    return new InputError({ code: 'unknown-zone', file: this.table.file, field: this.field.name, message });
  }

  /** Takes the zone of the table's current row. */
  read(): void {
    const { table, field, stated } = this;
    const text = table.raw(field);
    const cell = text.toUpperCase().replace(/[.,]0+$/, '');
    const isDryLand = this.isDatabank && cell === '' && table.raw({ ...field, cell: COVERAGE_CELL }) !== '1';
    if (field.cell < 0 || isDryLand) {
      const message = isDryLand
        ? 'points with no radio met code count as inland (A2)'
        : 'there is no zone column, so all is inland (A2)';
      if (!this.hasWarned) table.warn({ code: 'profile-without-zones', row: undefined, message });
      this.hasWarned = true;
      this.cells.push('A2');
      return;
    }
    this.cells.push(cell);
    if (BY_LETTER.has(cell) || (stated ? Object.hasOwn(LETTERS[stated], cell) : /^[1-4]$/.test(cell))) return;
    const message = `${quoted(text)} is not a zone; give A1 (coastal land), A2 (inland) or B (sea)${stated ? `, or ${MEANING[stated]}` : ''}`;
    table.fail({ code: 'unknown-zone', field: field.name, message });
  }

  /** Only P.452's examples have a 2, and only the databank a 4. With neither, the sea must be the lower ground. */
  private codesOf(heightsM: readonly number[]): ZoneCodes {
    const seen = new Set(this.cells);
    if (seen.has('2') && seen.has('4')) throw this.refusal('the zones have both 2 and 4; give them as A1, A2 and B');
    if (seen.has('4')) return 'databank';
    if (seen.has('2') || !(seen.has('1') || seen.has('3'))) return 'p452';
    const [onesM, threesM] = ['1', '3'].map((code) => {
      const sorted = Float64Array.from(heightsM.filter((m, i) => this.cells[i] === code && !Number.isNaN(m))).sort();
      return sorted[sorted.length >> 1] ?? SHORE_M;
    });
    if (threesM < onesM) return 'p452';
    throw this.refusal(`the zones have only 1 and 3, and either may be the sea; ${ADVICE}`);
  }

  /** After the last row, where none was bad. `doubt` says how numbers were read that nothing explained. */
  finish(heightsM: readonly number[]): { zones: Uint8Array; doubt?: string } {
    const codes = this.stated ?? this.codesOf(heightsM);
    const zones = Uint8Array.from(this.cells, (cell) => BY_LETTER.get(LETTERS[codes][cell] ?? cell) as Zone);
    const isPlain = this.stated || this.cells.includes('2') || this.cells.every((cell) => BY_LETTER.has(cell));
    const doubt = `the zones were read as ${MEANING[codes]}; to say what they are, ${ADVICE}`;
    return { zones, ...(!isPlain && { doubt }) };
  }
}
