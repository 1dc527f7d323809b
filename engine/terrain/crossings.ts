// How often outlines cross, which is what makes polygons slow to merge.

import type { Position } from 'geojson';

type Edge = readonly [west: Position, east: Position];

const sideOf = ([a, b]: Edge, point: Position): number =>
  Math.sign((b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]));

const compare = (a: Position, b: Position): number => a[0] - b[0] || a[1] - b[1];

/** Whether `cutter` meets an edge between its ends. Neighbours that share whole edges do not cut each other. */
function cuts(cutter: Edge, edge: Edge): boolean {
  const [first, second] = [sideOf(edge, cutter[0]), sideOf(edge, cutter[1])];
  if (first === 0 && second === 0) return cutter.some((end) => compare(edge[0], end) < 0 && compare(end, edge[1]) < 0);
  return first * second <= 0 && sideOf(cutter, edge[0]) * sideOf(cutter, edge[1]) < 0;
}

/** Whether more than `most` pairs of these rings' edges cut each other. */
export function crossesMoreThan(rings: readonly Position[][], most: number): boolean {
  const edges = rings
    .flatMap((ring) => ring.slice(1).map((to, i): Edge => (compare(ring[i], to) < 0 ? [ring[i], to] : [to, ring[i]])))
    .sort((a, b) => a[0][0] - b[0][0]);
  const west = Float64Array.from(edges, ([from]) => from[0]);
  const south = Float64Array.from(edges, ([from, to]) => Math.min(from[1], to[1]));
  const north = Float64Array.from(edges, ([from, to]) => Math.max(from[1], to[1]));
  let count = 0;
  for (let i = 0; i < edges.length && count <= most; i++) {
    const east = edges[i][1][0];
    for (let k = i + 1; k < edges.length && west[k] <= east; k++) {
      if (south[k] > north[i] || south[i] > north[k]) continue;
      if (cuts(edges[i], edges[k]) || cuts(edges[k], edges[i])) count++;
    }
  }
  return count > most;
}
