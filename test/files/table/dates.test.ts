import { expect, it } from 'vitest';
import { openTable } from '../../../engine/files/table/read.js';
import { codes, errorsOf, source } from '../../support/tables.js';

async function read(cell: string) {
  const table = await openTable(source(`id;when\n1;${cell}`), { what: 'dates', columns: { id: {}, when: {} } });
  table.next();
  const date = table.date(table.fields.when);
  const timeMs = table.rowIsBad ? 0 : table.dateTime(table.fields.when);
  return { date, timeMs, warnings: table.finish() };
}

it.each([
  ...['01/02/2027', '1/2/2027', '1/2/27', '01-02-2027', '01.02.2027', '2027-02-01', '2027/02/01', '20270201'],
  ...['1er février 2027', '1 februari 2027', '1 February 2027', '01-févr.-27', '1-Feb-27', 'Feb 1, 2027'],
  ...['lundi 1 février 2027', 'maandag 1 februari 2027', '01/02/2027 00:00', '2027-02-01T00:30:00+01:00'],
])('reads %s as 1 February', async (cell) => {
  expect(await read(cell)).toMatchObject({ date: '2027-02-01', warnings: [] });
});

it.each([
  ['01/02/2027 13:05', '2027-02-01T13:05:00Z'],
  ['01/02/2027 13h05', '2027-02-01T13:05:00Z'],
  ['1/2/2027 12:05:09 AM', '2027-02-01T00:05:09Z'],
  ['2027-02-01T13:05:09,25Z', '2027-02-01T13:05:09.250Z'],
  ['2027-02-01 00:30:00+01:00', '2027-01-31T23:30:00Z'],
])('reads the instant %s', async (cell, expected) => {
  expect((await read(cell)).timeMs).toBe(Date.parse(expected));
});

it("reads Excel's count of days, and says so", async () => {
  // 36526 is 1 January 2000.
  const { date, timeMs, warnings } = await read('36526,5');
  expect([date, timeMs, codes(warnings)[0]]).toEqual(['2000-01-01', Date.UTC(2000, 0, 1, 12), 'serial-date']);
});

it.each([
  ['12/31/2027', 'month first'],
  ['29/02/2027', 'not a day'],
  ['1 jui 2027', 'not a date'],
  ['01/02/202', 'not a date'],
  ['2027', 'not a date'],
  ['01/02/2027 25:00', 'not a time'],
])('refuses %s', async (cell, cause) => {
  expect(await errorsOf(read(cell))).toMatchObject([{ code: 'not-a-date', message: expect.stringContaining(cause) }]);
});
