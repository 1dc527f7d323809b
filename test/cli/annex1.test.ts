import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot, scratchFolder } from '../support/shared.js';
import { annex1Row, csv } from '../support/tables.js';

const folder = scratchFolder();
const inFolder = (name: string) => join(folder, name);

function annex1(...args: string[]) {
  const command = [join(projectRoot, 'dist/engine/cli/main.js'), 'annex1', ...args];
  return spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
}

describe('annex1 export', () => {
  // At 50°N a degree of latitude is 111.229 km: these rows lie 0.990, 1.012, 1.001 and 0.556 km from the radar.
  const [near, far, sameSite, formula] = [
    ['Near', 50.0089],
    ['Far', 49.9909],
    ['Near bis', 50.009],
    ['=1+1', 49.995],
  ].map(([site, lat]) => annex1Row({ 1: site, 2: 5, 3: lat }));
  const belgian = [near, far, sameSite, formula].map((row) =>
    row.map((cell) => cell.replace('.', ',').replace('01/02/2027', '1-2-27')),
  );
  writeFileSync(inFolder('stations.csv'), csv(belgian, ';'));
  writeFileSync(inFolder('radars.csv'), 'name,lon,lat,height_m\nInvented,5,50,20\n');
  const run = (...args: string[]) => annex1('export', 'stations.csv', '--radars', 'radars.csv', ...args);

  it("writes whole sites within 1 km in the decision's format, with no terrain", () => {
    const { status, stdout, stderr } = run();
    expect([status, stdout]).toEqual([0, csv([near, sameSite, formula.with(0, "'=1+1")])]);
    expect(stderr).toContain('Near: 0.990 km from Invented');
  });

  it('follows the distance, and leaves no stale rows where no site is near', () => {
    writeFileSync(inFolder('out.csv'), 'stale');
    expect(run('--coordination-distance', '0.1', '--out', 'out.csv').stderr).toContain('0 of 3');
    expect(readFileSync(inFolder('out.csv'), 'utf8')).toBe('');
  });

  it('neither writes over its input nor skips rows', () => {
    expect([run('--out', 'stations.csv').status, run('--skip-invalid').status]).toEqual([2, 2]);
  });
});

describe('annex1 build', () => {
  const header =
    'site,lon,lat,height_m,frequency_mhz,bandwidth_mhz,azimuth,power_w,loss_db,spurious_dbm_mhz,pattern,date';
  const sectors = [0, 120].map((azimuth) => `A,5.4,50.2,32,2655,20,${azimuth},40,0.5,-52,invented-panel,2027-03-01`);
  writeFileSync(inFolder('sectors.csv'), [header, ...sectors].join('\n'));

  it('makes 106 fields of each sector', () => {
    const { status, stdout } = annex1('build', 'sectors.csv', '--patterns', join(projectRoot, 'examples'));
    const rows = stdout
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    expect([status, rows.map(({ length }) => length)]).toEqual([0, [106, 106]]);
    // 40 W is 16.02 dBW and 15.5 dBd is 17.65 dBi, less 0.5 dB of feeder. The second sector points at 120°, 4° down.
    expect([6, 7 + 12, 43 + 6, 64, 105].map((field) => rows[1][field])).toEqual([
      '33.17',
      '0',
      '0',
      '-64.85',
      '01/03/2027',
    ]);
  });

  it('finds the patterns beside the table', () => {
    expect(annex1('build', join(projectRoot, 'examples/sectors.csv')).status).toBe(0);
  });

  it('names every row whose pattern is missing, and writes nothing', () => {
    const { status, stderr } = annex1('build', 'sectors.csv', '--out', 'none.csv');
    expect([status, stderr.match(/pattern-unusable/g)?.length, existsSync(inFolder('none.csv'))]).toEqual([
      2,
      2,
      false,
    ]);
  });
});

describe("annex1 build on a planner's own table", () => {
  const header = 'site;lon;lat;height_m;frequency_mhz;Cap;Tilt;power_w;spurious_dbm_mhz;pattern;service_date';
  const panel = readFileSync(join(projectRoot, 'examples/invented-panel.msi'), 'utf8');
  writeFileSync(inFolder('own.csv'), `${header}\nA;5,4;50,2;32;2655;120;-4;40;-52;panel;2027-03-01\n`);
  writeFileSync(inFolder('panel.txt'), panel);
  const rules = {
    columns: { azimuth_deg: 'Cap', electrical_tilt_deg: 'Tilt' },
    set: { bandwidth_mhz: 15, downtilt_sign: 'negative' },
  };
  writeFileSync(inFolder('own.json'), JSON.stringify(rules));
  const run = (...args: string[]) => annex1('build', 'own.csv', '--rules', 'own.json', ...args);

  it('follows the rules file, and states what it read and picked', () => {
    const { status, stdout, stderr } = run();
    const fields = stdout.split(',');
    expect([status, fields[5], fields[7 + 12], fields[43 + 6]]).toEqual([0, '15', '0', '0']);
    expect(stderr).toContain('Read own.csv: 1 row of sectors; azimuth_deg from "Cap"');
    expect(stderr).toMatch(/panel: panel.txt \(.*tilt 4°\), for row 2\nDowntilt was read as negative in 1 row/);
  });

  it('never writes over a pattern file', () => {
    const { status, stderr } = run('--out', 'panel.txt');
    expect([status, readFileSync(inFolder('panel.txt'), 'utf8')]).toEqual([2, panel]);
    expect(stderr).toContain('one of the inputs');
  });
});
