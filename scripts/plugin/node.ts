// Node itself for the plugin's zip, from its npm packages, with a launcher for the command line.

import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeTree } from '../../engine/base/files.js';

const NODE_VERSION = '22.24.0';

const SYSTEMS = {
  'win-x64': {
    sha512: 'kcGI+31u7rooH/vOQqZI5LE3VgMqc9HtShJFJUS66gOHkkQtA15jDr0ZTKKdRRQh0U8UMFr3pTEhtyLyb855RA==',
    program: 'node.exe',
    launcher: 'terra452.cmd',
    script: '@"%~dp0node\\node.exe" "%~dp0runtime\\dist\\engine\\cli\\main.js" %*\r\n',
  },
  'linux-x64': {
    sha512: 'vZYPlB3Ivt4JXaj4/JyQy3FOgL8BrEwEoNMhjDA5NgzfkuuoYq3alI41jqdAMjOXbTp1Uc4mLtkU4YJFeVkKIw==',
    program: 'node',
    launcher: 'terra452.sh',
    script: [
      '#!/bin/sh',
      'here=$(dirname "$(readlink -f "$0")")',
      "# QGIS's installer drops the permission to run.",
      '[ -x "$here/node/node" ] || chmod +x "$here/node/node"',
      'exec "$here/node/node" "$here/runtime/dist/engine/cli/main.js" "$@"\n',
    ].join('\n'),
  },
};

export type System = keyof typeof SYSTEMS;
export const SYSTEM_NAMES = Object.keys(SYSTEMS) as System[];

function packagedFile(system: System, name: string): Buffer {
  const folder = mkdtempSync(join(tmpdir(), 'terra452-node-'));
  try {
    execSync(`npm pack node-${system}@${NODE_VERSION} --prefer-offline --loglevel=error`, { cwd: folder });
    const tarball = `node-${system}-${NODE_VERSION}.tgz`;
    const hash = createHash('sha512').update(readFileSync(join(folder, tarball)));
    if (hash.digest('base64') !== SYSTEMS[system].sha512) throw new Error(`${tarball} is not the file that was tested`);
    return execFileSync('tar', ['-xzOf', tarball, `package/${name}`], { cwd: folder, maxBuffer: 2 ** 29 });
  } finally {
    removeTree(folder);
  }
}

/** By their names in the plugin's folder. */
export function nodeFiles(system: System): Record<'programs' | 'texts', Record<string, Uint8Array>> {
  const { program, launcher, script } = SYSTEMS[system];
  return {
    programs: { [`node/${program}`]: packagedFile(system, `bin/${program}`), [launcher]: Buffer.from(script) },
    // The Windows package comes without its licence, which is the same for every system.
    texts: { 'node/LICENSE': packagedFile('linux-x64', 'LICENSE') },
  };
}
