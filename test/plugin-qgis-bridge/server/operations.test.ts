import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { DEMO_WORDS, serve, type TestBridge } from '../../support/bridge.js';
import { runCommand } from '../../support/run-command.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const [sectors, paths] = ['sectors.csv', 'paths.csv'].map((name) => join(DEMO.examples, name));
let bridge: TestBridge;
beforeAll(async () => {
  bridge = await serve(DEMO_WORDS);
});
afterAll(() => bridge.stop());

describe('an operation through the bridge', () => {
  it.each([
    ['annex1-build', { sectors }, ['annex1', 'build', sectors]],
    ['annex1-export', {}, ['annex1', 'export', DEMO.stations, '--radars', DEMO.radars]],
    ['batch', { paths, format: 'csv' }, ['batch', paths, '--dem', DEMO.dem]],
    ['dem-info', { format: 'table' }, ['dem', 'info', DEMO.dem]],
    [
      'probe',
      { at: { lonDeg: 5.55, latDeg: 50.2, heightM: 30 }, format: 'table' },
      ['probe', '--at', '5.55,50.2,30', ...DEMO_WORDS.slice(1)],
    ],
  ])('gives what the command prints: %s', async (route, body, words) => {
    const { stdout } = await runCommand(words);
    expect(stdout.length).toBeGreaterThan(100);
    expect((await bridge.job(route, body)).result.text).toBe(stdout);
  });

  it('writes a dossier for each failing pair, and verifies one', async () => {
    const { result } = await bridge.job('dossier', {
      allFailing: true,
      out: join(folder, 'all'),
      uncertainty: { draws: 20 },
    });
    expect(result.dossiers.length).toBeGreaterThanOrEqual(3);
    expect(result.dossiers).toHaveLength(result.counts.fail);
    expect(readFileSync(result.dossiers[0].pdf, 'latin1')).toMatch(/^%PDF/);
    const verified = await bridge.job('verify', { folder: join(result.dossiers[0].pdf, '..'), dem: DEMO.dem });
    expect(verified.result).toMatchObject({ agrees: true, differences: [] });
  });

  it('refuses members that cannot go together', async () => {
    const { error } = await bridge.job('dossier', { allFailing: true, site: 'A', out: join(folder, 'none') });
    expect(error.description).toBe('--all-failing: it cannot be used with --site');
  });
});
