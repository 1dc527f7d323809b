import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { causeOf, InputError } from '../../base/problems.js';
import { type FileStamp, RASTER_LIMITS } from './raster.js';

export function unreadable(file: string, error: unknown): InputError {
  return new InputError({ code: 'raster-unreadable', file, message: `cannot be read: ${causeOf(error)}` });
}

/** A file on disk, or a member of an archive. */
export interface ByteSource {
  readonly stamp: FileStamp;
  /** The bytes asked for, or fewer at the end of the file. They start their own ArrayBuffer, so any view fits. */
  read(offset: number, length: number): Buffer<ArrayBuffer>;
  /** Opens another file of the same disk or archive, if it exists. */
  sibling(name: string): ByteSource | undefined;
  close(): void;
}

/** Hands out the memory for files that cannot be read in parts. All threads share it. */
export class Holding {
  private leftBytes: number = RASTER_LIMITS.heldBytes;

  take(file: string, bytes: number, remedy: string): Uint8Array<SharedArrayBuffer> {
    if (bytes > this.leftBytes) {
      const message = `zipped GeoTIFFs and ASCII grids are unpacked into memory, and with this one they pass the limit of ${RASTER_LIMITS.heldBytes / 2 ** 20} MiB. ${remedy}`;
      throw new InputError({ code: 'raster-too-large', file, message });
    }
    this.leftBytes -= bytes;
    return new Uint8Array(new SharedArrayBuffer(bytes));
  }
}

export function copyOf(held: Uint8Array, offset: number, length: number): Buffer<ArrayBuffer> {
  const part = held.subarray(offset, offset + length);
  const bytes = Buffer.allocUnsafeSlow(part.length);
  bytes.set(part);
  return bytes;
}

export class HeldFile implements ByteSource {
  constructor(
    readonly stamp: FileStamp & { held: Uint8Array },
    readonly sibling: ByteSource['sibling'],
  ) {}

  read(offset: number, length: number): Buffer<ArrayBuffer> {
    return copyOf(this.stamp.held, offset, length);
  }

  close(): void {}
}

/** A file that is open for reading at any position. */
export class OpenFile implements ByteSource {
  readonly stamp: FileStamp;
  private readonly descriptor: number;

  constructor(path: string) {
    try {
      this.descriptor = openSync(path, 'r');
    } catch (error) {
      throw unreadable(path, error);
    }
    const { size, mtimeMs } = fstatSync(this.descriptor);
    this.stamp = { path, sizeBytes: size, modifiedMs: mtimeMs };
  }

  read(offset: number, length: number): Buffer<ArrayBuffer> {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, this.stamp.sizeBytes - offset)));
    try {
      for (let done = 0; done < bytes.length; ) {
        const count = readSync(this.descriptor, bytes, done, bytes.length - done, offset + done);
        if (count === 0) throw new Error('it became shorter while it was read');
        done += count;
      }
    } catch (error) {
      throw unreadable(this.stamp.path, error);
    }
    return bytes;
  }

  sibling(path: string): ByteSource | undefined {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? new OpenFile(path) : undefined;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
