// Obstacles as polygons, packed in shared memory with an index, so that a million of them cost each thread nothing.

import { createRequire } from 'node:module';
import Flatbush from 'flatbush';
import type { BoundsDeg, Place } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import type { ObstacleKind } from './assumptions.js';

/** Coordinates are whole numbers of 1e-7°, about a centimetre. */
export const UNITS_PER_DEG = 1e7;

export interface PackedPolygons {
  /** Longitude and latitude of each vertex. A ring does not repeat its first. */
  coordinates: Int32Array;
  /** Each ring's first vertex, and the end of the last. */
  ringStarts: Uint32Array;
  /** Each polygon's outer ring, which its holes follow, and the end of the last. */
  firstRings: Uint32Array;
  /** Above the ground; NaN for none. */
  heightsM: Float32Array;
  /** 1 for a building. */
  solids: Uint8Array;
  /** Flatbush's; absent with no polygon. */
  index: SharedArrayBuffer | undefined;
}

export interface ObstacleReadOptions {
  /** The field with the height above ground, in metres. By default `height_m`. */
  heightField?: string;
  /** By default `kind`. */
  kindField?: string;
  /** For features whose own kind is neither `building` nor `trees`. */
  kind?: ObstacleKind;
  /** The system of files that name none. */
  crs?: string;
}

/** What was read from files of obstacles. */
export interface ObstacleCounts {
  files: string[];
  readWith: ObstacleReadOptions;
  /** Features, by kind. */
  buildings: number;
  trees: number;
  /** Of those, the ones that take their height from the surface. */
  withoutHeight: number;
  /** Features that could not be used. The warnings say why. */
  leftOut: number;
}

/** What `readObstacles` gives, and `Engine.open` takes. */
export interface Obstacles extends ObstacleCounts {
  warnings: Problem[];
  /** Changes with the files' contents and the way they were read. */
  fingerprint: string;
  /** @internal */
  packed: PackedPolygons;
}

type Numbers = Int32Array | Uint32Array | Float32Array | Uint8Array;
interface NumbersType<Of> {
  new (buffer: SharedArrayBuffer): Of;
  BYTES_PER_ELEMENT: number;
}

const CHUNK_LENGTH = 1 << 16;

/** Numbers that come one at a time. They are kept in chunks, so that growing copies nothing. */
class Growing<Of extends Numbers> {
  length = 0;
  private readonly chunks: Of[] = [];

  constructor(private readonly type: NumbersType<Of>) {}

  push(value: number): void {
    if (this.length % CHUNK_LENGTH === 0) this.chunks.push(this.allocate(CHUNK_LENGTH));
    this.chunks[this.chunks.length - 1][this.length++ % CHUNK_LENGTH] = value;
  }

  finish(): Of {
    const all = this.allocate(this.length);
    for (const [i, chunk] of this.chunks.splice(0).entries())
      all.set(chunk.subarray(0, this.length - i * CHUNK_LENGTH), i * CHUNK_LENGTH);
    return all;
  }

  private allocate(length: number): Of {
    return new this.type(new SharedArrayBuffer(length * this.type.BYTES_PER_ELEMENT));
  }
}

type Box = [west: number, south: number, east: number, north: number];

function boxOf(
  { coordinates, ringStarts, firstRings }: Pick<PackedPolygons, 'coordinates' | 'ringStarts' | 'firstRings'>,
  polygon: number,
): Box {
  const start = 2 * ringStarts[firstRings[polygon]];
  let [west, south] = [coordinates[start], coordinates[start + 1]];
  let [east, north] = [west, south];
  for (let at = start; at < 2 * ringStarts[firstRings[polygon + 1]]; at += 2) {
    west = Math.min(west, coordinates[at]);
    east = Math.max(east, coordinates[at]);
    south = Math.min(south, coordinates[at + 1]);
    north = Math.max(north, coordinates[at + 1]);
  }
  return [west, south, east, north];
}

export class PolygonPacker {
  private readonly coordinates = new Growing<Int32Array>(Int32Array);
  private readonly ringStarts = new Growing<Uint32Array>(Uint32Array);
  private readonly firstRings = new Growing<Uint32Array>(Uint32Array);
  private readonly heightsM = new Growing<Float32Array>(Float32Array);
  private readonly solids = new Growing<Uint8Array>(Uint8Array);

