import { crsOfText } from './crs.js';
import type { Crs } from './grid.js';
import { crsOfCode, crsOfSystem, UnknownSystem } from './identify.js';
import { type Datum, type Parameters, type System, systemOfCode, utm } from './systems.js';

/** A GeoTIFF's keys, under the names that geotiff gives them. */
export type GeoKeys = Readonly<Record<string, unknown>>;

const USER_DEFINED = 32767;
export const METRES_PER_UNIT: Readonly<Record<number, number>> = { 9001: 1, 9002: 0.3048, 9003: 1200 / 3937 };
const METHOD_OF_CODE: Readonly<Record<number, System['method']>> = {
  1: 'tmerc',
  7: 'merc',
  8: 'lcc',
  9: 'lcc',
  10: 'laea',
  11: 'aea',
  16: 'sterea',
};
const ONE_PARALLEL_CONIC = 9;
/** For each EPSG ellipsoid, a system that uses it. */
const SYSTEM_OF_ELLIPSOID: Readonly<Record<number, number>> = {
  7001: 4277,
  7004: 4314,
  7019: 4258,
  7022: 4230,
  7030: 4326,
};
/** For each EPSG map projection other than UTM, a system that uses it. */
const SYSTEM_OF_PROJECTION: Readonly<Record<number, number>> = { 19961: 31370, 3811: 3812, 19986: 3035, 19914: 28992 };

/** The first of these keys that holds a number. */
function numberOf(keys: GeoKeys, ...names: string[]): number | undefined {
  return names.map((name) => keys[`${name}GeoKey`]).find((value) => typeof value === 'number');
}

function codeOf(keys: GeoKeys, name: string): number | undefined {
  const code = numberOf(keys, name);
  return code === 0 || code === USER_DEFINED ? undefined : code;
}

function datumOf(keys: GeoKeys): Datum {
  // EPSG numbers a datum 2000 above the geographic system built on it.
  const datumCode = codeOf(keys, 'GeogGeodeticDatum');
  const code = codeOf(keys, 'GeographicType') ?? (datumCode === undefined ? undefined : datumCode - 2000);
  const known = code === undefined ? undefined : systemOfCode(code);
  if (known?.method === 'longlat') return known.datum;
  const stated = keys.GeogTOWGS84GeoKey;
  const shift = stated instanceof Float64Array ? [...stated] : undefined;
  // Codes up to 4099 name only an ellipsoid.
  if (code !== undefined && code > 4099 && shift === undefined) {
    throw new UnknownSystem(`its datum, that of EPSG:${code}, is not among the built-in ones`);
  }
  const ellipsoid = systemOfCode(SYSTEM_OF_ELLIPSOID[codeOf(keys, 'GeogEllipsoid') ?? 0])?.datum;
  const semiMajorM = numberOf(keys, 'GeogSemiMajorAxis') ?? ellipsoid?.semiMajorM ?? Number.NaN;
  const flatteningM = semiMajorM - (numberOf(keys, 'GeogSemiMinorAxis') ?? Number.NaN);
  const inverseFlattening =
    numberOf(keys, 'GeogInvFlattening') ??
    ellipsoid?.inverseFlattening ??
    (flatteningM === 0 ? 0 : semiMajorM / flatteningM);
  return { semiMajorM, inverseFlattening, shift };
}

function metresPerUnitOf(keys: GeoKeys): number {
  const code = numberOf(keys, 'ProjLinearUnits') ?? 9001;
  const metres = METRES_PER_UNIT[code] ?? numberOf(keys, 'ProjLinearUnitSize');
  if (metres === undefined) throw new UnknownSystem(`its unit of length, EPSG:${code}, is not known`);
  return metres;
}

