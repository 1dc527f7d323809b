import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const projectRoot = resolve(import.meta.dirname, '../..');

/** A path in the reference data, which lies beside the clone and is not part of it. */
export const shared = (...parts: string[]) => resolve(projectRoot, '../shared', ...parts);

/** Tests that need the reference data skip without it. */
export const hasShared = existsSync(shared('itu-validation'));

/** An empty folder that is removed after the test file. Call it at the top of the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'terra452-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
