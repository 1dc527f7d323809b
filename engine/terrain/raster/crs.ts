import { InputError } from '../../base/problems.js';
import type { Crs } from './grid.js';
import { crsOfCode, crsOfSystem, UnknownSystem } from './identify.js';
import { loadProj4 } from './projection.js';
import { datumOfName, METHODS, type Parameters, type System, systemOfCode, WGS84 } from './systems.js';

export { type Projection, projectionOf } from './projection.js';

const PARAMETER = /PARAMETER\s*\[\s*"([^"]*)"\s*,([^,\]]*)/gi;
const PROJ_TERM =
  /^(proj|zone|south|lat_([012]|ts)|lon_0|k|[kxy]_0|units|to_meter|ellps|datum|a|b|rf|R|towgs84|nadgrids|pm|axis|no_defs|wktext|type|vunits|geoidgrids)$/;

/** What proj4 makes of a definition. Angles are in radians. */
interface Parsed extends Partial<Record<'lat0' | 'long0' | 'lat1' | 'lat2' | 'lat_ts' | 'k0' | 'x0' | 'y0', number>> {
  names: string[];
  a: number;
  b: number;
  to_meter?: number;
  from_greenwich?: number;
}

/** The horizontal part of a compound WKT system, which comes first and closes its own brackets. */
function horizontalPart(wkt: string): string {
  const start = wkt.search(/\b(PROJCS|GEOGCS|PROJCRS|GEOGCRS|GEODCRS)\s*\[/i);
  if (start < 0) throw new UnknownSystem('it is not an EPSG code, a proj string or WKT');
  let depth = 0;
  for (const token of wkt.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (token[0] === '[') depth++;
    if (token[0] === ']' && --depth === 0) return wkt.slice(start, start + token.index + 1);
  }
  throw new UnknownSystem('its WKT is cut short');
}

function parse(definition: string): Parsed {
  try {
    return new (loadProj4().Proj)(definition) as unknown as Parsed;
  } catch {
    throw new UnknownSystem('its definition cannot be read');
  }
}

function parametersOf(parsed: Parsed, method: System['method']): Parameters {
  if (method === 'longlat') return {};
  const degrees = (radians = 0): number => (radians * 180) / Math.PI;
  const common = { lon_0: degrees(parsed.long0), k_0: parsed.k0, x_0: parsed.x0, y_0: parsed.y0 };
  if (method === 'merc') {
    const latTs = degrees(parsed.lat_ts ?? parsed.lat1);
    return { ...common, to_meter: parsed.to_meter, lat_ts: latTs, k_0: latTs === 0 ? parsed.k0 : 1 };
  }
  const isConic = method === 'lcc' || method === 'aea';
  const parallels = isConic ? { lat_1: degrees(parsed.lat1), lat_2: degrees(parsed.lat2 ?? parsed.lat1) } : {};
  return { ...common, ...parallels, to_meter: parsed.to_meter, lat_0: degrees(parsed.lat0) };
}

/** Takes the projection from proj4 but never the datum shift: its table has Lambert 72's with the signs flipped. */
function crsOfDefinition(definition: string, datumName: string, shift: string | undefined): Crs {
  const parsed = parse(definition);
  const isTransverse = parsed.names.some((name) => name === 'utm' || name === 'etmerc');
  const method = isTransverse ? 'tmerc' : METHODS.find((name) => parsed.names.includes(name));
  if (method === undefined) throw new UnknownSystem(`its projection, ${parsed.names[0]}, is not supported`);
  if (parsed.from_greenwich || /PRIMEM\s*\[\s*"(?!Greenwich|Reference)|UNIT\s*\[\s*"(grad|gon)/i.test(definition)) {
    throw new UnknownSystem('its longitudes are not degrees from Greenwich');
  }
  if (/\+axis=(?!enu)|AXIS\s*\[\s*"[^"]*"\s*,\s*(west|south)/i.test(definition)) {
    throw new UnknownSystem('its axes do not point east and north');
  }
  const datum = {
    semiMajorM: parsed.a,
    inverseFlattening: parsed.a === parsed.b ? 0 : Number((parsed.a / (parsed.a - parsed.b)).toFixed(8)),
    shift: shift?.split(',').map(Number),
  };
  return crsOfSystem({ method, parameters: parametersOf(parsed, method), datum }, datumName);
}

/** proj4 passes over a term that it does not know, and takes WGS84 and metres for unknown names. */
function crsOfProjString(text: string): Crs {
  const terms = new Map(text.split(/\s+/).map((term) => term.slice(1).split('=') as [string, string]));
  const stranger = [...terms.keys()].find((name) => !PROJ_TERM.test(name));
  if (stranger !== undefined) throw new UnknownSystem(`+${stranger} is not supported`);
  const definition = text.replace(/\+nadgrids=\S+/, '');
  const parsed = parse(definition);
  const [datumName = '', ellipsoid = datumName, unit = 'm'] = ['datum', 'ellps', 'units'].map((name) =>
    terms.get(name),
  );
  const isDefaulted = parsed.a === WGS84.semiMajorM && !terms.has('a') && !terms.has('R');
  if (isDefaulted && !/^(WGS84|GRS80|NAD83)$/i.test(ellipsoid)) {
    throw new UnknownSystem('it names no ellipsoid (+ellps) or datum that is known');
  }
  if (terms.has('datum') && !terms.has('towgs84') && datumOfName(datumName) === undefined) {
    throw new UnknownSystem(`its datum, ${datumName}, is not known and no shift to WGS84 (+towgs84) is given`);
  }
  if (!/^(m|degrees)$/.test(unit) && parsed.to_meter === undefined) throw new UnknownSystem('its unit is not known');
  return crsOfDefinition(definition, datumName, terms.get('towgs84'));
}

/** The datum shift that WKT states, as proj4 writes it. WKT 2 gives the scale as a factor, not in parts per million. */
function shiftOfWkt(text: string): string | undefined {
  const [, bound] = text.split(/ABRIDGEDTRANSFORMATION/i);
  if (bound === undefined) return /TOWGS84\s*\[([^\]]*)\]/i.exec(text)?.[1];
  const sign = /Coordinate Frame/i.test(bound) ? -1 : 1;
  const terms = [...bound.matchAll(PARAMETER)].map(([, , value]) => Number(value));
  return terms
    .map((term, at) => (at === 6 ? Number(((term - 1) * 1e6).toFixed(6)) : at < 3 ? term : sign * term))
    .join();
}

function crsOfWkt(text: string): Crs {
  const wkt = horizontalPart(text);
  const authority = Number(/(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/i.exec(wkt)?.[1]);
  if (systemOfCode(authority) !== undefined) return crsOfCode(authority);
  if (/Auxiliary_Sphere|Web.Mercator|Pseudo.Mercator/i.test(wkt)) {
    const parameters = [...wkt.matchAll(PARAMETER)];
    const isPlain = parameters.every(([, name, value]) => Number(value) === (/scale/i.test(name) ? 1 : 0));
    if (isPlain) return crsOfCode(3857);
    throw new UnknownSystem('it is an unknown kind of Web Mercator');
  }
  const datumName = /(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]*)"/i.exec(wkt)?.[1] ?? '';
  const definition = wkt.replace(/Mercator_2SP|Mercator \(variant B\)/, 'Mercator');
  return crsOfDefinition(definition, datumName, shiftOfWkt(text));
}

/** Like `resolveCrs`, but throws `UnknownSystem`. */
export function crsOfText(text: string): Crs {
  const trimmed = text.trim();
  const code = /^(?:(?:\+init=|urn:ogc:def:crs:)?(?:EPSG|ESRI)\s*:[\d.]*?:?\s*)?(\d+)(?:\+\d+)?$/i.exec(trimmed);
  if (code !== null) return crsOfCode(Number(code[1]));
  if (/^(WGS ?84|(OGC:|urn:ogc:def:crs:OGC:1\.3:)?CRS:?84)$/i.test(trimmed)) return crsOfCode(4326);
  return trimmed.startsWith('+') ? crsOfProjString(trimmed) : crsOfWkt(trimmed);
}

/** The system that an EPSG code, a proj string or WKT stands for. One system always gets the same `proj4`. */
export function resolveCrs(text: string): Crs {
  try {
    return crsOfText(text);
  } catch (error) {
    if (!(error instanceof UnknownSystem)) throw error;
    const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
    throw new InputError({
      code: 'crs-unknown',
      message: `cannot use the coordinate system "${shown}": ${error.message}. Give a code such as EPSG:31370, or a full proj string or WKT`,
    });
  }
}
