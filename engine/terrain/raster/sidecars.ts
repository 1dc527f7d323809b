import { readFileSync, statSync } from 'node:fs';
import { unreadable } from './file.js';
import { corruptRaster } from './raster.js';

/** GDAL's order: x of the outer corner, x per column, x per row, y of the corner, y per column, y per row. */
export type Transform = readonly number[];

/** What is said of a raster's first band, as text. */
export type BandNotes = Partial<Record<'noData' | 'scale' | 'offset' | 'unit', string>>;

const MAX_SIDECAR_BYTES = 16 * 2 ** 20;
const ENTITIES: Readonly<Record<string, string>> = { quot: '"', apos: "'", lt: '<', gt: '>', amp: '&' };

/** The first of these files that exists. */
export function firstFile(...paths: string[]): string | undefined {
  return paths.find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

function textOf(path: string): string {
  try {
    if (statSync(path).size > MAX_SIDECAR_BYTES) throw new Error('it is too large to describe a raster');
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw unreadable(path, error);
  }
}

function withExtension(path: string, ...extensions: string[]): string | undefined {
  const stem = path.replace(/\.[^./\\]*$/, '');
  return firstFile(...extensions.flatMap((extension) => [stem + extension, stem + extension.toUpperCase()]));
}

/** The text of the first element whose opening tag matches. */
function elementText(xml: string, opening: RegExp): string | undefined {
  const text = new RegExp(`<${opening.source}[^<>]*>([^<]*)</`, 'i').exec(xml)?.[1];
  return text?.replace(/&(quot|apos|lt|gt|amp);/g, (_, name: string) => ENTITIES[name]).trim() || undefined;
}

/** Scale, offset and unit from the GDAL_METADATA tag. */
export function notesOfMetadata(xml: string): BandNotes {
  const item = (role: string): string | undefined =>
    elementText(xml, new RegExp(`Item(?=[^<>]*sample="0")[^<>]*role="${role}"`));
  return { scale: item('scale'), offset: item('offset'), unit: item('unittype') };
}

function sixNumbers(path: string, words: string[]): number[] {
  const numbers = words.map(Number);
  if (numbers.length !== 6 || !numbers.every(Number.isFinite)) throw corruptRaster(path, 'six numbers are expected');
  return numbers;
}

/** What an `.aux.xml` file says. GDAL, and so QGIS, lets it overrule the raster's own header. */
export function readAuxiliary(rasterPath: string): BandNotes & { system?: string; transform?: Transform } {
  const path = firstFile(`${rasterPath}.aux.xml`);
  if (path === undefined) return {};
  const xml = textOf(path);
  const band = xml.split('<PAMRasterBand').find((part) => /^\s+band="1"/.test(part)) ?? '';
  const transform = elementText(xml, /GeoTransform\b/);
  return {
    system: elementText(xml, /SRS\b/),
    transform: transform === undefined ? undefined : sixNumbers(path, transform.split(',')),
    noData: elementText(band, /NoDataValue\b/),
    scale: elementText(band, /Scale\b/),
    offset: elementText(band, /Offset\b/),
    unit: elementText(band, /UnitType\b/),
  };
}

export function readWorldFile(rasterPath: string): Transform | undefined {
  const path = withExtension(rasterPath, '.tfw', '.tifw', '.wld');
  if (path === undefined) return undefined;
  const words = textOf(path).trim().replaceAll(',', '.').split(/\s+/);
  // A world file places the first pixel's centre.
  const [dx, yPerColumn, xPerRow, dy, x, y] = sixNumbers(path, words);
  return [x - (dx + xPerRow) / 2, dx, xPerRow, y - (dy + yPerColumn) / 2, yPerColumn, dy];
}

export function readPrj(rasterPath: string): string | undefined {
  const path = withExtension(rasterPath, '.prj');
  return path === undefined ? undefined : textOf(path);
}
