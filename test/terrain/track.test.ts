import geographiclib from 'geographiclib-geodesic';
import { describe, expect, it } from 'vitest';
import { courseBetween, tileNameAt } from '../../engine/terrain/geodesic.js';
import { Track } from '../../engine/terrain/track.js';
import { seededRandom } from '../../scripts/random.js';

const { WGS84 } = geographiclib.Geodesic;

describe('geodesics', () => {
  it('measures on the ellipsoid', () => {
    // A degree of the equator is 2π·6378.137/360 km.
    expect(courseBetween({ lonDeg: 1, latDeg: 0 }, { lonDeg: 0, latDeg: 0 })).toEqual({
      distanceKm: expect.closeTo(111.319491, 6),
      azimuthDeg: 270,
      backAzimuthDeg: 90,
    });
    expect([tileNameAt(5.2, 50.9), tileNameAt(-27.9, -0.1)]).toEqual(['N50E005', 'S01W028']);
  });

  it("gives GeographicLib's distance to 0.1 mm, and its azimuths, from 1 m to 2,000 km", () => {
    const random = seededRandom(11);
    let [worstM, worstDeg] = [0, 0];
    for (let run = 0; run < 20_000; run++) {
      const from = { lonDeg: 360 * random() - 180, latDeg: run % 50 === 0 ? 0 : 178 * random() - 89 };
      const [azimuthDeg, lengthM] = [run % 10 === 0 ? 90 * Math.floor(4 * random()) : 360 * random(), 2e6 ** random()];
      const end = WGS84.Direct(from.latDeg, from.lonDeg, azimuthDeg, lengthM);
      const course = courseBetween(from, { lonDeg: end.lon2 as number, latDeg: end.lat2 as number });
      const apartDeg = (a: number, b: number) => Math.abs(((a - b + 900) % 360) - 180);
      worstM = Math.max(worstM, Math.abs(1000 * course.distanceKm - lengthM));
      worstDeg = Math.max(
        worstDeg,
        apartDeg(course.azimuthDeg, azimuthDeg),
        apartDeg(course.backAzimuthDeg, (end.azi2 as number) + 180),
      );
    }
    expect(worstM).toBeLessThan(1e-4);
    expect(worstDeg).toBeLessThan(1e-6);
  });

  it('keeps every point within 1 cm of the geodesic, near the poles and across ±180° too', () => {
    const random = seededRandom(7);
    const track = new Track();
    let worstM = 0;
    for (let run = 0; run < 400; run++) {
      const from = {
        lonDeg: run % 4 === 0 ? 179.9 : 360 * random() - 180,
        latDeg: run % 2 === 0 ? 49 + 3 * random() : 179.8 * random() - 89.9,
      };
      const [azimuthDeg, lengthM] = [360 * random(), run % 3 === 0 ? 300_000 * random() : 50 * 20_000 ** random()];
      const end = WGS84.Direct(from.latDeg, from.lonDeg, azimuthDeg, lengthM);
      const to = { lonDeg: end.lon2 as number, latDeg: end.lat2 as number };
      const parts = Math.max(4, Math.ceil(lengthM / (run % 5 === 0 ? 3000 : 130)));
      track.lay(from, to, courseBetween(from, to), parts);
      for (let i = 0; i <= parts; i += 1 + Math.floor((random() * parts) / 40)) {
        const exact = WGS84.Direct(from.latDeg, from.lonDeg, azimuthDeg, (lengthM * i) / parts);
        const { lonDeg, latDeg } = track.moveTo(i);
        worstM = Math.max(
          worstM,
          WGS84.Inverse(latDeg, lonDeg, exact.lat2 as number, exact.lon2 as number).s12 as number,
        );
      }
    }
    expect(worstM).toBeLessThan(0.01);
  });
});
