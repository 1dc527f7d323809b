// From a layer's features to obstacles: their kinds, heights and places. Each is used, or reported.

import { InputError } from '../../base/problems.js';
import { counted, quoted } from '../../base/text.js';
import { parseNumber } from '../../files/table/numbers.js';
import type { Report } from '../../files/table/report.js';
import type { ObstacleKind } from '../../obstacles/assumptions.js';
import type { ObstacleCounts, ObstacleReadOptions, PolygonPacker } from '../../obstacles/polygons.js';
import { projectionOf, resolveCrs } from '../../terrain/raster/crs.js';
import type { Crs } from '../../terrain/raster/grid.js';
import type { Feature, Layer, Ring } from './layer.js';

const KIND_WORDS: readonly [ObstacleKind, RegExp][] = [
  ['building', /^(buildings?|b[aâ]timents?|gebouw(en)?)$/i],
  ['trees', /^(trees?|woods?|forest|arbres?|bois|for[eê]t|bomen|boom|bos)$/i],
];
const TALLEST_M: Readonly<Record<ObstacleKind, number>> = { building: 1000, trees: 120 };
/** Few things in Belgium stand higher, but its ground does. */
const TALLEST_LIKELY_M: Readonly<Record<ObstacleKind, number>> = { building: 150, trees: 60 };
/** About the roof of the largest factories. */
const LARGEST_BUILDING_HA = 50;
const LIKE_A_HEIGHT = /height|hoogte|hauteur/i;
const FIELDS_NAMED = 30;
/** A longer edge that is straight on the file's map is not straight enough in degrees. */
const LONGEST_EDGE = 500;

const isInDegrees = (x: number, y: number): boolean => Math.abs(x) <= 180 && Math.abs(y) <= 90;
const isGeographic = ({ proj4 }: Crs): boolean => proj4 === null || proj4.includes('longlat');
const textOf = (value: unknown): string =>
  typeof value === 'object' && value ? '(a list)' : String(value ?? '').trim();

/** In WGS84, without its repeated last vertex. */
function ringInDegrees(ring: Ring, crs: Crs): Ring {
  const projection = projectionOf(crs);
  const end = ring[0] === ring.at(-2) && ring[1] === ring.at(-1) ? ring.length - 2 : ring.length;
  const degrees: Ring = [];
  for (let at = 0; at < end; at += 2) {
    const dx = ring[(at + 2) % end] - ring[at];
    const dy = ring[(at + 3) % end] - ring[at + 1];
    const parts = Math.min(Math.ceil(Math.sqrt(dx * dx + dy * dy) / LONGEST_EDGE), 1000) || 1;
    for (let part = 0; part < parts; part++)
      degrees.push(...projection.toWgs84(ring[at] + (dx * part) / parts, ring[at + 1] + (dy * part) / parts));
  }
  return degrees;
}

/** Of a ring in degrees, roughly. */
function areaHa(ring: Ring): number {
  let twice = 0;
  for (let at = 2; at + 2 < ring.length; at += 2)
    twice += (ring[at] - ring[0]) * (ring[at + 3] - ring[1]) - (ring[at + 2] - ring[0]) * (ring[at + 1] - ring[1]);
  return (Math.abs(twice) / 2) * 1112 ** 2 * Math.cos((ring[1] * Math.PI) / 180);
}

export class LayerReader {
  /** What each field met so far is for. */
  private readonly roles = new Map<string, 'height' | 'kind' | undefined>();
  private crs: Crs | undefined = undefined;

  constructor(
    private readonly file: string,
    private readonly layer: Layer,
    private readonly options: ObstacleReadOptions,
    private readonly report: Report,
  ) {}

  read(packer: PolygonPacker, counts: ObstacleCounts): void {
    let features = 0;
    for (const feature of this.layer.features((field) => this.roleOf(field) !== undefined)) {
      features++;
      if (!this.add(feature, packer, counts)) counts.leftOut++;
    }
    if (features > 0) this.checkFields();
  }

  private roleOf(field: string): 'height' | 'kind' | undefined {
    if (!this.roles.has(field)) {
      const { heightField = 'height_m', kindField = 'kind' } = this.options;
      const is = (name: string): boolean =>
        name.slice(0, this.layer.longestFieldName).toLowerCase() === field.toLowerCase();
      this.roles.set(field, is(heightField) ? 'height' : is(kindField) ? 'kind' : undefined);
    }
    return this.roles.get(field);
  }

  private get place(): string {
    return this.layer.name === '' ? '' : `layer ${quoted(this.layer.name)}`;
  }

  private fieldsText(): string {
    const names = [...this.roles.keys()].slice(0, FIELDS_NAMED).map(quoted);
    return names.length === 0 ? 'it has no fields' : `its fields are ${names.join(', ')}`;
  }

  private refusal(code: string, message: string): InputError {
    return new InputError({ code, file: this.file, field: this.place || undefined, message });
  }

