import { quoted } from '../../base/text.js';
import { headerKey } from '../../files/table/columns.js';
import type { Table } from '../../files/table/read.js';
import type { SectorKey } from './columns.js';

export type DowntiltSign = 'positive' | 'negative';

function signOf(table: Table<SectorKey>, given: DowntiltSign | undefined): DowntiltSign {
  const field = table.fields.downtilt_sign;
  // A flag overrides a rules file.
  if (!table.has(field) || (given && field.constant !== undefined)) return given ?? 'positive';
  const text = table.raw(field);
  const word = /^(posit|negat)i(?:ve|f|ef)$/.exec(headerKey(text))?.[1];
  const sign = word === 'negat' ? 'negative' : 'positive';
  if (word === undefined) {
    table.fail({ code: 'not-a-sign', field: field.name, message: `${quoted(text)} is not positive or negative` });
  } else if (given && given !== sign) {
    table.fail({ code: 'given-twice', field: field.name, message: `the table says ${sign}; drop --downtilt` });
  }
  return sign;
}

/** The tilts of the table's current row, positive down whatever the table's own sign. An empty cell gives none. */
export function readTilts(
  table: Table<SectorKey>,
  given: DowntiltSign | undefined,
): { mechanicalDeg?: number; electricalDeg?: number; sign: DowntiltSign } {
  const sign = signOf(table, given);
  const { mechanical_tilt_deg, electrical_tilt_deg } = table.fields;
  const [mechanicalDeg, electricalDeg] = [mechanical_tilt_deg, electrical_tilt_deg].map((field) => {
    const writtenDeg = table.optionalNumber(field);
    if (writtenDeg === undefined) return undefined;
    const downDeg = sign === 'negative' ? 0 - writtenDeg : writtenDeg;
    const advice = sign === 'negative' ? '' : ', unless you give --downtilt negative';
    const message = `${writtenDeg}° points the beam up; downtilt is ${sign}${advice}`;
    if (downDeg < 0) table.warn({ code: 'tilted-up', field: field.name, message });
    return downDeg;
  });
  return { mechanicalDeg, electricalDeg, sign };
}
