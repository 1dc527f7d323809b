import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { causeOf, InputError } from '../../base/problems.js';
import type { FileStamp } from './raster.js';

export function unreadable(file: string, error: unknown): InputError {
  return new InputError({ code: 'raster-unreadable', file, message: `cannot be read: ${causeOf(error)}` });
}

/** A file that is open for reading at any position. */
export class OpenFile {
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

  /** The bytes asked for, or fewer at the end of the file. They start their own ArrayBuffer, so any view fits. */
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

  close(): void {
    closeSync(this.descriptor);
  }
}
