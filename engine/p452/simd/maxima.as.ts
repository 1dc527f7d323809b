// The loops of ../maxima.ts, two points at a time, and without visiting most points. This file is AssemblyScript:
// `npm run build` compiles it to WebAssembly. Addresses are in bytes, and all arrays hold doubles.
//
// Each search wants the point with the largest score, and every score rises with the point's height. So the highest
// point of a block, put at the block's best distance, gives a bound that none of its points can beat. The block with the
// highest bound is opened first, and then only those whose bound reaches the best score so far.
//
// A bound takes the same steps as its score, and rounding never reverses an order. So the point found is exactly that of
// the plain loop, ties included.

const BLOCK_BITS: u32 = 4;
const BLOCK_BYTES: u32 = 8 << BLOCK_BITS;

/** The three scores. They are types so that the compiler makes a search for each. */
type Slope = u8;
type Height = u16;
type Tightness = u32;

// Where the caller has put the profile. Its arrays reach two blocks beyond the last point.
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
 * Writes each block's highest point to `tops`, and Σ h_i and Σ i·h_i to `sums`. By parts, over groups of eight points
 * that start at i, Σ i·(the group's sum) = (all the points)·(their total) − 8·Σ (the running sum).
 */
export function survey(heights: usize, tops: usize, count: u32, sums: usize): void {
  const zero = f64x2.splat(0);
  const blocks = (count + 15) >> BLOCK_BITS;
  for (let at: usize = 0; at < BLOCK_BYTES; at += 16) v128.store(heights + 8 * count + at, zero);
  // The sums of the points 0 and 1, 2 and 3, 4 and 5, 6 and 7 of each group.
  let a = zero;
  let b = zero;
  let c = zero;
  let d = zero;
  let runningSums = zero;
  let firstHalves = zero;
  let top = tops;
  for (let at = heights, end = heights + blocks * BLOCK_BYTES; at < end; at += BLOCK_BYTES, top += 8) {
    const h0 = v128.load(at);
    const h1 = v128.load(at, 16);
    const h2 = v128.load(at, 32);
    const h3 = v128.load(at, 48);
    const h4 = v128.load(at, 64);
    const h5 = v128.load(at, 80);
    const h6 = v128.load(at, 96);
    const h7 = v128.load(at, 112);
    a = f64x2.add(a, f64x2.add(h0, h4));
    b = f64x2.add(b, f64x2.add(h1, h5));
    c = f64x2.add(c, f64x2.add(h2, h6));
    d = f64x2.add(d, f64x2.add(h3, h7));
    firstHalves = f64x2.add(firstHalves, f64x2.add(f64x2.add(h0, h1), f64x2.add(h2, h3)));
    runningSums = f64x2.add(runningSums, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
    const highest = larger(larger(larger(h0, h1), larger(h2, h3)), larger(larger(h4, h5), larger(h6, h7)));
    store<f64>(top, largerLane(highest));
  }
  store<f64>(top, load<f64>(top - 8));
  const pairs = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
  const sum = laneSum(pairs);
  const ofBlocks = 16 * (f64(blocks) * sum - laneSum(runningSums));
  const inBlocks = 8 * (sum - laneSum(firstHalves)) + 2 * laneSum(b) + 4 * laneSum(c) + 6 * laneSum(d);
  store<f64>(sums, sum);
  store<f64>(sums, ofBlocks + inBlocks + f64x2.extract_lane(pairs, 1), 8);
}

/** rise/x − c·x, with x from the antenna. */
function slope(rise: v128, x: v128, bulgeX: v128, c: v128): v128 {
  return f64x2.sub(f64x2.div(rise, x), f64x2.mul(c, bulgeX));
}

/** −gap²/width, where the ray is `ray` above sea level and the width is x(d − x). */
function tightness(h: v128, ray: v128, width: v128, c: v128): v128 {
  const gap = larger(f64x2.sub(f64x2.sub(ray, f64x2.mul(c, width)), h), f64x2.splat(0));
  return f64x2.neg(f64x2.div(f64x2.mul(gap, gap), width));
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
  originKm: f64,
  scaleKm: f64,
  levelM: f64,
  bulge: f64,
  riseMPerKm: f64,
  lengthKm: f64,
): u32 {
  const origin = f64x2.splat(originKm);
  const scale = f64x2.splat(scaleKm);
  const level = f64x2.splat(levelM);
  const c = f64x2.splat(bulge);
  const rise = f64x2.splat(riseMPerKm);
  const d = f64x2.splat(lengthKm);
  const lowest = v128.load64_splat(positions + 8 * first);
  const highest = v128.load64_splat(positions + 8 * last);
  const nothing = f64x2.splat(Number.NEGATIVE_INFINITY);
  const firstBlock = first >> BLOCK_BITS;
  const lastBlock = last >> BLOCK_BITS;

  // The low 32 bits of a bound give way to its block's number, so that the largest bound brings its block with it.
  let leader = nothing;
  let numbers = i32x4(firstBlock, 0, firstBlock + 1, 0);
  // x rises with the position where the scale is positive. The near edge of a block is then its start.
  const nearEdge: usize = scaleKm < 0 ? 8 : 0;
  for (let at = 8 * firstBlock; at <= 8 * lastBlock; at += 16) {
    const top = v128.load(tops + at);
    const nearAt = f64x2.pmin(larger(v128.load(starts + at + nearEdge), lowest), highest);
    const farAt = f64x2.pmin(larger(v128.load(starts + at + (8 - nearEdge)), lowest), highest);
    const near = f64x2.add(origin, f64x2.mul(scale, nearAt));
    const far = f64x2.add(origin, f64x2.mul(scale, farAt));
    let bound = f64x2.sub(top, near);
    if (sizeof<Score>() === sizeof<Slope>()) {
      const above = f64x2.sub(top, level);
      bound = slope(above, v128.bitselect(far, near, f64x2.lt(above, f64x2.splat(0))), near, c);
    } else if (sizeof<Score>() === sizeof<Tightness>()) {
      // The width peaks at the middle of the path. The factor is far more than its rounding.
      const middle = f64x2.pmin(larger(f64x2.mul(d, f64x2.splat(0.5)), near), far);
      const width = f64x2.mul(f64x2.mul(middle, f64x2.sub(d, middle)), f64x2.splat(1 + 1e-12));
      bound = tightness(top, f64x2.add(level, f64x2.pmin(f64x2.mul(rise, near), f64x2.mul(rise, far))), width, c);
    }
    v128.store(bounds + at, bound);
    leader = larger(leader, i32x4.shuffle(bound, numbers, 4, 1, 6, 3));
    numbers = i32x4.add(numbers, i32x4(2, 0, 2, 0));
  }

  let block = min(max(u32(reinterpret<u64>(largerLane(leader))), firstBlock), lastBlock);
  let best = Number.NEGATIVE_INFINITY;
  let bestBlock = block;
  // A bit for each block from `waitingFrom` on that may still win. Those before `scanned` have been given theirs.
  let waiting: u64 = 0;
  let waitingFrom = firstBlock;
  let scanned = firstBlock;
  while (true) {
    let most = nothing;
    for (let at = block * BLOCK_BYTES, end = at + BLOCK_BYTES; at < end; at += 16) {
      const h = v128.load(heights + at);
      const position = v128.load(positions + at);
      const x = f64x2.add(origin, f64x2.mul(scale, position));
      let score = f64x2.sub(h, x);
      if (sizeof<Score>() === sizeof<Slope>()) score = slope(f64x2.sub(h, level), x, x, c);
      else if (sizeof<Score>() === sizeof<Tightness>()) {
        score = tightness(h, f64x2.add(level, f64x2.mul(rise, x)), f64x2.mul(x, f64x2.sub(d, x)), c);
      }
      score = v128.bitselect(nothing, score, v128.or(f64x2.lt(position, lowest), f64x2.gt(position, highest)));
      v128.store(scores + at, score);
      most = larger(most, score);
    }
    const score = largerLane(most);
    const wins = i32(score > best) | (i32(score === best) & i32(block > bestBlock === isLastOfEquals));
    bestBlock = select<u32>(block, bestBlock, wins);
    best = largerLane(larger(most, f64x2.splat(best)));
    store<f64>(bounds + 8 * block, Number.NEGATIVE_INFINITY);

    do {
      while (waiting === 0 && scanned <= lastBlock) {
        waitingFrom = scanned;
        const end = min(scanned + 64, lastBlock + 1);
        const reach = f64x2.splat(best);
        for (; scanned < end; scanned += 2) {
          waiting |= u64(i64x2.bitmask(f64x2.ge(v128.load(bounds + 8 * scanned), reach))) << (scanned - waitingFrom);
        }
      }
      block = waitingFrom + u32(ctz(waiting));
      if (waiting === 0 || block > lastBlock) return pointOf(bestBlock, best, isLastOfEquals, first, last);
      waiting &= waiting - 1;
    } while (!(load<f64>(bounds + 8 * block) >= best));
  }
}

/** The point of an opened block that has this score. It stays from `first` to `last` even if a height is NaN. */
function pointOf(block: u32, score: f64, isLastOfEquals: bool, first: u32, last: u32): u32 {
  const wanted = f64x2.splat(score);
  let equal: u32 = 0;
  for (let i: u32 = 0; i < 16; i += 2) {
    equal |= i64x2.bitmask(f64x2.eq(v128.load(scores + block * BLOCK_BYTES + 8 * i), wanted)) << i;
  }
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
