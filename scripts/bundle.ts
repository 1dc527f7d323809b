// Replaces the compiled command and workers by bundles, since Node takes longer to find and link some hundred
// modules than to run them. The library keeps the compiler's files. What is imported on demand stays on demand.

import { readdirSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { build, type Plugin } from 'rolldown';
import { removeTree } from '../engine/base/files.js';
import { PACKAGE_ROOT } from '../engine/base/package-info.js';

const CHUNKS = 'engine/chunks';
/** Libraries of many small files that nearly every command loads. The rest stay in node_modules. */
const BUNDLED = /^(commander|geotiff|@petamoriken\/float16|xml-utils|quick-lru|flatbush|flatqueue)(\/|$)/;

/** commander loads Node's network code at once, for subcommands that are programs of their own. Ours never are. */
const lateChildProcess: Plugin = {
  name: 'late-child-process',
  transform: (code, id) =>
    /commander[\\/]lib[\\/]command\.js$/.test(id)
      ? code.replace(
          "require('node:child_process')",
          "{ spawn: (...given) => require('node:child_process').spawn(...given) }",
        )
      : null,
};

/** What the entries import at once goes into a single chunk, `name`. */
async function bundle(name: string, entries: readonly string[]): Promise<void> {
  // An entry stays apart: the command awaits at its top level, and what it then imports would wait for it in turn.
  const isEntry = (id: string): boolean => entries.some((path) => id.replaceAll('\\', '/').endsWith(path));
  await build({
    cwd: PACKAGE_ROOT,
    input: Object.fromEntries(entries.map((path) => [path.replace(/\.ts$/, ''), `./${path}`])),
    platform: 'node',
    external: (id) => !id.startsWith('.') && !isAbsolute(id) && !BUNDLED.test(id),
    plugins: [lateChildProcess],
    // The same bytes wherever node_modules lies: a dossier names the build by them.
    resolve: { symlinks: false },
    preserveEntrySignatures: 'allow-extension',
    output: {
      dir: 'dist',
      chunkFileNames: `${CHUNKS}/${name}-[name]-[hash].js`,
      comments: { jsdoc: false },
      codeSplitting: { groups: [{ name: 'start', tags: ['$initial'], test: (id) => !isEntry(id) }] },
    },
  });
}

const workers = readdirSync(join(PACKAGE_ROOT, 'engine'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('worker.ts'))
  .map((path) => `engine/${path.replaceAll('\\', '/')}`)
  .sort();

removeTree(join(PACKAGE_ROOT, 'dist', CHUNKS));
await bundle('command', ['engine/cli/main.ts']);
// Together, so that the jobs of one thread share its terrain.
await bundle('worker', workers);
