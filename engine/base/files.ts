// Copying, removing and renaming, as Windows needs them. There, Node's `cpSync` and `rmSync` garble or miss paths with
// accents, and a virus scanner may hold a new file for a moment.

import { copyFileSync, lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync, statSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const HELD = new Set(['EBUSY', 'EPERM', 'EACCES']);
/** About three seconds in all. */
const WAITS_MS = [10, 20, 50, 100, 200, 400, 800, 1500];

/** Tries again while another program holds the file. */
export function patiently(act: () => void): void {
  for (const waitMs of WAITS_MS) {
    try {
      act();
      return;
    } catch (error) {
      if (!HELD.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
  act();
}

export const renamePatiently = (from: string, to: string): void => patiently(() => renameSync(from, to));

/** A file, or a folder with all that it holds, if it exists. Links are not followed. */
export function removeTree(path: string): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) {
    for (const name of readdirSync(path)) removeTree(join(path, name));
    patiently(() => rmdirSync(path));
  } else if (stats !== undefined) patiently(() => unlinkSync(path));
}

export function copyTree(from: string, to: string): void {
  if (statSync(from).isDirectory()) {
    mkdirSync(to, { recursive: true });
    for (const name of readdirSync(from)) copyTree(join(from, name), join(to, name));
  } else copyFileSync(from, to);
}
