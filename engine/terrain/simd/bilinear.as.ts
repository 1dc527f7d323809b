// The sampler's inner loop, four points at a time, in double precision. This file is AssemblyScript: `npm run build`
// compiles it to WebAssembly. Addresses are in bytes, in the memory that holds the pages.
//
//   a ── b      upper = a + u·(b − a)
//   │  · │      lower = c + u·(d − c)       u and v are the point's fractions of the cell, across and down
//   c ── d      height = upper + v·(lower − upper)
//
// It makes three short passes, since the processor overlaps the turns of a short loop far better than those of a long one.
// The first writes a record for each four points: u | v | where their pages' entries are | where a is in those pages.

import { PAGE_BITS, PAGE_CELLS, ROW_SAMPLES, STRIP_BITS, STRIP_CELLS, STRIP_SAMPLES, VOID } from './layout.as';

/** As in bilinear.ts. */
const RECORDS = 64;
const RECORD_BYTES = 96;
const U = 0;
const V = 32;
const ENTRY = 64;
const CELL = 80;

/** A position is a whole number of 2^−52 cells. Its low 52 bits are then those of the double 1 + its fraction. */
function fixed(address: usize): i64 {
  return i64(load<f64>(address) * 4503599627370496);
}

/** For positions under 1024, all of whose whole part the exponent of 1 covers. */
function fractions(positions: v128, one: v128): v128 {
  return f64x2.sub(v128.or(positions, one), one);
}

/** For `i32x4.dot_i16x8_s`, which gives low·`low` + high·`high` of the halves of each lane. */
function weights(low: i32, high: i32): v128 {
  return i32x4.splat((low & 0xffff) | (high << 16));
}

/** V8 builds a constant vector anew in each turn of a loop. One made with this stays in a register. */
function unseenZero(positive: i32): i32 {
  return positive >> 31;
}

/** Finds the cells. Point j is at x = [0] + j·([1] + j·[2]), y = [3] + j·([4] + j·[5]) of the doubles at `run`. */
function locate<Sample>(run: usize, entries: u32, pagesAcross: i32, end: usize): void {
  const x0 = fixed(run);
  const x1 = fixed(run + 8);
  const x2 = fixed(run + 16);
  const y0 = fixed(run + 24);
  const y1 = fixed(run + 32);
  const y2 = fixed(run + 40);
  let x = i64x2(x0, x0 + x1 + x2);
  let y = i64x2(y0, y0 + y1 + y2);
  let dx = i64x2(2 * x1 + 4 * x2, 2 * x1 + 8 * x2);
  let dy = i64x2(2 * y1 + 4 * y2, 2 * y1 + 8 * y2);
  const ddx = i64x2.splat(8 * x2);
  const ddy = i64x2.splat(8 * y2);
  const zero = unseenZero(pagesAcross);
  const one = f64x2.splat(1 + zero);
  const firstEntry = i32x4.splat(entries >> 2);
  const toPage = weights(1, pagesAcross);
  const inPage = i16x8.splat(<i16>(PAGE_CELLS - 1 + zero));
  const toCell = weights(sizeof<Sample>() + zero, ROW_SAMPLES * sizeof<Sample>());
  const toStrip = weights((STRIP_SAMPLES - STRIP_CELLS) * sizeof<Sample>() + zero, 0);
  let record = run + RECORDS;
  do {
    const nextX = i64x2.add(x, dx);
    const nextY = i64x2.add(y, dy);
    dx = i64x2.add(dx, ddx);
    dy = i64x2.add(dy, ddy);
    v128.store(record, fractions(x, one), U);
    v128.store(record, fractions(nextX, one), U + 16);
    v128.store(record, fractions(y, one), V);
    v128.store(record, fractions(nextY, one), V + 16);
    const columns = i32x4.shr_u(i32x4.shuffle(x, nextX, 1, 3, 5, 7), 16);
    const rows = i32x4.shuffle(y, nextY, 1, 3, 5, 7);
    // In each lane, the column and then the row.
    const cells = i16x8.shr_u(i16x8.shuffle(columns, rows, 0, 9, 2, 11, 4, 13, 6, 15), 4);
    const pages = i32x4.dot_i16x8_s(i16x8.shr_u(cells, PAGE_BITS), toPage);
    v128.store(record, i32x4.shl(i32x4.add(firstEntry, pages), 2), ENTRY);
    const within = v128.and(cells, inPage);
    const strips = i32x4.dot_i16x8_s(i16x8.shr_u(within, STRIP_BITS), toStrip);
    v128.store(record, i32x4.add(strips, i32x4.dot_i16x8_s(within, toCell)), CELL);
    x = i64x2.add(nextX, dx);
    y = i64x2.add(nextY, dy);
    dx = i64x2.add(dx, ddx);
    dy = i64x2.add(dy, ddy);
    record += RECORD_BYTES;
  } while (record < end);
}