function gridOf(keys: GeoKeys): Omit<System, 'datum'> {
  const unitM = metresPerUnitOf(keys);
  const transformation = numberOf(keys, 'ProjCoordTrans');
  if (transformation === undefined) {
    const code = codeOf(keys, 'Projection') ?? 0;
    const zone = code > 16100 ? 16100 - code : code - 16000;
    const grid = zone !== 0 && Math.abs(zone) <= 60 ? utm(zone) : systemOfCode(SYSTEM_OF_PROJECTION[code]);
    if (grid === undefined) throw new UnknownSystem('it does not say which projection it uses');
    return { method: grid.method, parameters: { ...grid.parameters, to_meter: unitM } };
  }
  const method = METHOD_OF_CODE[transformation];
  if (method === undefined) throw new UnknownSystem(`its projection, number ${transformation}, is not supported`);
  const parameters: Parameters = {
    lat_0: numberOf(keys, 'ProjFalseOriginLat', 'ProjNatOriginLat', 'ProjCenterLat'),
    lon_0: numberOf(keys, 'ProjFalseOriginLong', 'ProjNatOriginLong', 'ProjCenterLong'),
    k_0: numberOf(keys, 'ProjScaleAtNatOrigin', 'ProjScaleAtCenter'),
    x_0: (numberOf(keys, 'ProjFalseOriginEasting', 'ProjFalseEasting', 'ProjCenterEasting') ?? 0) * unitM,
    y_0: (numberOf(keys, 'ProjFalseOriginNorthing', 'ProjFalseNorthing', 'ProjCenterNorthing') ?? 0) * unitM,
    to_meter: unitM,
  };
  if (parameters.lon_0 === undefined) throw new UnknownSystem('its projection has no central meridian');
  if (method === 'merc') parameters.lat_ts = numberOf(keys, 'ProjStdParallel1');
  if (transformation === ONE_PARALLEL_CONIC) parameters.lat_1 = parameters.lat_0;
  else if (method === 'lcc' || method === 'aea') {
    parameters.lat_1 = numberOf(keys, 'ProjStdParallel1') ?? Number.NaN;
    parameters.lat_2 = numberOf(keys, 'ProjStdParallel2');
  }
  return { method, parameters };
}

/** The system that the keys state. Throws `UnknownSystem` where they state none, or one that cannot be used. */
export function crsOfGeoKeys(keys: GeoKeys): Crs {
  const citations = ['PCSCitation', 'GTCitation', 'GeogCitation'].map((name) => String(keys[`${name}GeoKey`] ?? ''));
  const projectedCode = codeOf(keys, 'ProjectedCSType');
  const known = projectedCode === undefined ? undefined : systemOfCode(projectedCode);
  if (known !== undefined) {
    const unitM = metresPerUnitOf(keys);
    if (unitM === 1) return crsOfCode(known.code);
    return crsOfSystem({ ...known, parameters: { ...known.parameters, to_meter: unitM } }, known.title);
  }
  const esri = citations.find((citation) => citation.includes('ESRI PE String'));
  // ESRI's text has no room for a datum shift, so keys that give one come first.
  if (esri !== undefined && keys.GeogTOWGS84GeoKey === undefined) return crsOfText(esri.slice(esri.indexOf('=') + 1));
  if (projectedCode !== undefined && keys.ProjCoordTransGeoKey === undefined) return crsOfCode(projectedCode);

  const model = numberOf(keys, 'GTModelType');
  const isProjected = model === 1 || numberOf(keys, 'ProjectedCSType', 'ProjCoordTrans', 'Projection') !== undefined;
  if (!isProjected && model !== 2 && codeOf(keys, 'GeographicType') === undefined) {
    throw new UnknownSystem('the file states none');
  }
  const isDegrees = [9102, 9122].includes(numberOf(keys, 'GeogAngularUnits') ?? 9102);
  const unitRad = numberOf(keys, 'GeogAngularUnitSize') ?? 0;
  const isGreenwich = (codeOf(keys, 'GeogPrimeMeridian') ?? 8901) === 8901 && !numberOf(keys, 'GeogPrimeMeridianLong');
  if (!isGreenwich || !(isDegrees || Math.abs(unitRad - Math.PI / 180) < 1e-12)) {
    throw new UnknownSystem('its longitudes are not degrees from Greenwich');
  }
  const grid = isProjected ? gridOf(keys) : ({ method: 'longlat', parameters: {} } as const);
  // Older writers describe Web Mercator as plain Mercator on WGS84, which lies 30 km away: only the name tells.
  if (grid.method === 'merc' && /Web.Mercator|Pseudo.Mercator|Google|Popular.Vis/i.test(citations.join())) {
    return crsOfCode(3857);
  }
  const datumName = systemOfCode(codeOf(keys, 'GeographicType') ?? 0)?.title ?? citations[2];
  return crsOfSystem({ ...grid, datum: datumOf(keys) }, datumName);
}
