import { createRequire } from 'node:module';
import { crc32, gunzipSync, inflateRawSync, inflateSync, type ZlibOptions } from 'node:zlib';
import type { ZSTDDecoder } from 'zstddec';
import { decodeLzw, decodePackBits } from './lzw.js';
import { type Band, type Codec, rowBytesOf } from './raster.js';

interface Lerc {
  decode(
    blob: ArrayBuffer,
    options: { returnPixelInterleavedDims: boolean },
  ): { pixels: (Float32Array | Float64Array | Int32Array)[]; mask?: Uint8Array | null };
}

let zstd: ZSTDDecoder | undefined;

/** Loads the codecs that cannot be loaded synchronously, if any is among these. */
export async function loadCodecs(codecs: readonly Codec[]): Promise<void> {
  if (zstd !== undefined || !codecs.some((codec) => codec.endsWith('zstd'))) return;
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  zstd = decoder;
}

/** One chunk that holds it all saves zlib a copy. */
function boundedTo(maxBytes: number): ZlibOptions {
  return { maxOutputLength: maxBytes, chunkSize: Math.max(64, maxBytes + 1) };
}

/** Gives no bytes for damaged input. */
function decodeZstd(input: Uint8Array, maxBytes: number): Uint8Array {
  if (zstd === undefined) throw new Error('prepareReading was not called for this raster');
  return zstd.decode(input, maxBytes);
}

/** geotiff's own LERC decoder drops the mask, which turns voids into 0 m. */
function decodeLerc(blob: Uint8Array, band: Band): Uint8Array {
  // The library allocates what the blob's header asks for, so that is checked first.
  const header = Buffer.from(blob.buffer, blob.byteOffset, blob.length);
  const version = header.readInt32LE(6);
  const [rows, columns, depth] = [0, 4, 8].map((field) => header.readInt32LE((version < 3 ? 10 : 14) + field));
  const fits = rows > 0 && rows <= band.blockHeight && columns === band.blockWidth;
  if (header.toString('latin1', 0, 6) !== 'Lerc2 ' || !fits || (version < 4 ? 1 : depth) !== band.interleaved) {
    throw new Error('invalid LERC header');
  }
  const lerc: Lerc = createRequire(import.meta.url)('lerc');
  const { pixels, mask } = lerc.decode(new Uint8Array(blob).buffer, { returnPixelInterleavedDims: true });
  const [samples] = pixels;
  if (samples.BYTES_PER_ELEMENT * 8 !== band.bits) throw new Error('invalid LERC sample type');
  mask?.forEach((isValid, pixel) => {
    if (isValid) return;
    if (band.sampleKind !== 'float') throw new Error('unsupported LERC mask');
    samples.fill(Number.NaN, pixel * band.interleaved, (pixel + 1) * band.interleaved);
  });
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}

function unpack(input: Uint8Array, band: Band): Uint8Array {
  const maxBytes = rowBytesOf(band) * band.blockHeight;
  const maxLercBytes = Math.ceil(maxBytes * 1.5) + 4096;
  switch (band.codec) {
    case 'none':
      return new Uint8Array(input);
    case 'deflate':
      return inflateSync(input, boundedTo(maxBytes));
    case 'gzip':
      return gunzipSync(input, boundedTo(maxBytes));
    case 'zip':
      return inflateRawSync(input, boundedTo(maxBytes));
    case 'lzw':
      return decodeLzw(input, maxBytes);
    case 'packbits':
      return decodePackBits(input, maxBytes);
    case 'zstd':
      return decodeZstd(input, maxBytes);
    case 'lerc':
      return decodeLerc(input, band);
    case 'lerc-deflate':
      return decodeLerc(inflateSync(input, boundedTo(maxLercBytes)), band);
    case 'lerc-zstd':
      return decodeLerc(decodeZstd(input, maxLercBytes), band);
  }
}

/** A block's bytes in a buffer of their own, still in the file's byte order and with its predictor applied. Throws on damaged input. */
export function decompress(input: Uint8Array, band: Band): Uint8Array {
  const bytes = unpack(input, band);
  if (band.crc32 !== undefined && crc32(bytes) !== band.crc32) throw new Error('wrong checksum');
  return bytes;
}
