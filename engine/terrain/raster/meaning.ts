// What GeoTIFFs and ASCII grids share: where their coordinate system comes from, and what their values stand for.

import { InputError } from '../../base/problems.js';
import { crsOfText } from './crs.js';
import type { ByteSource } from './file.js';
import { crsOfGeoKeys, type GeoKeys } from './geokeys.js';
import type { Crs } from './grid.js';
import { UnknownSystem } from './identify.js';
import { type BandNotes, readPrj } from './sidecars.js';
import { heightsOf, verticalOfKeys, verticalOfText } from './vertical.js';

export interface Reading {
  /** Heights unless given. Classes have no unit, and may come with a palette. */
  holds?: 'heights' | 'classes';
  /** The system of files whose own is missing or unknown. */
  crs?: string;
}

/** What a file says of itself. `system` overrules `keys`. */
interface Stated {
  keys?: GeoKeys;
  system?: string;
  notes: BandNotes;
}

export function meaningOf(
  file: ByteSource,
  { keys = {}, system, notes }: Stated,
  reading: Reading,
): ReturnType<typeof heightsOf> & { crs: Crs } {
  const { path } = file.stamp;
  let cause = '';
  const attempt = <Source>(source: Source | undefined, read: (source: Source) => Crs): Crs | undefined => {
    try {
      return source === undefined ? undefined : read(source);
    } catch (error) {
      if (!(error instanceof UnknownSystem)) throw error;
      cause = error.message;
      return undefined;
    }
  };
  const prj = readPrj(file);
  const own =
    (system === undefined ? attempt(keys, crsOfGeoKeys) : attempt(system, crsOfText)) ?? attempt(prj, crsOfText);
  const vertical =
    verticalOfText(system) ??
    verticalOfKeys(keys) ??
    verticalOfText(prj) ??
    (own ? undefined : verticalOfText(reading.crs));
  const values =
    reading.holds === 'classes'
      ? heightsOf(path, { ...notes, unit: undefined }, undefined)
      : heightsOf(path, notes, vertical);
  const crs = own ?? attempt(reading.crs, crsOfText);
  if (crs !== undefined) return { ...values, crs };
  throw new InputError({
    code: 'raster-crs-unknown',
    file: path,
    message: `its coordinate system is not known: ${cause}. Give it with --dem-crs, as a code such as EPSG:31370 or EPSG:4326, a proj string or WKT`,
  });
}
