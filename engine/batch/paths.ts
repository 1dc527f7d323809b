import { PATH_NUMBERS, PathList, TERMINAL_NUMBERS } from '../base/path-list.js';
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
/** A path is sorted by its direction, by the lane of that direction that holds its middle, and by how far along that is. */
const DIRECTIONS = 32;
const LANES = 256;
const LANE_KM = 4;
const STRETCHES = 64;
const STRETCH_KM = 8;
/** In Belgium. Elsewhere the order only gains less. */
const KM_PER_DEG = { east: 71, north: 111 };

const ANGLES = Float64Array.from({ length: DIRECTIONS }, (_, i) => ((i + 0.5) * Math.PI) / DIRECTIONS);
const [COSINES, SINES] = [ANGLES.map(Math.cos), ANGLES.map(Math.sin)];

/** Lanes and stretches wrap around, so far places only share a key. */
function laneKey(numbers: Float64Array, from: number): number {
  const to = from + TERMINAL_NUMBERS;
  const { east, north } = KM_PER_DEG;
  const angle = Math.atan2((numbers[to + 1] - numbers[from + 1]) * north, (numbers[to] - numbers[from]) * east);
  const direction = Math.floor((angle / Math.PI) * DIRECTIONS) & (DIRECTIONS - 1);
  const xKm = ((numbers[from] + numbers[to]) / 2) * east;
  const yKm = ((numbers[from + 1] + numbers[to + 1]) / 2) * north;
  const lane = Math.floor((yKm * COSINES[direction] - xKm * SINES[direction]) / LANE_KM) & (LANES - 1);
  const stretch = Math.floor((xKm * COSINES[direction] + yKm * SINES[direction]) / STRETCH_KM) & (STRETCHES - 1);
  return (direction * LANES + lane) * STRETCHES + stretch;
}

/**
 * The paths' places in the list, those along one line together. Successive paths then cross the same terrain, which is
 * still in the processor's cache. It is a counting sort.
 */
function nearbyFirst({ ids, numbers }: PathList): Uint32Array {
  const keys = new Uint32Array(ids.length);
  const starts = new Uint32Array(DIRECTIONS * LANES * STRETCHES + 1);
  for (let i = 0; i < keys.length; i++) {
    if (i % SAMPLE_EVERY !== 0) keys[i] = laneKey(numbers, i * PATH_NUMBERS);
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
