import type { BoundsDeg, Place } from '../base/place.js';
import { RADIANS } from './geodesic.js';
import { Layer } from './layer.js';
import { MOST_SECTION_POINTS, MOST_TRACK_POINTS, PageStore, type SharedPages } from './pages.js';
import type { Bands } from './simd/bilinear.js';
import { Spans } from './spans.js';
import type { Track } from './track.js';

/** How a value is taken from the samples around a point. */
export type Sampling = 'bilinear' | 'nearest';

/** No degree of latitude is shorter. */
const METRES_PER_DEGREE = 110_500;

export class Box implements BoundsDeg {
  west = Number.NaN;
  south = Number.NaN;
  east = Number.NaN;
  north = Number.NaN;

  collapse(lonDeg: number, latDeg: number): void {
    this.west = lonDeg;
    this.east = lonDeg;
    this.south = latDeg;
    this.north = latDeg;
  }

  /** Holds some legs of a track. A parabola stays among its ends and its control point. */
  enclose({ knotLonDeg: lon, knotLatDeg: lat }: Track, firstLeg: number, endLeg: number): void {
    let west = lon[2 * firstLeg];
    let south = lat[2 * firstLeg];
    let east = west;
    let north = south;
    for (let k = 2 * firstLeg + 1; k <= 2 * endLeg; k++) {
      const lonDeg = k & 1 ? 2 * lon[k] - (lon[k - 1] + lon[k + 1]) / 2 : lon[k];
      const latDeg = k & 1 ? 2 * lat[k] - (lat[k - 1] + lat[k + 1]) / 2 : lat[k];
      if (lonDeg < west) west = lonDeg;
      if (lonDeg > east) east = lonDeg;
      if (latDeg < south) south = latDeg;
      if (latDeg > north) north = latDeg;
    }
    this.west = west;
    this.south = south;
    this.east = east;
    this.north = north;
  }

  widen(byM: number): void {
    const latDeg = byM / METRES_PER_DEGREE;
    this.south -= latDeg;
    this.north += latDeg;
    const lonDeg = latDeg / Math.max(0.01, Math.cos(Math.max(-this.south, this.north) * RADIANS));
    this.west -= lonDeg;
    this.east += lonDeg;
  }
}

/** Any number of rasters read as one. At each point the first with data wins. */
export class Mosaic {
  /** What `fill` wrote. It is longer than any track. */
  readonly values: Float64Array;
  /** Searches `values`. */
  readonly bands: Bands;
  /** What `fillSection` wrote. */
  readonly sectionValues: Float64Array;
  /** The first `edgeCount` are points of the latest track at which another file may take over. */
  readonly edges: number[] = [];
  edgeCount = 0;
  /** The points of the latest track that no file has a value for. */
  readonly gaps = new Spans();
  readonly layers: Layer[] = [];
  /** The first `nearCount` are the layers that may meet the latest track. */
  private readonly near: Layer[] = [];
  private nearCount = 0;
  /** Whether all of that track lies within the bounds of the first. */
  private isInFirst = false;
  private readonly box = new Box();

  /** The layers that may meet the latest corridor. */
  private inCorridor: Layer[] = [];
  private isNearest = false;
  /** The points in hand to which no layer has given a value yet. */
  private open = new Spans();
  private stillOpen = new Spans();

  constructor(shared: SharedPages) {
    const store = new PageStore(shared);
    this.values = store.values;
    this.bands = store.interpolator;
    this.sectionValues = store.values.subarray(MOST_TRACK_POINTS, MOST_TRACK_POINTS + MOST_SECTION_POINTS);
    for (const table of store.tables) this.layers.push(new Layer(store, table, this.layers));
  }

  /** Writes a value for each point of the track, NaN where no file has one. */
  fill(track: Track, sampling: Sampling): void {
    const { box, near } = this;
    this.isNearest = sampling === 'nearest';
    box.enclose(track, 0, track.legCount);
    this.nearCount = 0;
    this.edgeCount = 0;
    for (const layer of this.layers) {
      layer.isUsed = false;
      if (layer.mayMeet(box)) near[this.nearCount++] = layer;
    }
    this.isInFirst = this.nearCount > 0 && near[0].boundsHold(box);
    this.gaps.clear();
    for (let leg = 0; leg < track.legCount; leg++) this.fillLeg(track, leg);
  }

  /** Prepares for `fillSection`, up to `reachM` from a track. */
  takeCorridor(track: Track, reachM: number): void {
    this.box.enclose(track, 0, track.legCount);
    this.box.widen(reachM);
    for (const layer of this.layers) {
      layer.isUsed = false;
      layer.corridorLeg = -1;
    }
    this.inCorridor = this.layers.filter((layer) => layer.mayMeet(this.box));
  }

