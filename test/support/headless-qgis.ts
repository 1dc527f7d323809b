import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DIRECT } from './bridge.js';

const PYTHON = '/usr/bin/python3';

export const hasQgis = spawnSync(PYTHON, ['-c', 'import qgis']).status === 0;

/** Runs Python in a QGIS with no window and an empty profile. It gets `given`, and returns what it leaves in `result`. */
export function withQgis<Result>(script: string, given: unknown): Result {
  const program = `
import json, os, sys
from qgis.core import *
given = json.load(sys.stdin)
application = QgsApplication([], False)
application.initQgis()
${script}
print(json.dumps(result), flush=True)
os._exit(0)`;
  const profile = mkdtempSync(join(tmpdir(), 'terra452-qgis-'));
  const env = { ...process.env, ...DIRECT, QT_QPA_PLATFORM: 'offscreen', QGIS_CUSTOM_CONFIG_PATH: profile };
  try {
    return JSON.parse(
      execFileSync(PYTHON, ['-c', program], { env, input: JSON.stringify(given), encoding: 'utf8', stdio: 'pipe' }),
    );
  } finally {
    rmSync(profile, { recursive: true, force: true });
  }
}
