import { execFile, execFileSync, spawnSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { projectRoot, shared } from '../../support/shared.js';

export const HERE = import.meta.dirname;

export const missingForQgis = ['qgis', 'xvfb-run'].filter((tool) => spawnSync('which', [tool]).status !== 0);

export interface Outcome {
  status: 'passed' | 'failed' | 'skipped';
  text: string;
}

export interface Exit {
  code: number;
  stdout: string;
  stderr: string;
  output: string;
}

export function run(program: string, args: string[], env: NodeJS.ProcessEnv = process.env): Promise<Exit> {
  return new Promise((resolve) => {
    execFile(program, args, { env, maxBuffer: 1e8 }, (error, stdout, stderr) => {
      const code = error === null ? 0 : typeof error.code === 'number' ? error.code : -1;
      resolve({ code, stdout, stderr, output: `${stdout}\n${stderr}` });
    });
  });
}

export async function buildZip(folder: string): Promise<string> {
  const { code, output } = await run(process.execPath, [join(projectRoot, 'dist/scripts/plugin/main.js'), folder]);
  if (code !== 0) throw new Error(output);
  return join(folder, readdirSync(folder).find((name) => name.endsWith('.zip')) as string);
}

/** The names of the tests in one of the Python files here. */
export const testsIn = (module: string): string[] =>
  [...readFileSync(join(HERE, `${module}.py`), 'utf8').matchAll(/^def (test_\w+)/gm)].map((match) => match[1]);

interface ProfileOptions {
  /** The zip that a test will install. Without it the plugin is there already, on this clone's engine. */
  zip?: string;
  /** Of QGIS's texts and numbers, such as `fr_BE`. */
  locale?: string;
  proxyPort?: number;
}

/** The discard port, where nothing listens. */
const NO_PORT = 9;

function linkPlugin(folder: string): void {
  cpSync(join(projectRoot, 'plugin-qgis-bridge/qgis/terra452'), folder, { recursive: true });
  symlinkSync(projectRoot, join(folder, 'runtime'));
  appendFileSync(join(folder, 'metadata.txt'), 'version=0\n');
  const script = 'import(process.argv[1]).then((module) => console.log(JSON.stringify(module.declarations())))';
  const source = join(projectRoot, 'dist/scripts/plugin/declarations.js');
  writeFileSync(join(folder, 'declarations.json'), execFileSync(process.execPath, ['-e', script, source]));
}

/** An empty QGIS profile, in a folder whose name has a space and an accent. */
export class Profile {
  readonly folder: string;
  readonly env: NodeJS.ProcessEnv;

  constructor(scratch: string, { zip, locale = 'en_US', proxyPort = NO_PORT }: ProfileOptions = {}) {
    this.folder = join(mkdtempSync(join(scratch, 'qgis-')), 'QGIS de Noël');
    const settings = join(this.folder, 'profiles/default/QGIS');
    mkdirSync(settings, { recursive: true });
    mkdirSync(join(this.folder, 'tmp'));
    const ini = [
      '[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\nhttpsfeedqgisorg\\disabled=true',
      '[fonts]\ndownloadMissingFonts=false',
      `[locale]\noverrideFlag=true\nuserLocale=${locale.startsWith('en') ? locale : locale.slice(0, 2)}\nglobalLocale=${locale}`,
      '[app]\nprojections\\promptWhenMultipleTransformsExist=false',
      '[qgis]\ncheckVersion=false',
      '[migration]\nfileVersion=2\nsettings=true\nstyle=true',
      `[proxy]\nproxyEnabled=true\nproxyType=HttpProxy\nproxyHost=127.0.0.1\nproxyPort=${proxyPort}`,
    ];
    if (zip === undefined) {
      linkPlugin(join(this.folder, 'profiles/default/python/plugins/terra452'));
      ini.push('[PythonPlugins]\nterra452=true');
    }
    writeFileSync(join(settings, 'QGIS3.ini'), ini.join('\n'));
    const proxy = `http://127.0.0.1:${proxyPort}`;
    this.env = {
      PATH: ['/usr/bin', '/bin', dirname(process.execPath)].join(delimiter),
      HOME: this.folder,
      LANG: 'C.UTF-8',
      http_proxy: proxy,
      https_proxy: proxy,
      // The tests' own mirror of tiles. The bridge's address is not exempt.
      no_proxy: '127.0.0.2',
      PYTHONDONTWRITEBYTECODE: '1',
      PYTHONPATH: HERE,
      QGIS_CUSTOM_CONFIG_PATH: this.folder,
      TEST_ZIP: zip,
      TEST_FOLDER: this.folder,
      TEST_SHARED: shared(),
      TEST_PICTURES: process.env.TEST_PICTURES,
      TEST_ONLY: process.env.TEST_ONLY,
    };
  }

  /** What a Python file's tests left, by their names. */
  outcomes(module: string): Record<string, Outcome> {
    const file = join(this.folder, `${module}.json`);
    return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  }

  /** Runs a Python file's tests inside QGIS's desktop. */
  desktop(module: string): Promise<Exit> {
    // QGIS marks layers under its temporary folder as temporary.
    const qgis = [
      'env',
      `TMPDIR=${join(this.folder, 'tmp')}`,
      'qgis',
      '--nologo',
      '--profiles-path',
      this.folder,
      '--code',
      join(HERE, 'start.py'),
    ];
    const screen = ['-a', '-s', '-screen 0 1366x768x24'];
    return run('xvfb-run', [...screen, 'timeout', '-s', 'KILL', '400', ...qgis], { ...this.env, TEST_MODULE: module });
  }
}
