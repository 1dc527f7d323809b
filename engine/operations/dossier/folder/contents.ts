// The files of a dossier: from values to bytes, and back.

import { VERSION } from '../../../base/package-info.js';
import { InputError, type Problem } from '../../../base/problems.js';
import { resolveSettings, type Settings } from '../../../base/settings.js';
import { formatJson } from '../../../files/json.js';
import { type Column, formatCsv } from '../../../files/table/write.js';
import { formatProfile } from '../../../inputs/profile.js';
import { formatAnnex1 } from '../../../inputs/stations/annex1.js';
import type { Site } from '../../../rule/sites.js';
import type { Radar, RadarChannel } from '../../../rule/stations.js';
import { courseBetween } from '../../../terrain/geodesic.js';
import { resolveUncertainty, type UncertaintyOptions } from '../assumptions.js';
import { FORMAT_1_CHOICES, FORMAT_1_REQUEST } from '../format-1/methods.js';
import { type Campaign, formatMeasurements } from '../studies/campaign.js';
import { type Case, OPEN_CHOICES } from '../studies/case.js';
import { type CutStore, describeCut, type KeptCut } from '../studies/cuts.js';
import { alteredSite } from '../studies/remedies.js';
import type { Study } from '../studies/study.js';
import {
  ANY_OBJECT,
  CUT_INDEX,
  DOSSIER_FORMAT,
  type Files,
  REQUEST,
  type Request,
  readJson,
  shaped,
  unreadable,
} from './request.js';
import { storedCampaign, storedProfile, storedRadar, storedSite } from './stored-tables.js';

export const FILE = {
  pdf: 'dossier.pdf',
  manifest: 'manifest.json',
  results: 'results.json',
  settings: 'settings.json',
  profile: 'profile.csv',
  clutterProfile: 'profile-clutter.csv',
  stations: 'inputs/stations.csv',
  radar: 'inputs/radar.csv',
  measurements: 'inputs/measurements.csv',
  request: 'inputs/request.json',
  sources: 'inputs/sources.json',
  cuts: 'terrain/cuts.json',
  map: 'terrain/map.json',
  corridors: 'obstacles/corridors.json',
} as const;

/** All that a user gives, but the terrain. */
export interface Inputs {
  formatVersion: number;
  site: Site;
  radar: Radar;
  settings: Settings;
  campaign: Campaign | null;
  request: Request & { uncertainty: UncertaintyOptions };
}

const joined = (parts: Iterable<string>): Buffer => Buffer.from([...parts].join(''));

export const jsonBytes = (content: object): Buffer => Buffer.from(`${JSON.stringify(content, undefined, 2)}\n`);
export const compactJsonBytes = (members: object, lists: Record<string, unknown[]> = {}): Buffer =>
  joined(formatJson({ formatVersion: DOSSIER_FORMAT, ...members }, lists));

export const dossierStamp = (kind: string): object => ({
  formatVersion: DOSSIER_FORMAT,
  program: 'terra452',
  programVersion: VERSION,
  kind,
});

function formatRadar(radar: Radar): Iterable<string> {
  const columns: Column<RadarChannel | null>[] = [
    { name: 'name', value: () => radar.name.replace(/[\r\n]+/g, ' ') },
    { name: 'lon', value: () => radar.lonDeg },
    { name: 'lat', value: () => radar.latDeg },
    { name: 'height_m', value: () => radar.heightM },
    { name: 'frequency_mhz', value: (channel) => channel?.frequencyMhz ?? null },
    { name: 'bandwidth_mhz', value: (channel) => channel?.bandwidthMhz ?? null },
    { name: 'ground_m', value: () => radar.groundM ?? null },
  ];
  return formatCsv(columns, radar.channels.length === 0 ? [null] : radar.channels);
}

export function inputFiles({ site, radar, settings, campaign, request }: Omit<Inputs, 'formatVersion'>): Files {
  const files: Files = new Map([
    // It is a rules file, and has the version of those.
    [FILE.settings, compactJsonBytes({ formatVersion: 1, ...settings })],
    [FILE.stations, joined(formatAnnex1(site.transmitters))],
    [FILE.radar, joined(formatRadar(radar))],
    [FILE.request, compactJsonBytes(request)],
  ]);
  return campaign === null ? files : files.set(FILE.measurements, joined(formatMeasurements(campaign)));
}

