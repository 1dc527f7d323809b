// One tree of folders may hold the ground, the surface and the land cover. The closest path that was given tells which is which.

import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { InputError, type Problem } from '../../base/problems.js';
import { type Found, findRasters } from '../raster/find.js';
import type { PassedOver } from '../raster/formats.js';
import type { Reading } from '../raster/meaning.js';

/** What there is to tell of the files, gathered over ground, surface and land cover. */
export interface Report {
  passedOver: PassedOver[];
  warnings: Problem[];
}

/** Whether a path is, or lies in, another. */
export function isWithin(inner: string, outer: string): boolean {
  try {
    return (realpathSync(inner) + sep).startsWith(realpathSync(outer) + sep);
  } catch {
    return false;
  }
}

/** The rasters at `paths`, but for those that one of `others` names more closely. */
export async function findOwn(
  paths: readonly string[],
  reading: Reading,
  report: Report,
  others: readonly string[],
): Promise<Found[]> {
  const closer = others.filter((other) => paths.some((path) => isWithin(other, path) && !isWithin(path, other)));
  const isOwn = (file: string): boolean =>
    closer.every(
      (other) => !isWithin(file, other) || paths.some((path) => isWithin(file, path) && isWithin(path, other)),
    );
  const passedOver: PassedOver[] = [];
  const rasters = (await findRasters(paths, reading, passedOver)).filter(({ path }) => isOwn(path));
  for (const each of passedOver) if (isOwn(each.file)) report.passedOver.push(each);
  if (rasters.length > 0 || paths.length === 0) return rasters;
  const message = `holds no raster but those of ${closer.join(' and ')}, which another flag names`;
  throw new InputError({ code: 'no-rasters', file: paths[0], message });
}
