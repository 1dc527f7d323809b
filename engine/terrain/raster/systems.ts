/** The coordinate systems known by their EPSG code. The figures are those of the EPSG dataset (IOGP). */

export interface Datum {
  semiMajorM: number;
  /** 0 for a sphere. */
  inverseFlattening: number;
  /** To WGS84, in proj4's order and signs. Empty where the two agree to a metre or two; absent where it is not known. */
  shift?: readonly number[];
}

/** proj4's names and units: degrees and metres. */
export type Parameters = Partial<
  Record<'lat_0' | 'lon_0' | 'lat_1' | 'lat_2' | 'lat_ts' | 'k_0' | 'x_0' | 'y_0' | 'to_meter', number>
>;

export const METHODS = ['longlat', 'tmerc', 'lcc', 'laea', 'merc', 'sterea', 'aea'] as const;

export interface System {
  method: (typeof METHODS)[number];
  parameters: Parameters;
  datum: Datum;
}

export interface KnownSystem extends System {
  code: number;
  title: string;
  /** A national grid's parameters are used with no other datum, so they tell the datum. */
  national: boolean;
}

const INTERNATIONAL = { semiMajorM: 6378388, inverseFlattening: 297 };
const BESSEL = { semiMajorM: 6377397.155, inverseFlattening: 299.1528128 };
export const WGS84: Datum = { semiMajorM: 6378137, inverseFlattening: 298.257223563, shift: [] };
const ETRS89: Datum = { semiMajorM: 6378137, inverseFlattening: 298.257222101, shift: [] };
/** Web Mercator puts WGS84 latitudes on a sphere as they stand. */
export const WEB_SPHERE: Datum = { semiMajorM: 6378137, inverseFlattening: 0, shift: [] };
const BD72: Datum = { ...INTERNATIONAL, shift: [-106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747] };
const ED50: Datum = { ...INTERNATIONAL, shift: [-87, -98, -121] };
const LUREF: Datum = { ...INTERNATIONAL, shift: [-189.6806, 18.3463, -42.7695, -0.33746, -3.09264, 2.53861, 0.4598] };
const DHDN: Datum = { ...BESSEL, shift: [598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7] };
const AMERSFOORT: Datum = { ...BESSEL, shift: [565.4171, 50.3319, 465.5524, -0.398957, 0.343988, -1.8774, 4.0725] };
const OSGB36: Datum = {
  semiMajorM: 6377563.396,
  inverseFlattening: 299.3249646,
  shift: [446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489],
};

/** Geographic systems: code, title, datum, and how files spell the datum's name. */
const GEOGRAPHIC: readonly (readonly [number, string, Datum, RegExp])[] = [
  [4326, 'WGS 84', WGS84, /WGS.?(19)?84/i],
  [4258, 'ETRS89', ETRS89, /ETRS.?(19)?89/i],
  [4171, 'RGF93', ETRS89, /RGF.?(19)?93/i],
  [4269, 'NAD83', ETRS89, /NAD.?(19)?83/i],
  [4313, 'BD72', BD72, /BD.?72|Belge.?1972|RNB72/i],
  [4230, 'ED50', ED50, /ED.?50|European.(Datum.)?1950/i],
  [4181, 'LUREF', LUREF, /LUREF|Luxembourg.(1930|Reference)/i],
  [4314, 'DHDN', DHDN, /DHDN|Hauptdreiecksnetz|potsdam/i],
  [4289, 'Amersfoort', AMERSFOORT, /Amersfoort/i],
  [4277, 'OSGB36', OSGB36, /OSGB.?(19)?36|Great.Britain.1936/i],
];

function transverse(lonDeg: number, scale: number, eastM: number, northM = 0, latDeg = 0): Omit<System, 'datum'> {
  return { method: 'tmerc', parameters: { lat_0: latDeg, lon_0: lonDeg, k_0: scale, x_0: eastM, y_0: northM } };
}

/** A UTM zone; negative for the southern hemisphere. */
export function utm(zone: number): Omit<System, 'datum'> {
  return transverse(Math.abs(zone) * 6 - 183, 0.9996, 500_000, zone < 0 ? 10_000_000 : 0);
}

