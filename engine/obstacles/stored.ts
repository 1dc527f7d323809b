// A corridor as bytes: gzip of one line of JSON, and then each series of whole numbers. A series is its length and then
// the difference of each number from the one before, all as zigzag varints. The centre line's solid and top are above its ground.

import { gunzipSync, gzipSync } from 'node:zlib';
import { causeOf, InputError } from '../base/problems.js';
import { type Corridor, type Points, STRIP_COUNT } from './corridor.js';

const FORMAT = 'terra452-corridor';
const FORMAT_VERSION = 1;
const MOST_BYTES = 2 ** 28;

const SKETCH_SERIES = ['planRisesMm', 'planCentiNu', 'nearestRisesMm', 'nearestStrips', 'nearestAltitudesMm'] as const;

function packSeries(values: Int32Array): Uint8Array {
  const bytes = new Uint8Array(5 * (values.length + 1));
  let at = 0;
  const put = (value: number): void => {
    let rest = ((value << 1) ^ (value >> 31)) >>> 0;
    for (; rest > 127; rest >>>= 7) bytes[at++] = 128 | (rest & 127);
    bytes[at++] = rest;
  };
  put(values.length);
  for (let i = 0; i < values.length; i++) put(values[i] - (i === 0 ? 0 : values[i - 1]));
  return bytes.slice(0, at);
}

export function encodeCorridor({ centre, strips, sketch, ...facts }: Corridor): Uint8Array {
  const head = { format: FORMAT, formatVersion: FORMAT_VERSION, ...facts, pointsPerColumn: sketch?.pointsPerColumn };
  const series = [
    centre.groundMm,
    ...[centre.solidMm, centre.topMm].map((altitudes) => altitudes.map((mm, point) => mm - centre.groundMm[point])),
    ...strips
      .flatMap(({ ground, solid, foliage }) => [ground, solid, foliage])
      .flatMap(({ points, altitudesMm }) => [points, altitudesMm]),
    ...(sketch === null ? [] : SKETCH_SERIES.map((name) => sketch[name])),
  ];
  return gzipSync(Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), ...series.map(packSeries)]));
}

function unpack(bytes: Buffer): Corridor {
  let at = bytes.indexOf('\n') + 1;
  const { format, formatVersion, pointsPerColumn, ...facts } = JSON.parse(bytes.toString('utf8', 0, at));
  if (format !== FORMAT) throw new Error('it is some other file');
  if (formatVersion !== FORMAT_VERSION) throw new Error(`its format, ${formatVersion}, needs a later terra452`);
  const { from, to, frequencyMhz, lengthM, parts, scope, zones } = facts as Corridor;
  const numbers = [from, to].flatMap((end) => [end.lonDeg, end.latDeg, end.heightM]);
  numbers.push(frequencyMhz, lengthM, parts, scope.deltaN, scope.leastFoliageDbPerM);
  if (!numbers.every(Number.isFinite) || zones.at(-1)?.end !== parts + 1) throw new Error('its first line is damaged');

  const take = (): number => {
    let value = 0;
    for (let shift = 0; at < bytes.length; shift += 7) {
      value |= (bytes[at] & 127) << shift;
      if (bytes[at++] < 128) return (value >>> 1) ^ -(value & 1);
    }
    throw new Error('it is cut short');
  };
  const series = (expected?: number): Int32Array => {
    const length = take();
    if (length > bytes.length - at || length !== (expected ?? length)) throw new Error('a series has the wrong length');
    const values = new Int32Array(length);
    for (let i = 0; i < length; i++) values[i] = take() + (i === 0 ? 0 : values[i - 1]);
    return values;
  };
  const pointsOf = (): Points => {
    const points = series();
    const isInOrder = points.every((point, i) => point > (i === 0 ? 0 : points[i - 1]) && point < parts);
    if (!isInOrder) throw new Error("a strip's points are out of order");
    return { points, altitudesMm: series(points.length) };
  };
  const count = parts + 1;
  const cells = Math.ceil(count / pointsPerColumn) * STRIP_COUNT;
  const groundMm = series(count);
  const overGround = (): Int32Array => series(count).map((riseMm, point) => groundMm[point] + riseMm);
  return {
    ...facts,
    centre: { groundMm, solidMm: overGround(), topMm: overGround() },
    strips: Array.from({ length: STRIP_COUNT }, () => ({ ground: pointsOf(), solid: pointsOf(), foliage: pointsOf() })),
    sketch:
      pointsPerColumn === undefined
        ? null
        : {
            pointsPerColumn,
            ...Object.fromEntries(SKETCH_SERIES.map((name) => [name, series(name.startsWith('plan') ? cells : count)])),
          },
  };
}

/** `file` is named in the error where the bytes are no corridor. */
export function decodeCorridor(bytes: Uint8Array, file: string): Corridor {
  try {
    return unpack(gunzipSync(bytes, { maxOutputLength: MOST_BYTES }));
  } catch (error) {
    throw new InputError({ code: 'corridor-unreadable', file, message: `cannot read the corridor: ${causeOf(error)}` });
  }
}
