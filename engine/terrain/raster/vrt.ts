// GDAL's VRT, where it only lists whole local files. They are then read in their own grids, so nothing is resampled.

import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { causeOf, type InputError } from '../../base/problems.js';
import { crsOfText } from './crs.js';
import { UnknownSystem } from './identify.js';
import { corruptRaster, NotHeights, RASTER_LIMITS, type Raster, unsupportedRaster } from './raster.js';
import { heightsOf, verticalOfText } from './vertical.js';

interface Element {
  name: string;
  attributes: Record<string, string>;
  text: string;
  children: Element[];
}

export interface Vrt {
  system: string | undefined;
  /** The uppermost first. `placed` checks a file against what the VRT says of it, and adds the VRT's no-data value. */
  sources: { path: string; placed(raster: Raster): Raster }[];
}

const BAND_PARTS =
  /^((Simple|Complex)Source|NoDataValue|HideNoDataValue|ColorInterp|ColorTable|Description|UnitType|Scale|Offset|Metadata|Histograms|Overview|CategoryNames|GDALRasterAttributeTable)$/;
const SOURCE_PARTS = /^(SourceFilename|SourceBand|SourceProperties|SrcRect|DstRect|NODATA|UseMaskBand)$/;
/** GDAL's virtual file systems, addresses and driver prefixes, and network shares. */
const NOT_LOCAL = /^([\\/]vsi|[\\/]{2}|[a-z][\w+-]+:)/i;

const child = (parent: Element, name: string): Element | undefined =>
  parent.children.find((each) => each.name === name);
const textOf = (parent: Element, name: string): string | undefined => child(parent, name)?.text.trim() || undefined;

function notPlain(path: string, cause: string): InputError {
  const remedy = 'Write it out with "gdal_translate -co TILED=YES FILE out.tif", and give that in its place';
  return unsupportedRaster(path, `it is not a plain mosaic of whole local files: ${cause}`, remedy);
}

function parse(path: string): Element {
  const { SaxesParser } = createRequire(import.meta.url)('saxes') as typeof import('saxes');
  const open: Element[] = [{ name: '', attributes: {}, text: '', children: [] }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, text: '', children: [] };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('text', (text) => {
    open[open.length - 1].text += text;
  });
  parser.on('closetag', () => open.pop());
  try {
    if (statSync(path).size > RASTER_LIMITS.headerBytes) throw new Error('it is too large for a VRT');
    parser.write(readFileSync(path, 'utf8')).close();
  } catch (error) {
    throw corruptRaster(path, causeOf(error));
  }
  return open[0].children[0];
}

function rectangleOf(source: Element, name: string): number[] | undefined {
  const attributes = child(source, name)?.attributes;
  return attributes && ['xOff', 'yOff', 'xSize', 'ySize'].map((key) => Number(attributes[key]));
}

/** What the VRT does to a file beyond listing it, if anything. */
function changeTo(raster: Raster, root: Element, band: Element, source: Element): string | undefined {
  const { width, height, x0, y0, dx, dy } = raster;
  const whole = [0, 0, width, height];
  if ((rectangleOf(source, 'SrcRect') ?? whole).some((value, at) => !(Math.abs(value - whole[at]) < 0.01)))
    return 'crops';
  const [x, cellX, turnX, y, turnY, cellY] = (textOf(root, 'GeoTransform') ?? '').split(',').map(Number);
  const [left, top, across, down] = rectangleOf(source, 'DstRect') ?? whole;
  const cellsOff = [
    (x + left * cellX - (x0 - dx / 2)) / dx,
    (y + top * cellY - (y0 - dy / 2)) / dy,
    (across * cellX) / dx - width,
    (down * cellY) / dy - height,
  ];
  if (turnX !== 0 || turnY !== 0 || !cellsOff.every((cells) => Math.abs(cells) <= 0.51)) return 'moves';
  const system = textOf(root, 'SRS');
  try {
    if (system !== undefined && crsOfText(system).proj4 !== raster.crs.proj4) return 'gives another system to';
  } catch (error) {
    if (!(error instanceof UnknownSystem)) throw error;
  }
  const notes = { scale: textOf(band, 'Scale'), offset: textOf(band, 'Offset'), unit: textOf(band, 'UnitType') };
  const { scale, offset, isEllipsoidal } = heightsOf(raster.path, notes, verticalOfText(system));
  const isSame = Math.abs(scale / raster.scale - 1) < 1e-9 && Math.abs(offset - raster.offset) < 1e-6;
  if (!(isSame || (scale === 1 && offset === 0)) || (isEllipsoidal && !raster.isEllipsoidal)) return 'rescales';
  return undefined;
}

const filesOf = (band: Element): string[] => band.children.flatMap((source) => textOf(source, 'SourceFilename') ?? []);

/** Whether a later band lists a file that the first does not. */
function hasFilesApart(root: Element, first: Element): boolean {
  const read = new Set(filesOf(first));
  return root.children.some((band) => band.name === first.name && filesOf(band).some((file) => !read.has(file)));
}

export function readVrt(path: string): Vrt {
  const root = parse(path);
  const band = child(root, 'VRTRasterBand');
  if (root.name !== 'VRTDataset' || band === undefined) throw corruptRaster(path, 'it describes no raster');
  if (/^(Red|Green|Blue)$/.test(textOf(band, 'ColorInterp') ?? ''))
    throw new NotHeights(path, 'it is a colour picture');
  if (root.attributes.subClass ?? band.attributes.subClass) throw notPlain(path, 'it warps or computes its values');
  if (hasFilesApart(root, band)) {
    const remedy = 'Build it again without -separate, in QGIS without "Place each input file into a separate band"';
    throw unsupportedRaster(path, 'it puts each file in a band of its own, so it is no mosaic', remedy);
  }
  const listed = band.children.filter(({ name }) => name.endsWith('Source'));
  const stranger =
    child(root, 'MaskBand') ??
    band.children.find(({ name }) => !BAND_PARTS.test(name)) ??
    listed.flatMap(({ children }) => children).find(({ name }) => !SOURCE_PARTS.test(name));
  if (stranger !== undefined) throw notPlain(path, `it has a ${stranger.name.slice(0, 40)}`);
  const sources = listed.toReversed().map((source) => {
    const name = textOf(source, 'SourceFilename') ?? '';
    const shown = `"${name.slice(0, 200)}"`;
    if (NOT_LOCAL.test(name) || /^$|\.(vrt|zip)$/i.test(name)) throw notPlain(path, `it reads ${shown}`);
    if ((textOf(source, 'SourceBand') ?? '1') !== '1') throw notPlain(path, `it reads a later band of ${shown}`);
    const marks = [textOf(source, 'NODATA'), textOf(band, 'NoDataValue')].map(Number);
    const placed = (raster: Raster): Raster => {
      const change = changeTo(raster, root, band, source);
      if (change !== undefined) throw notPlain(path, `it ${change} ${shown}`);
      return {
        ...raster,
        alsoVoid: [...new Set(marks)].filter((mark) => !Number.isNaN(mark) && mark !== raster.noData),
      };
    };
    const isRelative = child(source, 'SourceFilename')?.attributes.relativeToVRT === '1' && !isAbsolute(name);
    return { path: isRelative ? join(dirname(path), name.replaceAll('\\', '/')) : name, placed };
  });
  return { system: textOf(root, 'SRS'), sources };
}
