/**
 * TIFF's two oldest codecs (TIFF 6.0, sections 9 and 13). geotiff has both, but its output has no bound and its LZW
 * can loop for ever on damaged bytes.
 */

const CLEAR = 256;
const END = 257;
const FIRST_FREE = 258;
const TABLE_SIZE = 4096;

/** Every entry of the table is a run of bytes that is already in the output, before which stand the 256 single bytes. */
const starts = Int32Array.from({ length: TABLE_SIZE }, (_, code) => code);
const lengths = new Int32Array(TABLE_SIZE).fill(1);
/** Runs are copied eight bytes at a time, and so up to seven too many. */
const OVERRUN = 8;

export function decodeLzw(input: Uint8Array, maxBytes: number): Uint8Array {
  const output = new Uint8Array(CLEAR + maxBytes + OVERRUN);
  const words = new DataView(output.buffer);
  for (let byte = 0; byte < CLEAR; byte++) output[byte] = byte;
  const limit = (CLEAR + maxBytes) | 0;
  const codes = new DataView(input.buffer, input.byteOffset, input.length);
  const inputBytes = input.length | 0;
  let read = 0;
  let written = CLEAR;
  let usedBits = 0;
  let codeBits = 9;
  let free = FIRST_FREE;
  let previousLength = 0;
  for (;;) {
    let held = 0;
    if (read + 4 <= inputBytes) held = codes.getInt32(read);
    else if (usedBits + codeBits > 8 * (inputBytes - read)) break;
    else for (let k = 0; read + k < inputBytes; k++) held |= input[read + k] << (24 - 8 * k);
    const code = (held << usedBits) >>> (32 - codeBits);
    usedBits += codeBits;
    read += usedBits >> 3;
    usedBits &= 7;
    if (code === END) break;
    if (code === CLEAR) {
      codeBits = 9;
      free = FIRST_FREE;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && free < TABLE_SIZE) {
      starts[free] = written - previousLength;
      lengths[free] = previousLength + 1;
      // The newest entry ends with the first byte of this code's run, which may be that entry's own.
      if (code === free) output[written] = output[written - previousLength];
      if (++free === (1 << codeBits) - 1 && codeBits < 12) codeBits++;
    }
    if (code >= free) throw new Error('invalid LZW code');
    previousLength = lengths[code];
    const end = written + previousLength;
    if (end > limit) throw new Error('too much data');
    let from = starts[code];
    do {
      const first = words.getInt32(from, true);
      const second = words.getInt32(from + 4, true);
      words.setInt32(written, first, true);
      words.setInt32(written + 4, second, true);
      from += 8;
      written += 8;
    } while (written < end);
    written = end;
  }
  return output.subarray(CLEAR, written);
}

export function decodePackBits(input: Uint8Array, maxBytes: number): Uint8Array {
  const output = new Uint8Array(maxBytes);
  let written = 0;
  for (let read = 0; read < input.length; ) {
    const header = input[read++];
    if (header === 128) continue;
    const isRun = header > 128;
    const length = isRun ? 257 - header : header + 1;
    const next = read + (isRun ? 1 : length);
    if (written + length > maxBytes || next > input.length) throw new Error('invalid PackBits run');
    if (isRun) output.fill(input[read], written, written + length);
    else output.set(input.subarray(read, next), written);
    read = next;
    written += length;
  }
  return output.subarray(0, written);
}
