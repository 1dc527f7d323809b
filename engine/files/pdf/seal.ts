// A seal ties a PDF to another file: it is the SHA-256 of that file and of the PDF with its seal blank. It shows that
// either was changed afterwards. It is not a signature, and says nothing of who made them.

import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';

const PREFIX = 'terra452-seal-';
const SEAL = /terra452-seal-[0-9a-f]{64}/;

/** For the PDF's information dictionary, until `sealPdf` fills it in. */
export const BLANK_SEAL = PREFIX + '0'.repeat(64);

const withSeal = (pdf: Buffer, seal: string): Buffer =>
  Buffer.from(pdf.toString('latin1').replace(SEAL, seal), 'latin1');

export function sealPdf(pdf: Buffer, other: Buffer): Buffer {
  return withSeal(pdf, PREFIX + createHash('sha256').update(other).update(withSeal(pdf, BLANK_SEAL)).digest('hex'));
}

export function isSealedTo(pdf: Buffer, other: Buffer): boolean {
  return SEAL.test(pdf.toString('latin1')) && sealPdf(pdf, other).equals(pdf);
}

const MOST_STREAM_BYTES = 50e6;

/** A PDF of ours with its streams unpacked, and without the byte counts that depend on how they were packed. */
function unpacked(pdf: Buffer): string {
  const inflated = (data: string): string => {
    try {
      return inflateSync(Buffer.from(data, 'latin1'), { maxOutputLength: MOST_STREAM_BYTES }).toString('latin1');
    } catch {
      return data;
    }
  };
  return withSeal(pdf, BLANK_SEAL)
    .toString('latin1')
    .split(/\n(?:end)?stream\n/)
    .map((part, i) => (i % 2 === 1 ? inflated(part) : part.replace(/\/Length \d+|\d{10} 00000 n|startxref\n\d+/g, '')))
    .join('\n');
}

/** Releases of Node.js pack the same stream in different ways, so bytes cannot be compared. */
export const hasSameContent = (a: Buffer, b: Buffer): boolean => unpacked(a) === unpacked(b);