export function readInputs(files: Files, formatVersion: number): Inputs {
  const { formatVersion: _, ...given } = readJson(files, FILE.settings, ANY_OBJECT);
  const settings = resolveSettings(given);
  const asked = { ...readJson(files, FILE.request, ANY_OBJECT), ...(formatVersion === 1 && FORMAT_1_REQUEST) };
  const request = shaped(FILE.request, asked, REQUEST);
  const problems: Problem[] = [];
  const uncertainty = resolveUncertainty(request.uncertainty, problems);
  if (problems.length > 0) throw new InputError(problems.map((problem) => ({ ...problem, file: FILE.request })));
  return {
    formatVersion,
    site: storedSite(files, FILE.stations),
    radar: storedRadar(files, FILE.radar),
    settings,
    campaign: request.hasMeasurements ? storedCampaign(files, FILE.measurements) : null,
    request: { ...request, uncertainty },
  };
}

export function caseOf({ formatVersion, site, radar, settings, request }: Inputs, cuts: CutStore): Case {
  const { landcoverClasses, hasSecondTerrain } = request;
  const choices = formatVersion === 1 ? FORMAT_1_CHOICES : OPEN_CHOICES;
  return { site, radar, settings, cuts, choices, hasLandcover: landcoverClasses !== null, hasSecondTerrain };
}

/** An index, and each distinct profile once, in the layout of edition 18. */
export function cutFiles(cuts: readonly KeptCut[]): Files {
  const names = new Map<string, string>();
  const index = cuts.map(({ points, ...facts }) => {
    if (points === null) return { file: null, ...facts };
    const text = [...formatProfile(points, 18)].join('');
    if (!names.has(text)) names.set(text, `terrain/cut-${String(names.size + 1).padStart(3, '0')}.csv`);
    return { file: names.get(text), ...facts };
  });
  const files: Files = new Map([[FILE.cuts, compactJsonBytes({}, { cuts: index })]]);
  for (const [text, name] of names) files.set(name, Buffer.from(text));
  return files;
}

/** Each profile must have the points that the sampler would give it: as many, and evenly spaced up to the radar. */
export function readCuts(files: Files, radar: Radar): KeptCut[] {
  const cuts: KeptCut[] = [];
  for (const { file, ...facts } of readJson(files, FILE.cuts, CUT_INDEX).cuts) {
    const points = file === null ? null : storedProfile(files, file);
    cuts.push({ ...facts, points });
    if (file === null || points === null) continue;
    const { distanceKm } = courseBetween(facts, radar);
    const parts = Math.max(4, Math.ceil((1000 * distanceKm) / facts.stepM));
    const isEven = (km: number, i: number): boolean => Math.abs(km - (distanceKm * i) / parts) < 1e-6;
    if (points.distancesKm.length !== parts + 1 || !Array.from(points.distancesKm).every(isEven)) {
      throw unreadable(file, `its distances are not those to the radar over the ${describeCut(facts)}`);
    }
  }
  return cuts;
}

/** The tables that follow from the results: the profiles that the PDF shows, and the site's rows under each remedy. */
export function derivedFiles({ site, settings }: Inputs, { results, path, clutterPath }: Study): Files {
  const files: Files = new Map([[FILE.profile, joined(formatProfile(path.profile, settings.edition))]]);
  if (clutterPath !== null && settings.edition === 18) {
    files.set(FILE.clutterProfile, joined(formatProfile(clutterPath.profile, 18)));
  }
  const remedies = { '': results.remedies, '-reserve': results.remediesWithReserve };
  for (const [suffix, list] of Object.entries(remedies)) {
    for (const { kind, found } of list) {
      if (found === null) continue;
      files.set(`remedies/${kind}${suffix}.csv`, joined(formatAnnex1(alteredSite(site, found).transmitters)));
    }
  }
  return files;
}
