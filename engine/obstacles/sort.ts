// A typed array's own `sort` calls a function for each comparison, and took a tenth of a corridor's time.

/** More in one bucket would make the insertion slow. */
const FULLEST_BUCKET = 128;
let ends = new Int32Array(0);
let copy = new Float64Array(0);

/** Sorts the first `count`, which must be finite: into buckets of equal width, and then by insertion. */
export function sortDownwards(values: Float64Array, count: number): void {
  if (count < 2) return;
  if (copy.length < count) [copy, ends] = [new Float64Array(2 * count), new Int32Array(4 * count + 2)];
  const given = copy;
  const starts = ends;
  let low = values[0];
  let high = low;
  for (let i = 0; i < count; i++) {
    given[i] = values[i];
    if (given[i] < low) low = given[i];
    if (given[i] > high) high = given[i];
  }
  const buckets = 2 * count;
  const perUnit = (buckets - 1) / Math.max(high - low, 1e-9);
  starts.fill(0, 0, buckets + 1);
  let isCrowded = false;
  for (let i = 0; i < count; i++)
    if (++starts[(((high - given[i]) * perUnit) | 0) + 1] > FULLEST_BUCKET) isCrowded = true;
  if (isCrowded) {
    values.subarray(0, count).sort().reverse();
    return;
  }
  for (let bucket = 1; bucket < buckets; bucket++) starts[bucket] += starts[bucket - 1];
  for (let i = 0; i < count; i++) values[starts[((high - given[i]) * perUnit) | 0]++] = given[i];
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] < value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
