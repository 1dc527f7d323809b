// The loops of ../maxima.ts, two points at a time, and without visiting most points. This file is AssemblyScript:
// `npm run build` compiles it to WebAssembly. Addresses are in bytes.
//
// Each search wants the point with the largest score, and every score rises with the point's height. So the highest
// point of a block, put at the block's best distance, gives a bound that none of its points can beat. The block with the
// highest bound is opened first, and then only those whose bound reaches the best score so far.
//
// Scores are doubles, and take the same steps as in the plain loop, so the point found is exactly the same, ties included.
// Bounds are single precision, four at a time. Their heights and distances are given slack, on the side that raises them.
//
// Inner loops test at their end: from a loop that tests at its start, V8 does not lift what stays the same.

const BLOCK_BITS: u32 = 4;
const BLOCK_BYTES: u32 = 8 << BLOCK_BITS;

/** Single precision rounds by 6e-8 of a value at most, and a bound takes under ten steps. */
const SLACK: f64 = 1e-6;
/** The same share of the highest ground and clutter. */
const SLACK_M: f64 = 0.01;

/** The three scores. They are types so that the compiler makes a search for each. */
type Slope = u8;
type Height = u16;
type Tightness = u32;

// Where the caller has put the profile. Its arrays reach 2 blocks beyond the last point. Those with a number a
// point hold doubles, and those with a number a block singles, with room for 64 more.
/** Of each point, and of each block's first. */
let positions: usize = 0;
let starts: usize = 0;
/** Room for a number a point, and for one a block. */
let scores: usize = 0;
let bounds: usize = 0;

export function layOut(positionsAt: usize, startsAt: usize, scoresAt: usize, boundsAt: usize): void {
  positions = positionsAt;
  starts = startsAt;
  scores = scoresAt;
  bounds = boundsAt;
}

