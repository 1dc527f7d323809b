import type { PathRequest, Terminal } from './place.js';

/** An end of a path as numbers: longitude, latitude, height and surveyed ground. */
export const TERMINAL_NUMBERS = 4;
/** Both ends, then the frequency. */
export const PATH_NUMBERS = 2 * TERMINAL_NUMBERS + 1;
/** Not NaN, which must stay what it is: a bad value. */
const NO_GROUND = Number.POSITIVE_INFINITY;

export type PathEnds = Omit<PathRequest, 'id'>;

export function putTerminal(numbers: Float64Array, at: number, terminal: Terminal): void {
  numbers[at] = terminal.lonDeg;
  numbers[at + 1] = terminal.latDeg;
  numbers[at + 2] = terminal.heightM;
  numbers[at + 3] = terminal.groundM ?? NO_GROUND;
}

function terminalAt(numbers: Float64Array, at: number): Terminal {
  const groundM = numbers[at + 3] === NO_GROUND ? undefined : numbers[at + 3];
  return { lonDeg: numbers[at], latDeg: numbers[at + 1], heightM: numbers[at + 2], groundM };
}

function putPath(numbers: Float64Array, index: number, path: PathEnds): void {
  putTerminal(numbers, index * PATH_NUMBERS, path.from);
  putTerminal(numbers, index * PATH_NUMBERS + 4, path.to);
  numbers[index * PATH_NUMBERS + 8] = path.frequencyMhz;
}

export function pathAt(numbers: Float64Array, index: number): PathEnds {
  const at = index * PATH_NUMBERS;
  return { from: terminalAt(numbers, at), to: terminalAt(numbers, at + 4), frequencyMhz: numbers[at + 8] };
}

/** Paths in one flat array. A large batch spends far less time and memory on these than on three objects a path. */
export class PathList {
  readonly ids: string[] = [];
  numbers = new Float64Array(64 * PATH_NUMBERS);

  push(path: PathRequest): void {
    if (this.numbers.length === this.ids.length * PATH_NUMBERS) {
      const full = this.numbers;
      this.numbers = new Float64Array(4 * full.length);
      this.numbers.set(full);
    }
    putPath(this.numbers, this.ids.length, path);
    this.ids.push(path.id);
  }
}
