import { expect, it } from 'vitest';
import { RADAR_TABLE, readRadars } from '../../../engine/inputs/radars.js';
import { surveyTable } from '../../../engine/operations/columns/survey.js';
import { codes, sheetRows, source, workbook } from '../../support/tables.js';

const FOREIGN = source('Radar\nCode;Est;Nord;Mât\nA;4,5;50,5;20\n');

it('shows a table of which no header is known', async () => {
  expect(await surveyTable(FOREIGN, RADAR_TABLE)).toMatchObject({
    headerRow: 2,
    headers: ['Code', 'Est', 'Nord', 'Mât'],
    rows: [['A', '4,5', '50,5', '20']],
    missing: ['name', 'lon', 'lat', 'height_m'],
  });
});

it('has no problem left once the choices let the table be read', async () => {
  const options = { columns: ['name=Code', 'lon=Est', 'lat=Nord'], set: ['height_m=9'] };
  const { columns, missing, problems } = await surveyTable(FOREIGN, RADAR_TABLE, options);
  expect([missing, problems]).toEqual([[], []]);
  expect(columns.slice(2, 5)).toEqual([
    { key: 'lat', unit: '°', isRequired: true, header: 'Nord', set: null },
    { key: 'height_m', unit: 'm', isRequired: true, header: null, set: '9' },
    { key: 'frequency_mhz', unit: 'MHz', isRequired: false, header: null, set: null },
  ]);
  expect((await readRadars(FOREIGN, options)).radars).toHaveLength(1);
});

it('lists the sheets among which to choose', async () => {
  const rows = sheetRows([
    ['name', 'lon', 'lat', 'height_m'],
    ['A', 4.5, 50.5, 20],
  ]);
  const { sheets, problems } = await surveyTable(source(workbook({ North: rows, South: rows })), RADAR_TABLE);
  expect([sheets, codes(problems)]).toEqual([['North', 'South'], ['which-sheet']]);
});
