import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { causeOf, InputError } from './problems.js';

export type FileContent = string | Uint8Array | Iterable<string | Uint8Array>;

function writeAll(path: string, content: FileContent, flags: 'w' | 'wx', mode?: number): void {
  const descriptor = openSync(path, flags, mode);
  try {
    for (const part of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
      writeFileSync(descriptor, part);
    }
    if (flags === 'wx') fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Writes beside the target and then renames, so that Ctrl-C or a full disk leaves the earlier file whole.
 * A link is followed, the earlier file's permissions are kept, and a device or pipe is written to directly.
 */
export function writeFileAtomically(path: string, content: FileContent): void {
  let partial: string | undefined;
  try {
    const earlier = statSync(path, { throwIfNoEntry: false });
    if (earlier !== undefined && !earlier.isFile()) {
      writeAll(path, content, 'w');
      return;
    }
    const target = earlier === undefined ? path : realpathSync(path);
    partial = `${target}.${randomBytes(4).toString('hex')}.partial`;
    writeAll(partial, content, 'wx', earlier?.mode);
    renameSync(partial, target);
  } catch (error) {
    if (partial !== undefined) rmSync(partial, { force: true });
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    throw new InputError({ code: 'cannot-write', file: path, message: `cannot write the file: ${causeOf(error)}` });
  }
}
