// Lets `npm start`, `npm test`, `npm pack` and an install from git work in a fresh clone. Plain JavaScript, since it
// runs before the compiler is there.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const manifest = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });

if (!needed.every((name) => existsSync(new URL(`node_modules/${name}/package.json`, root)))) {
  console.error('Installing the dependencies…');
  // The outer npm hands its flags on, and with these this one would install elsewhere, or nothing.
  const inherited = /^npm_config_(global|location|prefix|local_prefix|dry_run|json)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const install = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    env,
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exit(install.status ?? 1);
}
