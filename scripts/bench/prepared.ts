// What takes long to make, and is kept in build/bench between runs: terrain at 1″, and builds of earlier commits.

import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { removeTree } from '../../engine/base/files.js';
import { PACKAGE_ROOT } from '../../engine/base/package-info.js';
import { findRasters } from '../../engine/terrain/raster/find.js';

export const KEPT = join(PACKAGE_ROOT, 'build/bench');

async function kept(name: string, make: (folder: string) => unknown): Promise<string> {
  const folder = join(KEPT, name);
  if (existsSync(folder)) return folder;
  const unfinished = `${folder}.partial`;
  removeTree(unfinished);
  mkdirSync(unfinished, { recursive: true });
  await make(unfinished);
  renameSync(unfinished, folder);
  return folder;
}

const ARCSEC_DEG = 1 / 3600;
const AS_DOWNLOADED = ['COMPRESS=LZW', 'TILED=YES', 'BLOCKXSIZE=512', 'BLOCKYSIZE=512'];

/** The 1° tiles of `dem`, resampled by GDAL to the size and the encoding of downloaded ones. */
export const fineTiles = (dem: string): Promise<string> =>
  kept('srtm-1-arcsec', async (folder) => {
    for (const [i, { path, x0, y0 }] of (await findRasters([dem])).entries()) {
      const [west, north, rim] = [Math.round(x0), Math.round(y0), ARCSEC_DEG / 2];
      const grid = ['-te', west - rim, north - 1 - rim, west + 1 + rim, north + rim, '-ts', 3601, 3601].map(String);
      const encoding = AS_DOWNLOADED.flatMap((option) => ['-co', option]);
      execFileSync('gdalwarp', ['-q', '-r', 'bilinear', ...grid, ...encoding, path, join(folder, `tile-${i}.tif`)]);
    }
  });

/** The root of that commit's package, installed and built. */
export function earlierBuild(commit: string): Promise<string> {
  const git = (...words: string[]): Buffer => execFileSync('git', words, { cwd: PACKAGE_ROOT, maxBuffer: 2 ** 29 });
  const hash = git('rev-parse', '--short', '--verify', '--end-of-options', `${commit}^{commit}`).toString().trim();
  return kept(hash, (cwd) => {
    execFileSync('tar', ['-x'], { cwd, input: git('archive', hash) });
    execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error && npm run build', { cwd });
  });
}
