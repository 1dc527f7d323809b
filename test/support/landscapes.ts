import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../engine/base/problems.js';
import type { Settings } from '../../engine/base/settings.js';
import { Engine, type EngineOptions } from '../../engine/batch/engine.js';
import type { SolvedPath } from '../../engine/batch/path.js';
import type { GeoTiffLayout } from '../../engine/files/geotiff-write.js';
import { projectionOf, resolveCrs } from '../../engine/terrain/raster/crs.js';
import { geoTiffOf } from './raster-files.js';

/** Of metres east and south of a square's corner. */
export type Field = (eastM: number, southM: number) => number;

/** The north-west corners, in Lambert 72, of two squares of 8 km. */
export const UPLAND = [225_000, 90_000] as const;
export const LOWLAND = [170_000, 215_000] as const;
const SIDE_M = 8000;

export const waves: Field = (x, y) => Math.sin(x / 900) * Math.cos(y / 1300) + 0.3 * Math.sin(x / 410 + y / 530);
export const hills: Field = (x, y) => 400 + 60 * waves(x, y);
export const plain: Field = (x, y) => 12 + 5 * waves(x, y);
/** From 0 to 1, with no pattern. */
export const speckle: Field = (x, y) => Math.abs(Math.sin(x * 12.9898 + y * 78.233) * 43_758.5453) % 1;
export const patches =
  (codes: readonly number[]): Field =>
  (x, y) =>
    codes[Math.floor(speckle(Math.floor(x / 700), Math.floor(y / 700)) * codes.length)];

export interface Sheet extends Partial<GeoTiffLayout> {
  corner?: readonly [number, number];
  spacingM?: number;
}

/** An invented GeoTIFF whose header says nothing of what it holds. */
export function sheetOf(field: Field, { corner: [west, north] = UPLAND, spacingM = 100, ...layout }: Sheet = {}) {
  const side = Math.round(SIDE_M / spacingM);
  const grid = { epsg: 31370, width: side, height: side, tileSize: 64, dx: spacingM, dy: -spacingM };
  const start = { x0: west + spacingM / 2, y0: north - spacingM / 2 };
  return geoTiffOf({ ...grid, ...start, bands: [{ name: 'band' }], ...layout }, (x, y) => field(x - west, north - y));
}

export function folderOf(parent: string, files: Record<string, Uint8Array | string>) {
  const folder = mkdtempSync(join(parent, 'set-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function placeIn([west, north]: readonly [number, number], eastM: number, southM: number) {
  const [lonDeg, latDeg] = projectionOf(resolveCrs('EPSG:31370')).toWgs84(west + eastM, north - southM);
  return { lonDeg, latDeg, heightM: 10 };
}

/** A path across the square, and the codes of all that is said of it. */
export async function across(
  options: EngineOptions,
  corner: readonly [number, number] = UPLAND,
  settings: Partial<Settings> = {},
) {
  try {
    const engine = await Engine.open({ ...options, memoryMb: 16 });
    const [from, to] = [placeIn(corner, 450, 1050), placeIn(corner, 7550, 6950)];
    const path = engine.path({
      from,
      to,
      frequencyMhz: 2700,
      settings: { zones: 'inland', ...settings },
    }) as SolvedPath;
    const said = [...engine.warnings, ...path.notes];
    return { engine, lossDb: path.lossDb, said, codes: [...new Set(said.map(({ code }) => code))] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { said: error.problems, codes: error.problems.map(({ code }) => `refused: ${code}`) };
  }
}
