import { deflateSync } from 'node:zlib';
import type { Place, Terminal } from '../../base/place.js';
import type { Problem } from '../../base/problems.js';
import type { Settings } from '../../base/settings.js';
import type { Solver } from '../../batch/solver.js';
import { encodeTile } from '../../files/geotiff-write.js';
import { MECHANISMS } from '../../p452/blend.js';
import { allowedUDbwMhz } from '../../rule/radars.js';
import type { Terrain } from '../../terrain/terrain.js';
import { placeOfPixel, TILE_SIZE, tileWindow } from './grid.js';
import { BAND_UNITS, type BandName, bandsOf, gradeEdgesOf, type MapPlan, NO_DATA } from './plan.js';
import { WorstRadar } from './worst-radar.js';

/** A note, with the number of pixels that have one like it. */
export interface PixelNote extends Problem {
  pixels: number;
}

/** Notes are counted by kind, but each set of missing tiles by itself, since those are what the user must get. */
export function tallyNote(tally: Map<string, PixelNote>, note: Problem, pixels: number): void {
  const key = note.code === 'missing-terrain' ? note.message : note.code;
  const known = tally.get(key);
  if (known === undefined) tally.set(key, { ...note, pixels });
  else known.pixels += pixels;
}

export interface MapTile {
  /** As it stands in the GeoTIFF. */
  encoded: Uint8Array;
  /** A byte a pixel, deflated. */
  grades: Uint8Array;
  missingPixels: number;
  failingPixels: number;
  notes: PixelNote[];
}

const stationAt = ({ lonDeg, latDeg }: Place, heightM: number): Terminal => ({
  lonDeg,
  latDeg,
  heightM,
  groundM: undefined,
});

/**
 * Loss is not monotonic in height, so every height is tried from the lowest, radar by radar. 0 where that one fails; NaN
 * where one is undetermined.
 */
function greatestPassingM(radars: WorstRadar, station: Terminal, plan: MapPlan, settings: Settings): number {
  const { uDbwMhz, heightSearch } = plan;
  if (heightSearch === null || uDbwMhz === null) return 0;
  let { greatestM } = heightSearch;
  for (let i = 0; i < plan.radars.length && greatestM > 0; i++) {
    if (radars.solve(station, i).losses === undefined) return Number.NaN;
    let passingM = 0;
    for (let step = 1; passingM < greatestM; step++) {
      const heightM = Math.min(step * heightSearch.stepM, greatestM);
      const { losses } = radars.pathTo(stationAt(station, heightM), i);
      if (losses === undefined) return Number.NaN;
      if (!(uDbwMhz < allowedUDbwMhz(losses.lossDb, settings))) break;
      passingM = heightM;
    }
    greatestM = passingM;
  }
  return greatestM;
}

/** A true path from the centre of each pixel of a tile to its worst radar. */
export function solveTile(solver: Solver, { plan, tile }: { plan: MapPlan; tile: number }, terrain: Terrain): MapTile {
  const { grid, heightM, uDbwMhz } = plan;
  const radars = new WorstRadar(solver, terrain, plan.radars);
  const entries = Object.keys(BAND_UNITS).map((name) => [name, new Float32Array(TILE_SIZE ** 2).fill(NO_DATA)]);
  const bands = Object.fromEntries(entries) as Record<BandName, Float32Array>;
  const grades = new Uint8Array(TILE_SIZE ** 2);
  const edges = gradeEdgesOf(plan);
  const notes = new Map<string, PixelNote>();
  const window = tileWindow(grid, tile);
  let missingPixels = 0;
  let failingPixels = 0;

  for (let pixel = 0; pixel < window.width * window.height; pixel++) {
    const column = pixel % window.width;
    const row = (pixel - column) / window.width;
    const station = stationAt(placeOfPixel(grid, window.column + column + 0.5, window.row + row + 0.5), heightM);
    radars.start();
    const greatestM = greatestPassingM(radars, station, plan, solver.settings);
    const { losses, analysis, notes: found } = radars.finish(station);
    for (const note of found) tallyNote(notes, note, 1);
    if (losses === undefined || analysis === undefined) {
      missingPixels++;
      continue;
    }
    const at = row * TILE_SIZE + column;
    const allowedDbwMhz = allowedUDbwMhz(losses.lossDb, solver.settings);
    const graded = allowedDbwMhz - (uDbwMhz ?? 0);
    bands.loss_db[at] = losses.lossDb;
    bands.allowed_u_dbw_mhz[at] = allowedDbwMhz;
    bands.mechanism[at] = MECHANISMS.indexOf(losses.mechanism) + 1;
    bands.line_of_sight[at] = Number(!analysis.geometry.isTransHorizon);
    bands.margin_db[at] = graded;
    if (!Number.isNaN(greatestM)) bands.max_height_m[at] = greatestM;
    bands.radar[at] = radars.index + 1;
    grades[at] = 1;
    for (const edge of edges) if (graded > edge) grades[at]++;
    if (uDbwMhz !== null && graded <= 0) failingPixels++;
  }
  const encoded = encodeTile(
    bandsOf(plan).map((name) => bands[name]),
    TILE_SIZE,
  );
  return {
    encoded,
    grades: new Uint8Array(deflateSync(grades, { level: 1 })),
    missingPixels,
    failingPixels,
    notes: [...notes.values()],
  };
}
