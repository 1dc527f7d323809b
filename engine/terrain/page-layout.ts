// How samples lie in a page. A page is cut into upright strips, so that what lies close together in memory does so on
// the ground too: a path in any direction then uses more of each line that the processor's cache fetches.

export const PAGE_BITS = 7;
/** A page holds this many cells each way, and so one more sample: its last row and column repeat its neighbours' first. */
export const PAGE_CELLS = 1 << PAGE_BITS;
const STRIP_BITS = 5;
/** Likewise, a strip's last column repeats the next one's first. */
const STRIP_CELLS = 1 << STRIP_BITS;
/** From a sample to the one below it. */
const ROW_SAMPLES = STRIP_CELLS + 1;
const STRIP_SAMPLES = ROW_SAMPLES * (PAGE_CELLS + 1);
export const PAGE_SAMPLES = STRIP_SAMPLES * (PAGE_CELLS / STRIP_CELLS);
/** A void among whole numbers. Among others it is NaN. */
export const VOID = -32768;

export type Samples = Int16Array | Float32Array;

/** Where a page holds a sample. The one to its right, if the page has it, comes next. */
export function placeInPage(column: number, row: number): number {
  const strip = Math.min(column, PAGE_CELLS - 1) >> STRIP_BITS;
  return strip * (STRIP_SAMPLES - STRIP_CELLS) + row * ROW_SAMPLES + column;
}

/** The bilinear height in the cell whose top left sample is at `at`, to the last bit as in bilinear.as.ts. NaN where a corner is void. */
export function heightInCell(samples: Samples, at: number, across: number, down: number): number {
  const a = samples[at];
  const b = samples[at + 1];
  const c = samples[at + ROW_SAMPLES];
  const d = samples[at + ROW_SAMPLES + 1];
  if (a === VOID || b === VOID || c === VOID || d === VOID) return Number.NaN;
  const upper = a + across * (b - a);
  return upper + down * (c + across * (d - c) - upper);
}

/** Gives the page at `start` its last column, row and corner from the pages to its right, below, and both; 0 for none. */
export function joinPage(samples: Samples, start: number, right: number, below: number, diagonal: number): void {
  for (let i = 0; right > 0 && i < PAGE_CELLS + (below > 0 ? 0 : 1); i++)
    samples[start + placeInPage(PAGE_CELLS, i)] = samples[right + placeInPage(0, i)];
  for (let top = 0; below > 0 && top < PAGE_SAMPLES; top += STRIP_SAMPLES) {
    const count = right > 0 && top === PAGE_SAMPLES - STRIP_SAMPLES ? STRIP_CELLS : ROW_SAMPLES;
    for (let i = top; i < top + count; i++) samples[start + i + PAGE_CELLS * ROW_SAMPLES] = samples[below + i];
  }
  if (diagonal > 0) samples[start + PAGE_SAMPLES - 1] = samples[diagonal];
}