function conic(...[lat_0, lon_0, lat_1, lat_2, x_0, y_0]: number[]): Omit<System, 'datum'> {
  return { method: 'lcc', parameters: { lat_0, lon_0, lat_1, lat_2, x_0, y_0 } };
}

function listSystems(): KnownSystem[] {
  const systems: KnownSystem[] = [];
  const add = (code: number, title: string, datum: Datum, grid: Omit<System, 'datum'>, national = false): void => {
    systems.push({ code, title, datum, national, ...grid });
  };
  for (const [code, title, datum] of GEOGRAPHIC) add(code, title, datum, { method: 'longlat', parameters: {} });
  const lambert72 = conic(90, 4.36748666666667, 49.8333339, 51.1666672333333, 150000.013, 5400088.438);
  add(31370, 'Belgian Lambert 72', BD72, lambert72, true);
  const belgian = (lonDeg: number, eastM: number, northM: number): Omit<System, 'datum'> =>
    conic(50.797815, lonDeg, 49.8333333333333, 51.1666666666667, eastM, northM);
  add(3812, 'Belgian Lambert 2008', ETRS89, belgian(4.35921583333333, 649328, 665262));
  add(3447, 'Belgian Lambert 2005', ETRS89, belgian(4.35921583333333, 150328, 166262));
  add(2154, 'Lambert-93', ETRS89, conic(46.5, 3, 44, 49, 700_000, 6_600_000));
  add(3034, 'ETRS89-LCC Europe', ETRS89, conic(52, 10, 35, 65, 4_000_000, 2_800_000));
  const europe = { lat_0: 52, lon_0: 10, x_0: 4_321_000, y_0: 3_210_000 };
  add(3035, 'ETRS89-LAEA Europe', ETRS89, { method: 'laea', parameters: europe });
  add(3857, 'Web Mercator', WEB_SPHERE, { method: 'merc', parameters: {} });
  const dutch = { lat_0: 52.1561605555556, lon_0: 5.38763888888889, k_0: 0.9999079, x_0: 155_000, y_0: 463_000 };
  add(28992, 'RD New', AMERSFOORT, { method: 'sterea', parameters: dutch }, true);
  add(2169, 'Luxembourg TM', LUREF, transverse(6.16666666666667, 1, 80_000, 100_000, 49.8333333333333), true);
  add(27700, 'British National Grid', OSGB36, transverse(-2, 0.9996012717, 400_000, -100_000, 49), true);
  add(4647, 'ETRS89 / UTM zone 32N, zone prefix', ETRS89, transverse(9, 0.9996, 32_500_000));
  for (let zone = 2; zone <= 5; zone++) {
    add(31464 + zone, `DHDN / Gauss-Kruger zone ${zone}`, DHDN, transverse(zone * 3, 1, zone * 1e6 + 500_000));
  }
  for (let zone = 1; zone <= 60; zone++) {
    add(32600 + zone, `WGS 84 / UTM zone ${zone}N`, WGS84, utm(zone));
    add(32700 + zone, `WGS 84 / UTM zone ${zone}S`, WGS84, utm(-zone));
    if (zone >= 28 && zone <= 37) add(25800 + zone, `ETRS89 / UTM zone ${zone}N`, ETRS89, utm(zone));
    if (zone >= 28 && zone <= 38) add(23000 + zone, `ED50 / UTM zone ${zone}N`, ED50, utm(zone));
  }
  return systems;
}

export const KNOWN_SYSTEMS: readonly KnownSystem[] = listSystems();

/** Codes that add only heights, or another order of axes, to a system above; and Web Mercator's other codes. */
const SAME_AS: Readonly<Record<number, number>> = {
  4979: 4326,
  9518: 4326,
  9707: 4326,
  4937: 4258,
  6190: 31370,
  8370: 3812,
  7415: 28992,
  5698: 2154,
  3043: 25831,
  3044: 25832,
  5554: 25831,
  5555: 25832,
  3785: 3857,
  102100: 3857,
  900913: 3857,
};

export function systemOfCode(code: number): KnownSystem | undefined {
  const wanted = SAME_AS[code] ?? code;
  return KNOWN_SYSTEMS.find((system) => system.code === wanted);
}

export function datumOfName(name: string): Datum | undefined {
  return GEOGRAPHIC.find(([, , , spelling]) => spelling.test(name))?.[2];
}
