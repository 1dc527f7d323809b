import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../engine/base/demo.js';
import { runCommand } from '../support/run-command.js';
import { scratchFolder } from '../support/shared.js';
import { annex1Row, csv } from '../support/tables.js';

const folder = scratchFolder();

describe('terra452 investigate', () => {
  const run = (...words: string[]) =>
    runCommand([
      'investigate',
      DEMO.stations,
      ...words,
      '--radars',
      DEMO.radars,
      '--radar',
      'invented radar a',
      '--dem',
      DEMO.dem,
    ]);

  it('ranks, draws and objects under --strict', async () => {
    const plot = join(folder, 'flux.svg');
    const { status, stdout, stderr } = await run('--format', 'csv', '--plot', plot, '--strict');
    expect(stdout).toMatch(/^rank,operator,site,radar,bearing_deg,distance_km,pfd_dbw_m2_mhz,/);
    expect(stderr).toContain('peak together');
    expect(readFileSync(plot, 'utf8')).toContain('Spurious flux at Invented Radar A');
    expect(status).toBe(1);
  });

  it("exits 3 where another operator's site is off the terrain, and still writes the sums", async () => {
    const other = join(folder, 'other.csv');
    writeFileSync(other, csv([annex1Row()]));
    const { status, stdout } = await run(other, '--list', 'sums', '--format', 'csv');
    expect(stdout).toMatch(/\nstations,8,0,true,-.*\nother,1,1,false,,.*\n\(all operators\),9,1,false,-/);
    expect(status).toBe(3);
  });

  it('writes JSON with its format version, and keeps to the sector', async () => {
    const { status, stdout } = await run('--bearing', '0', '--width', '30', '--format', 'json');
    expect(JSON.parse(stdout)).toMatchObject({
      formatVersion: 1,
      kind: 'investigate',
      sites: [{ site: 'Invented Quarry' }],
    });
    expect(status).toBe(0);
  });
});

describe('terra452 radar-mask', () => {
  const radar = ['--frequency', '2765', '--peak-power', '25', '--pulse-length', '1', '--rise-time', '0.1'];

  it.each([
    [[], 0, 'Category B, applied: fail'],
    [['--strict'], 1, 'Category A would give: pass'],
    [['--strict', '--category', 'A'], 0, 'Category A, applied: pass'],
    [['--category', 'A', '--noise', '-40'], 3, 'Category A, applied: undetermined'],
    [['--level-unit', 'dBW'], 2, '[spectrum-unit]'],
  ])('with %j exits %i', async (words, status, shown) => {
    const outcome = await runCommand(['radar-mask', join(DEMO.examples, 'spectrum.csv'), ...radar, ...words]);
    expect(outcome.stdout + outcome.stderr).toContain(shown);
    expect(outcome.status).toBe(status);
  });
});
