// Tells sea, shore and inland apart, exactly, and how far the answer holds. It is a quadtree that grows where it is asked,
// and only as deep as it must: a cell far from any change of side answers for all its points.

import type { Place } from '../base/place.js';
import { type Cell, childOf, coastKmAt, isLandAt, ROOT_DEG, rootOf, SLACK_KM } from './coast-cells.js';
import type { Coastline } from './coastline.js';
import { unrolled } from './geodesic.js';

/** `shore` is land within SHORE_KM of the sea. */
export const Side = { sea: 0, shore: 1, inland: 2 } as const;
export type Side = (typeof Side)[keyof typeof Side];

export const SHORE_KM = 50;
/** The smallest cells are 1/256° wide. */
const DEPTH = 10;
/** A walk down the tree starts this many levels above the smallest cells, or at the larger cell that answers for them. */
const START_BITS = 3;
const STARTS_ACROSS = 1 << (DEPTH - START_BITS);
/** Shifts the cells off round coordinates, so that no centre falls on a polygon's vertex. */
const SHIFT_DEG = 0.000_271_828_182_845;

/** A node is these numbers: its four children, or 0 for one not yet made; its side; how many metres that holds; and its kind. */
const NODE_SIZE = 8;
const SIDE = 4;
const HOLDS_M = 5;
const KIND = 6;
const Kind = { branch: 0, settled: 1, mixed: 2 } as const;

const sideOf = (isLand: boolean, coastKm: number): Side =>
  !isLand ? Side.sea : coastKm <= SHORE_KM ? Side.shore : Side.inland;

/** How far a place is from the nearest change of side. */
function marginKm(isLand: boolean, coastKm: number): number {
  return (isLand ? Math.min(coastKm, Math.abs(coastKm - SHORE_KM)) : coastKm) - SLACK_KM;
}

interface Root {
  key: number;
  node: number;
  /** For each square of it, 1 more than the node at which a walk starts; 0 until one has. */
  starts: Int32Array;
}

export class CoastIndex {
  /** Every place this near to the one last given to `sideAt` is on the same side. */
  holdsKm = Number.NaN;
  private readonly roots = new Map<number, Root>();
  private root: Root = { key: -1e9, node: 0, starts: new Int32Array(0) };
  /** What a walk down the tree reads, close together. Node k starts at k·NODE_SIZE, and `cells[k]` is its cell. */
  private nodes = new Int32Array(1024 * NODE_SIZE);
  private readonly cells: Cell[] = [];

  constructor(private readonly coast: Coastline) {}

  sideAt(place: Place): Side {
    const lonDeg = unrolled(place.lonDeg, 0);
    const x = Math.floor(((lonDeg - SHIFT_DEG) / ROOT_DEG) * (1 << DEPTH)) | 0;
    const y = Math.floor(((place.latDeg - SHIFT_DEG) / ROOT_DEG + 0.5) * (1 << DEPTH)) | 0;
    if (this.root.key !== (x >> DEPTH) * 128 + (y >> DEPTH)) this.root = this.rootAt(x >> DEPTH, y >> DEPTH);
    const { starts } = this.root;
    const square =
      ((y >> START_BITS) & (STARTS_ACROSS - 1)) * STARTS_ACROSS + ((x >> START_BITS) & (STARTS_ACROSS - 1));
    if (starts[square] === 0) starts[square] = 1 + this.descend(this.root.node, x, y, DEPTH, START_BITS);
    const node = this.descend(starts[square] - 1, x, y, START_BITS, 0);
    if (this.nodes[node + KIND] === Kind.settled) {
      this.holdsKm = this.nodes[node + HOLDS_M] / 1000;
      return this.nodes[node + SIDE] as Side;
    }
    const cell = this.cells[node / NODE_SIZE];
    const isLand = cell.coastKm < 2 * cell.radiusKm ? isLandAt(cell, lonDeg, place.latDeg) : cell.isLand;
    const coastKm = coastKmAt(cell, lonDeg, place.latDeg);
    this.holdsKm = Math.max(0, marginKm(isLand, coastKm));
    return sideOf(isLand, coastKm);
  }

  /** Walks down from a node that is 2^`fromBits` of the smallest cells wide, to one that has the answer or is 2^`toBits` wide. */
  private descend(from: number, x: number, y: number, fromBits: number, toBits: number): number {
    let node = from;
    for (let bit = fromBits - 1; bit >= toBits && this.nodes[node + KIND] === Kind.branch; bit--) {
      const quarter = ((x >> bit) & 1) + 2 * ((y >> bit) & 1);
      node = this.nodes[node + quarter] || this.addChild(node, quarter, bit === 0);
    }
    return node;
  }

  private rootAt(column: number, row: number): Root {
    const key = column * 128 + row;
    let root = this.roots.get(key);
    if (root === undefined) {
      const cell = rootOf(this.coast, (column + 0.5) * ROOT_DEG + SHIFT_DEG, row * ROOT_DEG + SHIFT_DEG);
      root = { key, node: this.add(cell, false), starts: new Int32Array(STARTS_ACROSS ** 2) };
      this.roots.set(key, root);
    }
    return root;
  }

  private addChild(parent: number, quarter: number, isSmallest: boolean): number {
    const node = this.add(childOf(this.cells[parent / NODE_SIZE], quarter), isSmallest);
    this.nodes[parent + quarter] = node;
    return node;
  }

  /** A cell is settled where its answer holds well beyond it, so that a walk along a path takes long steps. */
  private add(cell: Cell, isSmallest: boolean): number {
    const node = (this.cells.push(cell) - 1) * NODE_SIZE;
    if (node === this.nodes.length) {
      const full = this.nodes;
      this.nodes = new Int32Array(2 * full.length);
      this.nodes.set(full);
    }
    const holdsKm = marginKm(cell.isLand, cell.coastKm) - cell.radiusKm;
    this.nodes[node + SIDE] = sideOf(cell.isLand, cell.coastKm);
    this.nodes[node + HOLDS_M] = Math.floor(1000 * holdsKm);
    const isSettled = holdsKm >= (isSmallest ? 0.5 : 2) * cell.radiusKm;
    this.nodes[node + KIND] = isSettled ? Kind.settled : isSmallest ? Kind.mixed : Kind.branch;
    return node;
  }
}
