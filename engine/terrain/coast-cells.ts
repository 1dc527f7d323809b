// The cells of the coast's quadtree. Each knows its centre's distance to the coast, and keeps only the edges that can be
// nearest to a point in it.

import type { Coastline } from './coastline.js';
import { RADIANS, toCartesianKm, unrolled } from './geodesic.js';

/** Distances are capped here, so that farther edges can be dropped. */
const FAR_KM = 100;
export const ROOT_DEG = 4;
/** Edges are straight in degrees, but distances are taken to chords. Up to this length the two differ by under 1 m. */
const LONGEST_EDGE_DEG = 0.05;
export const SLACK_KM = 0.005;
/** At most, in any direction. */
const KM_PER_DEG = 111.7;
/** Longitude and latitude of both ends, then the Earth-centred position of both. */
const EDGE_SIZE = 10;

export interface Cell {
  lonDeg: number;
  latDeg: number;
  halfDeg: number;
  /** No point of the cell is farther from its centre. */
  radiusKm: number;
  isLand: boolean;
  coastKm: number;
  /** The numbers of its root cell's edges. */
  edgeData: Float64Array;
  /** Offsets into `edgeData`. */
  edges: number[];
}

const point = new Float64Array(3);

/** The squared distance from `point` to an edge. */
function squaredKm(data: Float64Array, at: number): number {
  const ex = data[at + 7] - data[at + 4];
  const ey = data[at + 8] - data[at + 5];
  const ez = data[at + 9] - data[at + 6];
  const px = point[0] - data[at + 4];
  const py = point[1] - data[at + 5];
  const pz = point[2] - data[at + 6];
  const along = px * ex + py * ey + pz * ez;
  const length2 = ex * ex + ey * ey + ez * ez;
  const share = along <= 0 ? 0 : along >= length2 ? 1 : along / length2;
  const x = px - share * ex;
  const y = py - share * ey;
  const z = pz - share * ez;
  return x * x + y * y + z * z;
}

/** The distance to the coast from a place in a cell. It leaves the place in `point`. */
export function coastKmAt(cell: Pick<Cell, 'edgeData' | 'edges'>, lonDeg: number, latDeg: number): number {
  toCartesianKm(lonDeg, latDeg, point);
  let nearest = FAR_KM * FAR_KM;
  for (const at of cell.edges) {
    const squared = squaredKm(cell.edgeData, at);
    if (squared < nearest) nearest = squared;
  }
  return Math.sqrt(nearest);
}

/** Land and sea swap at each edge between the cell's centre and a place in the cell. */
export function isLandAt(cell: Cell, lonDeg: number, latDeg: number): boolean {
  const data = cell.edgeData;
  const x = lonDeg - cell.lonDeg;
  const y = latDeg - cell.latDeg;
  let isLand = cell.isLand;
  for (const at of cell.edges) {
    const ax = data[at] - cell.lonDeg;
    const ay = data[at + 1] - cell.latDeg;
    const bx = data[at + 2] - cell.lonDeg;
    const by = data[at + 3] - cell.latDeg;
    if (x * ay > y * ax === x * by > y * bx) continue;
    if (ax * by > ay * bx !== (ax - x) * (by - y) > (ay - y) * (bx - x)) isLand = !isLand;
  }
  return isLand;
}

function cellOf(
  parent: Pick<Cell, 'edgeData' | 'edges'>,
  lonDeg: number,
  latDeg: number,
  halfDeg: number,
  isLand: boolean,
): Cell {
  const widest = Math.cos(Math.max(0, Math.abs(latDeg) - halfDeg) * RADIANS);
  const radiusKm = halfDeg * KM_PER_DEG * Math.sqrt(1 + widest * widest);
  const coastKm = coastKmAt(parent, lonDeg, latDeg);
  const reachKm = Math.min(coastKm + 2 * radiusKm, FAR_KM + radiusKm) + SLACK_KM;
  const { edgeData } = parent;
  const edges = parent.edges.filter((at) => squaredKm(edgeData, at) <= reachKm * reachKm);
  return { lonDeg, latDeg, halfDeg, radiusKm, isLand, coastKm, edgeData, edges };
}

