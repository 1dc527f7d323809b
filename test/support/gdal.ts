import { execFileSync, spawnSync } from 'node:child_process';

/** A Python that has GDAL's bindings and numpy. Tests that make or check files with GDAL skip without one. */
const python = ['/usr/bin/python3', 'python3', 'python'].find(
  (command) => spawnSync(command, ['-c', 'from osgeo import gdal, gdal_array']).status === 0,
);

export const hasGdal = python !== undefined;

const PREAMBLE = `
import json, sys, numpy as np
from osgeo import gdal, osr
gdal.UseExceptions()
given = json.load(sys.stdin)
def system(text):
    srs = osr.SpatialReference()
    srs.SetFromUserInput(text)
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return srs
`;

/** Runs Python in `folder` with `given` defined, and returns what it leaves in `result`. */
export function withGdal<Result>(folder: string, script: string, given: unknown = null): Result {
  const program = `${PREAMBLE}\nresult = None\n${script}\nprint(json.dumps(result))`;
  const options = { cwd: folder, input: JSON.stringify(given), encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  return JSON.parse(execFileSync(python ?? 'python3', ['-c', program], { ...options, stdio: 'pipe' }));
}
