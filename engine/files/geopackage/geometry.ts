import type { Geometry, Position } from 'geojson';

/** West, south, east, north. */
export type Envelope = [number, number, number, number];

export const WGS84_ID = 4326;
const WKB_TYPES = { Point: 1, LineString: 2, Polygon: 3 } as const;
const LITTLE_ENDIAN = 1;
const HAS_ENVELOPE = 2;

/** A point as a run of one position, a line as one run, a polygon as its rings. */
export function runsOf(geometry: Geometry): Position[][] {
  if (geometry.type === 'Point') return [[geometry.coordinates]];
  if (geometry.type === 'LineString') return [geometry.coordinates];
  if (geometry.type === 'Polygon') return geometry.coordinates;
  throw new TypeError(`a layer holds points, lines or polygons, not a ${geometry.type}`);
}

export const emptyEnvelope = (): Envelope => [Infinity, Infinity, -Infinity, -Infinity];

/** Widens `envelope` to hold the geometry. */
export function widen(envelope: Envelope, geometry: Geometry): Envelope {
  for (const run of runsOf(geometry)) {
    for (const position of run) {
      envelope[0] = Math.min(envelope[0], position[0]);
      envelope[1] = Math.min(envelope[1], position[1]);
      envelope[2] = Math.max(envelope[2], position[0]);
      envelope[3] = Math.max(envelope[3], position[1]);
    }
  }
  return envelope;
}

/** GeoPackageBinary (OGC 12-128, 2.1.3): a header, an envelope except for a point, then well-known binary. */
export function geometryBlob(geometry: Geometry): Uint8Array {
  const runs = runsOf(geometry);
  const type = WKB_TYPES[geometry.type as keyof typeof WKB_TYPES];
  const isPoint = type === WKB_TYPES.Point;
  const blob = Buffer.allocUnsafe(runs.reduce((size, run) => size + 4 + 16 * run.length, 49));
  let at = blob.write('GP\0', 'latin1');
  at = blob.writeUInt8(isPoint ? LITTLE_ENDIAN : LITTLE_ENDIAN | HAS_ENVELOPE, at);
  at = blob.writeInt32LE(WGS84_ID, at);
  if (!isPoint) {
    const [west, south, east, north] = widen(emptyEnvelope(), geometry);
    for (const edge of [west, east, south, north]) at = blob.writeDoubleLE(edge, at);
  }
  at = blob.writeUInt8(LITTLE_ENDIAN, at);
  at = blob.writeUInt32LE(type, at);
  if (type === WKB_TYPES.Polygon) at = blob.writeUInt32LE(runs.length, at);
  for (const run of runs) {
    if (!isPoint) at = blob.writeUInt32LE(run.length, at);
    for (const position of run) at = blob.writeDoubleLE(position[1], blob.writeDoubleLE(position[0], at));
  }
  return blob.subarray(0, at);
}
