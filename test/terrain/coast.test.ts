import { createRequire } from 'node:module';
import * as turf from '@turf/turf';
import { feature } from 'topojson-client';
import { describe, expect, it } from 'vitest';
import { CoastIndex, Side } from '../../engine/terrain/coast-index.js';
import { naturalEarth } from '../../engine/terrain/coastline.js';
import { placeAt } from '../../engine/terrain/geodesic.js';
import { seededRandom } from '../../scripts/random.js';

const index = new CoastIndex(naturalEarth());

describe('the coast', () => {
  it.each([
    ['Bastogne', 5.72, 50.0, Side.inland],
    ['Bruges', 3.22, 51.21, Side.shore],
    ['the North Sea', 2.6, 51.6, Side.sea],
    ['Chukotka, west of 180°', 177, 67, Side.inland],
    ['Chukotka, east of 180°', -179.5, 67.5, Side.inland],
    ['the Norwegian Sea, on the same parallel', 3, 67.5, Side.sea],
    ['Antarctica', 60, -80, Side.inland],
  ])('knows %s', (_, lonDeg, latDeg, side) => {
    expect(index.sideAt({ lonDeg, latDeg })).toBe(side);
  });

  it("agrees with Turf's point in polygon and distance to the coast, and its answers hold as far as it says", () => {
    const atlas = createRequire(import.meta.url)('world-atlas/land-10m.json');
    const land = turf.bboxClip(feature(atlas, atlas.objects.land).features[0], [0, 48, 8, 54]);
    land.geometry.coordinates = land.geometry.coordinates.filter((polygon: unknown[]) => polygon.length > 0);
    const shores = turf.flatten(turf.polygonToLine(land)).features;
    const random = seededRandom(3);
    const seen = new Set<Side>();
    for (let run = 0; run < 120; run++) {
      const place = { lonDeg: 2.3 + 2.7 * random(), latDeg: 50.5 + 1.3 * random() };
      const point = [place.lonDeg, place.latDeg];
      const coastKm = Math.min(...shores.map((shore) => turf.pointToLineDistance(point, shore)));
      const side = index.sideAt(place);
      const { holdsKm } = index;
      seen.add(side);
      expect(side !== Side.sea).toBe(turf.booleanPointInPolygon(point, land));
      // Turf measures on a sphere, which is up to 0.3% off here.
      if (side !== Side.sea && Math.abs(coastKm - 50) > 0.2) expect(side).toBe(coastKm < 50 ? Side.shore : Side.inland);
      for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 15)
        expect(index.sideAt(placeAt(place, azimuthDeg, holdsKm))).toBe(side);
    }
    expect(seen.size).toBe(3);
  });
});
