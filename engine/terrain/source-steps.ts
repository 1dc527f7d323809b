// Heights are not blended where one file gives way to another, so a profile may have a step there that no ground has.

import { basename } from 'node:path';
import type { Place } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import type { Layer } from './layer.js';
import type { Mosaic } from './mosaic.js';
import type { Track } from './track.js';
import { shiftOnOneGrid } from './vetting/overlap.js';
import { positionIn, quantileOf } from './vetting/probe.js';

const LEAST_STEP_M = 3;
/** Where files only meet, a step must be told from the ground's own bends: by this, and this much a metre between points. */
const LEAST_JUMP_M = 10;
const BEND = 0.3;
/** A lidar sheet may have thousands of holes. The largest jumps are looked at. */
const MOST_EDGES = 12;

/** How far along a seam, in samples each way, its step is measured. */
const SEAM_REACH = 16;
/** A valley along a seam can pass for a step of this much a metre of spacing. */
const SEAM_BEND = 0.035;

interface Step {
  sizeM: number;
  point: number;
  from: Layer;
  to: Layer;
}

/**
 * The step from one sheet to the next of the same grid, less the ground's slope. It is 0 unless it has one sign along
 * most of the seam near `place`, as a bend of the ground has not. Undefined where they do not lie side by side.
 */
function seamStepM(from: Layer, to: Layer, place: Place): number | undefined {
  const shift = shiftOnOneGrid({ upper: from.raster, lower: to.raster });
  if (shift === undefined) return undefined;
  const [fromSize, toSize] = [from, to].map(({ raster }) => [raster.width, raster.height]);
  const axisWith = (shared: number): number | undefined =>
    [0, 1].find((k) => shift[k] === toSize[k] - shared || shift[k] === shared - fromSize[k]);
  const axis = axisWith(0) ?? axisWith(1);
  // SRTM's tiles share their outermost samples, which then tell the step alone.
  const isShared = axisWith(0) === undefined;
  if (axis === undefined || Math.min(fromSize[axis], toSize[axis]) < 2) return undefined;
  const [edge, inward] = shift[axis] < 0 ? [0, 1] : [toSize[axis] - 1, -1];
  const middle = Math.round(positionIn(to.raster, place)[1 - axis]);
  const first = Math.max(middle - SEAM_REACH, 0, shift[1 - axis]);
  const end = Math.min(middle + SEAM_REACH + 1, toSize[1 - axis], shift[1 - axis] + fromSize[1 - axis]);
  const stepsM: number[] = [];
  for (let along = first; along < end; along += 2) {
    const [a, b, c, d] = [-2, -1, 0, 1].map((turn) => {
      const depth = isShared ? 0 : turn;
      const [column, row] = axis === 0 ? [edge + depth * inward, along] : [along, edge + depth * inward];
      return turn < 0 ? from.sample(column - shift[0], row - shift[1]) : to.sample(column, row);
    });
    if (!Number.isNaN(a + b + c + d)) stepsM.push(c - b - (b - a + d - c) / 2);
  }
  if (stepsM.length < (isShared ? 1 : 5)) return undefined;
  const [lowM, medianM, highM] = [0.2, 0.5, 0.8].map((share) => quantileOf(stepsM, share));
  const leastM = LEAST_STEP_M / 2 + SEAM_BEND * to.raster.spacingM;
  return lowM > leastM || highM < -leastM ? medianM : 0;
}

function stepBetween(before: number, after: number, mosaic: Mosaic, track: Track, stepM: number): Step | undefined {
  const [from, to] = [before, after].map((point) => mosaic.layerAt(track.moveTo(point)));
  if (from === undefined || to === undefined || from === to) return undefined;
  const heightM = (layer: Layer, point: number): number =>
    mosaic.heightIn(layer, track.moveTo(Math.max(0, Math.min(track.parts, point))));
  const [fromM, toM] = [heightM(from, before), heightM(to, after)];
  const overlapM = [heightM(to, before) - fromM, toM - heightM(from, after)].find((sizeM) => !Number.isNaN(sizeM));
  const isOneGrid = from.raster.spacingM === to.raster.spacingM && from.raster.crs.proj4 === to.raster.crs.proj4;
  if (overlapM !== undefined && Math.abs(overlapM) >= LEAST_STEP_M) return { sizeM: overlapM, point: after, from, to };
  if (overlapM !== undefined && !isOneGrid) return undefined;
  const seamM = seamStepM(from, to, track.moveTo(after));
  if (seamM !== undefined)
    return Math.abs(seamM) >= LEAST_STEP_M ? { sizeM: seamM, point: after, from, to } : undefined;
  // Sheets of one spacing are interpolated across their seam, which spreads a step over one cell.
  const reach = isOneGrid ? Math.ceil((1.5 * from.raster.spacingM) / stepM) : 0;
  const [first, last] = [before - reach, after + reach];
  const span = last - first;
  const [startM, endM] = [heightM(from, first), heightM(to, last)];
  const slopesM = (startM - heightM(from, first - span) + heightM(to, last + span) - endM) / 2;
  const sizeM = endM - startM - (slopesM || 0);
  return Math.abs(sizeM) > LEAST_JUMP_M + BEND * span * stepM ? { sizeM, point: after, from, to } : undefined;
}

/** Names the largest step between files in what `mosaic.fill` has just written. */
export function sourceStepNote(mosaic: Mosaic, track: Track, stepKm: number): Problem | undefined {
  const h = mosaic.values;
  const leastM = mosaic.isOneKindUsed() ? LEAST_JUMP_M : 0;
  const edges: { before: number; after: number; jumpM: number }[] = [];
  for (let k = 0; k < mosaic.edgeCount; k++) {
    let after = mosaic.edges[k];
    while (after <= track.parts && Number.isNaN(h[after])) after++;
    if (after < 1 || after > track.parts) continue;
    let before = after - 1;
    while (before > 0 && Number.isNaN(h[before])) before--;
    const jumpM = Math.abs(h[after] - h[before]);
    if (jumpM >= leastM * Math.min(1, stepKm / 0.03) && !edges.some((edge) => edge.after === after))
      edges.push({ before, after, jumpM });
    if (edges.length > MOST_EDGES) edges.sort((a, b) => b.jumpM - a.jumpM).pop();
  }
  let largest: Step | undefined;
  for (const { before, after } of edges) {
    const step = stepBetween(before, after, mosaic, track, 1000 * stepKm);
    if (step !== undefined && Math.abs(step.sizeM) > Math.abs(largest?.sizeM ?? 0)) largest = step;
  }
  if (largest === undefined) return undefined;
  const { sizeM, point, from, to } = largest;
  const [fromName, toName] = [from, to].map(({ raster }) => basename(raster.member ?? raster.path));
  const where = `at km ${(point * stepKm).toFixed(2)}, where ${fromName} gives way to ${toName}`;
  return {
    code: 'source-step',
    message: `the terrain steps ${sizeM > 0 ? 'up' : 'down'} by ${Math.abs(sizeM).toFixed(1)} m ${where}`,
  };
}
