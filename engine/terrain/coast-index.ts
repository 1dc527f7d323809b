// Tells sea, shore and inland apart, exactly, and how far the answer holds. It is a quadtree that grows where it is
// asked: each cell knows its centre's distance to the coast, and keeps only the edges that can be nearest to a point in it.

import type { Place } from '../place.js';
import type { Coastline } from './coastline.js';
import { RADIANS, toCartesianKm, unrolled } from './geodesic.js';

/** `shore` is land within SHORE_KM of the sea. */
export const Side = { sea: 0, shore: 1, inland: 2 } as const;
export type Side = (typeof Side)[keyof typeof Side];

export const SHORE_KM = 50;
/** Distances are capped here, so that farther edges can be dropped. */
const FAR_KM = 100;
const ROOT_DEG = 4;
/** The smallest cells are 1/256° wide. */
const DEPTH = 10;
/** Shifts the cells off round coordinates, so that no centre falls on a polygon's vertex. */
const SHIFT_DEG = 0.000_271_828_182_845;
/** Edges are straight in degrees, but distances are taken to chords. Up to this length the two differ by under 1 m. */
const LONGEST_EDGE_DEG = 0.05;
const SLACK_KM = 0.005;
/** At most, in any direction. */
const KM_PER_DEG = 111.7;
/** Longitude and latitude of both ends, then the Earth-centred position of both. */
const EDGE_SIZE = 10;

interface Cell {
  lonDeg: number;
  latDeg: number;
  halfDeg: number;
  /** No point of the cell is farther from its centre. */
  radiusKm: number;
  isLand: boolean;
  coastKm: number;
  /** Whether the nearest change of side is so far off that the cell need not be looked into. */
  isSettled: boolean;
  /** The numbers of its root cell's edges. */
  edgeData: Float64Array;
  /** Offsets into `edgeData`. */
  edges: number[];
  children: (Cell | undefined)[];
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
function coastKmAt(cell: Pick<Cell, 'edgeData' | 'edges'>, lonDeg: number, latDeg: number): number {
  toCartesianKm(lonDeg, latDeg, point);
  let nearest = FAR_KM * FAR_KM;
  for (const at of cell.edges) {
    const squared = squaredKm(cell.edgeData, at);
    if (squared < nearest) nearest = squared;
  }
  return Math.sqrt(nearest);
}

/** Land and sea swap at each edge between the cell's centre and a place in the cell. */
function isLandAt(cell: Cell, lonDeg: number, latDeg: number): boolean {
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
  const children = [undefined, undefined, undefined, undefined];
  const isSettled = marginKm(isLand, coastKm) >= 3 * radiusKm;
  return { lonDeg, latDeg, halfDeg, radiusKm, isLand, coastKm, isSettled, edgeData, edges, children };
}

function rootOf(coast: Coastline, lonDeg: number, latDeg: number): Cell {
  const latReachDeg = ROOT_DEG / 2 + FAR_KM / 110;
  const lonReachDeg = ROOT_DEG / 2 + FAR_KM / 110 / Math.cos(Math.min(90, Math.abs(latDeg) + latReachDeg) * RADIANS);
  const ends: number[] = [];
  let isLand = false;
  for (let at = 0; at + 3 < coast.length; at += 2) {
    const ay = coast[at + 1];
    const by = coast[at + 3];
    if (!(ay >= latDeg - latReachDeg || by >= latDeg - latReachDeg) || Number.isNaN(ay + by)) continue;
    const ax = unrolled(coast[at], lonDeg);
    const bx = unrolled(coast[at + 2], ax);
    if (Math.min(ax, bx) > lonDeg + lonReachDeg || Math.max(ax, bx) < lonDeg - lonReachDeg) continue;
    // The North Pole is sea, so the centre is land where an odd number of edges lies due north of it.
    if (ax > lonDeg !== bx > lonDeg && ay + ((lonDeg - ax) / (bx - ax)) * (by - ay) > latDeg) isLand = !isLand;
    if (Math.min(ay, by) > latDeg + latReachDeg) continue;
    // Land that spans ±180° is stored cut in two, and the cut is no coast.
    if (Math.min(Math.abs(coast[at]), Math.abs(coast[at + 2])) > 179.999_999) continue;
    const pieces = Math.ceil(Math.hypot(bx - ax, by - ay) / LONGEST_EDGE_DEG);
    const vertex = (k: number): number[] =>
      k === pieces ? [bx, by] : [ax + (k / pieces) * (bx - ax), ay + (k / pieces) * (by - ay)];
    for (let k = 0; k < pieces; k++) ends.push(...vertex(k), ...vertex(k + 1));
  }
  const edges = Array.from({ length: ends.length / 4 }, (_, k) => k * EDGE_SIZE);
  const edgeData = new Float64Array(edges.length * EDGE_SIZE);
  for (const [k, at] of edges.entries()) {
    edgeData.set(ends.slice(4 * k, 4 * k + 4), at);
    toCartesianKm(edgeData[at], edgeData[at + 1], edgeData, at + 4);
    toCartesianKm(edgeData[at + 2], edgeData[at + 3], edgeData, at + 7);
  }
  return cellOf({ edgeData, edges }, lonDeg, latDeg, ROOT_DEG / 2, isLand);
}

function addChild(cell: Cell, quarter: number): Cell {
  const halfDeg = cell.halfDeg / 2;
  const lonDeg = cell.lonDeg + (quarter & 1 ? halfDeg : -halfDeg);
  const latDeg = cell.latDeg + (quarter & 2 ? halfDeg : -halfDeg);
  const child = cellOf(cell, lonDeg, latDeg, halfDeg, isLandAt(cell, lonDeg, latDeg));
  cell.children[quarter] = child;
  return child;
}

/** How far a place is from the nearest change of side. */
function marginKm(isLand: boolean, coastKm: number): number {
  return isLand ? Math.min(coastKm, Math.abs(coastKm - SHORE_KM)) : coastKm;
}

export class CoastIndex {
  /** Every place this near to the one last given to `sideAt` is on the same side. */
  holdsKm = Number.NaN;
  private readonly roots = new Map<number, Cell>();

