import fc from 'fast-check';
import geographiclib from 'geographiclib-geodesic';
import { describe, expect, it } from 'vitest';
import { holdsLand } from '../../../engine/terrain/download/land.js';
import { tileName, tilesOfBounds, tilesOfPaths } from '../../../engine/terrain/download/tiles.js';

const ofBox = (west: number, south: number, east: number, north: number) =>
  tilesOfBounds({ west, south, east, north }).map(tileName).join(' ');
const ofPath = (...[lon1, lat1, lon2, lat2]: number[]) =>
  tilesOfPaths([
    [
      { lonDeg: lon1, latDeg: lat1 },
      { lonDeg: lon2, latDeg: lat2 },
    ],
  ])
    .map(tileName)
    .join(' ');

describe('tiles', () => {
  it('of a box are those that share some area with it', () => {
    expect(ofBox(5, 50, 6, 51)).toBe('N50E005');
    expect(ofBox(5.5, 50.5, 5.5, 50.5)).toBe('N50E005');
    expect(ofBox(-0.5, -0.5, 0.5, 0.5)).toBe('S01W001 S01E000 N00W001 N00E000');
    expect(tilesOfBounds({ west: 2.5, south: 49.4, east: 6.5, north: 51.6 })).toHaveLength(15);
  });

  it('of a path leave out the corners that it misses', () => {
    expect(ofPath(4.5, 50.1, 5.5, 51.1)).toBe('N50E004 N50E005 N51E005');
    expect(ofPath(179.5, 10.5, -179.5, 10.5)).toBe('N10W180 N10E179');
  });

  it('follow the geodesic, which bows north of a parallel', () => {
    // Over 4° of longitude at 51°N it bows by (4° in radians)² · sin 51° · cos 51° / 8 = 0.017°.
    expect(ofPath(2.5, 50.985, 6.5, 50.985)).toContain('N51E004');
    expect(ofPath(2.5, 50.98, 6.5, 50.98)).not.toContain('N51');
  });

  it('include the neighbour that a height near an edge needs', () => {
    expect(ofPath(5.5, 50.0001, 5.5, 50.5)).toBe('N49E005 N50E005');
    expect(ofPath(5.9999, 50.5, 5.9999, 50.5)).toBe('N50E005 N50E006');
  });

  it('hold every point of any path', () => {
    const between = (min: number, max: number) =>
      fc.noBias(fc.integer({ min: min * 1e4, max: max * 1e4 })).map((n) => n / 1e4);
    const property = fc.property(
      between(-180, 180),
      between(-80, 80),
      between(0, 360),
      between(0, 1000),
      (lon, lat, azimuth, km) => {
        const at = (share: number) => geographiclib.Geodesic.WGS84.Direct(lat, lon, azimuth, 1000 * km * share);
        const names = ofPath(lon, lat, Number(at(1).lon2), Number(at(1).lat2));
        for (let step = 0; step <= 200; step++) {
          const { lon2 = 0, lat2 = 0 } = at(step / 200);
          expect(names).toContain(tileName({ west: Math.floor(lon2), south: Math.floor(lat2) }));
        }
      },
    );
    fc.assert(property, { seed: 452, numRuns: 50 });
  });

  it('hold land where a coast, an island or only land lies in them', () => {
    const [ardennes, ostend, heligoland, northSea, channel] = [
      [5, 50],
      [2, 51],
      [7, 54],
      [3, 55],
      [-7, 48],
    ];
    const held = [ardennes, ostend, heligoland, northSea, channel].map(([west, south]) => holdsLand({ west, south }));
    expect(held).toEqual([true, true, true, false, false]);
  });
});
