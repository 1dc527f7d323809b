import type { SolvedPath } from '../../engine/batch/path.js';
import type { Engine } from '../../engine/engine.js';
import { Model } from '../../engine/p452/model.js';
import { Profile } from '../../engine/p452/profile.js';
import { Zone } from '../../engine/p452/zone.js';
import type { PathRequest } from '../../engine/place.js';
import { DEFAULT_SETTINGS } from '../../engine/settings.js';
import { courseBetween } from '../../engine/terrain/geodesic.js';

export const KERNEL_POINTS = 1000;

/** Real terrain under each path, cut into exactly 1,000 points, all inland. */
export function kernelProfiles(engine: Engine, paths: readonly PathRequest[]): SolvedPath[] {
  return paths
    .map((path) => {
      const stepM = (courseBetween(path.from, path.to).distanceKm * 1000) / (KERNEL_POINTS - 1.5);
      return engine.path({ ...path, settings: { stepM, zones: 'inland' } });
    })
    .filter((path) => path.lossDb !== null);
}

/** One whole P.452 call a profile, from its heights to Lb: nothing of a profile is kept between calls. Returns the mean Lb. */
export function kernelLoop(cases: readonly SolvedPath[]): () => number {
  const model = new Model(DEFAULT_SETTINGS);
  const profile = new Profile();
  const inputs = cases.map(({ profile, distanceKm, link, frequencyMhz }) => ({
    heightsM: Float64Array.from(profile.heightsM),
    distanceKm,
    link,
    frequencyMhz,
  }));
  return () => {
    let sumDb = 0;
    for (const { heightsM, distanceKm, link, frequencyMhz } of inputs) {
      profile.startEven(KERNEL_POINTS - 1, distanceKm);
      profile.ground.heightsM.set(heightsM);
      profile.addZoneRun(KERNEL_POINTS, Zone.inland);
      profile.finish();
      sumDb += model.losses(model.analyse(profile, link), frequencyMhz).lossDb;
    }
    return sumDb / inputs.length;
  };
}
