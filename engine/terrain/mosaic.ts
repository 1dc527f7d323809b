import type { BoundsDeg } from '../base/place.js';
import { Layer } from './layer.js';
import { PageStore, type SharedPages } from './pages.js';
import type { Raster } from './raster/find.js';
import type { Track } from './track.js';

/** The order in which files are asked: the finest first, and equals in the order given. */
export function finestFirst(rasters: readonly Raster[]): Raster[] {
  const aspect = (raster: Raster): number => Math.round(1000 * Math.abs(raster.dx / raster.dy));
  return rasters.toSorted((a, b) => a.spacingM - b.spacingM || aspect(a) - aspect(b));
}

class Box implements BoundsDeg {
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
}

/** Any number of rasters read as one. At each point the first with data wins. */
export class Mosaic {
  /** What `fill` wrote. It is longer than any track. */
  readonly values: Float64Array;
  private readonly layers: Layer[] = [];
  /** The first `nearCount` are the layers that may meet the latest track. */
  private readonly near: Layer[] = [];
  private nearCount = 0;
  private readonly box = new Box();

  constructor(
    shared: SharedPages,
    private readonly holds: 'heights' | 'classes',
  ) {
    const store = new PageStore(shared);
    this.values = store.values;
    for (const table of store.tables) this.layers.push(new Layer(store, table, this.layers));
  }

  /** Writes a value for each point of the track, NaN where no file has one. Returns how many are NaN. */
  fill(track: Track): number {
    const { box, near } = this;
    box.enclose(track, 0, track.legCount);
    this.nearCount = 0;
    for (const layer of this.layers) {
      layer.isUsed = false;
      if (layer.mayMeet(box)) near[this.nearCount++] = layer;
    }
    let missing = 0;
    for (let leg = 0; leg < track.legCount; leg++) missing += this.fillLeg(track, leg);
    return missing;
  }

  valueAt(lonDeg: number, latDeg: number): number {
    const spare = this.values.length - 1;
    for (const layer of this.layers) {
      if (this.visit(layer, lonDeg, latDeg) && this.fillRun(layer, spare, spare + 1) === 0) return this.values[spare];
    }
    return Number.NaN;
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
    }
    return missing;
  }

  private fillRun(layer: Layer, first: number, end: number): number {
    return this.holds === 'heights' ? layer.fillHeights(first, end) : layer.fillClasses(first, end);
  }

  /** Puts a layer at one place, unless the layer is far from it. */
  private visit(layer: Layer, lonDeg: number, latDeg: number): boolean {
    this.box.collapse(lonDeg, latDeg);
    if (!layer.mayMeet(this.box)) return false;
    layer.stayAt(lonDeg, latDeg);
    return true;
  }
}
