import { open } from 'node:fs/promises';
import { causeOf, InputError } from '../../base/problems.js';

/** A path, or content under the name that messages should give it. */
export type TableSource = string | { name: string; bytes: Uint8Array };

/** `KEY=VALUE` texts, or the same as an object. A key such as `radars.height_m` is for that table alone. */
export type Assignments = readonly string[] | Readonly<Record<string, string | number>>;

export interface ReadOptions {
  /** The system of positions that are not in WGS84 degrees, such as `EPSG:31370`. */
  crs?: string;
  /** Go on past bad rows of stations or paths. */
  skipInvalid?: boolean;
  /** The sheet to read, where several in a workbook would do. */
  sheet?: string;
  /** For text that is neither Unicode nor Windows-1252, such as `macintosh`. */
  encoding?: string;
  /** Settles numbers like 1,234 where the file itself does not. */
  decimal?: 'point' | 'comma';
  /** The header under which a column is found: `azimuth_deg=Azimut (°)`. With no header, the column is not read. */
  columns?: Assignments;
  /** A value for every row, for a column that the table lacks: `bandwidth_mhz=20`. */
  set?: Assignments;
}

export const LIMITS = {
  fileBytes: 400e6,
  /** All the parts of a workbook that are read, together. */
  unpackedBytes: 1000e6,
  /** GeoJSON files, and the parts of a workbook that are held whole. */
  documentBytes: 50e6,
  /** Formats that are held whole: an .xls file, and the unpacked content of an .ods file. */
  xlsBytes: 30e6,
  odsBytes: 100e6,
  odsCells: 2_000_000,
  rulesBytes: 10e6,
  patternBytes: 1e6,
  rows: 2_000_000,
  stationRows: 500_000,
  profilePoints: 1_000_000,
  columns: 16_384,
  cellBytes: 32_767,
  /** Rows above the header. */
  preambleRows: 1000,
  preambleCells: 100_000,
  problems: 10_000,
} as const;

export const nameOf = (source: TableSource): string => (typeof source === 'string' ? source : source.name);

export function tooLarge(file: string, what: string, limitBytes: number): InputError {
  const message = `${what} is larger than the limit of ${limitBytes / 1e6} MB; check that it is the right file, or split it`;
  return new InputError({ code: 'file-too-large', file, message });
}

async function readBounded(path: string, limitBytes: number): Promise<Buffer> {
  const handle = await open(path);
  try {
    const stats = await handle.stat();
    if (stats.size > limitBytes) throw tooLarge(path, 'the file', limitBytes);
    if (stats.isFile()) return await handle.readFile();
    // A pipe has no size to check beforehand.
    const parts: Buffer[] = [];
    let total = 0;
    for await (const part of handle.createReadStream({ autoClose: false }) as AsyncIterable<Buffer>) {
      total += part.length;
      if (total > limitBytes) throw tooLarge(path, 'the file', limitBytes);
      parts.push(part);
    }
    return Buffer.concat(parts);
  } finally {
    await handle.close();
  }
}

export async function loadSource(source: TableSource, limitBytes: number = LIMITS.fileBytes): Promise<Buffer> {
  if (typeof source !== 'string') {
    if (source.bytes.length > limitBytes) throw tooLarge(source.name, 'the file', limitBytes);
    return Buffer.from(source.bytes.buffer, source.bytes.byteOffset, source.bytes.length);
  }
  try {
    return await readBounded(source, limitBytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({ code: 'cannot-read', file: source, message: `cannot read the file: ${causeOf(error)}` });
  }
}
