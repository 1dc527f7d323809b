import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { serve, type TestBridge } from '../../support/bridge.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const bounds = { west: 5.5, south: 50.2, east: 5.52, north: 50.21 };
const asked = { radars: DEMO.radars, heightM: 30 };
let bridge: TestBridge;
beforeAll(async () => {
  bridge = await serve(['--dem', DEMO.dem]);
});
afterAll(() => bridge.stop());

describe("a map's estimate", () => {
  it("starts from the terrain's resolution, and has the size of the map that follows", async () => {
    const { result } = await bridge.job('map-estimate', { ...asked, bounds });
    expect(result).toMatchObject({ terrainResolutionArcsec: 3, resolutionArcsec: 3, undeterminedShare: 0 });
    expect(result.seconds).toBeGreaterThan(0);
    const map = await bridge.job('map', { ...asked, bounds, resolutionArcsec: 3, out: join(folder, 'map.tif') });
    expect([result.width, result.height]).toEqual([24, 12]);
    expect(map.result).toMatchObject({ width: 24, height: 12 });
  });

  it('says so where the area has no terrain', async () => {
    const far = { ...bounds, west: 4.5, east: 4.52 };
    const { result } = await bridge.job('map-estimate', { ...asked, bounds: far, resolutionArcsec: 9 });
    expect(result).toMatchObject({ terrainResolutionArcsec: null, resolutionArcsec: 9, undeterminedShare: 1 });
  });
});