/** The address of a, for point `lane` of a record. */
function cornerOf(record: usize, lane: usize): usize {
  return load<u32>(load<u32>(record + 4 * lane, ENTRY)) + load<u32>(record + 4 * lane, CELL);
}

/** Reads a byte here and there, so that the processor fetches many lines of its cache at once. */
function prefetch<Sample>(run: usize, end: usize): void {
  const stride: u32 = 0.5 * abs(load<f64>(run, 8)) + abs(load<f64>(run, 32)) > 0.5 ? RECORD_BYTES : 2 * RECORD_BYTES;
  let sum: u32 = 0;
  let record = run + RECORDS;
  do {
    sum += load<u8>(cornerOf(record, 0), ROW_SAMPLES * sizeof<Sample>());
    record += stride;
  } while (record < end);
  store<u32>(run, sum, 56);
}

/** The passes that both sample types share. Returns the end of the records. */
function prepare<Sample>(run: usize, entries: u32, pagesAcross: i32, count: u32): usize {
  const last = run + RECORDS + RECORD_BYTES * ((count - 1) >> 2);
  locate<Sample>(run, entries, pagesAcross, last + RECORD_BYTES);
  // Lanes left over may lie off the raster. They take the page of the first.
  const isPoint = i32x4.le_s(i32x4(0, 1, 2, 3), i32x4.splat((count - 1) & 3));
  v128.store(last, v128.bitselect(v128.load(last, ENTRY), v128.load32_splat(last, ENTRY), isPoint), ENTRY);
  prefetch<Sample>(run, last + RECORD_BYTES);
  return last + RECORD_BYTES;
}

function blend(u: v128, v: v128, a: v128, aToB: v128, c: v128, cToD: v128): v128 {
  const upper = f64x2.add(a, f64x2.mul(u, aToB));
  return f64x2.add(upper, f64x2.mul(v, f64x2.sub(f64x2.add(c, f64x2.mul(u, cToD)), upper)));
}

/** Moves lanes 2 and 3 to 0 and 1. */
function highHalf(lanes: v128): v128 {
  return i32x4.shuffle(lanes, lanes, 2, 3, 2, 3);
}

function low(wholes: v128): v128 {
  return f64x2.convert_low_i32x4_s(wholes);
}

function high(wholes: v128): v128 {
  return f64x2.convert_low_i32x4_s(highHalf(wholes));
}

/**
 * Writes `count` heights at `out`. `entries` is the entry of the page that has (0, 0) as its corner, in a table that is
 * `pagesAcross` wide. Returns whether a void may have been met; none of the heights is to be trusted then.
 */
