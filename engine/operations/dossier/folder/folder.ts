// A dossier on disk.

import { randomBytes } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { writeFileAtomically } from '../../../base/atomic.js';
import { causeOf, InputError, type Problem } from '../../../base/problems.js';
import { LIMITS } from '../../../files/table/source.js';
import { FILE } from './contents.js';
import { sha256 } from './fingerprints.js';
import { ANY_OBJECT, DOSSIER_FORMAT, type Files, MANIFEST, readJson } from './request.js';

export interface OpenFolder {
  /** The files that the manifest lists, where they are there. */
  files: Files;
  programVersion: string;
  /** Between the folder and its manifest. */
  differences: Problem[];
}

/** File managers leave these in any folder that they show. */
const LITTER = /^(?:\.DS_Store|Thumbs\.db|desktop\.ini)$/;

/** Every entry, and whether it is an ordinary file. Links are not followed, and a dossier is only two levels deep. */
function entriesOf(folder: string, prefix = ''): [name: string, isFile: boolean][] {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry): [string, boolean][] => {
    if (entry.isDirectory() && prefix === '') return entriesOf(folder, `${entry.name}/`);
    return entry.isFile() && LITTER.test(entry.name) ? [] : [[prefix + entry.name, entry.isFile()]];
  });
}

function readListed(folder: string): OpenFolder {
  const isReadable = (name: string): boolean => {
    const stats = lstatSync(join(folder, name), { throwIfNoEntry: false });
    return stats?.isFile() === true && stats.size <= LIMITS.fileBytes;
  };
  if (!(statSync(folder).isDirectory() && [FILE.manifest, FILE.pdf].some(isReadable))) {
    const message = `it is not a dossier; give the folder that holds ${FILE.manifest}`;
    throw new InputError({ code: 'not-a-dossier', file: folder, message });
  }
  const own: Files = new Map();
  if (isReadable(FILE.manifest)) own.set(FILE.manifest, readFileSync(join(folder, FILE.manifest)));
  const { formatVersion } = readJson(own, FILE.manifest, ANY_OBJECT);
  if (typeof formatVersion === 'number' && formatVersion > DOSSIER_FORMAT) {
    const message = `its format version is ${formatVersion}, and this terra452 reads ${DOSSIER_FORMAT}; use a newer one`;
    throw new InputError({ code: 'not-a-dossier', file: folder, message });
  }
  const manifest = readJson(own, FILE.manifest, MANIFEST);

  // Only names that the folder itself gives are ever opened. The manifest's are merely looked up among them.
  const entries = new Map(entriesOf(folder));
  const files: Files = new Map();
  const differences: Problem[] = [];
  for (const { name: file, sha256: listed } of manifest.files) {
    if (entries.get(file) !== true || !isReadable(file)) {
      const message = 'the manifest lists it, but the folder holds no such ordinary file';
      differences.push({ code: 'file-missing', file, message });
      continue;
    }
    const bytes = readFileSync(join(folder, file));
    files.set(file, bytes);
    if (sha256(bytes) !== listed) {
      differences.push({ code: 'hash-differs', file, message: "its SHA-256 is not the manifest's" });
    }
  }
  const listed = new Set([FILE.manifest, ...manifest.files.map(({ name }) => name)]);
  for (const file of entries.keys()) {
    if (!listed.has(file)) differences.push({ code: 'file-extra', file, message: 'the manifest does not list it' });
  }
  return { files, programVersion: manifest.programVersion, differences };
}

/** Reads a dossier and holds it against its manifest. */
export function openFolder(folder: string): OpenFolder {
  try {
    return readListed(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    throw new InputError({ code: 'cannot-read', file: folder, message: `cannot read the folder: ${causeOf(error)}` });
  }
}

const writeRefusal = (folder: string, error: unknown): InputError =>
  error instanceof InputError
    ? error
    : new InputError({ code: 'cannot-write', file: folder, message: `cannot write the folder: ${causeOf(error)}` });

function holdsSame(folder: string, isSame: (files: Files) => boolean): boolean {
  try {
    const { files, differences } = openFolder(folder);
    return differences.length === 0 && isSame(files);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Refuses a folder that holds anything, unless that is an untouched dossier which `isSame` accepts. */
export function requireFreeFolder(folder: string, isSame?: (files: Files) => boolean): void {
  const refusal = (message: string): InputError => new InputError({ code: 'folder-in-use', file: folder, message });
  try {
    const stats = statSync(folder, { throwIfNoEntry: false });
    if (stats === undefined) return;
    if (!stats.isDirectory()) throw refusal('it is a file; give a new or empty folder');
    if (isSame !== undefined && `${realpathSync('.')}${sep}`.startsWith(`${realpathSync(folder)}${sep}`)) {
      throw refusal('the current folder cannot be replaced; give a new one inside it');
    }
    if (readdirSync(folder).every((name) => LITTER.test(name))) return;
    if (isSame === undefined || !holdsSame(folder, isSame)) {
      throw refusal('it holds something else, which would be lost or mixed in; give a new or empty folder');
    }
  } catch (error) {
    throw writeRefusal(folder, error);
  }
}

/** Writes beside the folder and then renames, so that it holds all of the new dossier or none of it. */
export function writeFolder(folder: string, files: Files): void {
  const target = existsSync(folder) ? realpathSync(folder) : resolve(folder);
  const partial = `${target}.${randomBytes(4).toString('hex')}.partial`;
  const earlier = `${partial}.earlier`;
  try {
    const stats = statSync(target, { throwIfNoEntry: false });
    mkdirSync(dirname(target), { recursive: true });
    mkdirSync(partial, { mode: stats?.mode });
    for (const [name, bytes] of files) {
      mkdirSync(dirname(join(partial, name)), { recursive: true });
      writeFileAtomically(join(partial, name), bytes);
    }
    if (stats !== undefined) renameSync(target, earlier);
    renameSync(partial, target);
  } catch (error) {
    if (existsSync(earlier)) renameSync(earlier, target);
    if (existsSync(partial)) rmSync(partial, { recursive: true });
    throw writeRefusal(folder, error);
  }
  rmSync(earlier, { recursive: true, force: true });
}

/** A name as a part of a folder's name on any system: letters and digits, and hyphens for all else. */
export function folderWord(name: string): string {
  const letters = [...name.normalize('NFC').replace(/[^\p{L}\p{N}]+/gu, '-')].slice(0, 40);
  return letters.join('').replace(/^-|-$/g, '') || 'unnamed';
}
