import { basename, join } from 'node:path';
import type { Problem } from '../../base/problems.js';
import { resolveSettings, type Settings } from '../../base/settings.js';
import { Engine } from '../../batch/engine.js';
import { Solver } from '../../batch/solver.js';
import { sealPdf } from '../../files/pdf/seal.js';
import type { TableRead } from '../../files/table/summary.js';
import { findRadar } from '../../rule/radars.js';
import { similarNameWarnings } from '../../rule/similar-names.js';
import { findSite, groupSites, unplacedRowWarnings } from '../../rule/sites.js';
import type { Radar } from '../../rule/stations.js';
import { landFileOf } from '../../terrain/open.js';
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
import { requireFreeFolder, requireInputsOutside, requireWritableFolder, writeFolder } from './folder/folder.js';
import { ANY_OBJECT, DOSSIER_FORMAT, type Files, readJson, type Sources } from './folder/request.js';
import { mapGridOf } from './map-grid.js';
import { CorridorCutter, sizeWarnings } from './obstacles/corridors.js';
import { publicSummaryOf } from './public.js';
import { type DossierQuery, requestOf } from './query.js';
import { warningsOf } from './report.js';
import { readMeasurements } from './studies/campaign.js';
import { Pace } from './studies/case.js';
import type { Claim } from './studies/claim.js';
import { CutStore, keepCut } from './studies/cuts.js';
import { checkerElsewhere } from './studies/remedies.js';
import { type Finding, requireVerdict, type Study, study } from './studies/study.js';

export interface DossierResult {
  /** These are paths under `out`. */
  pdf: string;
  files: string[];
  /** Confidential, whichever version was written. */
  finding: Finding;
  /** What the first page claims. It is always there, and confidential too. */
  claim?: Claim;
  /** How the measurements were read. */
  read?: TableRead;
  warnings: Problem[];
}

interface Work extends Study {
  sources: Pick<Sources, 'warnings' | 'otherRadars'>;
  cuts: CutStore;
  corridors: CorridorCutter;
  usedFiles: Record<'main' | 'second', Set<string>>;
}

