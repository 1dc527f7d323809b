/**
 * TIFF's two oldest codecs (TIFF 6.0, sections 9 and 13). geotiff has both, but its output has no bound and its LZW
 * can loop for ever on damaged bytes.
 */

const [CLEAR, END, FIRST_FREE, TABLE_SIZE] = [256, 257, 258, 4096];

export function decodeLzw(input: Uint8Array, maxBytes: number): Uint8Array {
  const output = new Uint8Array(maxBytes);
  // Every entry of the table is a run of bytes that is already in the output.
  const starts = new Int32Array(TABLE_SIZE);
  const lengths = new Int32Array(TABLE_SIZE);
  let read = 0;
  let written = 0;
  let held = 0;
  let heldBits = 0;
  let codeBits = 9;
  let free = FIRST_FREE;
  let previousLength = 0;
  for (;;) {
    for (; heldBits < codeBits && read < input.length; heldBits += 8) held = (held << 8) | input[read++];
    if (heldBits < codeBits) break;
    heldBits -= codeBits;
    const code = (held >>> heldBits) & ((1 << codeBits) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      codeBits = 9;
      free = FIRST_FREE;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && free < TABLE_SIZE) {
      starts[free] = written - previousLength;
      lengths[free++] = previousLength + 1;
      if (free === (1 << codeBits) - 1 && codeBits < 12) codeBits++;
    }
    if (code >= free) throw new Error('invalid LZW code');
    previousLength = code < CLEAR ? 1 : lengths[code];
    if (written + previousLength > maxBytes) throw new Error('too much data');
    if (code < CLEAR) output[written++] = code;
    else for (let from = starts[code], end = from + previousLength; from < end; ) output[written++] = output[from++];
  }
  return output.subarray(0, written);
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
