import { type ByteSource, unreadable } from './file.js';
import { corruptRaster } from './raster.js';

/** GDAL's order: x of the outer corner, x per column, x per row, y of the corner, y per column, y per row. */
export type Transform = readonly number[];

/** What is said of a raster's first band, as text. */
export type BandNotes = Partial<Record<'noData' | 'scale' | 'offset' | 'unit', string>>;

const MAX_SIDECAR_BYTES = 16 * 2 ** 20;
const ENTITIES: Readonly<Record<string, string>> = { quot: '"', apos: "'", lt: '<', gt: '>', amp: '&' };

interface Sidecar {
  path: string;
  text: string;
}

/** The first that exists of the files whose names `namesOf` makes from the raster's. */
function sidecarOf(raster: ByteSource, namesOf: (name: string) => string[]): Sidecar | undefined {
  for (const name of namesOf(raster.stamp.member ?? raster.stamp.path)) {
    const file = raster.sibling(name);
    if (file === undefined) continue;
    try {
      const { path, sizeBytes } = file.stamp;
      if (sizeBytes > MAX_SIDECAR_BYTES) throw unreadable(path, 'it is too large to describe a raster');
      return { path, text: file.read(0, sizeBytes).toString('utf8') };
    } finally {
      file.close();
    }
  }
  return undefined;
}

function withExtension(raster: ByteSource, ...extensions: string[]): Sidecar | undefined {
  return sidecarOf(raster, (name) => {
    const stem = name.replace(/\.[^./\\]*$/, '');
    return extensions.flatMap((extension) => [stem + extension, stem + extension.toUpperCase()]);
  });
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
export function readAuxiliary(raster: ByteSource): BandNotes & { system?: string; transform?: Transform } {
  const sidecar = sidecarOf(raster, (name) => [`${name}.aux.xml`]);
  if (sidecar === undefined) return {};
  const { path, text: xml } = sidecar;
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

export function readWorldFile(raster: ByteSource): Transform | undefined {
  const sidecar = withExtension(raster, '.tfw', '.tifw', '.wld');
  if (sidecar === undefined) return undefined;
  const words = sidecar.text.trim().replaceAll(',', '.').split(/\s+/);
  // A world file places the first pixel's centre.
  const [dx, yPerColumn, xPerRow, dy, x, y] = sixNumbers(sidecar.path, words);
  return [x - (dx + xPerRow) / 2, dx, xPerRow, y - (dy + yPerColumn) / 2, yPerColumn, dy];
}

export const readPrj = (raster: ByteSource): string | undefined => withExtension(raster, '.prj')?.text;
