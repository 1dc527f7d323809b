import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GeoTiffLayout } from '../../engine/files/geotiff-write.js';
import type { Radar, Transmitter } from '../../engine/rule/stations.js';
import { geoTiffOf, type Surface } from './raster-files.js';

/** A file of invented ground at 3″, by default from 5.5° to 5.9°E and 50° to 50.25°N: far inland. */
export function groundFile(folder: string, surface: Surface, grid: Partial<GeoTiffLayout> = {}) {
  const file = join(mkdtempSync(join(folder, 'ground-')), 'ground.tif');
  const layout = { width: 481, height: 301, tileSize: 128, x0: 5.5, y0: 50.25, dx: 1 / 1200, dy: -1 / 1200, ...grid };
  writeFileSync(file, geoTiffOf(layout, surface));
  return file;
}

/** An invented transmitter with no attenuation and a flat −50 dBW/MHz. */
export const transmitter = (changes: Partial<Transmitter> = {}): Transmitter => ({
  site: 'A',
  lonDeg: 5.6,
  latDeg: 50.1,
  heightM: 30,
  frequencyMhz: 2655,
  bandwidthMhz: 20,
  eirpDbw: 30,
  azimuthAttenuationDb: new Float64Array(36),
  elevationAttenuationDb: new Float64Array(21),
  spuriousDbwMhz: new Float64Array(41).fill(-50),
  serviceDate: '2027-01-01',
  ...changes,
});

export const radar = (changes: Partial<Radar> = {}): Radar => ({
  name: 'R',
  lonDeg: 5.7,
  latDeg: 50.1,
  heightM: 30,
  channels: [],
  ...changes,
});

/** The rows of a CSV text with no quoted cell before the columns that are read. */
export function csvRows(text: string): Record<string, string>[] {
  const [header, ...lines] = text.trim().split(/\r?\n/);
  return lines.map((line) => Object.fromEntries(line.split(',').map((cell, i) => [header.split(',')[i], cell])));
}