  /** Each ring is longitude, latitude, longitude … in degrees. The first is the outer one. */
  add(ringsDeg: readonly (readonly number[])[], kind: ObstacleKind, heightM: number | undefined): void {
    this.firstRings.push(this.ringStarts.length);
    this.heightsM.push(heightM ?? Number.NaN);
    this.solids.push(kind === 'building' ? 1 : 0);
    for (const ring of ringsDeg) {
      this.ringStarts.push(this.coordinates.length / 2);
      for (const degrees of ring) this.coordinates.push(Math.round(degrees * UNITS_PER_DEG));
    }
  }

  finish(): PackedPolygons {
    const count = this.solids.length;
    this.firstRings.push(this.ringStarts.length);
    this.ringStarts.push(this.coordinates.length / 2);
    const coordinates = this.coordinates.finish();
    const ringStarts = this.ringStarts.finish();
    const firstRings = this.firstRings.finish();
    const index = count === 0 ? undefined : new Flatbush(count, 16, Int32Array, SharedArrayBuffer);
    for (let polygon = 0; polygon < count; polygon++) {
      index?.add(...boxOf({ coordinates, ringStarts, firstRings }, polygon));
    }
    index?.finish();
    return {
      coordinates,
      ringStarts,
      firstRings,
      heightsM: this.heightsM.finish(),
      solids: this.solids.finish(),
      index: index?.data as SharedArrayBuffer | undefined,
    };
  }
}

let turf: typeof import('@turf/boolean-point-in-polygon') | undefined;

/** Whether a ring of x, y, x, y … holds a point. Turf is loaded on first use. */
export function isInRing(x: number, y: number, ring: ArrayLike<number>): boolean {
  const count = ring.length / 2;
  if (count < 3) return false;
  turf ??= createRequire(import.meta.url)('@turf/boolean-point-in-polygon') as NonNullable<typeof turf>;
  const closed = Array.from({ length: count + 1 }, (_, i) => [ring[2 * (i % count)], ring[2 * (i % count) + 1]]);
  return turf.booleanPointInPolygon([x, y], { type: 'Polygon', coordinates: [closed] });
}

/** One thread's view of the polygons. */
export class Polygons {
  private readonly index: Flatbush | undefined;

  constructor(readonly packed: PackedPolygons) {
    this.index = packed.index && Flatbush.from(packed.index);
  }

  /** The polygons whose boxes meet this one. */
  near({ west, south, east, north }: BoundsDeg): number[] {
    const unit = UNITS_PER_DEG;
    return this.index?.search(west * unit, south * unit, east * unit, north * unit) ?? [];
  }

  /** Whether no other polygon's box touches this one's, but for a box that holds all of it. */
  isAlone(polygon: number): boolean {
    const [west, south, east, north] = boxOf(this.packed, polygon);
    const touching = this.index?.search(west - 1, south - 1, east + 1, north + 1) ?? [];
    return touching.every((other) => {
      const box = boxOf(this.packed, other);
      return box[0] <= west && box[1] <= south && box[2] >= east && box[3] >= north;
    });
  }

  /** The greatest height of a polygon that holds a place; 0 where none with a height does. */
  heightAtM({ lonDeg, latDeg }: Place): number {
    const { coordinates, ringStarts, firstRings, heightsM } = this.packed;
    let highestM = 0;
    for (const polygon of this.near({ west: lonDeg, south: latDeg, east: lonDeg, north: latDeg })) {
      if (!(heightsM[polygon] > highestM)) continue;
      let isInside = false;
      for (let ring = firstRings[polygon]; ring < firstRings[polygon + 1]; ring++) {
        const vertices = coordinates.subarray(2 * ringStarts[ring], 2 * ringStarts[ring + 1]);
        if (isInRing(lonDeg * UNITS_PER_DEG, latDeg * UNITS_PER_DEG, vertices)) isInside = !isInside;
      }
      if (isInside) highestM = heightsM[polygon];
    }
    return highestM;
  }
}
