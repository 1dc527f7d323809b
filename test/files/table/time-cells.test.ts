import { expect, it } from 'vitest';
import { openTable } from '../../../engine/files/table/read.js';
import { codes, errorsOf, source } from '../../support/tables.js';

async function read(header: string, ...lines: string[]) {
  const columns = { date: { isTime: true, optional: true }, time: { isTime: true }, level: { unit: 'dB' } };
  const text = [`${header};level`, ...lines.map((line) => (line.endsWith('dB') ? line : `${line};1`))].join('\n');
  const table = await openTable(source(text), { what: 'levels', columns });
  const times = [];
  while (table.next()) times.push(table.dateTime(table.fields.date, table.fields.time));
  const warnings = codes(table.finish());
  return { times: times.map((ms) => new Date(ms).toISOString().slice(0, 16)), warnings };
}

// 1 January 2027 is day 20,819 of Unix time, and 1 July is 181 days later: 21,000 × 86,400 + 36,000.
it.each([
  ['time', '1814436000'],
  ['time_ms', '1814436000000'],
  ['time', '2027-07-01 10:00 UTC'],
  ['time', '2027-07-01 11:00 CET'],
  ['time', '1 juillet 2027 12:00:00 (CEST)'],
  ['time', '2027-07-01 12:00 UTC+2'],
  ['time', '2027-07-01T12:00+02:00[Europe/Brussels]'],
  ['Time (Europe/Brussels)', '2027-07-01 12:00'],
  ['time CET/CEST', '2027-07-01 12:00'],
  ['time (CET)', '2027-07-01T10:00Z'],
  ['time (CET)', '1814436000'],
  ['time', 'CEST;dB', '2027-07-01 12:00'],
  ['time', 'dd/mm/yyyy hh:mm;dB', '1/7/2027 10:00'],
  ['date;time (CEST)', '01/07/2027;0,5'],
  ['date;time', '01/07/2027;12:00 CEST'],
])('reads %s: %s', async (header, ...lines) => {
  expect(await read(header, ...lines)).toEqual({ times: ['2027-07-01T10:00'], warnings: [] });
});

it('follows the clocks through the last Sunday of October', async () => {
  const hours = ['01:30', '02:30', '02:30', '03:30'].map((time) => `2027-10-31 ${time}`);
  const { times } = await read('time (Europe/Brussels)', ...hours);
  expect(times.map((time) => time.slice(11))).toEqual(['23:30', '00:30', '01:30', '02:30']);
});

it.each(['2027-03-28 02:30 Europe/Brussels', '2027-07-01 10:00 Europe/Atlantis', '2027-07-01 10:00 XYZ', '2027070110'])(
  'refuses %s',
  async (text) => {
    expect(codes(await errorsOf(read('time', text)))).toEqual(['not-a-date']);
  },
);

it.each([
  [['4/7/2027 23:00', '4/8/2027 00:00'], ['month-first-dates']],
  [['4/7/2027 11:00 PM'], ['month-first-dates']],
  [['7/4/2027 23:00', '8/4/2027 00:00'], []],
  [['4/7/2027 23:00', '4/8/2027 00:00', '13/8/2027 00:00'], []],
  [['2027-07-04 23:00', '2027-08-04 00:00'], []],
  [['4 July 2027 23:00', '4 August 2027 00:00'], []],
  [['July 4 2027 23:00', 'August 4 2027 00:00'], []],
])('on %j warns %j', async (lines, warnings) => {
  expect((await read('time', ...lines)).warnings).toEqual(warnings);
});
