// Headers that a planner may name with `--column`, and that give another quantity in the same unit.

import { InputError } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Table } from '../../files/table/read.js';
import { POWERS, type SectorKey, SPURIOUS_LEVELS } from './columns.js';

const LOOKALIKES: readonly { keys: readonly SectorKey[]; words: RegExp; what: string }[] = [
  {
    keys: ['eirp_dbw', 'eirp_dbm', 'spurious_eirp_dbw_mhz'],
    // In small letters, "par" is French for "per".
    words: /(?<![A-Za-z])(?:[Ee]\.?[Rr]\.?[Pp]|P\.?A\.?R(?![ _]+(?:MHz|MHZ|SECT)))(?![A-Za-z])/,
    what: 'is relative to a dipole; add 2.15 dB to the column and head it EIRP',
  },
  {
    keys: [...POWERS, ...SPURIOUS_LEVELS],
    words: /(?:\/|(?<![a-z])p[ae]r[ _-]?)\s*(?:port|poort|branch|voie)/i,
    what: 'is for one port; give the sum over all ports, which is 3 dB more for two, under another header',
  },
  {
    keys: ['electrical_tilt_deg'],
    words: /addition|suppl[eé]ment|bijkomend/i,
    what: "is only a part of the electrical tilt; add the pattern's own to the column and head it electrical_tilt_deg",
  },
];

export function refuseLookalikes(table: Table<SectorKey>): void {
  const problems = LOOKALIKES.flatMap(({ keys, words, what }) =>
    keys.flatMap((field) => {
      const header = table.headerOf(table.fields[field]);
      const message = `${quoted(header)} ${what}`;
      return words.test(header) ? { code: 'header-mismatch', file: table.file, field, message } : [];
    }),
  );
  if (problems.length > 0) throw new InputError(problems);
}
