import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { courseBetween, placeAt } from '../../engine/terrain/geodesic.js';
import { shareTerrain } from '../../engine/terrain/open.js';
import { projectionOf, resolveCrs } from '../../engine/terrain/raster/crs.js';
import { Terrain } from '../../engine/terrain/terrain.js';
import { groundFile } from '../support/ground.js';
import { geoTiffOf } from '../support/raster-files.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();
const lambert = projectionOf(resolveCrs('EPSG:31370'));
const settings = { stepM: 30, zones: 'inland', clutter: 'never', edition: 18 } as const;
const from = { lonDeg: 5.55, latDeg: 50.05, heightM: 10 };
const to = { lonDeg: 5.85, latDeg: 50.2, heightM: 10 };
const groundM = (lon: number, lat: number) => 100 + 900 * (lon - 5.5) + 700 * (lat - 50);

it('reads ground and surface across a path, and leaves the latest cut alone', async () => {
  const [x0, y0] = lambert.fromWgs84(5.6, 50.18);
  const topM = (x: number, y: number) => groundM(...lambert.toWgs84(x, y)) + 12;
  const surface = join(folder, 'surface.tif');
  writeFileSync(surface, geoTiffOf({ epsg: 31370, x0, y0, dx: 50, dy: -50, width: 250, height: 200 }, topM));
  const { shared, info } = await shareTerrain({ dem: groundFile(folder, groundM), surface }, 1);
  expect(info.surface).toEqual({ files: [surface] });
  const terrain = await Terrain.attach(shared);
  const { profile } = terrain.cut(from, to, settings);
  const before = profile?.ground.heightsM.slice(0, 900);
  const { corridor } = terrain;
  const course = courseBetween(from, to);
  corridor.lay(from, to, 1000, 200);
  for (const point of [0, 400, 500, 600, 1000]) {
    corridor.section(point, 100, 5);
    const centre = placeAt(from, course.azimuthDeg, (course.distanceKm * point) / 1000);
    const aheadDeg = point === 0 ? course.azimuthDeg : courseBetween(centre, from).azimuthDeg + 180;
    for (let k = 0; k < 5; k++) {
      const { lonDeg, latDeg } = placeAt(centre, aheadDeg + 90, (k - 2) / 10);
      expect(corridor.groundM[k]).toBeCloseTo(groundM(lonDeg, latDeg), 3);
      if (point % 1000 === 0) expect(corridor.surfaceM[k]).toBeNaN();
      else expect(corridor.surfaceM[k]).toBeCloseTo(groundM(lonDeg, latDeg) + 12, 3);
    }
  }
  expect(corridor.surfaceFiles()).toEqual([surface]);
  expect(profile?.ground.heightsM.slice(0, 900)).toEqual(before);
});

it('takes the nearest sample where asked', async () => {
  const terrain = await Terrain.attach((await shareTerrain({ dem: groundFile(folder, groundM) }, 1)).shared);
  const { profile } = terrain.cut(from, to, { ...settings, sampling: 'nearest' });
  const onGrid = (degrees: number) => Math.round(degrees * 1200) / 1200;
  for (let i = 0; i <= terrain.track.parts; i += 7) {
    const { lonDeg, latDeg } = terrain.track.moveTo(i);
    expect(profile?.ground.heightsM[i]).toBeCloseTo(groundM(onGrid(lonDeg), onGrid(latDeg)), 3);
  }
});
