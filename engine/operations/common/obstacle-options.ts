// From the obstacles' parameters to what an engine opens.

import { InputError } from '../../base/problems.js';
import type { ObstacleOptions } from '../../batch/obstacles.js';
import type { Obstacles } from '../../obstacles/polygons.js';
import { OBSTACLES, type ObstacleValues } from './obstacle-parameters.js';

/** The bridge is asked many times about the same files, and a million footprints take long to read. */
let latest: Obstacles | undefined;

async function obstaclesOf(given: ObstacleValues): Promise<Obstacles | undefined> {
  const { obstacles: files = [] } = given;
  if (files.length === 0) {
    const idle = (['obstacleHeightField', 'obstacleKindField', 'obstacleKind', 'obstacleCrs'] as const).find(
      (key) => given[key] !== undefined && given[key] !== (OBSTACLES[key] as { default?: string }).default,
    );
    if (idle === undefined) return undefined;
    throw new InputError({ code: 'bad-option', field: `--${OBSTACLES[idle].flag}`, message: 'it needs --obstacles' });
  }
  const { obstaclesFingerprint, readObstacles } = await import('../../inputs/obstacles/read.js');
  const {
    obstacleHeightField: heightField,
    obstacleKindField: kindField,
    obstacleKind: kind,
    obstacleCrs: crs,
  } = given;
  const options = { heightField, kindField, kind, crs };
  if (latest?.fingerprint !== obstaclesFingerprint(files, options)) latest = await readObstacles(files, options);
  return latest;
}

export async function obstacleOptionsOf(given: ObstacleValues): Promise<ObstacleOptions> {
  return {
    obstacles: await obstaclesOf(given),
    foliageLossDbPerM: given.foliageLoss,
    obstacleCapDb: given.obstacleCap,
    obstacleStepM: given.obstacleStep,
  };
}
