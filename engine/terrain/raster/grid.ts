import type { BoundsDeg } from '../../base/place.js';

/** A coordinate system. */
export interface Crs {
  /** For people, such as `EPSG:31370 (Belgian Lambert 72)`. */
  name: string;
  /** Its proj4 definition; null where x and y are WGS84 longitude and latitude as they stand. */
  proj4: string | null;
}

/** Where a raster's samples lie. Plain data, so that it can be sent to a worker. */
export interface RasterGrid {
  path: string;
  width: number;
  height: number;
  crs: Crs;
  /** The centre of the sample at (column, row) is at (x0 + column·dx, y0 + row·dy) in `crs`. */
  x0: number;
  y0: number;
  dx: number;
  dy: number;
  /** Holds the whole raster, out to its pixels' outer edges, and at least one more pixel on each side. */
  boundsDeg: BoundsDeg;
  /** The north-south spacing of the samples, rounded to the millimetre; a degree counts as 111,195 m. */
  spacingM: number;
  /** True where every value, after scale and offset, is a whole number. */
  wholeNumbers: boolean;
  /** The part of the file that must be decoded to read one sample: a tile, a strip or all of it. */
  blockWidth: number;
  blockHeight: number;
}

/** A rectangle of samples, wholly inside its raster. */
export interface Window {
  column: number;
  row: number;
  width: number;
  height: number;
}