/** Land cover is evidence against the finding, so the finding itself is made without it. */
export function findingSettings(engine: Engine, settings: Settings): Settings {
  return engine.terrain.landcover === null ? settings : { ...settings, clutter: 'never' };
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
    const corridors = new CorridorCutter(engine, inputs);
    const studied = await study(caseOf(inputs, cuts), { ...request, campaign, elsewhereOf, corridors }, pace);
    const warnings = [
      ...engine.warnings,
      ...second.warnings,
      ...engine.groundWarnings([radar]),
      ...corridors.warnings(),
    ]
      .filter(({ code }, i, all) => all.findIndex((each) => each.code === code) === i)
      .filter(({ code }) => studied.results.landcover?.isAssessed || code !== 'clutter-on-surface-model')
      .map(({ code, message }) => ({ code, message }));
    return { ...studied, cuts, corridors, usedFiles, sources: { warnings, otherRadars } };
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

/** Without folders, and without the other sheets' names. */
function recordOf(role: Sources['tables'][number]['role'], read: TableRead | undefined): Sources['tables'] {
  if (read === undefined) return [];
  const { file, sheet, rows, passedOver, columns, set } = read;
  const { badRows, rows: titleRows, sheets, columns: unusedColumns } = passedOver;
  const given = Object.entries({ ...columns, ...set }).map((pair) => pair.join('='));
  return [{ role, name: basename(file), sheet, rows, badRows, titleRows, sheets: sheets.length, unusedColumns, given }];
}

async function fullFiles(
  engine: Engine,
  given: Files,
  inputs: Inputs,
  done: Work,
  tables: Sources['tables'],
): Promise<Files> {
  const land = landFileOf(engine.terrain);
  const sources: Sources = {
    terrain: await hashFiles(done.usedFiles.main),
    secondTerrain: await hashFiles(done.usedFiles.second),
    landcover: await hashFiles(inputs.request.landcoverClasses === null ? [] : (engine.terrain.landcover?.files ?? [])),
    land: land === undefined ? null : (await hashFiles([land]))[0],
    heightOffsets: (engine.terrain.heightOffsets ?? []).map(({ path, offsetM }) => ({ name: basename(path), offsetM })),
    passedOver: (engine.terrain.passedOver ?? []).map(({ file, reason }) => ({ name: basename(file), reason })),
    landcoverScheme: inputs.request.landcoverClasses === null ? null : (engine.terrain.landcover?.scheme ?? null),
    obstacles: await done.corridors.sources(),
    tables,
    ...done.sources,
  };
  const map = mapGridOf(engine.sampler, inputs.site.transmitters[0], inputs.radar);
  const files: Files = new Map([
    ...given,
    ...cutFiles(done.cuts.all),
    ...done.corridors.files(),
    ...derivedFiles(inputs, done),
  ]);
  files.set(FILE.sources, compactJsonBytes(sources)).set(FILE.map, compactJsonBytes(map));
  const { results, path, clutterPath, obstacleView } = done;
  return finished(files, 'dossier', { settings: inputs.settings, ...results }, (resultsSha256) =>
    drawFull({ inputs, sources, map, results, path, clutterPath, obstacleView, resultsSha256 }),
  );
}

/** Tells whether a folder holds an earlier version of the same dossier. */
function isEarlier(files: Files, { site, radar, request }: Inputs): boolean {
  const finding = readJson(files, FILE.results, ANY_OBJECT).finding as Partial<Finding> | undefined;
  const isSamePair = finding?.site === site.name && finding.radar === radar.name;
  return isSamePair && readJson(files, FILE.request, ANY_OBJECT).lang === request.lang;
}

export async function writeDossier(engine: Engine, query: DossierQuery): Promise<DossierResult> {
  const given = resolveSettings(query.settings);
  const settings = findingSettings(engine, given);
  const request = requestOf(engine, query, given);
  const sites = groupSites(query.stations, settings);
  const site = findSite(sites, query.site);
  const radar = findRadar(query.radars, query.radar);
  requireVerdict(engine.assess(site, radar, settings).pair);
  const campaign = query.measurements === undefined ? null : await readMeasurements(query.measurements, query.read);

  // The work starts from the files as they will be written, so it sees exactly what `verify` will.
  const written = inputFiles({ site, radar, settings, campaign, request });
  const inputs = readInputs(written, DOSSIER_FORMAT);
  requireInputsOutside(query.out, [query.stations.file, query.measurements]);
  requireFreeFolder(query.out, (earlier) =>
    query.nonConfidential ? !earlier.has(FILE.request) : isEarlier(earlier, inputs),
  );
  requireWritableFolder(query.out);
  const pace = new Pace(query);
  const others = query.radars.filter((each) => each !== radar);
  const done = await work(engine, query, inputs, others, pace);
  const told: Problem[] = [...done.sources.warnings, ...(campaign?.warnings ?? [])];
  done.sources.warnings = told.map(({ code, message }) => ({ code, message }));
  const namesakes = sites.flatMap((other) =>
    other === site ? [] : similarNameWarnings([site, other], settings, query.stations.file),
  );
  if (namesakes.length > 0) {
    // The folder names no other site.
    done.sources.warnings.push({ code: 'site-may-be-split', message: 'a site nearby bears almost the same name' });
    told.push(...namesakes);
  }
  told.push(...unplacedRowWarnings(query.stations));
  if (given.clutter === 'never' && engine.terrain.landcover !== null) {
    told.push({ code: 'clutter-not-assessed', message: 'with --clutter never the land cover is not used' });
  }

  let files: Files;
  if (query.nonConfidential) {
    const names = query.radars.map(({ name }) => name);
    const summary = publicSummaryOf(inputs, done.results, done.sources.warnings, names, query.nameSite === true);
    files = await finished(new Map(), 'public-dossier', summary, () => drawPublic(summary));
  } else {
    const tables = [
      ...recordOf('stations', query.stations.read),
      ...recordOf('radars', query.tables?.[1]),
      ...recordOf('measurements', campaign?.read),
    ];
    files = await fullFiles(engine, written, inputs, done, tables);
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
    claim: done.results.claim,
    ...(campaign && { read: campaign.read }),
    warnings: [...told, ...sizeWarnings(files), ...warningsOf(done.results, inputs, done.cuts.all)],
  };
}
