import type { Command } from 'commander';
import type { CheckResult } from '../engine.js';
import { formatCheckGeoPackage } from '../formats/geopackage/check.js';
import { readStationsAndRadars } from '../formats/inputs.js';
import { basisSheet, basisText, formatJson, settingsColumn, stamp } from '../formats/results/basis.js';
import { checkSummary } from '../formats/results/check-summary.js';
import { PAIR_COLUMNS, SITE_COLUMNS } from '../formats/results/columns.js';
import { checkLayers, formatGeoJson } from '../formats/results/features.js';
import type { ReadOptions } from '../formats/table/source.js';
import { formatCsv } from '../formats/table/write.js';
import { formatXlsx } from '../formats/table/xlsx-write.js';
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
import {
  addOutputFlags,
  ExitStatus,
  emit,
  type OutputFlags,
  printProblems,
  type Renderers,
  reportUndetermined,
  requireOutput,
} from './output.js';
import { progressBar } from './progress.js';

interface Flags extends TerrainFlags, OutputFlags, ReadOptions {
  radars: string;
  rules?: string;
  strict?: boolean;
}

const EXTENSIONS = ['csv', 'json', 'geojson', 'gpkg', 'xlsx'];

function renderersOf(result: CheckResult): Renderers {
  const { sites, pairs, radars, ...basis } = result;
  return {
    table: () => checkSummary(result),
    csv: () => formatCsv([...PAIR_COLUMNS, settingsColumn(result, 'rule')], pairs),
    json: () => formatJson({ ...stamp('check'), ...basis }, { radars, sites, pairs }),
    geojson: () => formatGeoJson('check', basis, checkLayers(result)),
    gpkg: () => formatCheckGeoPackage(result),
    xlsx: () =>
      formatXlsx([
        { name: 'results', columns: PAIR_COLUMNS, rows: pairs },
        { name: 'sites', columns: SITE_COLUMNS, rows: sites },
        basisSheet(result, 'rule'),
      ]),
  };
}

export async function check(stationsFile: string, flags: Flags): Promise<void> {
  requireOutput(flags.out, EXTENSIONS, [stationsFile, flags.radars, flags.rules, flags.land]);
  const settings = settingsOf(flags);
  const { stations, radars } = await readStationsAndRadars(stationsFile, flags.radars, flags);
  const engine = await openEngine(flags, pathsBetween(stations.transmitters, radars));
  const result = await engine
    .check({ stations, radars, settings, onProgress: progressBar('pairs') })
    .finally(() => engine.close());
  printProblems('warning', result.warnings);
  await emit(flags, renderersOf(result), basisText(settings, 'rule', result.terrain), 'table');

  const open = result.pairs.filter((pair) => pair.verdict === 'undetermined');
  if (open.length > 0) {
    reportUndetermined(open, result.pairs.length, 'pairs');
  } else if (flags.strict && result.sites.some((site) => site.verdict === 'fail' || site.coordination)) {
    process.exitCode = ExitStatus.objection;
  }
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .description('the verdict for every site and radar')
    .argument('<stations>', 'Annex 1 file: CSV, TSV or xlsx')
    .requiredOption('--radars <file>', 'radar file: a table or GeoJSON points')
    .option('--strict', 'exit 1 where a site fails or needs coordination')
    .action(check);
  addOutputFlags(command, EXTENSIONS);
  addTerrainFlags(command);
  addReadingFlags(command);
  addSettingsFlags(command, 'rule');
  addExample(command, 'check stations.csv --radars radars.csv --dem srtm --out results.xlsx');
}
