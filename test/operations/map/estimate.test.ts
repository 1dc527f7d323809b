import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { serve, type TestBridge } from '../../support/bridge.js';
import { runCommand } from '../../support/run-command.js';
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

  it('reads a file whose system only its VRT states', async () => {
    const rows = '200 201 202 203\n'.repeat(4);
    writeFileSync(join(folder, 'bare.asc'), `ncols 4\nnrows 4\nxllcorner 5\nyllcorner 50\ncellsize 0.25\n${rows}`);
    const source = '<SimpleSource><SourceFilename relativeToVRT="1">bare.asc</SourceFilename></SimpleSource>';
    const place = '<SRS>EPSG:4326</SRS><GeoTransform>5, 0.25, 0, 51, 0, -0.25</GeoTransform>';
    const band = `<VRTRasterBand dataType="Int32" band="1">${source}</VRTRasterBand>`;
    const vrt = join(folder, 'bare.vrt');
    writeFileSync(vrt, `<VRTDataset rasterXSize="4" rasterYSize="4">${place}${band}</VRTDataset>`);
    const area = ['--bbox', '5.3,50.3,5.6,50.6', '--height', '30', '--format', 'json'];
    const { stdout, stderr } = await runCommand(['map-estimate', '--radars', DEMO.radars, '--dem', vrt, ...area]);
    expect(stderr).not.toContain('error');
    expect(JSON.parse(stdout)).toMatchObject({ terrainResolutionArcsec: 0.25 * 3600 });
  });

  it('says so where the area has no terrain', async () => {
    const far = { ...bounds, west: 4.5, east: 4.52 };
    const { result } = await bridge.job('map-estimate', { ...asked, bounds: far, resolutionArcsec: 9 });
    expect(result).toMatchObject({ terrainResolutionArcsec: null, resolutionArcsec: 9, undeterminedShare: 1 });
  });
});
