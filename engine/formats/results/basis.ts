// How every result file says what it stands on.

import { basename } from 'node:path';
import type { Basis } from '../../engine.js';
import { VERSION } from '../../package-info.js';
import { describeProblem, type Problem } from '../../problems.js';
import { type SettingScope, type Settings, settingsIn, settingWords } from '../../settings.js';
import { landFileOf, type TerrainInfo } from '../../terrain/open.js';
import { type Column, chunkedLines } from '../table/write.js';
import type { Sheet } from '../table/xlsx-write.js';

export const FORMAT_VERSION = 1;

/** The first members of every JSON result. */
export function stamp(kind: string): { formatVersion: number; program: string; programVersion: string; kind: string } {
  return { formatVersion: FORMAT_VERSION, program: 'terra452', programVersion: VERSION, kind };
}

/** JSON with a member on each line, and a line for each item of `lists`, which may be too long for one string. */
export function* formatJson(members: object, lists: Record<string, Iterable<unknown>> = {}): Iterable<string> {
  const defined = Object.entries(members).filter(([, value]) => value !== undefined);
  yield `{\n${defined.map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)}`).join(',\n')}`;
  for (const [key, items] of Object.entries(lists)) {
    let count = 0;
    yield* chunkedLines(
      `,\n  ${JSON.stringify(key)}: [\n`,
      items,
      (item) => `${count++ === 0 ? '    ' : '   ,'}${JSON.stringify(item)}`,
    );
    yield '  ]';
  }
  yield '\n}\n';
}

export const notesText = (notes: readonly Problem[]): string =>
  notes.length === 0 ? '' : notes.map(({ message }) => message).join('; ');

const fileTexts = new WeakMap<readonly string[], string>();

/** File names without their folders. Rows share their lists, so each is spelt once. */
export function filesText(files: readonly string[]): string {
  let text = fileTexts.get(files);
  if (text === undefined) {
    text = files.map((file) => basename(file)).join(' ');
    fileTexts.set(files, text);
  }
  return text;
}

/** A last column, so that a row copied out of its file still says how it was computed. */
export function settingsColumn({ settings, terrain }: Omit<Basis, 'warnings'>, scope: SettingScope): Column<unknown> {
  const changes = settingWords(settings, scope, true);
  if (terrain.landcover !== null) changes.push(`landcover=${filesText(terrain.landcover.files)}`);
  if (landFileOf(terrain) !== undefined) changes.push(`land=${basename(terrain.land)}`);
  const text = changes.length === 0 ? 'defaults' : `defaults but ${changes.join(' ')}`;
  return { name: 'settings', value: () => text };
}

function terrainWords(terrain: TerrainInfo): string[] {
  const few = (files: string[]): string =>
    files.length <= 3 ? filesText(files) : `${files.length} files (${basename(files[0])} …)`;
  return [
    `${few(terrain.files)};`,
    `coast: ${basename(terrain.land)};`,
    `land cover: ${terrain.landcover === null ? 'none' : few(terrain.landcover.files)}`,
  ];
}

function wrapped(label: string, words: readonly string[]): string {
  const lines = [label.padEnd(9)];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length >= 110) lines.push(' '.repeat(9));
    lines[lines.length - 1] += ` ${word}`;
  }
  return `${lines.join('\n')}\n`;
}

/** Every assumption, for a terminal. */
export function basisText(settings: Settings, scope: SettingScope, terrain: TerrainInfo | undefined): string {
  return (
    wrapped('Settings', settingWords(settings, scope)) +
    (terrain === undefined ? '' : wrapped('Terrain', terrainWords(terrain)))
  );
}

export function basisSheet({ settings, terrain, warnings }: Basis, scope: SettingScope): Sheet {
  type Row = [name: string, value: string | number, unit?: string, meaning?: string];
  const rows: Row[] = [
    ['program', `terra452 ${VERSION}`],
    ['formatVersion', FORMAT_VERSION],
    ...settingsIn(scope).map(([key, { unit, about }]): Row => [key, settings[key] ?? 'none', unit, about]),
    ['land', terrain.land],
    ...terrain.files.map((file): Row => ['terrain', file]),
    ...(terrain.landcover?.files ?? ['none']).map((file): Row => ['landcover', file]),
    ...warnings.map((warning): Row => ['warning', warning.code, undefined, describeProblem(warning)]),
  ];
  const columns = ['setting', 'value', 'unit', 'meaning'].map((name, i) => ({
    name,
    value: (row: Row) => row[i] ?? null,
  }));
  return { name: 'settings', columns, rows };
}
