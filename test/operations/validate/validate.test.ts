import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatXlsx } from '../../../engine/files/table/xlsx-write.js';
import { validate } from '../../../engine/operations/validate/validate.js';
import { runCommand } from '../../support/run-command.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';

const scratch = scratchFolder();
const PROFILE = 'profiles/test_profile_mixed_109km.csv';
const RESULTS = 'results/test_result_mixed_109km.csv';

const tableOf = (edition: number, file: string) =>
  readFileSync(shared('itu-validation', `p452-${edition}`, file), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(',').map((cell) => cell.trim()));

/** A copy of one example's first three cases, after `change`. */
function copyOf(edition: number, change: (results: string[][], profile: string[][]) => unknown = () => {}) {
  const folder = mkdtempSync(join(scratch, 'examples-'));
  const [results, profile] = [tableOf(edition, RESULTS).slice(0, 4), tableOf(edition, PROFILE)];
  change(results, profile);
  for (const [file, rows] of Object.entries({ [RESULTS]: results, [PROFILE]: profile })) {
    mkdirSync(join(folder, file, '..'));
    writeFileSync(join(folder, file), rows.map((row) => row.join()).join('\r\n'));
  }
  return folder;
}

it('refuses a folder with no example, and one that is not there', async () => {
  await expect(validate(mkdtempSync(join(scratch, 'empty-')))).rejects.toThrow('holds none');
  await expect(validate(join(scratch, 'absent'))).rejects.toThrow('cannot list');
});

describe.skipIf(!hasShared)('validate', () => {
  it("sees a change in any one of the ITU's results, and says where", async () => {
    const [header] = tableOf(17, RESULTS);
    for (const name of header.slice(header.indexOf('ae'))) {
      const at = header.indexOf(name);
      const folder = copyOf(17, ([, , row]) => {
        row[at] = name === 'path' ? 'Line of Sight' : String(Number(row[at]) + (name === 'Lb' ? 2e-6 : 2e-4));
      });
      const { agrees, editions } = await validate(folder);
      const beyond = editions[0].largest.filter(({ difference, tolerance }) => difference > tolerance);
      expect([agrees, editions[0].differingRows, beyond], name).toMatchObject([false, 1, [{ name, row: 3 }]]);
    }
  });

  it.each<[string, Parameters<typeof copyOf>[1]]>([
    ['a row cut short', (results) => results[3].pop()],
    ['a word for a number', (results) => results[2].splice(2, 1, 'NaN')],
    ['a frequency outside the method', (results) => results[2].splice(1, 1, '500')],
    ['a cell too many', (results) => results[2].push('1')],
    ['no rows', (results) => results.splice(1)],
    ['an unknown zone', (_, profile) => profile[5].splice(3, 1, 'C')],
    ['distances out of order', (_, profile) => profile[5].splice(0, 1, '0')],
  ])('never passes with %s', async (_, change) => {
    const { agrees, unreadable } = await validate(copyOf(18, change));
    expect([agrees, unreadable.length]).toEqual([false, 1]);
  });

  it.each([PROFILE, RESULTS])('misses %s', async (file) => {
    const folder = copyOf(18);
    rmSync(join(folder, file));
    expect(await validate(folder)).toMatchObject({ agrees: false, unreadable: [{ file: join(folder, file) }] });
  });

  it('never picks the edition by the results', async () => {
    expect(await validate(copyOf(16))).toMatchObject({ agrees: false, editions: [{ edition: 17 }] });
    expect(await validate(copyOf(16), 16)).toMatchObject({ agrees: true, editions: [{ edition: 16, rows: 3 }] });
  });

  it("reads edition 16's workbooks", async () => {
    const [header, ...cases] = tableOf(16, RESULTS);
    const names = header.map((title) => title.split(' ')[0]);
    const [geometryAt, lossesAt] = [names.indexOf('ae'), names.indexOf('Lb')];
    const pairs = names.map((name, i) => [name, cases[0][i]]);
    const latitudeDeg = Number(cases[0][names.indexOf('phi_path')]);
    const sheet = (name: string, titles: string[], rows: (string | number)[][]) => ({
      name,
      rows,
      columns: titles.map((title, i) => ({
        name: title,
        value: (row: (string | number)[]) => (Number.isNaN(Number(row[i])) ? row[i] : Number(row[i])),
      })),
    });
    const inputs = [
      ...pairs.slice(1, geometryAt).filter(([name]) => !['pol', 'phi_path'].includes(name)),
      ['phi_t', latitudeDeg + 1],
      ['phi_r', latitudeDeg - 1],
      ['polarization', cases[0][names.indexOf('pol')] === '1' ? 'h' : 'v'],
    ];
    const losses = cases.map((row) => [row[1], row[2], ...row.slice(lossesAt)]);
    const folder = mkdtempSync(join(scratch, 'workbook-'));
    const workbook = await formatXlsx([
      sheet('Path profile', ['d', 'h', 'zone'], tableOf(16, PROFILE).slice(1)),
      sheet('Input parameters', ['Parameter', 'Value'], inputs),
      sheet('Path profile parameters', ['Parameter', 'Value'], pairs.slice(geometryAt, lossesAt)),
      sheet('Transmission losses', ['f', 'p', ...names.slice(lossesAt).map((name) => `${name}_ref`)], losses),
    ]);
    writeFileSync(join(folder, 'test_profile_mixed.xlsx'), workbook);
    expect(await validate(folder)).toMatchObject({ agrees: true, editions: [{ edition: 16, rows: 35 }] });
    writeFileSync(join(folder, 'test_profile_torn.xlsx'), workbook.subarray(0, 2000));
    expect((await validate(folder)).agrees).toBe(false);
  });

  it('exits 0 only where all was read and all agrees', async () => {
    const folders = [copyOf(18), copyOf(16), copyOf(18, (results) => results[3].pop())];
    const [good, differing, partial] = await Promise.all(folders.map((folder) => runCommand(['validate', folder])));
    expect([good.status, differing.status, partial.status]).toEqual([0, 1, 2]);
    expect(good.stdout).toContain('3 rows of 1 example, where the ITU publishes 595');
    expect(differing.stdout).toMatch(/Lbfsg .*DIFFERS/);
    expect(partial.stdout).toContain('Not validated');
  });
});
