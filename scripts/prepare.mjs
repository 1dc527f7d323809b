// Installs the dependencies where they are missing, and builds: so `npm start`, `npm test`, `npm pack` and an install
// from git all work in a fresh clone. Plain JavaScript, since it runs before the compiler is there.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// The outer npm hands its flags on, and with these an inner one would install elsewhere, or nothing.
const INHERITED = /^npm_config_(global|location|prefix|local_prefix|dry_run|json)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));

function run(command, cwd = root) {
  const { status } = spawnSync(command, { env, cwd, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const install = (flag, cwd) => run(`npm ci ${flag} --ignore-scripts --no-audit --no-fund`, cwd);

/**
 * For `npm install -g GIT_URL`, npm prepares a temporary clone with an inner `npm install` that is global too. That one
 * replaces the package's folder, dependencies and all, by a link to the clone, which is about to be deleted.
 * Returns the folder if it had to be made again. It is then still without its dependencies.
 */
function restoreGlobalFolder() {
  const folder = join(
    process.env.npm_config_global_prefix,
    process.platform === 'win32' ? '' : 'lib',
    'node_modules',
    manifest.name,
  );
  if (!existsSync(folder) || realpathSync(folder) !== root) return undefined;
  unlinkSync(folder);
  mkdirSync(folder);
  return folder;
}

let restored;
if (process.env.npm_config_global === 'true' && basename(root).startsWith('git-clone')) {
  // This is that inner install. npm runs this script once more after it.
  if (process.env._PACOTE_NO_PREPARE_) process.exit();
  restored = restoreGlobalFolder();
}
const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
// Through the link, the outer npm may have left half a package here.
if (restored || !needed.every((name) => existsSync(join(root, 'node_modules', name, 'package.json')))) {
  console.error('Installing the dependencies…');
  install('--include=dev');
}
run('npm run --silent compile');
// Last, since the outer npm goes on unpacking into that folder for a while.
if (restored) {
  for (const name of ['package.json', 'package-lock.json']) copyFileSync(join(root, name), join(restored, name));
  install('--omit=dev', restored);
}
