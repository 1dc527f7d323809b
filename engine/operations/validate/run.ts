import { basename } from 'node:path';
import { VERSION } from '../../base/package-info.js';
import { InputError } from '../../base/problems.js';
import { counted, printable } from '../../base/text.js';
import { formatJson, stamp } from '../../files/json.js';
import { listing } from '../../files/table/listing.js';
import type { Column } from '../../files/table/write.js';
import type { Run } from '../common/operation.js';
import type { VALIDATE } from './declaration.js';
import { type Difference, type EditionValidation, type Validation, validate } from './validate.js';

/** Besides Lb and all that are beyond their tolerance. */
const OTHERS_SHOWN = 4;
const FILES_SHOWN = 5;

const isBeyond = ({ difference, tolerance }: Difference): boolean => !(difference <= tolerance);

const COLUMNS: readonly Column<Difference>[] = [
  { name: 'value', value: (row) => row.name },
  { name: 'difference', value: (row) => `${row.difference.toExponential(1)} ${row.unit}` },
  { name: 'allowed', value: (row) => row.tolerance.toExponential(0) },
  { name: 'ITU', value: (row) => row.theirs, decimals: 8 },
  { name: 'terra452', value: (row) => row.ours, decimals: 8 },
  { name: 'where', value: (row) => `${basename(row.file)}, row ${row.row}` },
  { name: '', value: (row) => (isBeyond(row) ? 'DIFFERS' : '') },
];

function editionText({ edition, rows, publishedRows, files, largest: [lb, ...others] }: EditionValidation): string {
  const shown = others
    .sort((a, b) => b.difference - a.difference)
    .filter((row, i) => i < OTHERS_SHOWN || isBeyond(row));
  const published = rows === publishedRows ? '' : `, where the ITU publishes ${publishedRows}`;
  const title = `P.452-${edition}: ${counted(rows, 'row')} of ${counted(files.length, 'example')}${published}. The largest differences among ${others.length + 1} values:`;
  return listing(title, COLUMNS, [lb, ...shown]);
}

function summaryOf({ agrees, editions, unreadable, passedOver }: Validation): string {
  const rows = editions.reduce((sum, each) => sum + each.rows, 0);
  const differing = editions.reduce((sum, each) => sum + each.differingRows, 0);
  const names = passedOver.slice(0, FILES_SHOWN).map((file) => printable(basename(file)));
  const faults = [
    ...(differing > 0 ? [`a difference in ${differing} of ${counted(rows, 'row')}`] : []),
    ...(unreadable.length > 0 ? [`${counted(unreadable.length, 'fault')} in reading the examples`] : []),
  ];
  return [
    ...editions.map(editionText),
    names.length === 0
      ? ''
      : `Passed over ${counted(passedOver.length, 'table')} not named as an example is: ${names.join(', ')}${passedOver.length > FILES_SHOWN ? ' …' : ''}\n`,
    agrees
      ? `terra452 ${VERSION} agrees with the ITU on all ${counted(rows, 'row')}.\n`
      : `Not validated: ${faults.join(', and ')}.\n`,
  ].join('');
}

export const run: Run<typeof VALIDATE> = async ({ folder, csvEdition }) => {
  const result = await validate(folder, csvEdition === undefined ? undefined : csvEdition === '16' ? 16 : 17);
  const answer = (): object => ({ ...stamp('validate'), ...result });
  return {
    answer,
    formats: { table: () => summaryOf(result), json: () => formatJson(answer()) },
    hasObjection: !result.agrees,
    refusal: result.unreadable.length === 0 ? undefined : new InputError(result.unreadable),
  };
};