function larger(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

function swapped(lanes: v128): v128 {
  return f64x2.shuffle(lanes, lanes, 1, 0);
}

function largerLane(lanes: v128): f64 {
  return f64x2.extract_lane(larger(lanes, swapped(lanes)), 0);
}

function laneSum(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/**
 * Writes each block's highest point to `tops`, and Σ h_i and Σ i·h_i to `sums`. By parts, over blocks numbered k from 0,
 * Σ k·(the block's sum) = (their number)·(their total) − Σ (the running sum).
 */
export function survey(heights: usize, tops: usize, count: u32, sums: usize): void {
  const zero = f64x2.splat(0);
  const blocks = (count + 15) >> BLOCK_BITS;
  for (let pad: usize = 0; pad < BLOCK_BYTES; pad += 16) v128.store(heights + 8 * count + pad, zero);
  // The sums of the points 0 and 1, 2 and 3, 4 and 5, 6 and 7 of each half block.
  let a = zero;
  let b = zero;
  let c = zero;
  let d = zero;
  let runningSums = zero;
  let firstHalves = zero;
  let top = tops;
  let at = heights;
  const end = heights + blocks * BLOCK_BYTES;
  do {
    const h0 = v128.load(at);
    const h1 = v128.load(at, 16);
    const h2 = v128.load(at, 32);
    const h3 = v128.load(at, 48);
    const h4 = v128.load(at, 64);
    const h5 = v128.load(at, 80);
    const h6 = v128.load(at, 96);
    const h7 = v128.load(at, 112);
    const highest = larger(larger(larger(h0, h1), larger(h2, h3)), larger(larger(h4, h5), larger(h6, h7)));
    store<f32>(top, f32(largerLane(highest)));
    a = f64x2.add(a, f64x2.add(h0, h4));
    b = f64x2.add(b, f64x2.add(h1, h5));
    c = f64x2.add(c, f64x2.add(h2, h6));
    d = f64x2.add(d, f64x2.add(h3, h7));
    firstHalves = f64x2.add(firstHalves, f64x2.add(f64x2.add(h0, h1), f64x2.add(h2, h3)));
    runningSums = f64x2.add(runningSums, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
    at += BLOCK_BYTES;
    top += 4;
  } while (at < end);
  const pairs = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
  const sum = laneSum(pairs);
  const ofBlocks = 16 * (f64(blocks) * sum - laneSum(runningSums));
  const inBlocks = 8 * (sum - laneSum(firstHalves)) + 2 * laneSum(b) + 4 * laneSum(c) + 6 * laneSum(d);
  store<f64>(sums, sum);
  store<f64>(sums, ofBlocks + inBlocks + f64x2.extract_lane(pairs, 1), 8);
}

function singles(value: f64): v128 {
  return f32x4.splat(f32(value));
}

/**
 * Finds the point from `first` to `last` with the largest score: of equals the first, or with `isLastOfEquals` the last.
 * A point is x = origin + scale·position away. Its score is, for
 *   Slope       (h − level)/x − c·x
 *   Height      h − x
 *   Tightness   −gap²/(x(d − x)), under a ray at level + rise·x
 */
function largest<Score>(
  heights: usize,
  tops: usize,
  first: u32,
  last: u32,
  isLastOfEquals: bool,
  origin: f64,
  scale: f64,
  level: f64,
  c: f64,
  rise: f64,
  d: f64,
): u32 {
  const firstBlock = first >> BLOCK_BITS;
  const count = (last >> BLOCK_BITS) + 1 - firstBlock;
  const leader = writeBounds<Score>(tops, first, last, origin, scale, level, c, rise, d);
  let best = Number.NEGATIVE_INFINITY;
  let bestBlock = firstBlock + leader;
  // Blocks are counted from the first. Of the 64 before `scanned`, each that may still win has a bit in `waiting`.
  let waiting: u64 = 0;
  let scanned: u32 = 0;
  let next = leader;
  while (true) {
    const block = firstBlock + next;
    const score = writeScores<Score>(heights, block, first, last, origin, scale, level, c, rise, d);
    const wins = i32(score > best) | (i32(score === best) & i32(block > bestBlock === isLastOfEquals));
    bestBlock = select<u32>(block, bestBlock, wins);
    best = largerLane(f64x2(best, score));
    do {
      for (; waiting === 0; scanned += 64) {
        if (scanned >= count) return pointOf(bestBlock, best, isLastOfEquals, first, last);
        waiting = reaching(scanned, count, best) & ~(u64(leader - scanned < 64) << leader);
      }
      next = scanned - 64 + u32(ctz(waiting));
      waiting &= waiting - 1;
    } while (load<f32>(bounds + 4 * next) < f32(best));
  }
}

/** Bounds the blocks that hold `first` to `last`, and returns the one with the highest bound, counted from the first. */
function writeBounds<Score>(
  tops: usize,
  first: u32,
  last: u32,
  origin: f64,
  scale: f64,
  level: f64,
  c: f64,
  rise: f64,
  d: f64,
): u32 {
  const xFirst = origin + scale * load<f64>(positions + 8 * first);
  const xLast = origin + scale * load<f64>(positions + 8 * last);
  const slack = SLACK * (abs(origin) + abs(xLast) + d);
  const slackM = SLACK_M + SLACK * (abs(level) + abs(rise) * d + c * d * d);
  // x rises with the position where the scale is positive. The near edge of a block is then its start, else the next's.
  const isFalling = scale < 0;
  const offset = 4 * (first >> BLOCK_BITS);
  const nearEdges = starts + offset + 4 * u32(isFalling);
  const farEdges = starts + offset + 4 * u32(!isFalling);
  const leastX = isFalling ? xLast : xFirst;
  const nearest = singles(leastX - SLACK * abs(leastX));
  const nearOrigin = singles(origin - slack);
  const farOrigin = singles(origin + slack);
  const scales = singles(scale);
  const levels = singles(level - slackM);
  const cs = singles(c);
  const nothing = singles(Number.NEGATIVE_INFINITY);
  const lastNumber = (last >> BLOCK_BITS) - (first >> BLOCK_BITS);
  const lastNumbers = i32x4.splat(lastNumber);
  // The low bits of a bound give way to its block's number, so that the largest bound brings its block with it.
  const numberBits = u32(-1) >> clz(lastNumber | 1);
  const valueBits = i32x4.splat(~numberBits);
  const four = i32x4.splat(4);
  const boundsAt = bounds;
  let numbers = i32x4(0, 1, 2, 3);
  let leader = nothing;
  let at: u32 = 0;
  do {
    const above = f32x4.sub(v128.load(tops + offset + at), levels);
    const near = f32x4.pmax(f32x4.add(nearOrigin, f32x4.mul(scales, v128.load(nearEdges + at))), nearest);
    const far = f32x4.add(farOrigin, f32x4.mul(scales, v128.load(farEdges + at)));
    let bound = f32x4.sub(above, near);
    if (sizeof<Score>() === sizeof<Slope>()) {
      bound = f32x4.sub(f32x4.div(above, v128.bitselect(far, near, i32x4.shr_s(above, 31))), f32x4.mul(cs, near));
    } else if (sizeof<Score>() === sizeof<Tightness>()) {
      // The width peaks at the middle of the path.
      const middle = f32x4.pmin(f32x4.pmax(singles(d / 2), near), far);
      const width = f32x4.mul(middle, f32x4.sub(singles(d + slack), middle));
      const ray = f32x4.pmin(f32x4.mul(singles(rise), near), f32x4.mul(singles(rise), far));
      const gap = f32x4.pmax(f32x4.sub(f32x4.sub(ray, f32x4.mul(cs, width)), above), singles(0));
      bound = f32x4.neg(f32x4.div(f32x4.mul(gap, gap), width));
    }
    v128.store(boundsAt + at, bound);
    const numbered = v128.or(v128.and(bound, valueBits), numbers);
    // A lane beyond the last block becomes NaN, which `pmax` passes over.
    leader = f32x4.pmax(leader, v128.or(numbered, i32x4.gt_s(numbers, lastNumbers)));
    numbers = i32x4.add(numbers, four);
    at += 16;
  } while (at <= 4 * lastNumber);
  leader = f32x4.pmax(leader, swapped(leader));
  leader = f32x4.pmax(leader, i32x4.shuffle(leader, leader, 1, 0, 3, 2));
  return min(u32(i32x4.extract_lane(leader, 0)) & numberBits, lastNumber);
}

/** A bit for each of 16 lanes that are true or false. */
function bitsOf(a: v128, b: v128, c: v128, d: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)));
}

