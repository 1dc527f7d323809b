import { closeSync, fsyncSync, openSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { patiently, renamePatiently } from './files.js';
import { partialBeside } from './partials.js';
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

/** `act` gets no `partial` where the path is not a plain file, and no `mode` where there is no file yet. */
function replacing(path: string, act: (target: string, partial?: string, mode?: number) => void): void {
  try {
    const earlier = statSync(path, { throwIfNoEntry: false });
    if (earlier !== undefined && !earlier.isFile()) {
      act(path);
      return;
    }
    const target = earlier === undefined ? path : realpathSync(path);
    const partial = partialBeside(target);
    try {
      act(target, partial.path, earlier?.mode);
    } finally {
      partial.discard();
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    throw new InputError({ code: 'cannot-write', file: path, message: `cannot write the file: ${causeOf(error)}` });
  }
}

/**
 * Writes beside the target and then renames, so that Ctrl-C or a full disk leaves the earlier file whole.
 * A link is followed, the earlier file's permissions are kept, and a device or pipe is written to directly.
 */
export function writeFileAtomically(path: string, content: FileContent): void {
  replacing(path, (target, partial, mode) => {
    if (partial === undefined) return writeAll(target, content, 'w');
    writeAll(partial, content, 'wx', mode);
    renamePatiently(partial, target);
  });
}

/** Tries all that `writeFileAtomically` will need, and changes nothing. Only trying tells on Windows. */
export function requireWritable(path: string): void {
  replacing(path, (target, partial, mode) => {
    // This fails on a folder, and on a file that is read-only or open in a spreadsheet.
    if (partial === undefined ? statSync(target).isDirectory() : mode !== undefined)
      patiently(() => closeSync(openSync(target, 'r+')));
    if (partial !== undefined) closeSync(openSync(partial, 'wx'));
  });
}
