import { type Band, rowBytesOf } from './raster.js';

export type Samples =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

type View = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Samples;

const VIEWS: Readonly<Record<Band['sampleKind'], Readonly<Record<number, View>>>> = {
  unsigned: { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array },
  signed: { 8: Int8Array, 16: Int16Array, 32: Int32Array },
  float: { 32: Float32Array, 64: Float64Array },
};

function viewOf(bytes: Uint8Array, kind: Band['sampleKind'], bits: number): Samples {
  return new VIEWS[kind][bits](bytes.buffer, bytes.byteOffset, (bytes.length * 8) / bits);
}

function swapBytes(bytes: Uint8Array, bits: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bits === 16) buffer.swap16();
  if (bits === 32) buffer.swap32();
  if (bits === 64) buffer.swap64();
}

/** Each value is stored as its difference from the one `stride` before it in the row. Sums wrap, as they must. */
function accumulate(values: Samples, rowLength: number, stride: number): void {
  for (let start = 0; start < values.length; start += rowLength) {
    for (let first = start; first < start + stride; first++) {
      let sum = 0;
      for (let at = first, end = start + rowLength; at < end; at += stride) {
        sum = (sum + values[at]) | 0;
        values[at] = sum;
      }
    }
  }
}

function undoHorizontalPredictor(bytes: Uint8Array, { bits, blockWidth, interleaved }: Band): void {
  const rowLength = blockWidth * interleaved;
  if (bits < 64) {
    accumulate(viewOf(bytes, 'signed', bits), rowLength | 0, interleaved | 0);
    return;
  }
  const values = new BigInt64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
  for (let at = 0; at < values.length; at++) if (at % rowLength >= interleaved) values[at] += values[at - interleaved];
}

/** `undoFloatPredictor` for one band of Float32, which most float terrain is: the four planes are summed side by side. */
function undoFloat32Predictor(bytes: Uint8Array, count: number): void {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const row = new Int32Array(count);
  for (let start = 0; start < bytes.length; start += 4 * count) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let column = 0, at = start; column < count; column++, at++) {
      first = (first + bytes[at]) & 255;
      second = (second + bytes[at + count]) & 255;
      third = (third + bytes[at + 2 * count]) & 255;
      fourth = (fourth + bytes[at + 3 * count]) & 255;
      row[column] = (first << 24) | (second << 16) | (third << 8) | fourth;
    }
    // Each plane goes on from the sum of those before it. That is added to all four bytes at once, without carries.
    const before = ((first & 255) << 16) | (((first + second) & 255) << 8) | ((first + second + third) & 255);
    for (let column = 0, to = start >> 2; column < count; column++, to++) {
      words[to] = ((row[column] & 0x7f7f7f7f) + (before & 0x7f7f7f7f)) ^ ((row[column] ^ before) & 0x80808080);
    }
  }
}

/** A row holds all its samples' most significant bytes, then the next, and so on, as differences (TIFF TN 3). */
function undoFloatPredictor(bytes: Uint8Array, band: Band): void {
  const [rowBytes, size, stride] = [rowBytesOf(band), band.bits / 8, band.interleaved];
  const count = rowBytes / size;
  const row = new Uint8Array(rowBytes);
  for (let start = 0; start < bytes.length; start += rowBytes) {
    for (let first = 0; first < stride; first++) {
      for (let at = first, sum = 0; at < rowBytes; at += stride) {
        sum = (sum + bytes[start + at]) & 255;
        row[at] = sum;
      }
    }
    for (let plane = 0, from = 0; plane < size; plane++) {
      for (let to = start + size - 1 - plane, end = from + count; from < end; to += size) bytes[to] = row[from++];
    }
  }
}

/** How many of these floats no one would store as a height or as a mark for no data. */
function countAbsurd(bytes: Uint8Array, bits: number): number {
  let count = 0;
  for (const value of viewOf(bytes, 'float', bits)) {
    const size = Math.abs(value);
    const isLargest = (size >= 3.4e38 && size < 3.41e38) || size > 1.79e308;
    if ((size > 0 && size < 1e-9) || (size > 1e6 && !isLargest)) count++;
  }
  return count;
}

/**
 * With the float predictor, a file's byte order should not matter, but libtiff 4.5 reverses the bytes of a big-endian
 * one and nothing in the header tells. Reversed floats are absurd: 100 becomes 7e-41, which would pass for 0 m.
 */
function mendReversedFloats(bytes: Uint8Array, bits: number): void {
  const asStored = countAbsurd(bytes, bits);
  swapBytes(bytes, bits);
  if (countAbsurd(bytes, bits) >= asStored) swapBytes(bytes, bits);
}

/** Samples that do not fill whole bytes, most significant bit first. */
function unpackBits(bytes: Uint8Array, band: Band): Samples {
  const [rowBytes, rowLength] = [rowBytesOf(band), band.blockWidth * band.interleaved];
  const values = new (band.bits < 8 ? Uint8Array : Uint32Array)((bytes.length / rowBytes) * rowLength);
  for (let start = 0, at = 0; start < bytes.length; start += rowBytes) {
    for (let column = 0, bit = 0; column < rowLength; column++) {
      let value = 0;
      for (const end = bit + band.bits; bit < end; bit++) {
        value = (value << 1) | ((bytes[start + (bit >>> 3)] >> (7 - (bit & 7))) & 1);
      }
      values[at++] = value;
    }
  }
  return values;
}

function halfFloat(word: number): number {
  const [sign, exponent, fraction] = [word & 0x8000 ? -1 : 1, (word >> 10) & 31, word & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

/** The numbers in whole rows of a decompressed block, all interleaved bands included. Overwrites `stored`. */
export function samplesOf(stored: Uint8Array, band: Band): Samples {
  const { bits, sampleKind } = band;
  if (bits % 8 !== 0) return unpackBits(stored, band);
  const bytes = stored.byteOffset % 8 === 0 ? stored : new Uint8Array(stored);
  if (band.predictor === 3 && bits === 32 && band.interleaved === 1) undoFloat32Predictor(bytes, band.blockWidth | 0);
  else if (band.predictor === 3) undoFloatPredictor(bytes, band);
  else if (!band.littleEndian) swapBytes(bytes, bits);
  if (band.predictor === 3 && !band.littleEndian && bits > 16) mendReversedFloats(bytes, bits);
  if (band.predictor === 2) undoHorizontalPredictor(bytes, band);
  if (bits in VIEWS[sampleKind]) return viewOf(bytes, sampleKind, bits);
  if (sampleKind === 'float') return Float32Array.from(viewOf(bytes, 'unsigned', 16), halfFloat);
  const Wide = sampleKind === 'signed' ? BigInt64Array : BigUint64Array;
  return Float64Array.from<bigint>(new Wide(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / 8), Number);
}