/** Which of the four singles from `at` on are under a limit. */
function under(at: usize, limit: v128): v128 {
  return f32x4.lt(v128.load(at), limit);
}

/** Which of the four doubles from `at` on have a value. */
function equals(at: usize, value: v128): v128 {
  return i16x8.narrow_i32x4_s(f64x2.eq(v128.load(at), value), f64x2.eq(v128.load(at, 16), value));
}

/** A bit for each of the 64 blocks from `from` on, short of `count`, whose bound is not under `best`. */
function reaching(from: u32, count: u32, best: f64): u64 {
  const reach = singles(best);
  const left = min(count - from, 64);
  let bits: u64 = 0;
  let at = bounds + 4 * from;
  let i: u32 = 0;
  do {
    bits |= u64(bitsOf(under(at, reach), under(at + 16, reach), under(at + 32, reach), under(at + 48, reach))) << i;
    at += 64;
    i += 16;
  } while (i < left);
  return ~bits & (u64(-1) >> (64 - left));
}

/** Scores those of a block's points that are from `first` to `last`, and returns the highest score. */
function writeScores<Score>(
  heights: usize,
  block: u32,
  first: u32,
  last: u32,
  origin: f64,
  scale: f64,
  level: f64,
  c: f64,
  rise: f64,
  d: f64,
): f64 {
  const lowest = v128.load64_splat(positions + 8 * first);
  const highest = v128.load64_splat(positions + 8 * last);
  const heightsAt = heights + block * BLOCK_BYTES;
  const positionsAt = positions + block * BLOCK_BYTES;
  const scoresAt = scores + block * BLOCK_BYTES;
  let most = f64x2.splat(Number.NEGATIVE_INFINITY);
  let at: u32 = 0;
  do {
    const h = v128.load(heightsAt + at);
    const position = v128.load(positionsAt + at);
    const x = f64x2.add(f64x2.splat(origin), f64x2.mul(f64x2.splat(scale), position));
    let score = f64x2.sub(h, x);
    if (sizeof<Score>() === sizeof<Slope>()) {
      score = f64x2.sub(f64x2.div(f64x2.sub(h, f64x2.splat(level)), x), f64x2.mul(f64x2.splat(c), x));
    } else if (sizeof<Score>() === sizeof<Tightness>()) {
      const width = f64x2.mul(x, f64x2.sub(f64x2.splat(d), x));
      const ray = f64x2.add(f64x2.splat(level), f64x2.mul(f64x2.splat(rise), x));
      const gap = larger(f64x2.sub(f64x2.sub(ray, f64x2.mul(f64x2.splat(c), width)), h), f64x2.splat(0));
      score = f64x2.neg(f64x2.div(f64x2.mul(gap, gap), width));
    }
    // The score of any other point becomes NaN, which `larger` passes over and nothing equals.
    score = v128.or(score, v128.or(f64x2.lt(position, lowest), f64x2.gt(position, highest)));
    v128.store(scoresAt + at, score);
    most = larger(most, score);
    at += 16;
  } while (at < BLOCK_BYTES);
  return largerLane(most);
}

/** The point of an opened block that has this score. It stays from `first` to `last` even if a height is NaN. */
function pointOf(block: u32, score: f64, isLastOfEquals: bool, first: u32, last: u32): u32 {
  const wanted = f64x2.splat(score);
  const at = scores + block * BLOCK_BYTES;
  const equal = bitsOf(equals(at, wanted), equals(at + 32, wanted), equals(at + 64, wanted), equals(at + 96, wanted));
  return min(max((block << BLOCK_BITS) + (isLastOfEquals ? 31 - clz(equal) : ctz(equal)), first), last);
}

export function steepestPoint(
  heights: usize,
  tops: usize,
  first: u32,
  last: u32,
  originKm: f64,
  scaleKm: f64,
  antennaM: f64,
  c: f64,
): u32 {
  return largest<Slope>(heights, tops, first, last, scaleKm < 0, originKm, scaleKm, antennaM, c, 0, 0);
}

export function highestPoint(heights: usize, tops: usize, first: u32, last: u32, risePerPosition: f64): u32 {
  return largest<Height>(heights, tops, first, last, false, 0, risePerPosition, 0, 0, 0, 0);
}

export function tightestPoint(
  heights: usize,
  tops: usize,
  last: u32,
  scaleKm: f64,
  txM: f64,
  c: f64,
  riseMPerKm: f64,
  lengthKm: f64,
): u32 {
  return largest<Tightness>(heights, tops, 1, last, true, 0, scaleKm, txM, c, riseMPerKm, lengthKm);
}