/** Where in the coastline the edges start that may pass within `lonReachDeg` of a meridian, north of `southDeg`. */
function edgesNear(coast: Coastline, lonDeg: number, lonReachDeg: number, southDeg: number): number[] {
  const starts: number[] = [];
  for (let at = 0; at + 3 < coast.length; at += 2) {
    const halfSpanDeg = Math.abs(coast[at + 2] - coast[at]) / 2;
    const offDeg = Math.abs((coast[at] + coast[at + 2]) / 2 - lonDeg);
    const isNear = Math.min(offDeg, Math.abs(360 - offDeg)) <= lonReachDeg + halfSpanDeg;
    if (isNear && Math.max(coast[at + 1], coast[at + 3]) >= southDeg) starts.push(at);
  }
  return starts;
}

export function rootOf(coast: Coastline, lonDeg: number, latDeg: number): Cell {
  const latReachDeg = ROOT_DEG / 2 + FAR_KM / 110;
  const lonReachDeg = ROOT_DEG / 2 + FAR_KM / 110 / Math.cos(Math.min(90, Math.abs(latDeg) + latReachDeg) * RADIANS);
  const ends: number[] = [];
  let isLand = false;
  for (const at of edgesNear(coast, lonDeg, lonReachDeg, latDeg - latReachDeg)) {
    const ax = unrolled(coast[at], lonDeg);
    const bx = unrolled(coast[at + 2], ax);
    const ay = coast[at + 1];
    const by = coast[at + 3];
    // The North Pole is sea, so the centre is land where an odd number of edges lies due north of it.
    if (ax > lonDeg !== bx > lonDeg && ay + ((lonDeg - ax) / (bx - ax)) * (by - ay) > latDeg) isLand = !isLand;
    if (Math.min(ay, by) > latDeg + latReachDeg) continue;
    // Land that spans ±180° is stored cut in two, and the cut is no coast.
    if (Math.min(Math.abs(coast[at]), Math.abs(coast[at + 2])) > 179.999_999) continue;
    const pieces = Math.ceil(Math.hypot(bx - ax, by - ay) / LONGEST_EDGE_DEG);
    for (let k = 0; k < pieces; k++) {
      // The last piece ends on the very vertex that the next edge starts from.
      const [done, left] = [k / pieces, (pieces - k - 1) / pieces];
      ends.push(ax + done * (bx - ax), ay + done * (by - ay), bx - left * (bx - ax), by - left * (by - ay));
    }
  }
  const edges = Array.from({ length: ends.length / 4 }, (_, k) => k * EDGE_SIZE);
  const edgeData = new Float64Array(edges.length * EDGE_SIZE);
  for (const [k, at] of edges.entries()) {
    for (let i = 0; i < 4; i++) edgeData[at + i] = ends[4 * k + i];
    toCartesianKm(edgeData[at], edgeData[at + 1], edgeData, at + 4);
    toCartesianKm(edgeData[at + 2], edgeData[at + 3], edgeData, at + 7);
  }
  return cellOf({ edgeData, edges }, lonDeg, latDeg, ROOT_DEG / 2, isLand);
}

/** Quarters 1 and 3 lie to the east, 2 and 3 to the north. */
export function childOf(cell: Cell, quarter: number): Cell {
  const halfDeg = cell.halfDeg / 2;
  const lonDeg = cell.lonDeg + (quarter & 1 ? halfDeg : -halfDeg);
  const latDeg = cell.latDeg + (quarter & 2 ? halfDeg : -halfDeg);
  return cellOf(cell, lonDeg, latDeg, halfDeg, isLandAt(cell, lonDeg, latDeg));
}
