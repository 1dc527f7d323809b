// How every result file says what it stands on.

import { basename } from 'node:path';
import { VERSION } from '../../base/package-info.js';
import { describeProblem, type Problem } from '../../base/problems.js';
import { editionCaveatOf, type SettingScope, type Settings, settingsIn, settingWords } from '../../base/settings.js';
import { counted, printable } from '../../base/text.js';
import type { Basis, InputsRead } from '../../batch/engine.js';
import { FORMAT_VERSION } from '../../files/json.js';
import { describeRead } from '../../files/table/summary.js';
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

const offsetWords = ({ heightOffsets = [] }: TerrainInfo): string[] =>
  heightOffsets.map(({ path, offsetM }) => `${basename(path)}=${offsetM}`);

const SCHEME_NAMES = { corine: 'CORINE', worldcover: 'ESA WorldCover', table: 'your table of classes' };
const PASSED_OVER_SHOWN = 5;

/** A last column, so that a row copied out of its file still says how it was computed. */
export function settingsColumn({ settings, terrain }: Omit<Basis, 'warnings'>, scope: SettingScope): Column<unknown> {
  const changes = settingWords(settings, scope, true);
  if (terrain.landcover !== null) changes.push(`landcover=${filesText(terrain.landcover.files)}`);
  changes.push(...offsetWords(terrain).map((word) => `height-offset=${word}`));
  if (landFileOf(terrain) !== undefined) changes.push(`land=${basename(terrain.land)}`);
  const caveat = editionCaveatOf(settings);
  if (caveat !== undefined) changes.push(`(edition ${caveat})`);
  const text = changes.length === 0 ? 'defaults' : `defaults but ${changes.join(' ')}`;
  return { name: 'settings', value: () => text };
}

function terrainWords(terrain: TerrainInfo): string[] {
  const few = (files: string[]): string =>
    files.length <= 3 ? filesText(files) : `${files.length} files (${basename(files[0])} …)`;
  const { surface, landcover } = terrain;
  const offsets = offsetWords(terrain);
  const scheme = landcover?.scheme === undefined ? '' : `, read as ${SCHEME_NAMES[landcover.scheme]}`;
  return [
    `${few(terrain.files)};`,
    ...(offsets.length === 0 ? [] : ['metres added:', ...offsets.map((word) => `${word};`)]),
    ...(surface === undefined ? [] : [`surface: ${few(surface.files)};`]),
    `coast: ${basename(terrain.land)};`,
    `land cover: ${landcover === null ? 'none' : few(landcover.files)}${scheme}`,
  ];
}

function passedOverLines({ passedOver = [] }: TerrainInfo): string[] {
  const more = passedOver.length - PASSED_OVER_SHOWN;
  return [
    ...passedOver.slice(0, PASSED_OVER_SHOWN).map(({ file, reason }) => `passed over ${basename(file)}: ${reason}`),
    ...(more > 0 ? [`passed over ${counted(more, 'more file')}, which a JSON result lists`] : []),
  ];
}

function readLines({ tables, sites, radars }: InputsRead): string[] {
  const totals = [
    ...(sites === undefined ? [] : [counted(sites, 'site')]),
    ...(radars === undefined ? [] : [counted(radars, 'radar')]),
  ];
  return [...tables.map(describeRead), ...(totals.length === 0 ? [] : [`in all ${totals.join(' and ')}`])];
}

const labelled = (label: string, lines: readonly string[]): string =>
  lines.map((line, i) => `${(i === 0 ? label : '').padEnd(9)} ${printable(line)}\n`).join('');

function wrapped(label: string, words: readonly string[]): string {
  const lines = [label.padEnd(9)];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length >= 110) lines.push(' '.repeat(9));
    lines[lines.length - 1] += ` ${printable(word)}`;
  }
  return `${lines.join('\n')}\n`;
}

/** What was read, and every assumption, for a terminal. */
export function basisText(
  settings: Settings,
  scope: SettingScope,
  terrain: TerrainInfo | undefined,
  read?: InputsRead,
): string {
  const caveat = editionCaveatOf(settings);
  return (
    (read === undefined ? '' : labelled('Read', readLines(read))) +
    wrapped('Settings', settingWords(settings, scope)) +
    (caveat === undefined ? '' : wrapped('Edition', [caveat])) +
    (terrain === undefined ? '' : wrapped('Terrain', terrainWords(terrain)) + labelled('', passedOverLines(terrain)))
  );
}

export function basisSheet({ settings, terrain, warnings, read }: Basis, scope: SettingScope): Sheet {
  type Row = [name: string, value: string | number, unit?: string, meaning?: string];
  const scheme = terrain.landcover?.scheme;
  const rows: Row[] = [
    ['program', `terra452 ${VERSION}`],
    ['formatVersion', FORMAT_VERSION],
    ...settingsIn(scope).map(([key, { unit, about }]): Row => [key, settings[key] ?? 'none', unit, about]),
    ...(read?.tables ?? []).map((table): Row => ['read', table.rows, 'rows', describeRead(table)]),
    ...(read?.sites === undefined ? [] : [['read', read.sites, 'sites'] satisfies Row]),
    ...(read?.radars === undefined ? [] : [['read', read.radars, 'radars'] satisfies Row]),
    ['land', terrain.land],
    ...terrain.files.map((file): Row => ['terrain', file]),
    ...(terrain.surface?.files ?? []).map((file): Row => ['surface', file]),
    ...(terrain.heightOffsets ?? []).map(({ path, offsetM }): Row => ['heightOffset', offsetM, 'm', path]),
    ...(terrain.landcover?.files ?? ['none']).map((file): Row => ['landcover', file]),
    ...(scheme === undefined ? [] : [['landcoverScheme', scheme, undefined, SCHEME_NAMES[scheme]] satisfies Row]),
    ...(terrain.passedOver ?? []).map(({ file, reason }): Row => ['passedOver', file, undefined, reason]),
    ...warnings.map((warning): Row => ['warning', warning.code, undefined, describeProblem(warning)]),
  ];
  const columns = ['setting', 'value', 'unit', 'meaning'].map((name, i) => ({
    name,
    value: (row: Row) => row[i] ?? null,
  }));
  return { name: 'settings', columns, rows };
}
