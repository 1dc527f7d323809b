import { expect, it } from 'vitest';
import { formatMeasurements, readMeasurements } from '../../../../engine/operations/dossier/studies/campaign.js';
import { codes, errorsOf, source } from '../../../support/tables.js';

const read = (...lines: string[]) => readMeasurements(source(`${lines.join('\n')}\n`));
const brief = async (...lines: string[]) =>
  (await read(...lines)).readings.map(({ lossDb, isBound }) => [lossDb, isBound]);

const LEVELS = [
  'time,level_dbm,eirp_dbm,rx_gain_dbi,cable_loss_db,noise_floor_dbm,frequency_mhz',
  '2024-05-06 10:00,-90,40,10,2,-110,2690',
  '2024-05-06 11:00,-108,,,,,',
  '2024-05-06 12:00,-115,,,,,',
  '2024-05-06 13:00:00.25,<-100,43,,,,',
];

it('turns levels into losses, and those at or near the floor into bounds', async () => {
  expect(await brief(...LEVELS)).toEqual([
    [138, false],
    [156, true],
    [158, true],
    [151, true],
  ]);
});

it('reads a French table with the date and the time apart, in any order', async () => {
  const { readings } = await read('Date;Heure;Perte (dB)', '07/05/2024;00:30;>150,5', '06/05/2024;23:00;141,25');
  expect(readings).toEqual([
    { timeMs: Date.UTC(2024, 4, 6, 23), lossDb: 141.25, isBound: false },
    { timeMs: Date.UTC(2024, 4, 7, 0, 30), lossDb: 150.5, isBound: true },
  ]);
});

it('writes what reads back the same', async () => {
  for (const lines of [LEVELS, ['time,loss_db,at_floor', '2024-05-06 10:00,141.125,', '2024-05-06 11:00,150,ja']]) {
    const campaign = await read(...lines);
    expect(await readMeasurements(source([...formatMeasurements(campaign)].join('')))).toEqual(campaign);
  }
});

it('warns of repeated times and of levels with no floor', async () => {
  const { warnings } = await read('time,level_dbm,eirp_dbm,rx_gain_dbi', '2024-05-06,-90,40,0', '2024-05-06,-91,,');
  expect(codes(warnings)).toEqual(['repeated-time', 'no-noise-floor']);
});

it('takes no check of the link that is set for every row', async () => {
  const reading = readMeasurements(source('time,loss_db\n2024-05-06,140\n'), { set: { link_alive: '1' } });
  expect((await errorsOf(reading))[0].message).toMatch(/cannot be set for every row/);
});

it.each([
  ['time,level_dbm\n2024-05-06,-90', /link budget/],
  ['time,level_dbm,eirp_dbw,rx_gain_dbi\n2024-05-06,-90,10,0', /eirp_dbm/],
  ['time,level_dbm,eirp_dbm,rx_gain_dbi\n2024-05-06,-90,,0', /empty/],
  ['time,level_dbm,eirp_dbm,rx_gain_dbi\n2024-05-06,45,40,0', /signs/],
  ['time,loss_db,level_dbm\n2024-05-06,140,-90', /keep one/],
  ['time,loss_db,noise_floor_dbm\n2024-05-06,140,-110', /at_floor/],
  ['time,loss_db\n2024-05-06,-140', /below 20/],
  ['time,loss_db\n2024-05-06,<140', /not a number/],
  ['time,loss_db,at_floor\n2024-05-06,140,perhaps', /neither/],
  ['date,time,loss_db\n2024-05-06,25:00,140', /time of day/],
  ['time,loss_db,frequency_mhz\n2024-05-06,140,2690\n2024-05-07,140,2700', /one frequency/],
])('refuses %j', async (text, cause) => {
  expect((await errorsOf(read(text)))[0].message).toMatch(cause);
});