  constructor(private readonly coast: Coastline) {}

  sideAt(place: Place): Side {
    const lonDeg = unrolled(place.lonDeg, 0);
    const { latDeg } = place;
    const column = Math.floor((lonDeg - SHIFT_DEG) / ROOT_DEG) | 0;
    const row = Math.floor((latDeg - SHIFT_DEG) / ROOT_DEG + 0.5) | 0;
    let cell = this.roots.get(column * 128 + row) ?? this.addRoot(column, row);
    for (let depth = 0; depth < DEPTH && !cell.isSettled; depth++) {
      const quarter = +(lonDeg >= cell.lonDeg) + 2 * +(latDeg >= cell.latDeg);
      cell = cell.children[quarter] ?? addChild(cell, quarter);
    }
    let { isLand, coastKm } = cell;
    this.holdsKm = marginKm(isLand, coastKm) - cell.radiusKm - SLACK_KM;
    if (this.holdsKm < cell.radiusKm / 2) {
      if (coastKm < 2 * cell.radiusKm) isLand = isLandAt(cell, lonDeg, latDeg);
      coastKm = coastKmAt(cell, lonDeg, latDeg);
      this.holdsKm = Math.max(0, marginKm(isLand, coastKm) - SLACK_KM);
    }
    return !isLand ? Side.sea : coastKm <= SHORE_KM ? Side.shore : Side.inland;
  }

  private addRoot(column: number, row: number): Cell {
    const root = rootOf(this.coast, (column + 0.5) * ROOT_DEG + SHIFT_DEG, row * ROOT_DEG + SHIFT_DEG);
    this.roots.set(column * 128 + row, root);
    return root;
  }
}
