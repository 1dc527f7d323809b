import { join } from 'node:path';
import { InputError } from '../../base/problems.js';
import { printable } from '../../base/text.js';
import { stamp } from '../../files/json.js';
import { readStationsAndRadars } from '../../inputs/together.js';
import { findRadar } from '../../rule/radars.js';
import { findSite, groupSites, type Site } from '../../rule/sites.js';
import { type Context, type Outcome, pathsBetween, type Run, undeterminedAmong } from '../common/operation.js';
import type { DOSSIER } from './declaration.js';
import { type DossierQuery, type DossierResult, findingSettings, writeDossier } from './dossier.js';
import { folderWord, requireFreeFolder } from './folder/folder.js';
import { dossierArea } from './map-grid.js';
import { unlessNaming } from './public.js';

type SharedQuery = Omit<DossierQuery, 'site' | 'radar'>;

function report({ finding, pdf }: DossierResult): string {
  const { site, radar, verdict, lossDb, neededLossDb, marginDb } = finding;
  const numbers = `loss ${lossDb.toFixed(2)} dB, needed ${neededLossDb.toFixed(2)} dB, margin ${marginDb.toFixed(2)} dB`;
  return `${printable(`${site} at ${radar}: ${verdict}; ${numbers}`)}\n${printable(pdf)}\n`;
}

async function writeOne(query: DossierQuery, sites: readonly Site[], context: Context): Promise<DossierResult> {
  const area = dossierArea(findSite(sites, query.site), findRadar(query.radars, query.radar), query.radars);
  return writeDossier(await context.engine(area), { ...query, ...context.control('calculations') });
}

async function writeAllFailing(query: SharedQuery, sites: readonly Site[], context: Context): Promise<Outcome> {
  const { stations, radars, out } = query;
  requireFreeFolder(out);
  const engine = await context.engine({ paths: pathsBetween(stations.transmitters, radars) });
  const settings = findingSettings(engine, context.settings);
  const { pairs } = await engine.check({ stations, radars, settings, ...context.control('pairs') });
  const failing = pairs.filter(({ verdict }) => verdict === 'fail');
  const radarNames = radars.map(({ name }) => name);
  const dossiers: DossierResult[] = [];
  for (const [i, { site, radar }] of failing.entries()) {
    const names = query.nonConfidential ? [unlessNaming(site, radarNames) ?? 'site'] : [site, radar];
    const folder = [String(i + 1).padStart(3, '0'), ...names.map(folderWord)].join('_');
    dossiers.push(await writeOne({ ...query, site, radar, out: join(out, folder) }, sites, context));
    context.tell(`Wrote ${printable(join(out, folder))}`);
  }
  const warnings = [...new Map(dossiers.flatMap((each) => each.warnings).map((each) => [each.message, each])).values()];
  const open = pairs.filter(({ verdict }) => verdict === 'undetermined');
  const counts = { pairs: pairs.length, fail: failing.length, undetermined: open.length };
  return {
    answer: () => ({ ...stamp('dossier-job'), dossiers, counts, warnings }),
    formats: { table: () => dossiers.map(report) },
    warnings,
    remarks: `${failing.length} of ${pairs.length} pairs fail${failing.length === 0 ? ', so nothing was written' : ''}.`,
    undetermined: undeterminedAmong(open, pairs.length, 'pairs'),
  };
}

export const run: Run<typeof DOSSIER> = async (given, context) => {
  const { site = '', radar = '' } = given;
  if (!given.allFailing && (site === '' || radar === '')) {
    throw new InputError({ code: 'bad-option', message: 'give both --site and --radar, or --all-failing' });
  }
  const tables = await readStationsAndRadars(given.stations, given.radars, given.read);
  context.warn(tables.stations.warnings ?? []);
  const query = { ...given, ...tables, settings: context.settings };
  const sites = groupSites(tables.stations, context.settings);
  if (given.allFailing) return writeAllFailing(query, sites, context);
  const dossier = await writeOne({ ...query, site, radar }, sites, context);
  return {
    answer: () => ({ ...stamp('dossier-job'), ...dossier }),
    formats: { table: () => report(dossier) },
    warnings: dossier.warnings,
  };
};
