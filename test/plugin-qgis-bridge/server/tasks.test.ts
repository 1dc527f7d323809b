import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/demo.js';
import { DEMO_WORDS, serve, type TestBridge } from '../../support/bridge.js';
import { runCommand } from '../../support/run-command.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const isSameFile = (a: string, b: string) => readFileSync(at(a)).equals(readFileSync(at(b)));

let bridge: TestBridge;
beforeAll(async () => {
  bridge = await serve(DEMO_WORDS);
});
afterAll(() => bridge.stop());

describe('jobs/map', () => {
  const area = { bounds: { west: 5.45, south: 50.15, east: 5.55, north: 50.25 }, resolutionArcsec: 18, heightM: 30 };

  it('writes the very map that the command writes', async () => {
    const job = await bridge.job('map', { ...area, uDbwMhz: -60, out: at('bridge.tif') });
    const flags = ['--bbox', '5.45,50.15,5.55,50.25', '--resolution', '18', '--height', '30', '--u', '-60'];
    const { stdout } = await runCommand([
      'map',
      ...DEMO_WORDS.slice(1),
      ...flags,
      '--out',
      at('command.tif'),
      '--format',
      'json',
    ]);
    expect(job).toMatchObject({ status: 'successful', done: 400, total: 400 });
    expect(job.result).toEqual({ ...JSON.parse(stdout), out: at('bridge.tif') });
    expect(isSameFile('bridge.tif', 'command.tif')).toBe(true);
  });

  it('does not write over a file in the terrain folder', async () => {
    cpSync(DEMO.dem, at('dem'), { recursive: true });
    const { error } = await bridge.job('map', {
      ...area,
      terrain: { dem: [at('dem')] },
      out: at('dem/synthetic-hills.tif'),
    });
    expect(error.description).toContain('one of the inputs');
  });
});
