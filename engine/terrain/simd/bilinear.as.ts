// The sampler's inner loop, two points at a time, in double precision. This file is AssemblyScript: `npm run build`
// compiles it to WebAssembly. Addresses are in bytes, in the memory that holds the pages.
//
//   a ── b      upper = a + u·(b − a)
//   │  · │      lower = c + u·(d − c)       u and v are the point's fractions of the cell, across and down
//   c ── d      height = upper + v·(lower − upper)
//
// It makes three short passes, since the processor overlaps the turns of a short loop far better than those of a long one.
// They hand on a record for each two points: u, u | v, v | the index of a, twice, which the corners then replace.

/** As in pages.ts. */
const PAGE_STRIDE = 129;
const VOID: i16 = -32768;

const RECORD_BYTES = 64;
const U = 0;
const V = 16;
const CELL = 32;

/** Adding 2^52 to a whole number leaves that number in the low bits of the double. */
const TWO_TO_52: f64 = 4503599627370496;

function lerp(start: v128, rise: v128, share: v128): v128 {
  return f64x2.add(start, f64x2.mul(share, rise));
}

/** Moves lanes 2 and 3 to 0 and 1. */
function highHalf(lanes: v128): v128 {
  return i32x4.shuffle(lanes, lanes, 2, 3, 2, 3);
}

/** f(0) and f(1), for f(j) = [0] + j·([1] + j·[2]) of the doubles at `f`. */
function startOf(f: usize): v128 {
  return f64x2(load<f64>(f), load<f64>(f) + (load<f64>(f, 8) + load<f64>(f, 16)));
}

/** f(2) − f(0) and f(3) − f(1). Each later step of two points is longer by 8·[2]. */
function stepOf(f: usize): v128 {
  return f64x2(2 * load<f64>(f, 8) + 4 * load<f64>(f, 16), 2 * load<f64>(f, 8) + 8 * load<f64>(f, 16));
}

/** Finds the cells. Point j is at x = [0] + j·([1] + j·[2]), y = [3] + j·([4] + j·[5]) of the doubles at `run`. */
function locate(pageStart: u32, run: usize, records: usize, end: usize): void {
  const page = f64x2.splat(TWO_TO_52 + f64(pageStart));
  const stride = f64x2.splat(PAGE_STRIDE);
  let x = startOf(run);
  let y = startOf(run + 24);
  let dx = stepOf(run);
  let dy = stepOf(run + 24);
  const ddx = f64x2.splat(8 * load<f64>(run, 16));
  const ddy = f64x2.splat(8 * load<f64>(run, 40));
  for (let record = records; record < end; record += RECORD_BYTES) {
    const column = f64x2.floor(x);
    const row = f64x2.floor(y);
    v128.store(record, f64x2.sub(x, column), U);
    v128.store(record, f64x2.sub(y, row), V);
    v128.store(record, lerp(f64x2.add(page, column), stride, row), CELL);
    x = f64x2.add(x, dx);
    y = f64x2.add(y, dy);
    dx = f64x2.add(dx, ddx);
    dy = f64x2.add(dy, ddy);
  }
}

/** Fetches the corners: a and b of both points, then c and d of both. A `Pair` is as wide as two samples. */
function gather<Pair>(records: usize, end: usize): void {
  for (let record = records; record < end; record += RECORD_BYTES) {
    const p = load<u32>(record, CELL) * (sizeof<Pair>() / 2);
    const q = load<u32>(record, CELL + 8) * (sizeof<Pair>() / 2);
    store<Pair>(record, load<Pair>(p), CELL);
    store<Pair>(record, load<Pair>(q), CELL + sizeof<Pair>());
    store<Pair>(record, load<Pair>(p, PAGE_STRIDE * (sizeof<Pair>() / 2)), CELL + 2 * sizeof<Pair>());
    store<Pair>(record, load<Pair>(q, PAGE_STRIDE * (sizeof<Pair>() / 2)), CELL + 3 * sizeof<Pair>());
  }
}

/** The passes that both sample types share. Returns the end of the records. */
function prepare<Pair>(pageStart: u32, run: usize, records: usize, count: u32): usize {
  const end = records + RECORD_BYTES * ((count + 1) >> 1);
  locate(pageStart, run, records, end);
  // An odd count leaves a last lane over, which may lie off the page. It takes its partner's cell.
  if (count & 1) store<u32>(end - RECORD_BYTES, load<u32>(end - RECORD_BYTES, CELL), CELL + 8);
  gather<Pair>(records, end);
  return end;
}

/**
 * Writes `count` heights at `out`, for points that all lie in the page that starts at sample `pageStart`. `records` is
 * room for the passes. Returns whether any point is void; its height is then NaN.
 */
export function interpolateInt16(pageStart: u32, run: usize, records: usize, out: usize, count: u32): bool {
  const end = prepare<u32>(pageStart, run, records, count);
  const beyond = load<u64>(out + 8 * count);
  let lowest = i16x8.splat(0);
  for (let record = records, at = out; record < end; record += RECORD_BYTES, at += 16) {
    const corners = v128.load(record, CELL);
    const left = i32x4.shr_s(i32x4.shl(corners, 16), 16); // a, a, c, c
    const rise = i32x4.sub(i32x4.shr_s(corners, 16), left); // b − a, b − a, d − c, d − c
    const u = v128.load(record, U);
    const upper = lerp(f64x2.convert_low_i32x4_s(left), f64x2.convert_low_i32x4_s(rise), u);
    const lower = lerp(f64x2.convert_low_i32x4_s(highHalf(left)), f64x2.convert_low_i32x4_s(highHalf(rise)), u);
    v128.store(at, lerp(upper, f64x2.sub(lower, upper), v128.load(record, V)));
    lowest = i16x8.min_s(lowest, corners);
  }
  store<u64>(out + 8 * count, beyond);

  if (!v128.any_true(i16x8.eq(lowest, i16x8.splat(VOID)))) return false;
  for (let i: u32 = 0; i < count; i++) {
    const a = records + RECORD_BYTES * (i >> 1) + CELL + 4 * (i & 1);
    if (min(min(load<i16>(a), load<i16>(a, 2)), min(load<i16>(a, 8), load<i16>(a, 10))) === VOID)
      store<f64>(out + 8 * i, NaN);
  }
  return true;
}

/** The same. Here a void is stored as NaN, and so spreads by itself. */
export function interpolateFloat32(pageStart: u32, run: usize, records: usize, out: usize, count: u32): bool {
  const end = prepare<u64>(pageStart, run, records, count);
  const beyond = load<u64>(out + 8 * count);
  let sum = f64x2.splat(0);
  for (let record = records, at = out; record < end; record += RECORD_BYTES, at += 16) {
    const top = v128.load(record, CELL);
    const bottom = v128.load(record, CELL + 16);
    const left = f32x4.shuffle(top, bottom, 0, 2, 4, 6); // a, a, c, c
    const right = f32x4.shuffle(top, bottom, 1, 3, 5, 7); // b, b, d, d
    const a = f64x2.promote_low_f32x4(left);
    const c = f64x2.promote_low_f32x4(highHalf(left));
    const u = v128.load(record, U);
    const upper = lerp(a, f64x2.sub(f64x2.promote_low_f32x4(right), a), u);
    const lower = lerp(c, f64x2.sub(f64x2.promote_low_f32x4(highHalf(right)), c), u);
    const heights = lerp(upper, f64x2.sub(lower, upper), v128.load(record, V));
    v128.store(at, heights);
    sum = f64x2.add(sum, heights);
  }
  store<u64>(out + 8 * count, beyond);
  return v128.any_true(f64x2.ne(sum, sum));
}
