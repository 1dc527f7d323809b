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

/** Null unless `data` is one packed stream and nothing more: objects could hide behind its end. */
function inflated(data: string): string | null {
  try {
    const options = { maxOutputLength: MOST_STREAM_BYTES, info: true };
    const { buffer, engine } = inflateSync(Buffer.from(data, 'latin1'), options) as unknown as {
      buffer: Buffer;
      engine: { bytesWritten: number };
    };
    return engine.bytesWritten === data.length ? buffer.toString('latin1') : null;
  } catch {
    return null;
  }
}

/**
 * A PDF of ours with its streams unpacked. The byte counts, which depend on how they were packed, give way to what they
 * point at, since a reader follows them.
 */
function unpacked(pdf: Buffer): string {
  const parts = withSeal(pdf, BLANK_SEAL)
    .toString('latin1')
    .split(/(?<=\nstream\n)|(?=\nendstream\n)/);
  const targets = new Map<number, string>();
  for (let i = 0, at = 0; i < parts.length; at += parts[i++].length) {
    if (i % 2 === 1) continue;
    for (const match of parts[i].matchAll(/^(?:\d+ 0 obj|xref)$/gm)) targets.set(at + match.index, match[0]);
  }
  const resolved = (part: string, streamBytes?: number): string =>
    part
      .replace(/(?<=\/Length )\d+/g, (bytes) => String(Number(bytes) === streamBytes))
      .replace(/\d{10}(?= 00000 n)|(?<=startxref\n)\d+/g, (offset) => `at ${targets.get(Number(offset))}`);
  return JSON.stringify(
    parts.map((part, i) => (i % 2 === 0 ? resolved(part, parts[i + 1]?.length) : (inflated(part) ?? { raw: part }))),
  );
}

/** Releases of Node.js pack the same stream in different ways, so bytes cannot be compared. */
export const hasSameContent = (a: Buffer, b: Buffer): boolean => unpacked(a) === unpacked(b);
