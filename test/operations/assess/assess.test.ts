import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { DEMO_WORDS, serve, type TestBridge } from '../../support/bridge.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const SITE = 'Invented Ridge';
let bridge: TestBridge;
beforeAll(async () => {
  bridge = await serve(DEMO_WORDS);
});
afterAll(() => bridge.stop());

/** A check of the site's own rows, with these heights typed into them. */
async function checkedAt(heightsM: number[], more: object = {}) {
  const rows = readFileSync(DEMO.stations, 'utf8')
    .split('\n')
    .filter((row) => row.startsWith(`${SITE},`))
    .map((row, i) => row.split(',').with(3, String(heightsM[i])).join(','));
  const stations = join(folder, `${heightsM.join('-')}.csv`);
  writeFileSync(stations, rows.join('\n'));
  const { sites, pairs } = JSON.parse((await bridge.job('check', { stations, format: 'json', ...more })).result.text);
  return { stations, site: sites[0], pairs };
}

describe('a site at another height', () => {
  it('has the margin and verdict of a check with that height in the file', async () => {
    const [high, low] = [await checkedAt([32, 32, 32]), await checkedAt([1, 1, 1])];
    expect([high.site.verdict, low.site.verdict]).toEqual(['fail', 'pass']);
    const { result } = await bridge.job('assess', { stations: high.stations, site: SITE, heightM: 1 });
    expect(result).toMatchObject({ site: low.site, pairs: low.pairs, heightsM: [1] });
  });

  it('moves antennas of unlike heights together, and counts obstacles as a check does', async () => {
    const terrain = { dem: [DEMO.dem], surface: [DEMO.surface] };
    const { stations } = await checkedAt([20, 26, 32]);
    const { site, pairs } = await checkedAt([22.5, 28.5, 34.5], { terrain });
    expect(site.supportedMarginDb).toBeTypeOf('number');
    const { result } = await bridge.job('assess', { stations, site: SITE, raiseM: 2.5, terrain });
    expect(result).toMatchObject({ site, pairs, heightsM: [22.5, 28.5, 34.5] });
  });

  it('refuses to put an antenna under the ground', async () => {
    const { error } = await bridge.job('assess', { site: SITE, raiseM: -40 });
    expect(error.description).toContain('the antenna at 32 m would be at -8 m');
  });
});
