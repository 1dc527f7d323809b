// Builds the zip for QGIS's "Install from ZIP", in build/ or in the folder given. `--with-node SYSTEM` puts
// Node in it, for users who may install nothing.

import { mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Zippable, zipSync } from 'fflate';
import { writeFileAtomically } from '../../engine/base/atomic.js';
import { PACKAGE_ROOT, VERSION } from '../../engine/base/package-info.js';
import { PLUGIN, pluginFiles } from './contents.js';
import { declarations } from './declarations.js';
import { nodeFiles, SYSTEM_NAMES } from './node.js';

/** Windows allows a path 259 characters. QGIS's folder of plugins takes 70, and the user's name some more. */
const LONGEST_NAME = 150;
/** A fixed date, so that the same sources give the same zip. */
const MODIFIED = new Date(2020, 0, 1);

/** As a zip made on Unix marks a file that may be run. */
const RUNNABLE = { os: 3, attrs: 0o100755 * 2 ** 16 };

const { values, positionals } = parseArgs({ options: { 'with-node': { type: 'string' } }, allowPositionals: true });
const system = SYSTEM_NAMES.find((name) => name === values['with-node']);
if (system !== values['with-node']) {
  console.error(`--with-node takes ${SYSTEM_NAMES.join(' or ')}`);
  process.exit(2);
}

const entries: Zippable = {};
for (const [name, path] of pluginFiles(PACKAGE_ROOT)) {
  if (name.length > LONGEST_NAME) throw new Error(`${name} is too long a path for Windows`);
  entries[name] = readFileSync(path);
}
const metadata = `${PLUGIN}/metadata.txt`;
entries[metadata] = Buffer.concat([entries[metadata] as Uint8Array, Buffer.from(`version=${VERSION}\n`)]);
entries[`${PLUGIN}/declarations.json`] = Buffer.from(JSON.stringify(declarations()));
if (system !== undefined) {
  const { programs, texts } = nodeFiles(system);
  for (const [name, bytes] of Object.entries(programs)) entries[`${PLUGIN}/${name}`] = [bytes, RUNNABLE];
  for (const [name, bytes] of Object.entries(texts)) entries[`${PLUGIN}/${name}`] = bytes;
}

const folder = resolve(positionals[0] ?? join(PACKAGE_ROOT, 'build'));
const out = join(folder, `${PLUGIN}-qgis-${VERSION}${system === undefined ? '' : `-${system}`}.zip`);
const zip = zipSync(entries, { mtime: MODIFIED });
mkdirSync(folder, { recursive: true });
writeFileAtomically(out, zip);
console.log(`${out}\n${Object.keys(entries).length} files, ${(zip.length / 1e6).toFixed(1)} MB`);
console.log('In QGIS: Plugins > Manage and Install Plugins > Install from ZIP');