export function interpolateInt16(run: usize, entries: u32, pagesAcross: i32, out: usize, count: u32): bool {
  const end = prepare<i16>(run, entries, pagesAcross, count);
  const beyond = v128.load(out + 8 * count);
  const farther = load<u64>(out + 8 * count, 16);
  const toLeft = weights(1 + unseenZero(pagesAcross), 0);
  const toRise = weights(-1 + unseenZero(pagesAcross), 1);
  let lowest = i16x8.splat(0);
  let record = run + RECORDS;
  let at = out;
  do {
    const p = load<u32>(load<u32>(record, ENTRY)) + load<u32>(record, CELL);
    const q = load<u32>(load<u32>(record, ENTRY + 4)) + load<u32>(record, CELL + 4);
    const r = load<u32>(load<u32>(record, ENTRY + 8)) + load<u32>(record, CELL + 8);
    const s = load<u32>(load<u32>(record, ENTRY + 12)) + load<u32>(record, CELL + 12);
    // A lane of `top` holds a and b, and one of `bottom` c and d.
    const top = v128.load32_lane(s, v128.load32_lane(r, v128.load32_lane(q, v128.load32_zero(p), 1), 2), 3);
    let bottom = v128.load32_lane(q, v128.load32_zero(p, 2 * ROW_SAMPLES), 1, 2 * ROW_SAMPLES);
    bottom = v128.load32_lane(s, v128.load32_lane(r, bottom, 2, 2 * ROW_SAMPLES), 3, 2 * ROW_SAMPLES);
    const a = i32x4.dot_i16x8_s(top, toLeft);
    const aToB = i32x4.dot_i16x8_s(top, toRise);
    const c = i32x4.dot_i16x8_s(bottom, toLeft);
    const cToD = i32x4.dot_i16x8_s(bottom, toRise);
    lowest = i16x8.min_s(lowest, i16x8.min_s(top, bottom));
    v128.store(at, blend(v128.load(record, U), v128.load(record, V), low(a), low(aToB), low(c), low(cToD)));
    const u = v128.load(record, U + 16);
    v128.store(at, blend(u, v128.load(record, V + 16), high(a), high(aToB), high(c), high(cToD)), 16);
    record += RECORD_BYTES;
    at += 32;
  } while (record < end);
  v128.store(out + 8 * count, beyond);
  store<u64>(out + 8 * count, farther, 16);
  return v128.any_true(i16x8.eq(lowest, i16x8.splat(VOID)));
}

/** The same. Here a void is stored as NaN, and so spreads by itself. */
export function interpolateFloat32(run: usize, entries: u32, pagesAcross: i32, out: usize, count: u32): bool {
  const end = prepare<f32>(run, entries, pagesAcross, count);
  const beyond = v128.load(out + 8 * count);
  const farther = load<u64>(out + 8 * count, 16);
  let sum = f64x2.splat(0);
  for (let record = run + RECORDS, at = out; record < end; record += RECORD_BYTES) {
    for (let lane: usize = 0; lane < 4; lane += 2, at += 16) {
      const p = cornerOf(record, lane);
      const q = cornerOf(record, lane + 1);
      const top = v128.load64_lane(q, v128.load64_zero(p), 1);
      const bottom = v128.load64_lane(q, v128.load64_zero(p, 4 * ROW_SAMPLES), 1, 4 * ROW_SAMPLES);
      const left = f32x4.shuffle(top, bottom, 0, 2, 4, 6); // a, a, c, c
      const right = f32x4.shuffle(top, bottom, 1, 3, 5, 7); // b, b, d, d
      const a = f64x2.promote_low_f32x4(left);
      const c = f64x2.promote_low_f32x4(highHalf(left));
      const aToB = f64x2.sub(f64x2.promote_low_f32x4(right), a);
      const cToD = f64x2.sub(f64x2.promote_low_f32x4(highHalf(right)), c);
      const heights = blend(v128.load(record + 8 * lane, U), v128.load(record + 8 * lane, V), a, aToB, c, cToD);
      v128.store(at, heights);
      sum = f64x2.add(sum, heights);
    }
  }
  v128.store(out + 8 * count, beyond);
  store<u64>(out + 8 * count, farther, 16);
  return v128.any_true(f64x2.ne(sum, sum));
}

/** The first point from `first` on whose height is not over `aboveM` and up to `upToM`; or else `end`. */
export function endOfBand(heights: usize, first: u32, end: u32, aboveM: f64, upToM: f64): u32 {
  const above = f64x2.splat(aboveM);
  const upTo = f64x2.splat(upToM);
  let i = first;
  for (; i + 4 <= end; i += 4) {
    const near = v128.load(heights + 8 * i);
    const far = v128.load(heights + 8 * i, 16);
    const isIn = v128.and(f64x2.gt(f64x2.pmin(near, far), above), f64x2.le(f64x2.pmax(near, far), upTo));
    if (i64x2.bitmask(isIn) !== 3) break;
  }
  while (i < end && load<f64>(heights + 8 * i) > aboveM && load<f64>(heights + 8 * i) <= upToM) i++;
  return i;
}
