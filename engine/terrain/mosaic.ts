import type { BoundsDeg, Place } from '../base/place.js';
import { RADIANS } from './geodesic.js';
import { Layer } from './layer.js';
import { MOST_SECTION_POINTS, MOST_TRACK_POINTS, PageStore, type SharedPages } from './pages.js';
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
    this.collapse(lon[2 * firstLeg], lat[2 * firstLeg]);
    for (let k = 2 * firstLeg; k < 2 * endLeg; k += 2) {
      const controlLon = 2 * lon[k + 1] - (lon[k] + lon[k + 2]) / 2;
      const controlLat = 2 * lat[k + 1] - (lat[k] + lat[k + 2]) / 2;
      this.west = Math.min(this.west, controlLon, lon[k + 2]);
      this.east = Math.max(this.east, controlLon, lon[k + 2]);
      this.south = Math.min(this.south, controlLat, lat[k + 2]);
      this.north = Math.max(this.north, controlLat, lat[k + 2]);
    }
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
  /** What `fillSection` wrote. */
  readonly sectionValues: Float64Array;
  /** The first `edgeCount` are points of the latest track at which another file may take over. */
  readonly edges: number[] = [];
  edgeCount = 0;
  readonly layers: Layer[] = [];
  /** The first `nearCount` are the layers that may meet the latest track. */
  private readonly near: Layer[] = [];
  private nearCount = 0;
  private readonly box = new Box();

  /** The layers that may meet the latest corridor. */
  private inCorridor: Layer[] = [];
  private isNearest = false;

  constructor(shared: SharedPages) {
    const store = new PageStore(shared);
    this.values = store.values;
    this.sectionValues = store.values.subarray(MOST_TRACK_POINTS, MOST_TRACK_POINTS + MOST_SECTION_POINTS);
    for (const table of store.tables) this.layers.push(new Layer(store, table, this.layers));
  }

  /** Writes a value for each point of the track, NaN where no file has one. Returns how many are NaN. */
  fill(track: Track, sampling: Sampling): number {
    const { box, near } = this;
    this.isNearest = sampling === 'nearest';
    box.enclose(track, 0, track.legCount);
    this.nearCount = 0;
    this.edgeCount = 0;
    for (const layer of this.layers) {
      layer.isUsed = false;
      if (layer.mayMeet(box)) near[this.nearCount++] = layer;
    }
    let missing = 0;
    for (let leg = 0; leg < track.legCount; leg++) missing += this.fillLeg(track, leg);
    return missing;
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
    if (inCorridor.length === 0) this.sectionValues.fill(Number.NaN, 0, count);
    for (let k = 0, missing = count; k < inCorridor.length && missing > 0; k++) {
      const layer = inCorridor[k];
      layer.cross(track, side, point, first, (-spacingM * (count - 1)) / 2, spacingM);
      missing = missing === count ? this.fillRun(layer, first, first + count) : this.fillGaps(layer, first, missing);
    }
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
    return this.visit(layer, lonDeg, latDeg) && layer.fillHeights(spare, spare + 1) === 0
      ? this.values[spare]
      : Number.NaN;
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

  private fillLeg(track: Track, leg: number): number {
    const { box } = this;
    const first = track.legStart(leg);
    const end = track.legEnd(leg);
    box.enclose(track, leg, leg + 1);
    let missing = end - first;
    let isBlank = true;
    this.edges[this.edgeCount++] = first;
    for (let k = 0; k < this.nearCount && missing > 0; k++) {
      const layer = this.near[k];
      if (!layer.mayMeet(box)) continue;
      layer.follow(track, leg);
      missing = missing === end - first ? this.fillRun(layer, first, end) : this.fillGaps(layer, first, missing);
      isBlank = false;
    }
    if (isBlank) this.values.fill(Number.NaN, first, end);
    return missing;
  }

  /** Offers a layer the `gapPoints` points from `first` on that are still NaN. */
  private fillGaps(layer: Layer, first: number, gapPoints: number): number {
    const out = this.values;
    let missing = 0;
    for (let i = first, left = gapPoints; left > 0; ) {
      while (!Number.isNaN(out[i])) i++;
      const start = i;
      for (; left > 0 && Number.isNaN(out[i]); left--) i++;
      missing += this.fillRun(layer, start, i);
      this.edges[this.edgeCount++] = start;
      this.edges[this.edgeCount++] = i;
    }
    return missing;
  }

  private fillRun(layer: Layer, first: number, end: number): number {
    return this.isNearest ? layer.fillNearest(first, end) : layer.fillHeights(first, end);
  }

  /** Puts a layer at one place, unless the layer is far from it. */
  private visit(layer: Layer, lonDeg: number, latDeg: number): boolean {
    this.box.collapse(lonDeg, latDeg);
    if (!layer.mayMeet(this.box)) return false;
    layer.stayAt(lonDeg, latDeg);
    return true;
  }
}
