// Paths go to a worker and back as flat arrays of numbers, which cost far less to send than objects.

import { PATH_NUMBERS, pathAt } from '../base/path-list.js';
import type { Problem } from '../base/problems.js';
import { MECHANISMS } from '../p452/blend.js';
import { directElevationMrad } from '../p452/geometry.js';
import type { PathAnalysis } from '../p452/model.js';
import { NO_NOTES, type PathLoss } from '../rule/path-loss.js';
import type { Solver } from './solver.js';

const ANSWER_SIZE = 9;

export interface Answers {
  numbers: Float64Array<ArrayBuffer>;
  fileSets: string[][];
  notes: Map<number, Problem[]>;
}

const isSameList = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((file, i) => file === b[i]);

function patternElevationDeg({ geometry, climate }: PathAnalysis, { settings }: Solver): number {
  const isDirect = settings.elevation === 'direct';
  return (
    ((isDirect ? directElevationMrad(geometry, climate.effectiveRadiusKm) : geometry.txElevationMrad) * 0.18) / Math.PI
  );
}

function solveRow(solver: Solver, queries: Float64Array, answers: Answers, row: number): void {
  const { numbers, fileSets } = answers;
  const { from, to, frequencyMhz } = pathAt(queries, row);
  const { cut, analysis, losses, notes } = solver.solve(from, to, frequencyMhz);
  let fileSet = fileSets.length - 1;
  while (fileSet >= 0 && !isSameList(fileSets[fileSet], cut.files)) fileSet--;
  const at = row * ANSWER_SIZE;
  numbers[at] = cut.course.distanceKm;
  numbers[at + 1] = cut.course.azimuthDeg;
  numbers[at + 2] = analysis === undefined ? Number.NaN : patternElevationDeg(analysis, solver);
  numbers[at + 3] = losses === undefined ? Number.NaN : losses.lossDb;
  numbers[at + 4] = losses === undefined ? Number.NaN : MECHANISMS.indexOf(losses.mechanism);
  numbers[at + 5] = analysis === undefined ? Number.NaN : analysis.climate.seaFraction;
  numbers[at + 6] = cut.voidPoints;
  numbers[at + 7] = fileSet >= 0 ? fileSet : fileSets.push(cut.files) - 1;
  numbers[at + 8] = analysis === undefined ? Number.NaN : analysis.link.txHeightM;
  if (notes.length > 0) answers.notes.set(row, notes);
}

export function solveRows(solver: Solver, queries: Float64Array): Answers {
  const count = queries.length / PATH_NUMBERS;
  const answers = emptyAnswers(count);
  // The work is a function of its own, or V8 would compile it all twice: for the running loop, and for the next call.
  for (let row = 0; row < count; row++) solveRow(solver, queries, answers, row);
  return answers;
}

export function answerAt({ numbers, fileSets, notes }: Answers, row: number): PathLoss {
  const at = row * ANSWER_SIZE;
  const isSolved = !Number.isNaN(numbers[at + 3]);
  return {
    distanceKm: numbers[at],
    azimuthDeg: numbers[at + 1],
    elevationDeg: isSolved ? numbers[at + 2] : null,
    txHeightM: isSolved ? numbers[at + 8] : null,
    lossDb: isSolved ? numbers[at + 3] : null,
    mechanism: isSolved ? MECHANISMS[numbers[at + 4]] : null,
    seaFraction: isSolved ? numbers[at + 5] : null,
    voidPoints: numbers[at + 6],
    terrainFiles: fileSets[numbers[at + 7]],
    notes: notes.get(row) ?? NO_NOTES,
  };
}

export const emptyAnswers = (count: number): Answers => ({
  numbers: new Float64Array(count * ANSWER_SIZE),
  fileSets: [],
  notes: new Map(),
});

/** Puts the rows of `part` into `whole`, each at its place in `rows`. */
export function mergeAnswers(whole: Answers, part: Answers, rows: Uint32Array): void {
  const earlierSets = whole.fileSets.length;
  whole.fileSets.push(...part.fileSets);
  for (let row = 0; row < rows.length; row++) {
    const at = rows[row] * ANSWER_SIZE;
    for (let k = 0; k < ANSWER_SIZE; k++) whole.numbers[at + k] = part.numbers[row * ANSWER_SIZE + k];
    whole.numbers[at + 7] += earlierSets;
  }
  for (const [row, notes] of part.notes) whole.notes.set(rows[row], notes);
}