  private checkFields(): void {
    const roles = new Set(this.roles.values());
    for (const role of ['height', 'kind'] as const) {
      const named = this.options[`${role}Field`];
      if (named !== undefined && !roles.has(role))
        throw this.refusal('obstacle-field', `there is no field ${quoted(named)}; ${this.fieldsText()}`);
    }
    const likely = [...this.roles.keys()].find((field) => LIKE_A_HEIGHT.test(field));
    if (roles.has('height') || likely === undefined) return;
    const message = `there is no field height_m, and ${quoted(likely)} is not used; if it holds metres above the ground, name it with --obstacle-height-field`;
    this.report.warn({ code: 'obstacle-height-unused', field: this.place || undefined, message });
  }

  /** Told at the first vertex, since GeoJSON that names no system may still be in metres. */
  private crsFor([x, y]: Ring): Crs {
    const { layer, options } = this;
    const given = options.crs === undefined ? undefined : resolveCrs(options.crs);
    if (layer.crs !== undefined) {
      try {
        return resolveCrs(layer.crs);
      } catch (error) {
        if (given !== undefined) return given;
        throw this.refusal('crs-unknown', `${(error as InputError).message} with --obstacle-crs`);
      }
    }
    if (layer.isDegreesByDefault && isInDegrees(x, y) && !(given && isGeographic(given)))
      return resolveCrs('EPSG:4326');
    if (given !== undefined) return given;
    const message = `it names no coordinate system, and starts at ${x}, ${y}; give one with --obstacle-crs, such as EPSG:${isInDegrees(x, y) ? 4326 : 31370}`;
    throw this.refusal('obstacle-crs', message);
  }

  /** Whether the feature was used. */
  private add({ number, polygons, properties }: Feature, packer: PolygonPacker, counts: ObstacleCounts): boolean {
    const tell = (how: 'warn' | 'fail', code: string, message: string): false => {
      this.report[how]({ code, field: `${this.place} feature ${number}`.trimStart(), message });
      return false;
    };
    const leaveOut = (why: string): false => tell('warn', 'obstacle-left-out', `left out: ${why}`);
    const cells = { height: '', kind: '' };
    for (const field in properties) {
      const role = this.roleOf(field);
      if (role !== undefined) cells[role] ||= textOf(properties[field]);
    }
    if (typeof polygons === 'string') return leaveOut(polygons);
    const drawn = polygons.filter((rings) => rings.some((ring) => ring.length > 0));
    if (drawn.length === 0) return leaveOut('it has no geometry');

    const kind = KIND_WORDS.find(([, words]) => words.test(cells.kind))?.[0] ?? this.options.kind;
    if (kind === undefined) {
      const fault = cells.kind === '' ? `it has no kind (${this.fieldsText()})` : `its kind is ${quoted(cells.kind)}`;
      const advice =
        'give building or trees, or for all such features --obstacle-kind, or name the field with --obstacle-kind-field';
      return tell('fail', 'obstacle-kind', `${fault}; ${advice}`);
    }
    const heightM = cells.height === '' ? undefined : (parseNumber(cells.height, 'm')?.value ?? Number.NaN);
    if (heightM === 0) return leaveOut('its height is 0; with none it would take the height of --surface');
    if (heightM !== undefined && !(heightM > 0 && heightM <= TALLEST_M[kind])) {
      const message = `its height is ${quoted(cells.height)}; give up to ${TALLEST_M[kind]} m above the ground, or leave it empty`;
      return tell('fail', 'obstacle-height', message);
    }
    if (heightM !== undefined && heightM > TALLEST_LIKELY_M[kind])
      tell(
        'warn',
        'obstacle-tall',
        `it is taken to rise ${heightM} m above the ground: check that this is no altitude`,
      );

    if (!drawn.every((rings) => rings.every((ring) => ring.every(Number.isFinite))))
      return tell('fail', 'obstacle-position', 'its coordinates are not all numbers');
    this.crs ??= this.crsFor(drawn[0].flat());
    const { crs } = this;
    const placed = drawn.map((rings) => rings.map((ring) => ringInDegrees(ring, crs)));
    const isOnEarth = (ring: Ring): boolean => ring.every((x, at) => at % 2 === 1 || isInDegrees(x, ring[at + 1]));
    if (!placed.every((rings) => rings.every(isOnEarth)))
      return tell('fail', 'obstacle-position', `its coordinates are not a place in ${crs.name}`);
    const whole = placed.filter(([outer]) => outer.length >= 6);
    if (whole.length === 0) return leaveOut('it has fewer than 3 corners');
    if (whole.length < placed.length)
      leaveOut(`${counted(placed.length - whole.length, 'part')} of it, with fewer than 3 corners`);
    const largestHa = kind === 'building' ? whole.reduce((most, [outer]) => Math.max(most, areaHa(outer)), 0) : 0;
    if (largestHa > LARGEST_BUILDING_HA) {
      const message = `it is taken for one building of ${Math.round(largestHa)} ha, in which even trees are solid: check that this is no parcel or zone`;
      tell('warn', 'obstacle-wide', message);
    }
    for (const rings of whole) packer.add(rings, kind, heightM);
    counts[kind === 'building' ? 'buildings' : 'trees']++;
    if (heightM === undefined) counts.withoutHeight++;
    return true;
  }
}
