import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, vi } from 'vitest';
import { type Exit, type Profile, testsIn } from './harness.js';

const VISIT_MS = 420_000;

function isRunning(pid: number): boolean {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Makes a test of each `test_` function in a Python file here. They run in one QGIS, by default the desktop. */
export function visit(
  module: string,
  profileOf: () => Profile,
  { start, code = 0 }: { start?: () => Promise<Exit>; code?: number } = {},
): void {
  let profile: Profile;
  let exit: Exit;
  beforeAll(async () => {
    profile = profileOf();
    exit = await (start?.() ?? profile.desktop(module));
  }, VISIT_MS);
  for (const name of testsIn(module)) {
    it(name.slice('test_'.length).replaceAll('_', ' '), ({ skip }) => {
      const outcome = profile.outcomes(module)[name] ?? {
        status: 'never ran',
        text: 'see the last test of this group',
      };
      skip(outcome.status === 'skipped', outcome.text);
      expect(outcome.status, outcome.text).toBe('passed');
    });
  }
  it('leaves no engine behind', async () => {
    expect(exit.code, exit.stderr).toBe(code);
    const pid = Number(readFileSync(join(profile.folder, `${module}.pid`), 'utf8'));
    expect(pid).toBeGreaterThan(0);
    await vi.waitFor(() => expect(isRunning(pid)).toBe(false), 10_000);
  });
}
