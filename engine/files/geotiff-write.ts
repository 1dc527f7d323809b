import { deflateSync } from 'node:zlib';
import { escapeMarkup } from './xml.js';

export interface GeoTiffBand {
  name: string;
  /** Such as `dB` or `m`. */
  unit?: string;
}

/** A north-up, tiled GeoTIFF. */
export interface GeoTiffLayout {
  width: number;
  height: number;
  /** The side of a tile: a multiple of 16. */
  tileSize: number;
  /** Must be that of the arrays given to `encodeTile`. */
  sampleType: 'float32' | 'int16';
  bands: readonly GeoTiffBand[];
  /** 4326, or the code of a projected system. */
  epsg: number;
  /** The centre of the sample at (column, row) is at (x0 + column·dx, y0 + row·dy); dy is negative. */
  x0: number;
  y0: number;
  dx: number;
  dy: number;
  /** May be NaN. */
  noData?: number;
  /** Shown by gdalinfo, and by QGIS among the layer's properties. */
  metadata?: Readonly<Record<string, string>>;
  /** By default only a file past 4 GiB is a BigTIFF. */
  bigTiff?: boolean;
}

/** Byte planes, the most significant first, as differences from the same band's byte one pixel to the left. */
function withFloatPredictor(bands: readonly Float32Array[], tileSize: number): Uint8Array {
  const stride = bands.length;
  const rowLength = tileSize * stride;
  const bytes = new Uint8Array(tileSize * rowLength * 4);
  const words = bands.map((band) => new Uint32Array(band.buffer, band.byteOffset, band.length));
  for (let row = 0; row < tileSize; row++) {
    for (let band = 0; band < stride; band++) {
      const source = words[band];
      let to = row * rowLength * 4 + band;
      let previous = 0;
      for (let shift = 24; shift >= 0; shift -= 8) {
        for (let from = row * tileSize, end = from + tileSize; from < end; from++, to += stride) {
          const byte = (source[from] >>> shift) & 255;
          bytes[to] = byte - previous;
          previous = byte;
        }
      }
    }
  }
  return bytes;
}

function withHorizontalPredictor(bands: readonly Int16Array[], tileSize: number): Int16Array {
  const differences = new Int16Array(tileSize * tileSize * bands.length);
  bands.forEach((values, band) => {
    for (let at = 0; at < values.length; at++) {
      differences[at * bands.length + band] = values[at] - (at % tileSize === 0 ? 0 : values[at - 1]);
    }
  });
  return differences;
}

/** One compressed tile. Each band holds tileSize² values, row by row; those past the raster's edge are ignored. */
export function encodeTile(bands: readonly Float32Array[] | readonly Int16Array[], tileSize: number): Uint8Array {
  if (bands.length === 0 || bands.some((band) => band.length !== tileSize * tileSize)) {
    throw new RangeError(`each band of a tile must hold ${tileSize} × ${tileSize} values`);
  }
  const predicted =
    bands[0] instanceof Float32Array
      ? withFloatPredictor(bands as Float32Array[], tileSize)
      : withHorizontalPredictor(bands as Int16Array[], tileSize);
  // Higher levels take several times as long on floats and gain little.
  // A copy, since zlib's result may share its buffer and so cannot be transferred from a worker.
  return new Uint8Array(deflateSync(predicted, { level: 2 }));
}

type FieldValues = Uint8Array | Uint16Array | Uint32Array | Float64Array | BigUint64Array;
type Field = readonly [tag: number, values: FieldValues];

function fieldTypeOf(values: FieldValues): number {
  if (values instanceof Uint8Array) return 2;
  if (values instanceof Uint16Array) return 3;
  if (values instanceof Uint32Array) return 4;
  return values instanceof Float64Array ? 12 : 16;
}

const escapeXml = (text: string): string => escapeMarkup(text.replace(/[^\P{Cc}\t\n]/gu, ' '), 'named');

function metadataOf({ metadata = {}, bands }: GeoTiffLayout): string {
  // GDAL unescapes an item's value twice.
  const item = (attributes: string, value: string): string =>
    `  <Item ${attributes}>${escapeXml(escapeXml(value))}</Item>\n`;
  const items = Object.entries(metadata).map(([name, value]) => item(`name="${escapeXml(name)}"`, value));
  bands.forEach(({ name, unit }, sample) => {
    items.push(item(`name="DESCRIPTION" sample="${sample}" role="description"`, name));
    if (unit) items.push(item(`name="UNITTYPE" sample="${sample}" role="unittype"`, unit));
  });
  return `<GDALMetadata>\n${items.join('')}</GDALMetadata>\n`;
}

