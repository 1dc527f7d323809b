import { join } from 'node:path';
import { InputError, type Problem } from '../../base/problems.js';
import { resolveSettings, type Settings } from '../../base/settings.js';
import { Engine } from '../../batch/engine.js';
import type { JobControl } from '../../batch/pool.js';
import { Solver } from '../../batch/solver.js';
import { sealPdf } from '../../files/pdf/seal.js';
import type { ReadOptions, TableSource } from '../../files/table/source.js';
import { findRadar } from '../../rule/radars.js';
import { findSite, groupSites } from '../../rule/sites.js';
import type { Radar, Stations } from '../../rule/stations.js';
import { landFileOf } from '../../terrain/open.js';
import {
  LANGUAGES,
  type Language,
  resolveUncertainty,
  THEIR_LOSS_RANGE_DB,
  type UncertaintyOptions,
} from './assumptions.js';
import { drawFull, drawPublic } from './document/draw.js';
import {
  caseOf,
  compactJsonBytes,
  cutFiles,
  derivedFiles,
  dossierStamp,
  FILE,
  type Inputs,
  inputFiles,
  jsonBytes,
  readInputs,
} from './folder/contents.js';
import { buildFingerprint, hashFiles, namedFiles, sha256 } from './folder/fingerprints.js';
import { requireFreeFolder, writeFolder } from './folder/folder.js';
import { ANY_OBJECT, type Files, REQUEST, readJson, type Sources } from './folder/request.js';
import { mapGridOf } from './map-grid.js';
import { publicSummaryOf } from './public.js';
import { readMeasurements } from './studies/campaign.js';
import { Pace } from './studies/case.js';
import { CutStore, keepCut } from './studies/cuts.js';
import { checkerElsewhere } from './studies/remedies.js';
import { type Finding, type Results, requireVerdict, type Study, study } from './studies/study.js';

export interface DossierQuery extends JobControl {
  stations: Stations;
  /** All of them: each remedy is checked against every one. */
  radars: readonly Radar[];
  /** The names of the pair. */
  site: string;
  radar: string;
  /** A new or empty folder. An untouched dossier of the same pair and language is replaced. */
  out: string;
  settings?: Partial<Settings>;
  lang?: Language;
  nonConfidential?: boolean;
  /** The loss that the other side has calculated. */
  theirLossDb?: number;
  /** A second terrain model: files or folders, and the system of those that name none. */
  compareDem?: string | readonly string[];
  compareDemCrs?: string;
  measurements?: TableSource;
  /** For the measurements. */
  read?: ReadOptions;
  uncertainty?: Partial<UncertaintyOptions>;
  /** YYYY-MM-DD. By default today. */
  date?: string;
}

export interface DossierResult {
  /** These are paths under `out`. */
  pdf: string;
  files: string[];
  /** Confidential, whichever version was written. */
  finding: Finding;
  warnings: Problem[];
}

interface Work extends Study {
  sources: Omit<Sources, 'terrain' | 'secondTerrain' | 'landcover' | 'land'>;
  cuts: CutStore;
  usedFiles: Record<'main' | 'second', Set<string>>;
}

/** Land cover is evidence against the finding, so the finding itself is made without it. */
export function findingSettings(engine: Engine, settings: Settings): Settings {
  return engine.terrain.landcover === null ? settings : { ...settings, clutter: 'never' };
}

function today(): string {
  const now = new Date();
  return new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
}

