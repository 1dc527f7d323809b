import geographiclib from 'geographiclib-geodesic';
import { expect, it } from 'vitest';
import { groupSites } from '../../engine/rule/sites.js';
import { seededRandom } from '../../scripts/random.js';
import { transmitter } from '../support/ground.js';

it.each([10, 50, 400])('joins the rows within %i m that trying every two of them joins', (siteRadiusM) => {
  const random = seededRandom(siteRadiusM);
  const sideDeg = (20 * siteRadiusM) / 100_000;
  const places = Array.from({ length: 200 }, () => ({
    lonDeg: 4 + sideDeg * random(),
    latDeg: 51 + sideDeg * random(),
  }));
  const transmitters = [...places, places[199], places[0]].map((place, row) =>
    transmitter({ ...place, site: `S${row}`, row }),
  );
  let groups = transmitters.map((_, row) => row);
  for (const [i, a] of transmitters.entries()) {
    for (const [j, b] of transmitters.slice(0, i).entries()) {
      const { s12 = 0 } = geographiclib.Geodesic.WGS84.Inverse(a.latDeg, a.lonDeg, b.latDeg, b.lonDeg);
      const [kept, gone] = [groups[j], groups[i]];
      if (s12 <= siteRadiusM) groups = groups.map((group) => (group === gone ? kept : group));
    }
  }
  const expected = [...new Set(groups)].map((group) => [...groups.keys()].filter((row) => groups[row] === group));
  expect(expected.length).toBeGreaterThan(20);
  expect(expected.length).toBeLessThan(150);
  const sites = groupSites({ transmitters }, { siteRadiusM, siteSpanM: 1000 });
  expect(sites.map((site) => site.transmitters.map(({ row }) => row))).toEqual(expected);
});
