import { join } from 'node:path';
import { InputError } from '../../base/problems.js';
import { printable } from '../../base/text.js';
import { stamp } from '../../files/json.js';
import { describeRead, type TableRead } from '../../files/table/summary.js';
import { readStationsAndRadars } from '../../inputs/together.js';
import { findRadar } from '../../rule/radars.js';
import { findSite, groupSites, type Site } from '../../rule/sites.js';
import { type Context, type Outcome, pathsBetween, type Run, undeterminedAmong } from '../common/operation.js';
import type { DOSSIER } from './declaration.js';
import { type DossierResult, findingSettings, writeDossier } from './dossier.js';
import { folderWord, requireFreeFolder, requireInputsOutside, requireWritableFolder } from './folder/folder.js';
import { dossierArea } from './map-grid.js';
import { unlessNaming } from './public.js';
import type { DossierQuery } from './query.js';
import { describeClaim } from './report.js';

type SharedQuery = Omit<DossierQuery, 'site' | 'radar'>;

function report({ finding, claim, pdf }: DossierResult): string {
  const { site, radar, verdict, lossDb, neededLossDb, marginDb } = finding;
  const numbers = `loss ${lossDb.toFixed(2)} dB, needed ${neededLossDb.toFixed(2)} dB, margin ${marginDb.toFixed(2)} dB`;
  const lines = [`${site} at ${radar}: ${verdict}; ${numbers}`, ...(claim ? [describeClaim(claim, finding)] : []), pdf];
  return `${lines.map(printable).join('\n')}\n`;
}

function tellRead(tables: readonly (TableRead | undefined)[], context: Context): void {
  for (const read of tables) if (read !== undefined) context.tell(`Read ${describeRead(read)}`);
}

async function writeOne(query: DossierQuery, sites: readonly Site[], context: Context): Promise<DossierResult> {
  const area = dossierArea(findSite(sites, query.site), findRadar(query.radars, query.radar), query.radars);
  return writeDossier(await context.engine(area), { ...query, ...context.control('calculations') });
}

async function writeAllFailing(query: SharedQuery, sites: readonly Site[], context: Context): Promise<Outcome> {
  const { stations, radars, out } = query;
  requireFreeFolder(out);
  requireWritableFolder(join(out, '001'));
  const engine = await context.engine({ paths: pathsBetween(stations.transmitters, radars) });
  const settings = findingSettings(engine, context.settings);
  const { pairs } = await engine.check({ stations, radars, settings, ...context.control('pairs') });
  const failing = pairs.filter(({ verdict }) => verdict === 'fail');
  const radarNames = radars.map(({ name }) => name);
  const dossiers: DossierResult[] = [];
  for (const [i, { site, radar }] of failing.entries()) {
    const publicName = (query.nameSite ? unlessNaming(site, radarNames) : null) ?? 'site';
    const names = query.nonConfidential ? [publicName] : [site, radar];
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
  requireInputsOutside(given.out, [given.stations, given.radars, given.measurements, ...context.rulesFiles]);
  const details = context.request();
  const { operator = details.operator, addressee = details.addressee, reference = details.reference } = given;
  const tables = await readStationsAndRadars(given.stations, given.radars, given.read);
  context.warn(tables.stations.warnings ?? []);
  tellRead(tables.tables ?? [], context);
  const query = { ...given, ...tables, operator, addressee, reference, settings: context.settings };
  const sites = groupSites(tables.stations, context.settings);
  if (given.allFailing) return writeAllFailing(query, sites, context);
  const dossier = await writeOne({ ...query, site, radar }, sites, context);
  tellRead([dossier.read], context);
  return {
    answer: () => ({ ...stamp('dossier-job'), ...dossier }),
    formats: { table: () => report(dossier) },
    warnings: dossier.warnings,
  };
};
