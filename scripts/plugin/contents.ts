// Which files go into the plugin's zip.

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The folder that QGIS installs, and the name of the Python package. */
export const PLUGIN = 'terra452';
const RUNTIME = `${PLUGIN}/runtime`;

const LICENCE = /(^|\/)(licen[cs]e|copying|notice|authors)[^/]*$/i;
const NEVER_RUN =
  /\.(map|[cm]?ts|md|markdown|flow|tsbuildinfo|html|png|pdf|zip|ya?ml|sh|bat|cmd|ps1|py|ico|hbs)$|(^|\/)\./i;
const NEVER_RUN_FOLDER = /^(tests?|spec|docs?|examples?|bench(marks?)?|coverage|notes|bin|scripts|integration)\//;

/** Packages that ship many variants, and the ones that the engine loads. */
const ONLY: Readonly<Record<string, RegExp>> = {
  'sql.js': /^dist\/sql-wasm\.(js|wasm)$/,
  'world-atlas': /^land-10m\.json$/,
  'dejavu-fonts-ttf': /^ttf\/DejaVuSans(Condensed)?(-Bold)?\.ttf$/,
  geotiff: /^dist-(module|node)\//,
  pdfkit: /^js\/(?!pdfkit\.(standalone|browser))/,
  '@e965/xlsx': /^(xlsx\.m?js|dist\/cpexcel\.(full\.m)?js)$/,
  // @turf/jsts holds its own copy.
  jsts: /^$/,
};

/** With forward slashes on every system. A nested `node_modules` is left to the lock file's own entries. */
function* filesIn(folder: string, prefix = ''): Generator<string> {
  for (const name of readdirSync(folder).sort()) {
    if (name === 'node_modules' || name === '__pycache__') continue;
    if (statSync(join(folder, name)).isDirectory()) yield* filesIn(join(folder, name), `${prefix}${name}/`);
    else yield `${prefix}${name}`;
  }
}

/** Optional packages are native code for one system, which the engine runs without. */
function productionPackages(root: string): string[] {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')) as {
    packages: Record<string, { dev?: boolean; optional?: boolean; devOptional?: boolean }>;
  };
  return Object.entries(packages)
    .filter(([path, { dev, optional, devOptional }]) => path !== '' && !dev && !optional && !devOptional)
    .map(([path]) => path)
    .filter((path) => !path.includes('node_modules/@types/'));
}

function neededFiles(root: string, path: string): string[] {
  const only = ONLY[path.split('node_modules/').at(-1) ?? ''];
  const files = [...filesIn(join(root, path))].filter((file) => !NEVER_RUN_FOLDER.test(file));
  // Without a licence file, the terms are in the README.
  const terms = files.some((file) => LICENCE.test(file)) ? LICENCE : /^readme[^/]*$/i;
  return files.filter(
    (file) => terms.test(file) || file === 'package.json' || (!NEVER_RUN.test(file) && (only?.test(file) ?? true)),
  );
}

/** Each file's name in the zip, and its path. */
export function pluginFiles(root: string): Map<string, string> {
  const files = new Map<string, string>();
  const add = (inZip: string, folder: string, names: Iterable<string>): void => {
    for (const name of names) files.set(`${inZip}/${name}`, join(root, folder, name));
  };
  const python = `plugin-qgis-bridge/qgis/${PLUGIN}`;
  add(PLUGIN, python, filesIn(join(root, python)));
  add(PLUGIN, '.', ['LICENSE']);
  add(RUNTIME, '.', ['package.json']);
  for (const folder of ['dist/engine', 'dist/plugin-qgis-bridge', 'examples', 'dem-data']) {
    const names = [...filesIn(join(root, folder))].filter((name) => !name.endsWith('.d.ts'));
    add(`${RUNTIME}/${folder}`, folder, names);
  }
  for (const path of productionPackages(root)) add(`${RUNTIME}/${path}`, path, neededFiles(root, path));
  return files;
}
