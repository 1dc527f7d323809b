import { PATH_NUMBERS, PathList } from '../base/path-list.js';
import type { PathRequest } from '../base/place.js';
import type { Settings } from '../base/settings.js';
import type { PathLoss } from '../rule/path-loss.js';
import type { ObstacleLoss } from './obstacles.js';
import type { JobControl, Piece, Pool } from './pool.js';
import type { Answers } from './rows.js';
import { answerAt, emptyAnswers, mergeAnswers } from './rows.js';

export interface BatchRow extends PathLoss {
  id: string;
  /** Absent with no surface or obstacles; null where the notes say why. */
  obstacles?: ObstacleLoss | null;
}

const MOST_PATHS_IN_A_PIECE = 1000;
/**
 * One path in this many goes first, wherever it lies. V8 then sees sea, hills and tile edges before it compiles the code,
 * and need not compile it again as the sorted paths reach each.
 */
const SAMPLE_EVERY = 100;
/** Cells of 1/8°, about 10 km; 32 of them each way cover 4°, and farther places only share a key. */
const CELLS_PER_DEG = 8;
const CELL_BITS = 5;

/** Puts three zero bits between the bits of a cell number. */
const SPREAD = Uint32Array.from({ length: 1 << CELL_BITS }, (_, cell) => Number.parseInt(cell.toString(2), 16));

function placeKey(numbers: Float64Array, at: number): number {
  const mask = SPREAD.length - 1;
  return SPREAD[(numbers[at] * CELLS_PER_DEG) & mask] + 2 * SPREAD[(numbers[at + 1] * CELLS_PER_DEG) & mask];
}

/**
 * The paths' places in the list, in the Z-order of both ends. Successive paths then cross the same terrain, which is still in the
 * processor's cache. It is a counting sort.
 */
function nearbyFirst({ ids, numbers }: PathList): Uint32Array {
  const keys = new Uint32Array(ids.length);
  const starts = new Uint32Array(2 ** (4 * CELL_BITS) + 1);
  for (let i = 0, at = 0; i < keys.length; i++, at += PATH_NUMBERS) {
    const southern = numbers[at + 1] < numbers[at + 5] ? 0 : 4;
    if (i % SAMPLE_EVERY !== 0) keys[i] = placeKey(numbers, at + southern) + 4 * placeKey(numbers, at + 4 - southern);
    starts[keys[i] + 1]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[starts[keys[i]]++] = i;
  return order;
}

/** Solves every path, and returns the function that gives the row of each by its place in the list. */
export async function runPathList(
  pool: Pool,
  list: PathList,
  settings: Settings,
  control: JobControl,
): Promise<(index: number) => BatchRow> {
  const { ids, numbers } = list;
  const order = nearbyFirst(list);
  const size = Math.min(MOST_PATHS_IN_A_PIECE, Math.ceil(ids.length / (8 * pool.threads)));
  const answers = emptyAnswers(ids.length);
  let done = 0;
  function* pieces(): Iterable<Piece<Float64Array, Answers>> {
    for (let start = 0; start < ids.length; start += size) {
      const count = Math.min(size, ids.length - start);
      const input = new Float64Array(count * PATH_NUMBERS);
      for (let row = 0; row < count; row++) {
        for (let k = 0; k < PATH_NUMBERS; k++)
          input[row * PATH_NUMBERS + k] = numbers[order[start + row] * PATH_NUMBERS + k];
      }
      yield {
        input,
        take(output) {
          mergeAnswers(answers, output, order.subarray(start, start + count));
          done += count;
          control.onProgress?.(done, ids.length);
        },
      };
    }
  }
  await pool.run(settings, pieces(), control.signal);
  return (index) => {
    const row = answerAt(answers, index) as BatchRow;
    row.id = ids[index];
    return row;
  };
}

export function pathListOf(paths: readonly PathRequest[]): PathList {
  const list = new PathList();
  for (const path of paths) list.push(path);
  return list;
}

/** The loss of each path, in the order given. */
export async function runPaths(
  pool: Pool,
  paths: readonly PathRequest[],
  settings: Settings,
  control: JobControl,
): Promise<BatchRow[]> {
  const rowAt = await runPathList(pool, pathListOf(paths), settings, control);
  return paths.map((_, index) => rowAt(index));
}
