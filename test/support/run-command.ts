import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './shared.js';

/** Runs the built command without blocking, so that a server in the test can answer it. */
export function runCommand(words: string[], env: Record<string, string> = {}, cwd?: string) {
  const options = { cwd, env: { ...process.env, TERRA452_DEM: '', ...env }, maxBuffer: 2 ** 28 };
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(
      process.execPath,
      [join(projectRoot, 'dist/engine/cli/main.js'), ...words],
      options,
      (error, stdout, stderr) => resolve({ status: error === null ? 0 : error.code, stdout, stderr }),
    );
  });
}
