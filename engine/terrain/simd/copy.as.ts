// Copies a page out of a raster's rows of 32-bit floats. This file is AssemblyScript, as bilinear.as.ts is.

import { PAGE_CELLS, ROW_SAMPLES, STRIP_CELLS, STRIP_SAMPLES, VOID } from './layout.as';

/** Adding 1.5·2^23 to a whole number leaves that number in the low bits of the float. */
const TO_LOW_BITS: f32 = 12582912;

function orHole(values: v128, lowest: v128, highest: v128, hole: v128): v128 {
  return v128.bitselect(values, hole, v128.and(f32x4.ge(values, lowest), f32x4.le(values, highest)));
}

/**
 * Takes `columns` × `rows` values, in rows `width` apart. Those outside `lowestM` to `highestM` become void. The rest of
 * the page is left as it is.
 */
function copy<Sample>(
  from: usize,
  width: i32,
  columns: i32,
  rows: i32,
  page: usize,
  lowestM: f32,
  highestM: f32,
): void {
  const hole: f32 = isFloat<Sample>() ? NaN : VOID;
  const holes = f32x4.splat(hole);
  const lowest = f32x4.splat(lowestM);
  const highest = f32x4.splat(highestM);
  const shift = f32x4.splat(TO_LOW_BITS);
  for (let left = 0, strip = page; left < min(columns, PAGE_CELLS); left += STRIP_CELLS) {
    const count = min(ROW_SAMPLES, columns - left);
    for (let row = 0; row < rows; row++) {
      const source = from + 4 * (row * width + left);
      const target = strip + sizeof<Sample>() * row * ROW_SAMPLES;
      let i = 0;
      for (; i + 8 <= count; i += 8) {
        const near = orHole(v128.load(source + 4 * i), lowest, highest, holes);
        const far = orHole(v128.load(source + 4 * i, 16), lowest, highest, holes);
        if (isFloat<Sample>()) {
          v128.store(target + 4 * i, near);
          v128.store(target + 4 * i, far, 16);
        } else {
          const wholes = i16x8.shuffle(f32x4.add(near, shift), f32x4.add(far, shift), 0, 2, 4, 6, 8, 10, 12, 14);
          v128.store(target + 2 * i, wholes);
        }
      }
      for (; i < count; i++) {
        const value = load<f32>(source + 4 * i);
        store<Sample>(target + sizeof<Sample>() * i, (value >= lowestM && value <= highestM ? value : hole) as Sample);
      }
    }
    strip += sizeof<Sample>() * STRIP_SAMPLES;
  }
}

export function copyPage(
  isInt16: bool,
  from: usize,
  width: i32,
  columns: i32,
  rows: i32,
  page: usize,
  lowestM: f32,
  highestM: f32,
): void {
  if (isInt16) copy<i16>(from, width, columns, rows, page, lowestM, highestM);
  else copy<f32>(from, width, columns, rows, page, lowestM, highestM);
}
