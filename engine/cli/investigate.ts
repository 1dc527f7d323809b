import { type Command, Option } from 'commander';
import { INVESTIGATE_OPTIONS, type Investigation, investigate } from '../evidence/interference/investigate.js';
import { formatBearingPlot } from '../formats/figures/bearing-plot.js';
import { readOperatorsAndRadars } from '../formats/inputs.js';
import {
  formatInvestigationCsv,
  formatInvestigationJson,
  INVESTIGATION_TABLES,
  type InvestigationTable,
  investigationSheets,
} from '../formats/results/investigation.js';
import { investigationBasisText, investigationSummary } from '../formats/results/investigation-summary.js';
import type { ReadOptions } from '../formats/table/source.js';
import { formatXlsx } from '../formats/table/xlsx-write.js';
import { InputError } from '../problems.js';
import { findRadar } from '../rule/radars.js';
import {
  addExample,
  addReadingFlags,
  addSettingsFlags,
  addTerrainFlags,
  openEngine,
  pathsBetween,
  settingsOf,
  type TerrainFlags,
} from './common.js';
import { addDeclaredFlags, declaredValues } from './declared.js';
import {
  addOutputFlags,
  ExitStatus,
  emit,
  extensionOf,
  type OutputFlags,
  printProblems,
  reportUndetermined,
  requireOutput,
  save,
} from './output.js';
import { progressBar } from './progress.js';

interface Flags extends TerrainFlags, OutputFlags, ReadOptions {
  radars: string;
  radar: string;
  rules?: string;
  list?: InvestigationTable;
  plot?: string;
  strict?: boolean;
}

const EXTENSIONS = ['csv', 'json', 'xlsx'];

function setExitStatus({ sites, carriers, inBand, products }: Investigation, isStrict = false): void {
  const openSites = sites.filter((site) => site.verdict === 'undetermined');
  const openCarriers = carriers.filter((carrier) => carrier.pfdDbwM2 === null);
  const hasObjection =
    sites.some((site) => site.verdict === 'fail' || site.coordination) ||
    [inBand, ...products].some(({ judgement }) => judgement === 'above');
  if (openSites.length > 0) reportUndetermined(openSites, sites.length, 'sites');
  else if (openCarriers.length > 0) reportUndetermined(openCarriers, carriers.length, 'carriers');
  else if (isStrict && hasObjection) process.exitCode = ExitStatus.objection;
}

async function run(files: string[], flags: Flags): Promise<void> {
  const inputs = [...files, flags.radars, flags.rules, flags.land];
  requireOutput(flags.out, EXTENSIONS, inputs);
  requireOutput(flags.plot, ['svg'], inputs);
  const hasCsvFile = extensionOf(flags.out ?? '') === 'csv';
  if (flags.list !== undefined && !hasCsvFile && flags.format !== 'csv') {
    throw new InputError({ code: 'bad-option', field: '--list', message: 'it needs --format csv or --out FILE.csv' });
  }
  const settings = settingsOf(flags);
  const { stations, radars } = await readOperatorsAndRadars(files, flags.radars, flags);
  const radar = findRadar(radars, flags.radar);
  const engine = await openEngine(
    flags,
    pathsBetween(
      stations.flatMap(({ transmitters }) => transmitters),
      [radar],
    ),
  );
  const result = await investigate(engine, {
    ...declaredValues(flags, INVESTIGATE_OPTIONS),
    stations,
    radar,
    settings,
    onProgress: progressBar('paths'),
  }).finally(() => engine.close());
  printProblems('warning', result.warnings);
  if (flags.plot !== undefined) save(flags.plot, formatBearingPlot(result));
  const renderers = {
    table: () => investigationSummary(result),
    csv: () => formatInvestigationCsv(result, flags.list),
    json: () => formatInvestigationJson(result),
    xlsx: () => formatXlsx(investigationSheets(result)),
  };
  await emit(flags, renderers, investigationBasisText(result), 'table');
  setExitStatus(result, flags.strict);
}

export function register(program: Command): void {
  const command = program
    .command('investigate')
    .description('rank the sites that could be disturbing a radar')
    .argument('<stations...>', 'Annex 1 files, one for each operator')
    .requiredOption('--radars <file>', 'radar file: a table or GeoJSON points')
    .requiredOption('--radar <name>', 'the radar that is disturbed')
    .option('--strict', 'exit 1 where a site fails or needs coordination, or a threshold is reached')
    .action(run);
  addDeclaredFlags(command, 'The search', INVESTIGATE_OPTIONS);
  addOutputFlags(command, EXTENSIONS)
    .addOption(new Option('--list <table>', 'what a CSV holds; by default sites').choices(INVESTIGATION_TABLES))
    .option('--plot <file>', 'draw the flux by bearing: .svg');
  addTerrainFlags(command);
  addReadingFlags(command);
  addSettingsFlags(command, 'rule');
  addExample(
    command,
    'investigate north.csv south.csv --radars radars.csv --radar Airport --dem srtm --bearing 355 --width 20 --plot flux.svg',
  );
}
