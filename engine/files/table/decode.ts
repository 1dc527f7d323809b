import { isUtf8 } from 'node:buffer';
import { InputError, type Problem } from '../../base/problems.js';
import { quoted } from '../../base/text.js';

/** Bytes 0x80-0x9f. Some releases of Node 20 decode Windows-1252 as Latin-1, which lacks them. */
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** What accented letters turn into when text in another code page is taken for Windows-1252. */
const MISDECODED = /[\x81\x8d\x8f\x90\x9d‚ƒ„†‡ˆ‰ŠŽ]|[\xa1-\xff]{4}/;
/** The UTF-8 of Latin letters and punctuation, seen as Latin-1. Windows-1252 text hardly ever has these pairs. */
const UTF8_SEQUENCE = /([\xc2\xc3\xc5][\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf])/;

const SLICE_LENGTH = 65_536;
const MAX_PIECES = 1_000_000;

const SIGNATURES: readonly (readonly [hex: string, what: string])[] = [
  ['d0cf11e0', 'a workbook or another Office document, not text'],
  ['25504446', 'a PDF file'],
  ['1f8b', 'compressed with gzip; unpack it first'],
  ['49492a00', 'a TIFF image'],
  ['4d4d002a', 'a TIFF image'],
  ['53514c69746520', 'a GeoPackage or SQLite database; export the layer as CSV'],
  ['fffe0000', 'in UTF-32; save it as UTF-8'],
  ['0000feff', 'in UTF-32; save it as UTF-8'],
];

const binary = (file: string): InputError =>
  new InputError({ code: 'not-a-table', file, message: 'the file holds binary data: it is damaged, or not text' });

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const length = Math.min(bytes.length, 400);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (zeros[1] > length / 4 && zeros[0] < length / 20) return 'utf-16le';
  if (zeros[0] > length / 4 && zeros[1] < length / 20) return 'utf-16be';
  return undefined;
}

function fromWindows1252(latin1: string): string {
  let text = '';
  // In slices: V8 aborts on a single replacement with many millions of matches.
  for (let at = 0; at < latin1.length; at += SLICE_LENGTH) {
    text += latin1
      .slice(at, at + SLICE_LENGTH)
      .replace(/[\x80-\x9f]/g, (high) => WINDOWS_1252_HIGH[high.charCodeAt(0) - 0x80]);
  }
  return text;
}

/** Windows-1252 text has a few bytes over 127 in a line. Where they are the rule, it is not worth decoding. */
function isMostlyHigh(bytes: Buffer): boolean {
  if (bytes.length < SLICE_LENGTH) return false;
  let high = 0;
  for (let i = 0; i < bytes.length; i += 7) high += bytes[i] >> 7;
  return high > bytes.length / 7 / 4;
}

function transcode(bytes: Buffer, encoding: string, file: string): Buffer {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return Buffer.from(
      decoder.encoding === 'windows-1252' ? fromWindows1252(bytes.toString('latin1')) : decoder.decode(bytes),
    );
  } catch (error) {
    const message =
      error instanceof RangeError
        ? `${quoted(encoding)} is not a known encoding; try utf-8, windows-1252 or macintosh`
        : `the text is not valid ${encoding}: the file is damaged or cut short`;
    throw new InputError({ code: 'bad-encoding', file, message });
  }
}

function guessWindows1252(bytes: Buffer, file: string, warnings: Problem[]): Buffer {
  if (isMostlyHigh(bytes)) throw binary(file);
  // A file that two programs have written to may be partly UTF-8. The odd pieces of the split are those parts.
  const pieces = bytes.toString('latin1').split(UTF8_SEQUENCE, MAX_PIECES);
  if (pieces.length === MAX_PIECES) return transcode(bytes, 'utf-8', file);
  const text = pieces
    .map((piece, i) => (i % 2 === 1 ? Buffer.from(piece, 'latin1').toString() : fromWindows1252(piece)))
    .join('');
  const at = pieces.length > 1 ? pieces[0].length : text.search(MISDECODED);
  if (at >= 0) {
    const sample = quoted(text.slice(Math.max(0, at - 10), at + 10));
    const message = `read as ${pieces.length > 1 ? 'a mix of UTF-8 and ' : ''}Windows-1252, which gives ${sample}; if that is wrong, save the file as UTF-8 or give --encoding`;
    warnings.push({ code: 'doubtful-encoding', file, message });
  }
  return Buffer.from(text);
}

/** The text of a file as UTF-8 without a byte-order mark. UTF-8 input is not copied. */
export function toUtf8(bytes: Buffer, file: string, warnings: Problem[], encoding?: string): Buffer {
  const start = bytes.toString('hex', 0, 8);
  const known = SIGNATURES.find(([hex]) => start.startsWith(hex));
  if (known) throw new InputError({ code: 'not-a-table', file, message: `the file is ${known[1]}` });

  const utf16 = utf16Order(bytes);
  let text: Buffer;
  if (utf16) text = transcode(bytes, utf16, file);
  else if (isUtf8(bytes)) text = bytes;
  else if (start.startsWith('efbbbf')) text = transcode(bytes, 'utf-8', file);
  else text = encoding === undefined ? guessWindows1252(bytes, file, warnings) : transcode(bytes, encoding, file);

  if (text.includes(0)) throw binary(file);
  while (text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf) text = text.subarray(3);
  // DOS programs end a file with Ctrl-Z.
  return text.at(-1) === 0x1a ? text.subarray(0, -1) : text;
}
