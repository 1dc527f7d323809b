import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEMO } from '../../engine/base/demo.js';
import { resolveSettings, type Settings } from '../../engine/base/settings.js';
import { Engine, groupSites, type Radar, readRadars, readStations, type Site } from '../../engine/index.js';
import { type Case, OPEN_CHOICES } from '../../engine/operations/dossier/studies/case.js';
import { CutStore, keepCut } from '../../engine/operations/dossier/studies/cuts.js';

export async function openDemo() {
  const engine = await Engine.open({ dem: DEMO.dem, threads: 1 });
  const stations = await readStations(DEMO.stations);
  const { radars } = await readRadars(DEMO.radars);
  const siteNamed = (name: string) => groupSites(stations).find((site) => site.name === `Invented ${name}`) as Site;
  return { engine, stations, radars, siteNamed };
}

export function caseOn(engine: Engine, site: Site, radar: Radar, settings: Partial<Settings> = {}): Case {
  const hasLandcover = engine.terrain.landcover !== null;
  const cuts = new CutStore([], (key) => keepCut(engine.sampler, key, radar, hasLandcover, new Set()));
  return {
    site,
    radar,
    settings: resolveSettings(settings),
    cuts,
    choices: OPEN_CHOICES,
    hasLandcover,
    hasSecondTerrain: false,
  };
}

export const hasPoppler = spawnSync('pdftotext', ['-v']).error === undefined;

/** The PDF's text as another program reads it, with all spacing made plain. */
export const pdfText = (file: string) =>
  spawnSync('pdftotext', ['-raw', file, '-'], { encoding: 'utf8' }).stdout.replace(/\s+/g, ' ');

export const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll('\\', '/'))
    .sort();

export const jsonIn = (folder: string, name: string) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
export const hashOf = (file: string) => createHash('sha256').update(readFileSync(file)).digest('hex');

/** Makes the hashes that `list` holds match the files again. */
export function mendHashes(folder: string, list: string) {
  const content = jsonIn(folder, list);
  for (const file of content.files) file.sha256 = hashOf(join(folder, file.name));
  writeFileSync(join(folder, list), `${JSON.stringify(content, undefined, 2)}\n`);
}
