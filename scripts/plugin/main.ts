// Builds the zip for QGIS's "Install from ZIP", in build/ or in the folder given.

import { mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { zipSync } from 'fflate';
import { writeFileAtomically } from '../../engine/base/atomic.js';
import { PACKAGE_ROOT, VERSION } from '../../engine/base/package-info.js';
import { PLUGIN, pluginFiles } from './contents.js';
import { declarations } from './declarations.js';

/** Windows allows a path 259 characters. QGIS's folder of plugins takes 70, and the user's name some more. */
const LONGEST_NAME = 150;
/** A fixed date, so that the same sources give the same zip. */
const MODIFIED = new Date(2020, 0, 1);

const entries: Record<string, Uint8Array> = {};
for (const [name, path] of pluginFiles(PACKAGE_ROOT)) {
  if (name.length > LONGEST_NAME) throw new Error(`${name} is too long a path for Windows`);
  entries[name] = readFileSync(path);
}
const metadata = `${PLUGIN}/metadata.txt`;
entries[metadata] = Buffer.concat([entries[metadata], Buffer.from(`version=${VERSION}\n`)]);
entries[`${PLUGIN}/declarations.json`] = Buffer.from(JSON.stringify(declarations()));

const folder = resolve(process.argv[2] ?? join(PACKAGE_ROOT, 'build'));
const out = join(folder, `${PLUGIN}-qgis-${VERSION}.zip`);
const zip = zipSync(entries, { mtime: MODIFIED });
mkdirSync(folder, { recursive: true });
writeFileAtomically(out, zip);
console.log(`${out}\n${Object.keys(entries).length} files, ${(zip.length / 1e6).toFixed(1)} MB`);
console.log('In QGIS: Plugins > Manage and Install Plugins > Install from ZIP');