function requestOf(engine: Engine, query: DossierQuery, given: Settings): Inputs['request'] {
  const { lang = 'en', date = today(), theirLossDb = null } = query;
  const problems: Problem[] = [];
  const refuse = (field: string, message: string): number => problems.push({ code: 'bad-option', field, message });
  if (!LANGUAGES.includes(lang)) refuse('lang', `give ${LANGUAGES.join(', ')}, not ${lang}`);
  if (!REQUEST.shape.date.safeParse(date).success) refuse('date', `give a day as YYYY-MM-DD, not ${date}`);
  if (!(typeof query.out === 'string' && query.out !== '')) refuse('out', 'give the folder to write');
  const [lowestDb, highestDb] = THEIR_LOSS_RANGE_DB;
  if (theirLossDb !== null && !(theirLossDb >= lowestDb && theirLossDb <= highestDb)) {
    refuse('theirLossDb', `give a loss from ${lowestDb} to ${highestDb} dB, not ${theirLossDb}`);
  }
  const uncertainty = resolveUncertainty(query.uncertainty ?? {}, problems);
  if (problems.length > 0) throw new InputError(problems);
  return {
    lang,
    date,
    theirLossDb,
    uncertainty,
    hasMeasurements: query.measurements !== undefined,
    hasSecondTerrain: (query.compareDem?.length ?? 0) > 0,
    landcoverClasses: given.clutter === 'never' ? null : (engine.terrain.landcover?.classes ?? null),
  };
}

async function work(engine: Engine, query: DossierQuery, inputs: Inputs, others: Radar[], pace: Pace): Promise<Work> {
  const { site, radar, settings, campaign, request } = inputs;
  const hasLandcover = request.landcoverClasses !== null;
  const second = request.hasSecondTerrain
    ? await Engine.open({
        dem: query.compareDem ?? [],
        demCrs: query.compareDemCrs,
        land: landFileOf(engine.terrain),
        landcover: hasLandcover ? engine.terrain.landcover?.files : undefined,
        landcoverClasses: request.landcoverClasses ?? undefined,
        threads: 1,
      })
    : engine;
  try {
    const usedFiles = { main: new Set<string>(), second: new Set<string>() };
    const cuts = new CutStore([], (key) =>
      keepCut((key.model === 'main' ? engine : second).sampler, key, radar, hasLandcover, usedFiles[key.model]),
    );
    const check = checkerElsewhere(new Solver(engine.sampler, settings), site, others);
    const otherRadars: Sources['otherRadars'] = [];
    const elsewhereOf: typeof check = (alteration) => {
      const outcome = check(alteration);
      otherRadars.push({ alteration, outcome });
      return outcome;
    };
    const studied = await study(caseOf(inputs, cuts), { ...request, campaign, elsewhereOf }, pace);
    const warnings = [...engine.warnings, ...second.warnings, ...engine.groundWarnings([radar])]
      .filter(({ code }, i, all) => all.findIndex((each) => each.code === code) === i)
      .filter(({ code }) => hasLandcover || code !== 'clutter-on-surface-model')
      .map(({ code, message }) => ({ code, message }));
    return { ...studied, cuts, usedFiles, sources: { warnings, otherRadars } };
  } finally {
    if (second !== engine) await second.close();
  }
}

/** Adds the results, the PDF that is sealed to them, and the manifest. */
async function finished(
  files: Files,
  kind: string,
  members: object,
  draw: (resultsSha256: string) => Promise<Buffer>,
): Promise<Files> {
  const results = jsonBytes({ ...dossierStamp(kind), build: buildFingerprint(), ...members, files: namedFiles(files) });
  files.set(FILE.results, results).set(FILE.pdf, sealPdf(await draw(sha256(results)), results));
  return files.set(FILE.manifest, jsonBytes({ ...dossierStamp('dossier-manifest'), files: namedFiles(files) }));
}

async function fullFiles(engine: Engine, given: Files, inputs: Inputs, done: Work): Promise<Files> {
  const land = landFileOf(engine.terrain);
  const sources: Sources = {
    terrain: await hashFiles(done.usedFiles.main),
    secondTerrain: await hashFiles(done.usedFiles.second),
    landcover: await hashFiles(inputs.request.landcoverClasses === null ? [] : (engine.terrain.landcover?.files ?? [])),
    land: land === undefined ? null : (await hashFiles([land]))[0],
    ...done.sources,
  };
  const map = mapGridOf(engine.sampler, inputs.site.transmitters[0], inputs.radar);
  const files: Files = new Map([...given, ...cutFiles(done.cuts.all), ...derivedFiles(inputs, done)]);
  files.set(FILE.sources, compactJsonBytes(sources)).set(FILE.map, compactJsonBytes(map));
  const { results, path } = done;
  return finished(files, 'dossier', { settings: inputs.settings, ...results }, (resultsSha256) =>
    drawFull({ inputs, sources, map, results, path, resultsSha256 }),
  );
}

