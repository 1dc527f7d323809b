// GeoJSON, a feature at a time: a region's footprints are too many to parse as one document.

import { causeOf } from '../../base/problems.js';
import { printable, quoted } from '../../base/text.js';
import { chunksOf, Damaged, type Feature, type Layer, type Rings } from './layer.js';

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');
const FEATURES_KEY = /"features"\s*:\s*$/;

type Members = Record<string, unknown>;
const membersOf = (value: unknown): Members => (typeof value === 'object' && value !== null ? (value as Members) : {});

function parse(pieces: readonly Buffer[], what: string): Members {
  try {
    return membersOf(JSON.parse(Buffer.concat(pieces).toString().trimStart()));
  } catch (error) {
    throw new Damaged(`${what} is not valid JSON: ${printable(causeOf(error))}`);
  }
}

/** Yields the text of each object in the document's list of features. The text around that list goes to `rest`. */
function* split(path: string, rest: Buffer[]): Generator<Buffer[]> {
  let depth = 0;
  let isInString = false;
  let isEscaped = false;
  let isInList = false;
  let pieces: Buffer[] = [];
  for (const chunk of chunksOf(path)) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (isInString) {
        isInString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (byte === QUOTE) {
        isInString = true;
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        depth++;
        if (isInList && depth === 3) start = at;
        if (depth === 2 && byte === OPEN_LIST) {
          rest.push(chunk.subarray(start, at));
          start = at;
          isInList = FEATURES_KEY.test(Buffer.concat(rest.slice(-2)).subarray(-200).toString());
          if (isInList) rest.push(Buffer.from('['));
        }
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        depth--;
        if (isInList && depth === 2) {
          yield [...pieces, chunk.subarray(start, at + 1)];
          pieces = [];
        } else if (isInList && depth === 1) {
          isInList = false;
          start = at;
        }
      }
    }
    if (!isInList) rest.push(chunk.subarray(start));
    else if (depth > 2) pieces.push(chunk.subarray(start));
  }
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [Number.NaN]);

function ringsOf(coordinates: unknown): Rings {
  return listOf(coordinates).map((positions) => {
    const ring: number[] = [];
    for (const position of listOf(positions)) {
      const [x, y] = listOf(position);
      ring.push(typeof x === 'number' ? x : Number.NaN, typeof y === 'number' ? y : Number.NaN);
    }
    return ring;
  });
}

function polygonsOf(geometry: unknown): Feature['polygons'] {
  const { type, coordinates, geometries } = membersOf(geometry);
  if (type === 'Polygon') return [ringsOf(coordinates)];
  if (type === 'MultiPolygon') return listOf(coordinates).map(ringsOf);
  if (type !== 'GeometryCollection') return type === undefined ? [] : `it is a ${quoted(String(type))}, not a polygon`;
  const parts = listOf(geometries).map(polygonsOf);
  return parts.find((part) => typeof part === 'string') ?? (parts as Rings[][]).flat();
}

export function geoJsonLayer(path: string): Layer {
  // The system may be named after the features, so the file is gone through twice.
  const rest: Buffer[] = [];
  for (const _ of split(path, rest));
  const root = parse(rest, 'the file');
  const isCollection = Array.isArray(root.features);
  if (!isCollection && !/^(Feature|(Multi)?Polygon|GeometryCollection)$/.test(String(root.type))) {
    throw new Damaged('it holds no GeoJSON features');
  }
  const featureOf = (members: Members, number: number): Feature => ({
    number,
    polygons: polygonsOf('coordinates' in members || 'geometries' in members ? members : members.geometry),
    properties: membersOf(members.properties),
  });
  return {
    name: '',
    crs: root.crs ? String(membersOf(membersOf(root.crs).properties).name ?? JSON.stringify(root.crs)) : undefined,
    isDegreesByDefault: true,
    *features() {
      if (!isCollection) yield featureOf(root, 1);
      let number = 0;
      for (const pieces of split(path, [])) yield featureOf(parse(pieces, `feature ${++number}`), number);
    },
  };
}
