// What a file's numbers measure: their unit, whether they count up or down, and from what.

import { type GeoKeys, METRES_PER_UNIT } from './geokeys.js';
import { corruptRaster, NotHeights, type Raster, unsupportedRaster } from './raster.js';
import type { BandNotes } from './sidecars.js';

export interface Vertical {
  /** Undefined where none is stated, and NaN for one that is not known. */
  unitM?: number;
  isDepth?: boolean;
  isEllipsoidal?: boolean;
}

/** EPSG's vertical systems that are not in metres, by unit. */
const SYSTEMS_IN_UNIT: readonly (readonly [unitM: number, codes: readonly number[]])[] = [
  [METRES_PER_UNIT[9002], [5614, 6130, 6131, 6132, 8050, 8051, 8228, 8897]],
  [METRES_PER_UNIT[9003], [5702, 6358, 6359, 6360, 8052, 8053]],
  [0.3048007491, [5754]],
];
const DEPTH_SYSTEMS = [
  5336, 5612, 5614, 5706, 5715, 5734, 5739, 5789, 5831, 5861, 5862, 5863, 5864, 5865, 5866, 5867, 5873, 6357, 6358,
  6359, 7976, 8051, 8053, 8358, 8378, 8897, 9287, 9288, 9672,
];
/** Ranges of EPSG's three-dimensional geographic systems, and GeoTIFF 1.0's own codes for heights over an ellipsoid. */
const ELLIPSOIDAL_SYSTEMS = [
  [4326, 4389],
  [4883, 5035],
  [6319, 6319],
  [7657, 7665],
  [7900, 7931],
  [9754, 9781],
  [9989, 9989],
];
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(m|met(er|re)s?|mètres?)($|[\s.,(])/i, 1],
  [/^(dm|decimet(er|re)s?)$/i, 0.1],
  [/^(cm|centimet(er|re)s?)$/i, 0.01],
  [/^(mm|millimet(er|re)s?)$/i, 0.001],
  [/^(us.survey.f(oo|ee)t|us.ft|ftus|foot.us)$/i, METRES_PER_UNIT[9003]],
  [/^(ft|foot|feet|international.f(oo|ee)t)$/i, METRES_PER_UNIT[9002]],
];
const NO_UNIT = /^(none|unknown|unspecified|unitless|elevation|height|1|-)$/i;
const OTHER_QUANTITY = /^(db|deg|°|grad|rad|%|percent|class|kelvin|celsius)|\//i;

function verticalOfCode(code: number): Vertical {
  return {
    unitM: SYSTEMS_IN_UNIT.find(([, codes]) => codes.includes(code))?.[0],
    isDepth: DEPTH_SYSTEMS.includes(code),
    isEllipsoidal: ELLIPSOIDAL_SYSTEMS.some(([first, last]) => code >= first && code <= last),
  };
}

/** From WKT, a proj string or a compound code such as EPSG:31370+5710. Undefined where the text has no vertical part. */
export function verticalOfText(text: string | undefined = ''): Vertical | undefined {
  const code = /^[\w:]*\d\+(\d+)$/.exec(text.trim())?.[1];
  if (code !== undefined) return verticalOfCode(Number(code));
  const unit = /\+vunits=(\S+)/.exec(text)?.[1];
  if (unit !== undefined) return { unitM: UNITS.find(([spelling]) => spelling.test(unit))?.[1] ?? Number.NaN };
  if (/ellipsoidal.height/i.test(text)) return { isEllipsoidal: true };
  const part = /\bVERT_?(CS|CRS)\s*\[.*/is.exec(text)?.[0];
  if (part === undefined) return undefined;
  const factor = /UNIT\s*\[\s*"[^"]*"\s*,\s*([\d.]+)/i.exec(part)?.[1];
  return {
    unitM: factor === undefined ? undefined : Number(factor),
    isDepth: /,\s*down\b|"Direction"\s*,\s*-1/i.test(part),
    isEllipsoidal: /SPHEROID|VERT_DATUM\s*\[\s*"[^"]*"\s*,\s*2002/i.test(part),
  };
}

export function verticalOfKeys(keys: GeoKeys): Vertical | undefined {
  const { VerticalCSTypeGeoKey: code, VerticalUnitsGeoKey: unit, VerticalCitationGeoKey: citation = '' } = keys;
  if (!code && !unit && !citation) return verticalOfText(String(keys.PCSCitationGeoKey ?? ''));
  const system = verticalOfCode(Number(code));
  const statedM = unit ? (METRES_PER_UNIT[Number(unit)] ?? Number.NaN) : undefined;
  return {
    unitM: statedM ?? system.unitM,
    isDepth: system.isDepth || /\bdepth\b/i.test(String(citation)),
    isEllipsoidal: system.isEllipsoidal || /ellipsoid/i.test(String(citation)),
  };
}

function bandUnitM(path: string, unit: string | undefined): number | undefined {
  if (unit === undefined || NO_UNIT.test(unit)) return undefined;
  const shown = `its values are in "${unit.slice(0, 40)}"`;
  const unitM = UNITS.find(([spelling]) => spelling.test(unit))?.[1];
  if (unitM !== undefined) return unitM;
  if (OTHER_QUANTITY.test(unit)) throw new NotHeights(path, `${shown}, which is no unit of height`);
  const remedy = 'Only if they are heights in metres, say so with "gdal_edit -ro -units m FILE"';
  throw unsupportedRaster(path, `${shown}, which is not a known unit of height`, remedy);
}

/** How stored numbers become metres upwards. */
export function heightsOf(
  path: string,
  notes: BandNotes,
  vertical: Vertical | undefined,
): Pick<Raster, 'scale' | 'offset' | 'statesHeights' | 'isEllipsoidal'> {
  const [scale, offset] = [Number(notes.scale ?? 1), Number(notes.offset ?? 0)];
  if (!Number.isFinite(scale) || !Number.isFinite(offset) || scale === 0) {
    throw corruptRaster(path, 'its scale or offset is impossible');
  }
  const ownM = bandUnitM(path, notes.unit);
  const systemM = vertical?.unitM ?? 1;
  const unitM = ownM ?? systemM;
  if (Number.isNaN(unitM) || (ownM === 1 && Math.abs(systemM - 1) > 1e-9)) {
    const cause = ownM === 1 ? 'it says metres, and its vertical system does not' : 'its unit of height is not known';
    const remedy = 'If the heights are metres, give it its horizontal system alone with "gdal_translate -a_srs"';
    throw unsupportedRaster(path, cause, remedy);
  }
  const upM = vertical?.isDepth ? -unitM : unitM;
  return {
    scale: scale * upM,
    offset: offset * upM + 0,
    statesHeights: ownM !== undefined,
    isEllipsoidal: vertical?.isEllipsoidal ?? false,
  };
}
