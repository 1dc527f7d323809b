import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Engine } from '../engine.js';
import { LANGUAGES, type Language, THEIR_LOSS_RANGE_DB, UNCERTAINTY } from '../evidence/assumptions.js';
import { type DossierQuery, type DossierResult, writeDossier } from '../evidence/index.js';
import { readStationsAndRadars } from '../formats/inputs.js';
import { printable, type ReadOptions } from '../formats/table/source.js';
import { InputError } from '../problems.js';
import { resolveSettings } from '../settings.js';
import { collect, numberFrom } from './arguments.js';
import {
  addExample,
  addReadingFlags,
  addSettingsFlags,
  addTerrainFlags,
  openEngine,
  settingsOf,
  type TerrainFlags,
} from './common.js';
import { ExitStatus, print, printProblems, reportUndetermined, tell } from './output.js';
import { progressBar } from './progress.js';

interface Flags extends TerrainFlags, ReadOptions {
  radars: string;
  site?: string;
  radar?: string;
  allFailing?: boolean;
  out: string;
  lang: Language;
  date?: string;
  nonConfidential?: boolean;
  theirLoss?: number;
  compareDem?: string[];
  compareDemCrs?: string;
  measurements?: string;
}

type SharedQuery = Omit<DossierQuery, 'site' | 'radar'>;

const uncertaintyOptions = (): [string, Option][] =>
  Object.entries(UNCERTAINTY).map(([key, { flag, about, range, default: fallback }]) => [
    key,
    new Option(`--${flag}`, `${about} (default: ${fallback})`).argParser(numberFrom(range[0], range[1])),
  ]);

async function report({ finding, pdf }: DossierResult): Promise<void> {
  const { site, radar, verdict, lossDb, neededLossDb, marginDb } = finding;
  const numbers = `loss ${lossDb.toFixed(2)} dB, needed ${neededLossDb.toFixed(2)} dB, margin ${marginDb.toFixed(2)} dB`;
  await print(`${printable(`${site} at ${radar}: ${verdict}; ${numbers}`)}\n${printable(pdf)}\n`);
}

async function writeAllFailing(engine: Engine, query: SharedQuery): Promise<void> {
  const { findingSettings } = await import('../evidence/dossier.js');
  const { folderWord, requireFreeFolder } = await import('../evidence/folder.js');
  const { unlessNaming } = await import('../evidence/public.js');
  const { stations, radars, out } = query;
  requireFreeFolder(out);
  const settings = findingSettings(engine, resolveSettings(query.settings));
  const { pairs } = await engine.check({ stations, radars, settings, onProgress: progressBar('pairs') });
  const failing = pairs.filter(({ verdict }) => verdict === 'fail');
  const radarNames = radars.map(({ name }) => name);
  const told = new Set<string>();
  for (const [i, { site, radar }] of failing.entries()) {
    const names = query.nonConfidential ? [unlessNaming(site, radarNames) ?? 'site'] : [site, radar];
    const folder = [String(i + 1).padStart(3, '0'), ...names.map(folderWord)].join('_');
    const result = await writeDossier(engine, { ...query, site, radar, out: join(out, folder) });
    printProblems(
      'warning',
      result.warnings.filter(({ message }) => !told.has(message) && told.add(message)),
    );
    await report(result);
  }
  tell(`${failing.length} of ${pairs.length} pairs fail${failing.length === 0 ? ', so nothing was written' : ''}.`);
  const open = pairs.filter(({ verdict }) => verdict === 'undetermined');
  if (open.length > 0) reportUndetermined(open, pairs.length, 'pairs');
}

async function dossier(stationsFile: string, flags: Flags): Promise<void> {
  const { site = '', radar = '', out, lang, date, nonConfidential, compareDem, compareDemCrs, measurements } = flags;
  if (!flags.allFailing && (site === '' || radar === '')) {
    throw new InputError({ code: 'bad-option', message: 'give both --site and --radar, or --all-failing' });
  }
  const settings = settingsOf(flags);
  const { stations, radars } = await readStationsAndRadars(stationsFile, flags.radars, flags);
  const values = new Map(Object.entries(flags));
  const query: SharedQuery = {
    ...{ stations, radars, settings, out, lang, date, nonConfidential, compareDem, compareDemCrs, measurements },
    theirLossDb: flags.theirLoss,
    read: flags,
    uncertainty: Object.fromEntries(uncertaintyOptions().map(([key, each]) => [key, values.get(each.attributeName())])),
  };
  printProblems('warning', stations.warnings ?? []);
  const engine = await openEngine(flags);
  try {
    if (flags.allFailing) return await writeAllFailing(engine, query);
    const result = await writeDossier(engine, { ...query, site, radar, onProgress: progressBar('calculations') });
    printProblems('warning', result.warnings);
    await report(result);
  } catch (error) {
    if (!(error instanceof InputError && error.problems[0].code === 'undetermined-pair')) throw error;
    printProblems('error', error.problems);
    process.exitCode = ExitStatus.undetermined;
  } finally {
    await engine.close();
  }
}

export function register(program: Command): void {
  const command = program
    .command('dossier')
    .description('the evidence on one site and radar, as a PDF and a folder that IBPT can recompute')
    .argument('<stations>', 'Annex 1 file: CSV, TSV or xlsx')
    .requiredOption('--radars <file>', 'radar file; remedies are checked against all its radars')
    .option('--site <name>', 'the site')
    .option('--radar <name>', 'the radar')
    .addOption(
      new Option('--all-failing', 'a dossier for each failing pair, each in a folder under --out').conflicts([
        'site',
        'radar',
        'theirLoss',
        'measurements',
      ]),
    )
    .optionsGroup('Output:')
    .requiredOption('--out <folder>', 'a new or empty folder')
    .addOption(new Option('--lang <language>', 'of the PDF').choices(LANGUAGES).default('en'))
    .option('--non-confidential', 'the public version, with nothing on the radar')
    .option('--date <YYYY-MM-DD>', 'the date that the dossier bears (default: today)')
    .optionsGroup('Evidence:')
    .option('--their-loss <dB>', "IBPT's figure, to be explained", numberFrom(...THEIR_LOSS_RANGE_DB))
    .option('--compare-dem <path>', 'a second terrain model; repeatable', collect)
    .option('--compare-dem-crs <crs>', 'system of its files that name none')
    .option('--measurements <file>', 'time series of loss, or of received level with its link budget')
    .optionsGroup('Uncertainty:')
    .action(dossier);
  for (const [, option] of uncertaintyOptions()) command.addOption(option);
  addTerrainFlags(command);
  addReadingFlags(command);
  addSettingsFlags(command, 'rule');
  addExample(
    command,
    'dossier stations.csv --radars radars.csv --site S12 --radar R3 --dem srtm --lang fr --out case-s12',
    'dossier stations.csv --radars radars.csv --all-failing --dem srtm --out cases',
  );
}
