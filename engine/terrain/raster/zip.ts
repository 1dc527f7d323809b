// Offsets are those of PKWARE's APPNOTE, sections 4.3.7, 4.3.12, 4.3.14 to 4.3.16 and 4.5.3.

import { crc32, inflateRawSync } from 'node:zlib';
import { type ByteSource, HeldFile, type Holding } from './file.js';
import { type Band, corruptRaster, RASTER_LIMITS, unsupportedRaster } from './raster.js';

/** Some of a file's bytes: all of them, or a member of an archive. */
export interface Member extends Pick<Band, 'codec' | 'crc32'> {
  name: string;
  offset: number;
  storedBytes: number;
  unpackedBytes: number;
}

/** In a field of 32 bits, this says that the number stands among the Zip64 fields. */
const SEE_ZIP64 = 0xffffffff;
const DAMAGED = 'the zip directory is damaged';

function directoryOf(file: ByteSource): { bytes: Buffer; count: number } {
  const { path, sizeBytes } = file.stamp;
  const tail = file.read(Math.max(0, sizeBytes - 65_577), 65_577);
  const end = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0) throw corruptRaster(path, 'the zip archive has no directory');
  let [count, length, offset] = [tail.readUInt16LE(end + 10), tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (end >= 20 && tail.readUInt32LE(end - 20) === 0x07064b50) {
    const record = file.read(Number(tail.readBigUInt64LE(end - 12)), 56);
    if (record.readUInt32LE(0) !== 0x06064b50) throw corruptRaster(path, DAMAGED);
    [count, length, offset] = [32, 40, 48].map((field) => Number(record.readBigUInt64LE(field)));
  }
  return { bytes: file.read(offset, Math.min(length, RASTER_LIMITS.headerBytes)), count };
}

/** The unpacked size, the stored size, and where the member's own header is. */
function numbersOf(entry: Buffer): number[] {
  const numbers = [24, 20, 42].map((field) => entry.readUInt32LE(field));
  if (!numbers.includes(SEE_ZIP64)) return numbers;
  let extra = entry.subarray(46 + entry.readUInt16LE(28)).subarray(0, entry.readUInt16LE(30));
  while (extra.readUInt16LE(0) !== 1) extra = extra.subarray(4 + extra.readUInt16LE(2));
  let taken = 0;
  return numbers.map((number) => (number === SEE_ZIP64 ? Number(extra.readBigUInt64LE(4 + 8 * taken++)) : number));
}

export class ZipArchive {
  /** Each file's record in the directory, by its name. Hidden files are left out. */
  private readonly entries = new Map<string, Buffer>();

  constructor(
    private readonly file: ByteSource,
    private readonly holding: Holding,
  ) {
    this.guarded(() => {
      const { bytes, count } = directoryOf(file);
      for (let at = 0, left = count; left > 0; left--) {
        const entry = bytes.subarray(at);
        if (entry.readUInt32LE(0) !== 0x02014b50) throw new RangeError();
        const nameEnd = 46 + entry.readUInt16LE(28);
        at += nameEnd + entry.readUInt16LE(30) + entry.readUInt16LE(32);
        const isUtf8 = entry.readUInt16LE(8) & 0x800;
        const name = entry.toString(isUtf8 ? 'utf8' : 'latin1', 46, nameEnd).replaceAll('\\', '/');
        if (/(^|\/)(\.[^/]*)?$/.test(name)) continue;
        if (this.entries.has(name)) throw corruptRaster(file.stamp.path, 'the zip archive holds one name twice');
        this.entries.set(name, entry);
      }
    });
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  locate(name: string): Member {
    const { file } = this;
    const entry = this.entries.get(name) as Buffer;
    return this.guarded(() => {
      const method = entry.readUInt16LE(10);
      if (entry.readUInt16LE(8) & 1 || (method !== 0 && method !== 8)) {
        const cause = 'the zip archive is encrypted or packed in an unusual way';
        throw unsupportedRaster(file.stamp.path, cause, 'Unpack it, and give its files in its place');
      }
      const [unpackedBytes, storedBytes, headerAt] = numbersOf(entry);
      const nameBytes = entry.subarray(46, 46 + entry.readUInt16LE(28));
      const header = file.read(headerAt, 30 + nameBytes.length);
      // The name places an .hgt tile and no checksum covers it, so its two copies must agree.
      if (header.readUInt32LE(0) !== 0x04034b50 || !header.subarray(30).equals(nameBytes)) throw new RangeError();
      const offset = headerAt + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
      const codec = method === 0 ? 'none' : 'zip';
      return { name, codec, crc32: entry.readUInt32LE(16), offset, storedBytes, unpackedBytes };
    });
  }

  /** A member, unpacked into memory. Its siblings are the archive's other members. */
  unpack(name: string): ByteSource {
    const { stamp } = this.file;
    const member = this.locate(name);
    const remedy = 'Unpack it, and give its files in its place';
    const held = this.holding.take(stamp.path, member.unpackedBytes, remedy);
    try {
      const stored = this.file.read(member.offset, Math.min(member.storedBytes, 2 * held.length + 1024));
      const bytes = member.codec === 'none' ? stored : inflateRawSync(stored, { maxOutputLength: held.length + 1 });
      if (bytes.length !== held.length || crc32(bytes) !== member.crc32) throw new Error();
      held.set(bytes);
    } catch {
      throw corruptRaster(stamp.path, 'it cannot be unpacked');
    }
    const sibling = (other: string): ByteSource | undefined =>
      this.entries.has(other) ? this.unpack(other) : undefined;
    return new HeldFile({ ...stamp, member: name, sizeBytes: held.length, held }, sibling);
  }

  private guarded<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw error instanceof RangeError ? corruptRaster(this.file.stamp.path, DAMAGED) : error;
    }
  }
}
