import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { csvRows } from '../support/ground.js';
import { runCommand } from '../support/run-command.js';
import { hasShared, shared } from '../support/shared.js';

async function computed(words: string[], zones: string) {
  const { status, stdout } = await runCommand([
    ...words,
    '--dem',
    shared('terrain/belgium-srtm3'),
    '--zones',
    zones,
    '--format',
    'csv',
  ]);
  expect(status).toBe(0);
  return csvRows(stdout);
}

const expected = (name: string) => csvRows(readFileSync(shared('cases', name), 'utf8'));
const worst = (rows: Record<string, string>[], column: string, wanted: Record<string, string>[], theirs = column) =>
  Math.max(...rows.map((row, i) => Math.abs(Number.parseFloat(row[column]) - Number(wanted[i][theirs]))));

describe.skipIf(!hasShared)('the open choices on real SRTM', () => {
  it('gives the loss of 500 paths by edition 14', async () => {
    const rows = await computed(['batch', shared('cases/paths.csv'), '--edition', '14'], 'inland');
    expect(rows).toHaveLength(500);
    expect(worst(rows, 'loss_db', expected('paths.expected-14.csv'), 'loss_inland_db')).toBeLessThan(0.05);
  });

  it('marks just the passes that the whole band would fail', async () => {
    const words = ['check', shared('cases/ardennes.csv'), '--radars', shared('cases/radars.csv')];
    const [plain, whole] = await Promise.all([
      computed(words, 'auto'),
      computed([...words, '--spurious-band', 'whole'], 'auto'),
    ]);
    const failing = (rows: Record<string, string>[]) => rows.filter((row) => row.verdict === 'fail').length;
    expect([failing(plain), failing(whole)]).toEqual([7, 11]);
    expect(
      plain.map((row) => row.verdict === 'fail' || Object.values(row).join().includes('the pass rests on')),
    ).toEqual(whole.map((row) => row.verdict === 'fail'));
  });
});

// The reference allows 0.05 dB inland, and 0.2 dB on 99% of rows with zones. Every row is held to the first.
describe.skipIf(!hasShared).each(['inland', 'auto'])('the reference cases on real SRTM, zones %s', (zones) => {
  it('checks 40 sites against 9 radars', async () => {
    const rows = await computed(['check', shared('cases/ardennes.csv'), '--radars', shared('cases/radars.csv')], zones);
    const wanted = expected(`ardennes.expected-${zones}.csv`);
    const words = (row: Record<string, string>) => [row.site, row.radar, row.verdict, row.coordination];
    expect(rows.map(words)).toEqual(wanted.map(words));
    for (const column of ['u_dbw_mhz', 'loss_db', 'pfd_dbw_m2_mhz', 'margin_db'])
      expect(worst(rows, column, wanted), column).toBeLessThan(0.05);
    for (const column of ['distance_km', 'azimuth_deg', 'elevation_deg'])
      expect(worst(rows, column, wanted), column).toBeLessThan(0.001);
  });

  it('gives the loss of 500 paths', async () => {
    const rows = await computed(['batch', shared('cases/paths.csv')], zones);
    const wanted = expected('paths.expected.csv');
    expect(rows.map((row) => [row.id, row.void_points])).toEqual(wanted.map((row) => [row.id, row.void_points]));
    expect(worst(rows, 'loss_db', wanted, `loss_${zones}_db`)).toBeLessThan(0.05);
    if (zones === 'auto') expect(worst(rows, 'sea_fraction', wanted)).toBeLessThan(0.001);
  });
});