  /** See `Corridor.section`. */
  fillSection(track: Track, side: Track, point: number, spacingM: number, count: number): void {
    const { inCorridor } = this;
    const first = MOST_TRACK_POINTS;
    this.edgeCount = 0;
    this.isNearest = false;
    this.openUp(first, first + count);
    for (let k = 0; k < inCorridor.length && this.open.count > 0; k++) {
      inCorridor[k].cross(track, side, point, first, (-spacingM * (count - 1)) / 2, spacingM);
      this.offer(inCorridor[k]);
    }
    this.voidOpenPoints();
  }

  /** The bilinear value at a place. */
  valueAt(place: Place): number {
    return this.layerAt(place) === undefined ? Number.NaN : this.values[this.values.length - 1];
  }

  /** The first layer that has a value at a place. */
  layerAt(place: Place): Layer | undefined {
    for (const layer of this.layers) if (!Number.isNaN(this.heightIn(layer, place))) return layer;
    return undefined;
  }

  /** One layer's bilinear value at a place. It is also left in the last of `values`. */
  heightIn(layer: Layer, { lonDeg, latDeg }: Place): number {
    const spare = this.values.length - 1;
    if (!this.visit(layer, lonDeg, latDeg)) return Number.NaN;
    this.open.clear();
    layer.fillHeights(spare, spare + 1, this.open);
    return this.open.count === 0 ? this.values[spare] : Number.NaN;
  }

  /** Whether the files that gave values to the latest track are all degree tiles of one spacing, as those of SRTM are. */
  isOneKindUsed(): boolean {
    let spacingM = 0;
    for (let k = 0; k < this.nearCount; k++) {
      const { isUsed, isDegreeTile, raster } = this.near[k];
      if (isUsed && (!isDegreeTile || (spacingM > 0 && raster.spacingM !== spacingM))) return false;
      if (isUsed) spacingM = raster.spacingM;
    }
    return true;
  }

  /** The file, with data there or not, that holds a point of the latest track. */
  fileAt(lonDeg: number, latDeg: number): string | undefined {
    for (let k = 0; k < this.nearCount; k++)
      if (this.visit(this.near[k], lonDeg, latDeg) && this.near[k].coversPlace()) return this.near[k].raster.path;
    return undefined;
  }

  /** The files that gave values to the latest track. */
  usedFiles(): string[] {
    const files: string[] = [];
    for (const layer of this.layers) if (layer.isUsed) files.push(layer.raster.path);
    return files;
  }

  private fillLeg(track: Track, leg: number): void {
    const { box, edges, nearCount } = this;
    const first = track.legStart(leg);
    const end = track.legEnd(leg);
    let hasBox = false;
    this.openUp(first, end);
    edges[this.edgeCount++] = first;
    for (let k = 0; k < nearCount && this.open.count > 0; k++) {
      const layer = this.near[k];
      if (k > 0 || !this.isInFirst) {
        if (!hasBox) box.enclose(track, leg, leg + 1);
        hasBox = true;
        if (!layer.mayMeet(box)) continue;
      }
      const { open } = this;
      for (let gap = 0; gap < open.count && open.points < end - first; gap++) {
        edges[this.edgeCount++] = open.startOf(gap);
        edges[this.edgeCount++] = open.endOf(gap);
      }
      layer.follow(track, leg);
      this.offer(layer);
    }
    this.voidOpenPoints();
    for (let gap = 0; gap < this.open.count; gap++) this.gaps.add(this.open.startOf(gap), this.open.endOf(gap));
  }

  private openUp(first: number, end: number): void {
    this.open.clear();
    this.open.add(first, end);
  }

  /** Lets a layer give values to the open points. */
  private offer(layer: Layer): void {
    const { open, stillOpen } = this;
    stillOpen.clear();
    for (let k = 0; k < open.count; k++) {
      if (this.isNearest) layer.fillNearest(open.startOf(k), open.endOf(k), stillOpen);
      else layer.fillHeights(open.startOf(k), open.endOf(k), stillOpen);
    }
    this.open = stillOpen;
    this.stillOpen = open;
  }

  private voidOpenPoints(): void {
    const { open, values } = this;
    for (let k = 0; k < open.count; k++) for (let i = open.startOf(k); i < open.endOf(k); i++) values[i] = Number.NaN;
  }

  /** Puts a layer at one place, unless the layer is far from it. */
  private visit(layer: Layer, lonDeg: number, latDeg: number): boolean {
    this.box.collapse(lonDeg, latDeg);
    if (!layer.mayMeet(this.box)) return false;
    layer.stayAt(lonDeg, latDeg);
    return true;
  }
}