function fieldsOf(layout: GeoTiffLayout, offsets: FieldValues, byteCounts: Uint32Array): Field[] {
  const { width, height, tileSize, bands, epsg, x0, y0, dx, dy, noData } = layout;
  const isFloat = layout.sampleType === 'float32';
  const isGeographic = epsg === 4326;
  const text = (value: string): Uint8Array => Buffer.from(`${value}\0`);
  const repeated = (value: number, count = bands.length): Uint16Array => new Uint16Array(count).fill(value);
  const geoKeys = [
    [1, 1, 0, 3],
    [1024, 0, 1, isGeographic ? 2 : 1], // GTModelType
    [1025, 0, 1, 1], // GTRasterType: PixelIsArea
    [isGeographic ? 2048 : 3072, 0, 1, epsg],
  ];
  const fields: Field[] = [
    [256, Uint32Array.of(width)],
    [257, Uint32Array.of(height)],
    [258, repeated(isFloat ? 32 : 16)], // BitsPerSample
    [259, Uint16Array.of(8)], // Compression: Deflate
    [262, Uint16Array.of(1)], // PhotometricInterpretation: grey
    [277, Uint16Array.of(bands.length)],
    [284, Uint16Array.of(1)], // PlanarConfiguration: interleaved
    [317, Uint16Array.of(isFloat ? 3 : 2)], // Predictor
    [322, Uint32Array.of(tileSize)],
    [323, Uint32Array.of(tileSize)],
    [324, offsets],
    [325, byteCounts],
    [338, repeated(0, bands.length - 1)], // ExtraSamples: none is alpha
    [339, repeated(isFloat ? 3 : 2)], // SampleFormat
    [33550, Float64Array.of(dx, -dy, 0)], // ModelPixelScale
    [33922, Float64Array.of(0, 0, 0, x0 - dx / 2, y0 - dy / 2, 0)], // ModelTiepoint
    [34735, Uint16Array.from(geoKeys.flat())],
    [42112, text(metadataOf(layout))],
  ];
  if (noData !== undefined) fields.push([42113, text(String(noData).toLowerCase())]);
  return fields.filter(([, values]) => values.length > 0);
}

/** All that comes before the tiles, which follow it in order. */
function headerOf(layout: GeoTiffLayout, byteCounts: readonly number[], isBig: boolean): Buffer {
  const offsets = isBig ? new BigUint64Array(byteCounts.length) : new Uint32Array(byteCounts.length);
  const fields = fieldsOf(layout, offsets, Uint32Array.from(byteCounts));
  const wordBytes = isBig ? 8 : 4;
  const [entriesAt, entryBytes] = [isBig ? 24 : 10, 4 + 2 * wordBytes];
  const padded = (bytes: number): number => Math.ceil(bytes / 8) * 8;
  const spilledBytes = (values: FieldValues): number => (values.byteLength > wordBytes ? padded(values.byteLength) : 0);
  let spillAt = padded(entriesAt + fields.length * entryBytes + wordBytes);
  const header = Buffer.alloc(fields.reduce((sum, [, values]) => sum + spilledBytes(values), spillAt));

  let tileAt = header.length;
  byteCounts.forEach((byteCount, tile) => {
    offsets[tile] = isBig ? BigInt(tileAt) : tileAt;
    tileAt += byteCount;
  });
  header.set(isBig ? [0x49, 0x49, 43, 0, 8, 0, 0, 0, 16] : [0x49, 0x49, 42, 0, 8]);
  header.writeUInt16LE(fields.length, isBig ? 16 : 8);
  fields.forEach(([tag, values], index) => {
    const at = entriesAt + index * entryBytes;
    const valueAt = at + 4 + wordBytes;
    const isSpilled = spilledBytes(values) > 0;
    header.writeUInt16LE(tag, at);
    header.writeUInt16LE(fieldTypeOf(values), at + 2);
    header.writeUInt32LE(values.length, at + 4);
    if (isSpilled) header.writeUInt32LE(spillAt, valueAt);
    header.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), isSpilled ? spillAt : valueAt);
    spillAt += spilledBytes(values);
  });
  return header;
}

/**
 * A GeoTIFF's bytes, for `writeFileAtomically`. `tiles` are those of `encodeTile`, row by row from the north-west, and
 * are taken one at a time; `tileByteCounts` are their lengths.
 */
export function* formatGeoTiff(
  layout: GeoTiffLayout,
  tileByteCounts: readonly number[],
  tiles: Iterable<Uint8Array>,
): Iterable<Uint8Array> {
  const { width, height, tileSize, dx, dy } = layout;
  if (!(tileSize > 0 && tileSize % 16 === 0 && dx > 0 && dy < 0 && width > 0 && height > 0)) {
    throw new RangeError('a GeoTIFF needs a north-up grid, and tiles whose side is a multiple of 16');
  }
  const count = Math.ceil(width / tileSize) * Math.ceil(height / tileSize);
  if (tileByteCounts.length !== count) throw new RangeError(`${count} tiles are needed, not ${tileByteCounts.length}`);
  const classic = headerOf(layout, tileByteCounts, false);
  const classicBytes = tileByteCounts.reduce((sum, bytes) => sum + bytes, classic.length);
  yield layout.bigTiff || classicBytes >= 2 ** 32 ? headerOf(layout, tileByteCounts, true) : classic;
  let written = 0;
  for (const tile of tiles) {
    if (tile.length !== tileByteCounts[written]) throw new RangeError(`tile ${written} is not of the stated length`);
    written++;
    yield tile;
  }
  if (written !== count) throw new RangeError(`${count} tiles are needed, not ${written}`);
}
