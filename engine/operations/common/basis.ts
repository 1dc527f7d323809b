// How every result file says what it stands on.

import { basename } from 'node:path';
import { VERSION } from '../../base/package-info.js';
import { describeProblem, type Problem } from '../../base/problems.js';
import { EDITION_14_CAVEAT, type SettingScope, type Settings, settingsIn, settingWords } from '../../base/settings.js';
import type { Basis } from '../../batch/engine.js';
import { FORMAT_VERSION } from '../../files/json.js';
import type { Column } from '../../files/table/write.js';
import type { Sheet } from '../../files/table/xlsx-write.js';
import { landFileOf, type TerrainInfo } from '../../terrain/open.js';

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
    (settings.edition === 14 ? wrapped('Edition', [`14 is ${EDITION_14_CAVEAT}`]) : '') +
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
