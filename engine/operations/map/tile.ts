import { deflateSync } from 'node:zlib';
import type { Place, Terminal } from '../../base/place.js';
import type { Problem } from '../../base/problems.js';
import type { Solution, Solver } from '../../batch/solver.js';
import { encodeTile } from '../../files/geotiff-write.js';
import { MECHANISMS } from '../../p452/blend.js';
import { allowedUDbwMhz, channelPlans } from '../../rule/radars.js';
import { placeOfPixel, TILE_SIZE, tileWindow } from './grid.js';
import { BAND_UNITS, type BandName, bandsOf, gradeEdgesOf, type MapPlan, NO_DATA } from './plan.js';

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

interface Target {
  radar: Terminal;
  frequenciesMhz: number[];
}

function worstChannel(solver: Solver, { lonDeg, latDeg }: Place, heightM: number, target: Target): Solution {
  return solver.solveWorst({ lonDeg, latDeg, heightM, groundM: undefined }, target.radar, target.frequenciesMhz);
}

/** Loss is not monotonic in height, so every height is tried from the lowest. 0 where that one fails; NaN where one is undetermined. */
function greatestPassingM(
  solver: Solver,
  place: Place,
  target: Target,
  uDbwMhz: number,
  stepM: number,
  greatestM: number,
): number {
  let passingM = 0;
  for (let step = 1; passingM < greatestM; step++) {
    const heightM = Math.min(step * stepM, greatestM);
    const { losses } = worstChannel(solver, place, heightM, target);
    if (losses === undefined) return Number.NaN;
    if (!(uDbwMhz < allowedUDbwMhz(losses.lossDb, solver.settings))) break;
    passingM = heightM;
  }
  return passingM;
}

/** A true path from the centre of each pixel of a tile to each radar. */
export function solveTile(solver: Solver, { plan, tile }: { plan: MapPlan; tile: number }): MapTile {
  const { grid, heightM, uDbwMhz, heightSearch } = plan;
  const targets = plan.radars.map((radar) => ({
    radar: { lonDeg: radar.lonDeg, latDeg: radar.latDeg, heightM: radar.heightM, groundM: radar.groundM },
    frequenciesMhz: channelPlans(radar, solver.settings).map(({ frequencyMhz }) => frequencyMhz),
  }));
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
    const place = placeOfPixel(grid, window.column + column + 0.5, window.row + row + 0.5);
    let worst: Solution | undefined;
    let worstRadar = 0;
    let greatestM = heightSearch?.greatestM ?? 0;
    for (let i = 0; i < targets.length; i++) {
      const next = worstChannel(solver, place, heightM, targets[i]);
      if (worst?.losses === undefined || next.losses === undefined || next.losses.lossDb < worst.losses.lossDb) {
        worst = next;
        worstRadar = i;
      }
      // One radar that cannot be judged leaves the worst of all unknown.
      if (next.losses === undefined) break;
      if (heightSearch !== null && uDbwMhz !== null && greatestM > 0) {
        greatestM = greatestPassingM(solver, place, targets[i], uDbwMhz, heightSearch.stepM, greatestM);
      }
    }
    const { losses, analysis, notes: found } = worst as Solution;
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
    bands.radar[at] = worstRadar + 1;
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
