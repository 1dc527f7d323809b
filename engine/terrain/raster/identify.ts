import type { Crs } from './grid.js';
import { projectionOf } from './projection.js';
import {
  type Datum,
  datumOfName,
  KNOWN_SYSTEMS,
  type KnownSystem,
  type Parameters,
  type System,
  systemOfCode,
  WEB_SPHERE,
  WGS84,
} from './systems.js';

/** Why a coordinate system cannot be used. The caller adds the place and the remedy. */
export class UnknownSystem extends Error {}

/** Each parameter's default, and how far the spellings of one system differ by rounding. */
const PARAMETERS: Readonly<Record<keyof Parameters, { usual: number; tolerance: number }>> = {
  lat_0: { usual: 0, tolerance: 1e-6 },
  lon_0: { usual: 0, tolerance: 1e-6 },
  lat_1: { usual: 0, tolerance: 1e-6 },
  lat_2: { usual: 0, tolerance: 1e-6 },
  lat_ts: { usual: 0, tolerance: 1e-6 },
  k_0: { usual: 1, tolerance: 1e-8 },
  x_0: { usual: 0, tolerance: 0.1 },
  y_0: { usual: 0, tolerance: 0.1 },
  to_meter: { usual: 1, tolerance: 1e-10 },
};
const PARAMETER_NAMES = Object.keys(PARAMETERS) as (keyof Parameters)[];

/** The published shifts of one datum agree to a few metres; one with its signs flipped is off by tens. */
const SHIFT_TOLERANCE_M = 10;

function parameterOf(system: System, name: keyof Parameters): number {
  const { lat_1 = 0, lat_2 = lat_1 } = system.parameters;
  if (name === 'lat_1') return Math.min(lat_1, lat_2);
  if (name === 'lat_2') return Math.max(lat_1, lat_2);
  return system.parameters[name] ?? PARAMETERS[name].usual;
}

function proj4Of(system: System): string | null {
  const { semiMajorM, inverseFlattening, shift = [] } = system.datum;
  if (system.method === 'longlat' && shift.length === 0) return null;
  const terms = [`+proj=${system.method}`];
  for (const name of PARAMETER_NAMES) {
    const value = Number(parameterOf(system, name).toPrecision(13));
    const isOrigin = system.method !== 'longlat' && name.endsWith('_0');
    if (isOrigin || value !== PARAMETERS[name].usual) terms.push(`+${name}=${value}`);
  }
  // GRS80 and WGS84 differ by 0.1 mm. One spelling lets their files form one mosaic.
  const flattening = sameEllipsoid(system.datum, WGS84) ? WGS84.inverseFlattening : inverseFlattening;
  terms.push(`+a=${semiMajorM}`, flattening === 0 ? `+b=${semiMajorM}` : `+rf=${flattening}`);
  terms.push(shift.length === 0 ? '+nadgrids=@null' : `+towgs84=${shift.join(',')}`);
  return terms.join(' ');
}

function crsOfKnown(system: KnownSystem): Crs {
  return { name: `EPSG:${system.code} (${system.title})`, proj4: proj4Of(system) };
}

export function crsOfCode(code: number): Crs {
  const system = systemOfCode(code);
  if (system === undefined) throw new UnknownSystem(`EPSG:${code} is not among the built-in systems`);
  return crsOfKnown(system);
}

function sameEllipsoid(a: Datum, b: Datum): boolean {
  return Math.abs(a.semiMajorM - b.semiMajorM) < 0.01 && Math.abs(a.inverseFlattening - b.inverseFlattening) < 1e-4;
}

function sameGrid(a: System, b: System): boolean {
  const isClose = (name: keyof Parameters): boolean =>
    Math.abs(parameterOf(a, name) - parameterOf(b, name)) <= PARAMETERS[name].tolerance;
  return a.method === b.method && sameEllipsoid(a.datum, b.datum) && PARAMETER_NAMES.every(isClose);
}

/** How far apart two spellings of a national grid put a place on its central meridian. */
function disagreementM(given: System, known: KnownSystem): number {
  const { lon_0 = 0, lat_0 = 0, lat_1 = lat_0 } = known.parameters;
  const [[x1, y1], [x2, y2]] = [given, known].map((system) =>
    projectionOf({ name: '', proj4: proj4Of(system) }).fromWgs84(lon_0, lat_1),
  );
  return Math.hypot(x1 - x2, y1 - y2);
}

function shiftOf(datum: Datum, datumName: string): readonly number[] {
  const named = datumOfName(datumName);
  if (named?.shift?.length && sameEllipsoid(named, datum)) return named.shift;
  if (datum.shift?.some((term) => term !== 0)) return datum.shift;
  if (sameEllipsoid(datum, WGS84)) return [];
  throw new UnknownSystem('its datum is not WGS84 and no shift to WGS84 (+towgs84) is given');
}

/** The system with these parameters: a built-in one where they match, so that its files share one definition. */
export function crsOfSystem(given: System, datumName: string): Crs {
  const { semiMajorM, inverseFlattening, shift = [] } = given.datum;
  const figures = [...PARAMETER_NAMES.map((name) => parameterOf(given, name)), inverseFlattening, ...shift];
  if (!figures.every(Number.isFinite) || !(Math.abs(semiMajorM - 6.37e6) < 5e4) || ![0, 3, 7].includes(shift.length)) {
    throw new UnknownSystem('its parameters are incomplete or impossible');
  }
  const matches = KNOWN_SYSTEMS.filter((known) => sameGrid(given, known));
  const national = matches.find((known) => known.national || known.datum === WEB_SPHERE);
  if (national !== undefined) {
    const offM = shift.some((term) => term !== 0) ? disagreementM(given, national) : 0;
    if (offM <= SHIFT_TOLERANCE_M) return crsOfKnown(national);
    throw new UnknownSystem(
      `it is ${national.title} with a datum shift ${offM.toFixed(0)} m away from that of EPSG:${national.code}`,
    );
  }
  const system = { ...given, datum: { ...given.datum, shift: shiftOf(given.datum, datumName) } };
  const sameDatum = matches.filter((known) => String(known.datum.shift) === String(system.datum.shift));
  const known = sameDatum.find(({ datum }) => datum === datumOfName(datumName)) ?? sameDatum[0];
  if (known !== undefined) return crsOfKnown(known);
  const proj4 = proj4Of(system);
  return { name: proj4 ?? 'WGS 84', proj4 };
}
