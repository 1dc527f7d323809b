import type { PathRequest, Place } from '../place.js';
import type { PathLoss } from '../rule/path-loss.js';
import type { Settings } from '../settings.js';
import type { JobControl, Piece, Pool } from './pool.js';
import { answerAt, packQueries } from './rows.js';

export interface BatchRow extends PathLoss {
  id: string;
}

const MOST_PATHS_IN_A_PIECE = 2000;
/** Cells of 1/8°, about 10 km; 32 of them each way cover 4°, and farther places only share a key. */
const CELLS_PER_DEG = 8;
const CELL_BITS = 5;

/** Puts three zero bits between the bits of a cell number. */
const SPREAD = Uint32Array.from({ length: 1 << CELL_BITS }, (_, cell) => Number.parseInt(cell.toString(2), 16));

function placeKey({ lonDeg, latDeg }: Place): number {
  const mask = SPREAD.length - 1;
  return SPREAD[(lonDeg * CELLS_PER_DEG) & mask] + 2 * SPREAD[(latDeg * CELLS_PER_DEG) & mask];
}

/** Z-order of both ends: successive paths cross the same terrain, which is then still in the processor's cache. */
export function nearbyFirst(paths: readonly PathRequest[]): Uint32Array {
  const keys = new Float64Array(paths.length);
  for (let i = 0; i < paths.length; i++) {
    const { from, to } = paths[i];
    const isNorthward = from.latDeg < to.latDeg;
    keys[i] = (placeKey(isNorthward ? from : to) + 4 * placeKey(isNorthward ? to : from)) * 2 ** 32 + i;
  }
  const order = new Uint32Array(paths.length);
  keys.sort();
  for (let i = 0; i < paths.length; i++) order[i] = keys[i] >>> 0;
  return order;
}

/** The loss of each path, in the order given. */
export async function runPaths(
  pool: Pool,
  paths: readonly PathRequest[],
  settings: Settings,
  control: JobControl,
): Promise<BatchRow[]> {
  const order = nearbyFirst(paths);
  const rows = new Array<BatchRow>(paths.length);
  const size = Math.min(MOST_PATHS_IN_A_PIECE, Math.ceil(paths.length / (8 * pool.threads)));
  let done = 0;
  function* pieces(): Iterable<Piece<'rows'>> {
    for (let start = 0; start < paths.length; start += size) {
      const indexes = order.subarray(start, start + size);
      yield {
        input: packQueries(Array.from(indexes, (index) => paths[index])),
        take(answers) {
          indexes.forEach((index, row) => {
            rows[index] = Object.assign(answerAt(answers, row), { id: paths[index].id });
          });
          done += indexes.length;
          control.onProgress?.(done, paths.length);
        },
      };
    }
  }
  await pool.run('rows', settings, pieces(), control.signal);
  return rows;
}
