// For each failing pair, the places where the lowest obstacle would cover its shortfall.

import { setImmediate } from 'node:timers/promises';
import type { CheckResult, Engine } from '../../batch/engine.js';
import { pathOnTerrain } from '../../batch/path.js';
import type { JobControl } from '../../batch/pool.js';
import { whereToLook } from '../../obstacles/where-to-look.js';
import { groupSites } from '../../rule/sites.js';
import type { Radar, Stations } from '../../rule/stations.js';

/** The path is that of the site's highest antenna, which is the hardest to hide. */
export async function addWhereToLook(
  engine: Engine,
  { pairs, radars, settings }: CheckResult,
  stations: Stations,
  control: JobControl,
): Promise<void> {
  const sites = groupSites(stations, settings);
  const failing = [...pairs.keys()].filter((index) => pairs[index].verdict === 'fail');
  for (const pair of pairs) pair.whereToLook = null;
  for (const [done, index] of failing.entries()) {
    const pair = pairs[index];
    const { transmitters } = sites[Math.floor(index / radars.length)];
    const from = transmitters.reduce((highest, each) => (each.heightM > highest.heightM ? each : highest));
    const to: Radar = radars[index % radars.length];
    const path = pathOnTerrain(engine.sampler, { from, to, frequencyMhz: pair.frequencyMhz as number, settings });
    if (path.lossDb === null) continue;
    const look = whereToLook(path, -(pair.marginDb as number), engine.obstacleAssumptions);
    const { distancesKm: _, groundM: __, heightsM: ___, ...best } = look;
    pair.whereToLook = best;
    control.onProgress?.(done + 1, failing.length);
    await setImmediate();
    control.signal?.throwIfAborted();
  }
}
