// A dossier on disk.

import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { writeFileAtomically } from '../../../base/atomic.js';
import { removeTree, renamePatiently } from '../../../base/files.js';
import { partialBeside } from '../../../base/partials.js';
import { causeOf, InputError, type Problem } from '../../../base/problems.js';
import { LIMITS } from '../../../files/table/source.js';
import { FILE } from './contents.js';
import { sha256 } from './fingerprints.js';
import { ANY_OBJECT, DOSSIER_FORMAT, type Files, MANIFEST, readJson } from './request.js';

export interface OpenFolder {
  /** The files that the manifest lists, where they are there. */
  files: Files;
  formatVersion: number;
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
    const message = `its format version is ${formatVersion}, and this terra452 reads up to ${DOSSIER_FORMAT}; use a newer one`;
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
  return { files, formatVersion: manifest.formatVersion, programVersion: manifest.programVersion, differences };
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

/** With links resolved, as far as the path exists. */
function realPathOf(path: string): string {
  const whole = resolve(path);
  if (existsSync(whole)) return realpathSync(whole);
  return dirname(whole) === whole ? whole : join(realPathOf(dirname(whole)), basename(whole));
}

export function isWithin(path: string, folder: string): boolean {
  const way = relative(realPathOf(folder), realPathOf(path));
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

/** An earlier dossier is replaced whole, and with it any of its files that were given as inputs. */
export function requireInputsOutside(folder: string, inputs: readonly unknown[]): void {
  const input = inputs.find((each) => typeof each === 'string' && existsSync(each) && isWithin(each, folder));
  if (input === undefined) return;
  const message = `it holds the input ${input}, which would be lost; give a new or empty folder`;
  throw new InputError({ code: 'folder-in-use', file: folder, message });
}

/** The folder itself, or the first of those above it that is not there yet. */
function firstToMake(target: string): string {
  return existsSync(dirname(target)) || dirname(target) === target ? target : firstToMake(dirname(target));
}

/** Tries what `writeFolder` will need, and leaves nothing. */
export function requireWritableFolder(folder: string): void {
  try {
    const trial = partialBeside(firstToMake(realPathOf(folder)));
    try {
      mkdirSync(trial.path);
    } finally {
      trial.discard();
    }
  } catch (error) {
    throw writeRefusal(folder, error);
  }
}

/** Refuses a folder that holds anything, unless that is an untouched dossier which `isSame` accepts. */
export function requireFreeFolder(folder: string, isSame?: (files: Files) => boolean): void {
  const refusal = (message: string): InputError => new InputError({ code: 'folder-in-use', file: folder, message });
  try {
    const stats = statSync(folder, { throwIfNoEntry: false });
    if (stats === undefined) return;
    if (!stats.isDirectory()) throw refusal('it is a file; give a new or empty folder');
    if (isSame !== undefined && isWithin('.', folder)) {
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
  const target = realPathOf(folder);
  const top = firstToMake(target);
  const partial = partialBeside(top);
  const earlier = `${partial.path}.earlier`;
  try {
    const stats = statSync(top, { throwIfNoEntry: false });
    mkdirSync(partial.path, { mode: stats?.mode });
    for (const [name, bytes] of files) {
      const file = join(partial.path, relative(top, target), name);
      mkdirSync(dirname(file), { recursive: true });
      writeFileAtomically(file, bytes);
    }
    if (stats !== undefined) renamePatiently(top, earlier);
    renamePatiently(partial.path, top);
  } catch (error) {
    if (existsSync(earlier)) renamePatiently(earlier, top);
    throw writeRefusal(folder, error);
  } finally {
    partial.discard();
  }
  removeTree(earlier);
}

/** A name as a part of a folder's name on any system: letters and digits, and hyphens for all else. */
export function folderWord(name: string): string {
  const letters = [...name.normalize('NFC').replace(/[^\p{L}\p{N}]+/gu, '-')].slice(0, 40);
  return letters.join('').replace(/^-|-$/g, '') || 'unnamed';
}
