// Finished tiles go straight to a file beside the map. So memory does not grow with the area, and a run can resume.
// The file is a line of JSON with the inputs' hashes, then a record a tile: five 32-bit numbers (the tile, the lengths of
// its three parts, a CRC-32) and the parts. A record that was cut short is dropped and computed again.

import { createHash } from 'node:crypto';
import { closeSync, constants, fstatSync, ftruncateSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { causeOf, InputError } from '../../base/problems.js';
import type { MapTile } from './tile.js';

const HEAD_BYTES = 20;
const FIRST_LINE_BYTES = 4096;

export class Journal {
  /** Where each tile's record starts; 0 for a tile not yet done. */
  private readonly offsets: Float64Array;
  private readonly descriptor: number;
  private end = 0;

  /** `inputs` are all that the tiles depend on, each under the name by which a change is reported. */
  constructor(
    private readonly path: string,
    tileCount: number,
    inputs: Record<string, unknown>,
    restart: boolean,
  ) {
    this.offsets = new Float64Array(tileCount);
    const hashOf = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');
    const hashes = Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, hashOf(value)]));
    const firstLine = Buffer.from(`${JSON.stringify(hashes)}\n`);
    this.descriptor = this.writing(() => openSync(path, constants.O_RDWR | constants.O_CREAT));
    try {
      if (restart) ftruncateSync(this.descriptor);
      if (fstatSync(this.descriptor).size === 0) this.append(firstLine);
      else this.resume(hashes, firstLine.length);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  has(tile: number): boolean {
    return this.offsets[tile] !== 0;
  }

  add(tile: number, { encoded, grades, ...counts }: MapTile): void {
    const parts = [encoded, grades, Buffer.from(JSON.stringify(counts))];
    const record = Buffer.concat([Buffer.alloc(HEAD_BYTES), ...parts]);
    for (const [i, value] of [tile, ...parts.map((part) => part.length)].entries()) record.writeUInt32LE(value, 4 * i);
    record.writeUInt32LE(crc32(record.subarray(HEAD_BYTES), crc32(record.subarray(0, 16))), 16);
    const start = this.end;
    this.append(record);
    this.offsets[tile] = start;
  }

  get(tile: number): MapTile {
    const record = this.recordAt(this.offsets[tile]);
    if (record?.readUInt32LE(0) !== tile) {
      throw new InputError({
        code: 'cannot-resume',
        file: this.path,
        message: 'another program changed the file during the run; give --restart',
      });
    }
    const gradesAt = HEAD_BYTES + record.readUInt32LE(4);
    const countsAt = gradesAt + record.readUInt32LE(8);
    return {
      encoded: record.subarray(HEAD_BYTES, gradesAt),
      grades: record.subarray(gradesAt, countsAt),
      ...JSON.parse(record.toString('utf8', countsAt)),
    };
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** After `close`, once the map is written. */
  remove(): void {
    rmSync(this.path, { force: true });
  }

  private resume(hashes: Record<string, string>, start: number): void {
    const [line] = this.read(0, FIRST_LINE_BYTES).toString().split('\n');
    const changed = Object.keys(hashes).filter((name) => !line.includes(`${JSON.stringify(name)}:"${hashes[name]}"`));
    if (changed.length > 0) {
      const message = `it is left from an interrupted run whose inputs differ (${changed.join(', ')}); repeat that run, or give --restart to discard it`;
      throw new InputError({ code: 'cannot-resume', file: this.path, message });
    }
    this.end = start;
    for (let record = this.recordAt(this.end); record !== undefined; record = this.recordAt(this.end)) {
      this.offsets[record.readUInt32LE(0)] = this.end;
      this.end += record.length;
    }
    ftruncateSync(this.descriptor, this.end);
  }

  private recordAt(start: number): Buffer | undefined {
    const head = this.read(start, HEAD_BYTES);
    if (head.length < HEAD_BYTES) return undefined;
    const length = HEAD_BYTES + head.readUInt32LE(4) + head.readUInt32LE(8) + head.readUInt32LE(12);
    if (start + length > fstatSync(this.descriptor).size) return undefined;
    const record = this.read(start, length);
    return crc32(record.subarray(HEAD_BYTES), crc32(head.subarray(0, 16))) === head.readUInt32LE(16)
      ? record
      : undefined;
  }

  private read(start: number, length: number): Buffer {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, start));
  }

  private append(bytes: Buffer): void {
    this.writing(() => {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.end + done);
    });
    this.end += bytes.length;
  }

  private writing<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new InputError({
        code: 'cannot-write',
        file: this.path,
        message: `cannot write the file: ${causeOf(error)}`,
      });
    }
  }
}