function warningsOf({ sensitivity, measurements, remedies, notes }: Results, { cuts }: Work): Problem[] {
  const warnings = [...notes];
  if (sensitivity.rows.some(({ choice, verdict }) => choice === 'terrain' && verdict === 'undetermined')) {
    const cause = cuts.all.find(({ model, points }) => model === 'second' && points === null)?.notes[0]?.message;
    const message = `the second terrain model gives no result: ${cause ?? 'P.452 refuses its profile'}`;
    warnings.push({ code: 'second-terrain-unusable', message });
  }
  if (measurements?.coversYear === false) {
    const message = `the measurements cover ${measurements.coveredDays.toFixed(1)} days, too few to speak for a year`;
    warnings.push({ code: 'short-campaign', message });
  }
  if (remedies.some(({ found }) => found !== null && found.elsewhere.failing + found.elsewhere.undetermined > 0)) {
    const message = 'the site does not pass at another radar either, and not every remedy mends that; run check';
    warnings.push({ code: 'fails-elsewhere', message });
  }
  return warnings;
}

/** Tells whether a folder holds an earlier version of the same dossier. */
function isEarlier(files: Files, { site, radar, request }: Inputs): boolean {
  const finding = readJson(files, FILE.results, ANY_OBJECT).finding as Partial<Finding> | undefined;
  const isSamePair = finding?.site === site.name && finding.radar === radar.name;
  return isSamePair && readJson(files, FILE.request, REQUEST).lang === request.lang;
}

export async function writeDossier(engine: Engine, query: DossierQuery): Promise<DossierResult> {
  const given = resolveSettings(query.settings);
  const settings = findingSettings(engine, given);
  const request = requestOf(engine, query, given);
  const site = findSite(groupSites(query.stations, settings), query.site);
  const radar = findRadar(query.radars, query.radar);
  requireVerdict(engine.assess(site, radar, settings).pair);
  const campaign = query.measurements === undefined ? null : await readMeasurements(query.measurements, query.read);

  // The work starts from the files as they will be written, so it sees exactly what `verify` will.
  const written = inputFiles({ site, radar, settings, campaign, request });
  const inputs = await readInputs(written);
  if (!query.nonConfidential) requireFreeFolder(query.out, (earlier) => isEarlier(earlier, inputs));
  const pace = new Pace(query);
  const others = query.radars.filter((each) => each !== radar);
  const done = await work(engine, query, inputs, others, pace);

  let files: Files;
  if (query.nonConfidential) {
    const names = query.radars.map(({ name }) => name);
    const summary = publicSummaryOf(inputs, done.results, done.sources.warnings, names);
    files = await finished(new Map(), 'public-dossier', summary, () => drawPublic(summary));
  } else {
    files = await fullFiles(engine, written, inputs, done);
  }
  query.signal?.throwIfAborted();
  // A public version does not say which radar it is about, so only its equal may be replaced.
  requireFreeFolder(query.out, (earlier) =>
    query.nonConfidential
      ? earlier.get(FILE.results)?.equals(files.get(FILE.results) as Buffer) === true
      : isEarlier(earlier, inputs),
  );
  writeFolder(query.out, files);
  pace.finish();
  return {
    pdf: join(query.out, FILE.pdf),
    files: [...files.keys()].sort().map((name) => join(query.out, name)),
    finding: done.results.finding,
    warnings: [...done.sources.warnings, ...(campaign?.warnings ?? []), ...warningsOf(done.results, done)],
  };
}
