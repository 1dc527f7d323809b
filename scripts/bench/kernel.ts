import { fastModel, profileIn } from '../../engine/base/fast-model.js';
import type { PathRequest } from '../../engine/base/place.js';
import { DEFAULT_SETTINGS } from '../../engine/base/settings.js';
import type { Engine } from '../../engine/batch/engine.js';
import type { Link } from '../../engine/p452/inputs.js';
import { Zone } from '../../engine/p452/zone.js';
import { courseBetween } from '../../engine/terrain/geodesic.js';
import { sharedMemory } from '../../engine/terrain/simd/bilinear.js';

const KERNEL_POINTS = 1000;
/** With the room that `profileIn` needs after the last point. */
const STRIDE = KERNEL_POINTS + 16;

export interface KernelCase extends PathRequest {
  distanceKm: number;
  heightsM: Float64Array;
  link: Link;
}

/** Real terrain under each path, cut into exactly 1,000 points, all inland. */
export function kernelProfiles(engine: Engine, paths: readonly PathRequest[]): KernelCase[] {
  return paths.flatMap((request) => {
    const stepM = (courseBetween(request.from, request.to).distanceKm * 1000) / (KERNEL_POINTS - 1.5);
    const path = engine.path({ ...request, settings: { stepM, zones: 'inland' } });
    if (path.lossDb === null) return [];
    return [
      { ...request, distanceKm: path.distanceKm, heightsM: Float64Array.from(path.profile.heightsM), link: path.link },
    ];
  });
}

/**
 * One whole P.452 call a profile, from its heights to Lb: nothing of a profile is kept between calls. The heights lie in
 * a WebAssembly memory, as the sampler leaves them. Returns the mean Lb.
 */
export function kernelLoop(cases: readonly KernelCase[]): () => number {
  const model = fastModel(DEFAULT_SETTINGS);
  const memory = sharedMemory(8 * STRIDE * cases.length);
  const all = new Float64Array(memory.buffer);
  const placed = cases.map(({ heightsM, distanceKm, link, frequencyMhz }, i) => {
    all.set(heightsM, i * STRIDE);
    return { heightsM: all.subarray(i * STRIDE, (i + 1) * STRIDE), distanceKm, link, frequencyMhz };
  });
  const profile = profileIn(memory, all);
  return () => {
    let sumDb = 0;
    for (const { heightsM, distanceKm, link, frequencyMhz } of placed) {
      profile.ground.heightsM = heightsM;
      profile.startEven(KERNEL_POINTS - 1, distanceKm);
      profile.addZoneRun(KERNEL_POINTS, Zone.inland);
      profile.finish();
      sumDb += model.losses(model.analyse(profile, link), frequencyMhz).lossDb;
    }
    return sumDb / cases.length;
  };
}
