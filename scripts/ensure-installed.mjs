// Lets `npm start` and `npm test` work in a fresh clone. Plain JavaScript, since it runs before the compiler is there.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const manifest = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });

if (!needed.every((name) => existsSync(new URL(`node_modules/${name}/package.json`, root)))) {
  console.error('Installing the dependencies…');
  const install = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exit(install.status ?? 1);
}
