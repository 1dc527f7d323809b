import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { withSettingsTable } from '../scripts/settings-table.js';
import { runCommand } from './support/run-command.js';
import { projectRoot, scratchFolder } from './support/shared.js';
import { filesUnder, SOURCES, textOf } from './support/sources.js';
import { NO_PROXIES, startMirror } from './support/tile-server.js';

const folder = scratchFolder();
const PAGES = ['README.md', ...filesUnder(['docs', 'dem-data'], '.md')];

const blocksOf = (page: string, language: string) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^\`]*)`, 'gm'))].map(([, block]) => block);

/** Runs a page's shell commands in turn, and gives all that they print. */
async function follow(page: string, start: string, env: Record<string, string> = {}, terrain = '--dem dem-data') {
  let cwd = start;
  let printed = '';
  for (const line of blocksOf(page, 'sh').join('').replaceAll('--dem dem-data', terrain).trim().split('\n')) {
    const [command, ...words] = [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
    if (command === 'cd') {
      cwd = join(cwd, words[0]);
      continue;
    }
    expect(command).toBe('terra452');
    const { status, stdout, stderr } = await runCommand(words, env, cwd);
    expect(status, `${line}\n${stderr}`).toBe(0);
    for (const [i, word] of words.entries())
      if (word === '--out' || word === '--plot') expect(existsSync(join(cwd, words[i + 1]))).toBe(true);
    printed += stdout;
  }
  return printed;
}

describe('the manual', () => {
  it("has a worked case that runs as it is written, and the README's check and the library's example run too", async () => {
    expect(await follow('docs/worked-case.md', folder)).toContain(
      '8 sites against 2 radars: 5 pass, 3 fail, 0 undetermined; 1 to coordinate',
    );

    const trial = join(folder, 'trial');
    const mirror = await startMirror();
    const env = { ...NO_PROXIES, TERRA452_MIRROR: mirror.baseUrl, TERRA452_CACHE: join(folder, 'cache') };
    expect(await follow('README.md', trial, env)).toContain('N50E005.tif');

    mkdirSync(join(trial, 'node_modules'));
    symlinkSync(projectRoot, join(trial, 'node_modules/terra452'), 'junction');
    writeFileSync(join(trial, 'example.mjs'), blocksOf('docs/library.md', 'js')[0]);
    expect(execFileSync(process.execPath, ['example.mjs'], { cwd: trial, encoding: 'utf8' })).toContain(
      'Invented Ridge fail',
    );
  });

  it('has a worked case that runs to its end with --download in place of --dem', async () => {
    const mirror = await startMirror();
    const start = join(folder, 'downloading');
    mkdirSync(start);
    const env = { ...NO_PROXIES, TERRA452_MIRROR: mirror.baseUrl, TERRA452_CACHE: join(start, 'cache') };
    const printed = await follow('docs/worked-case.md', start, env, '--download');
    expect(printed).not.toContain('synthetic-hills');
    expect(printed).toMatch(/^checked: .*cut again/m);
  });

  it('gives every command an example in --help, with flags that it has', async () => {
    const commandsIn = (help: string) =>
      [...(help.split('Commands:')[1]?.split('\n\n')[0] ?? '').matchAll(/^ {2}(?!help)([a-z][\w-]*)/gm)].map(
        ([, name]) => name,
      );
    const visit = async (words: string[]): Promise<string[]> => {
      const { stdout: help } = await runCommand([...words, '--help']);
      const names = commandsIn(help);
      if (names.length > 0 && words.length < 2)
        return (await Promise.all(names.map((name) => visit([...words, name])))).flat();
      const [options, example] = help.split(/\nExample:\n/);
      expect(example, words.join(' ')).toContain(`terra452 ${words.join(' ')}`);
      for (const [flag] of example.matchAll(/--[a-z-]+/g)) expect(options).toContain(flag);
      return [words.join(' ')];
    };
    const commands = await visit([]);
    expect(commands.length).toBeGreaterThan(12);
    for (const command of commands.filter((name) => name !== 'demo'))
      expect(textOf('README.md')).toContain(`\`${command}\``);
  });

  it('lists every code of a warning or error, and no other', () => {
    const source = SOURCES.map(textOf).join('\n');
    const listed = [...textOf('docs/messages.md').matchAll(/^\| `([^`]+)`/gm)].map(([, code]) => code);
    const raised = new Set([...source.matchAll(/\bcode: '([a-z][a-z\d-]+)'/g)].map(([, code]) => code));
    expect([...raised].filter((code) => !listed.includes(code))).toEqual([]);
    const everywhere = source + filesUnder(['plugin-qgis-bridge/qgis'], '.py').map(textOf).join('\n');
    expect(listed.filter((code) => !new RegExp(`['"]${code}['"]`).test(everywhere))).toEqual([]);
  });

  it('has the table of settings as they are declared', () => {
    expect(textOf('docs/settings.md')).toBe(withSettingsTable(textOf('docs/settings.md')));
  });

  it('links only to files that exist', () => {
    const links = PAGES.flatMap((page) =>
      [...textOf(page).matchAll(/(?:\]\(|src=")(?!https?:|#)([^)"#]+)/g)].map(([, link]) => join(dirname(page), link)),
    );
    expect(links.length).toBeGreaterThan(20);
    expect(links.filter((link) => !existsSync(join(projectRoot, link)))).toEqual([]);
  });
});
