// What each format's reader gives: features one at a time, in the file's own coordinates.

import { closeSync, openSync, readSync } from 'node:fs';

/** x, y, x, y … */
export type Ring = number[];
/** The outer ring, then its holes. */
export type Rings = Ring[];

export interface Feature {
  /** As a GIS shows it: a GeoPackage's fid, otherwise counted from 1. */
  number: number;
  /** Or else why it has none. */
  polygons: Rings[] | string;
  properties: Readonly<Record<string, unknown>>;
}

export interface Layer {
  /** Within its file; empty where the format has no layers. */
  name: string;
  /** An EPSG code or WKT, where the file names its system. */
  crs: string | undefined;
  /** GeoJSON is in degrees unless it says otherwise. */
  isDegreesByDefault?: boolean;
  /** A Shapefile cuts the names of its fields short. */
  longestFieldName?: number;
  /** Only the fields that `isWanted` need be read. It is asked about every field. */
  features(isWanted: (field: string) => boolean): Iterable<Feature>;
}

/** The file is not what its format says. */
export class Damaged extends Error {}

const CHUNK_BYTES = 1 << 20;

export function* chunksOf(path: string): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}
