import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { PACKAGE_ROOT } from '../../../base/package-info.js';
import { causeOf, InputError } from '../../../base/problems.js';
import type { Files, NamedFile } from './request.js';

export const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

export const namedFiles = (files: Files): NamedFile[] =>
  [...files.keys()].sort().map((name) => ({ name, sha256: sha256(files.get(name) as Buffer) }));

/** Files on disk, each by its name without its folder. */
export async function hashFiles(paths: Iterable<string>): Promise<NamedFile[]> {
  const named: NamedFile[] = [];
  for (const path of paths) {
    const hash = createHash('sha256');
    try {
      for await (const part of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(part);
    } catch (error) {
      throw new InputError({ code: 'cannot-read', file: path, message: `cannot read the file: ${causeOf(error)}` });
    }
    named.push({ name: basename(path), sha256: hash.digest('hex') });
  }
  return named.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
}

const DRAWING_LIBRARIES = ['pdfkit', 'svg-to-pdfkit', 'd3-contour', 'dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf'];
let build: string | undefined;

/** Names the engine's code and its drawing libraries. Two programs with the same one draw the same pages. */
export function buildFingerprint(): string {
  if (build !== undefined) return build;
  const root = join(PACKAGE_ROOT, 'dist/engine');
  const code = readdirSync(root, { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => /\.(js|wasm)$/.test(name))
    .sort()
    .map((name) => join(root, name));
  const require = createRequire(import.meta.url);
  const hash = createHash('sha256');
  for (const path of [...code, ...DRAWING_LIBRARIES.map((name) => require.resolve(name))]) {
    hash.update(readFileSync(path));
  }
  build = hash.digest('hex').slice(0, 16);
  return build;
}
