import { type Command, Option } from 'commander';
import { formatAnnex1 } from '../formats/annex1.js';
import { readStationsAndRadars } from '../formats/inputs.js';
import { readSectors, type SectorOptions } from '../formats/sectors.js';
import { printable, type ReadOptions } from '../formats/table/source.js';
import { nearestKm, needsCoordination } from '../rule/coordination.js';
import { groupSites, type Site } from '../rule/sites.js';
import type { Radar, Transmitter } from '../rule/stations.js';
import { type Settings, settingsIn } from '../settings.js';
import { addExample, addReadingFlags, addSettingsFlags, settingsOf } from './common.js';
import { print, printProblems, requireOutput, save, tell } from './output.js';

interface ExportFlags extends ReadOptions {
  radars: string;
  rules?: string;
  out?: string;
}

const EXTENSIONS = ['csv', 'txt'];
const EXPORT_SETTINGS: readonly (keyof Settings)[] = ['coordinationKm', 'siteRadiusM', 'siteSpanM'];
/** No degree of latitude is shorter. */
const KM_PER_DEG = 110.5;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

async function write(transmitters: readonly Transmitter[], out: string | undefined): Promise<void> {
  if (out === undefined) await print(formatAnnex1(transmitters));
  else save(out, formatAnnex1(transmitters));
}

/** The radars that a site must be coordinated with, in words. */
function reasonsOf(site: Site, radars: readonly Radar[], settings: Settings): string[] {
  const reachDeg = settings.coordinationKm / KM_PER_DEG;
  return radars.flatMap((radar) => {
    if (site.transmitters.every(({ latDeg }) => Math.abs(latDeg - radar.latDeg) > reachDeg)) return [];
    const distanceKm = nearestKm(site, radar);
    return needsCoordination(distanceKm, settings) ? [`${distanceKm?.toFixed(3)} km from ${radar.name}`] : [];
  });
}

async function exportStations(stationsFile: string, flags: ExportFlags): Promise<void> {
  requireOutput(flags.out, EXTENSIONS, [stationsFile, flags.radars, flags.rules]);
  const settings = settingsOf(flags);
  const { stations, radars } = await readStationsAndRadars(stationsFile, flags.radars, flags);
  const sites = groupSites(stations, settings);
  const near = sites
    .map((site) => ({ site, reasons: reasonsOf(site, radars, settings) }))
    .filter(({ reasons }) => reasons.length > 0);
  const chosen = new Set(near.flatMap(({ site }) => site.transmitters));
  printProblems('warning', stations.warnings ?? []);
  await write(
    stations.transmitters.filter((transmitter) => chosen.has(transmitter)),
    flags.out,
  );
  tell(
    [
      `Sites less than ${settings.coordinationKm} km from a radar: ${near.length} of ${sites.length}, with ${counted(chosen.size, 'transmitter')}.`,
      ...near.map(({ site, reasons }) => printable(`  ${site.name}: ${reasons.join(', ')}`)),
      `A site is the rows that share a name or are within ${settings.siteRadiusM} m of each other.`,
    ].join('\n'),
  );
}

async function build(sectorsFile: string, flags: SectorOptions & { out?: string }): Promise<void> {
  requireOutput(flags.out, EXTENSIONS, [sectorsFile]);
  const { transmitters, warnings = [] } = await readSectors(sectorsFile, flags);
  printProblems('warning', warnings);
  await write(transmitters, flags.out);
  tell(
    `Built ${counted(transmitters.length, 'row')} with ${flags.cuts} cuts. Each antenna is taken to keep its gain and pattern,\n` +
      'and each spurious level its value, over 2700-2900 MHz.',
  );
}

/** A file for IBPT must be whole, so these commands never skip a row. */
function addFileFlags(command: Command): Command {
  command.option('--out <file>', 'write Annex 1 to a .csv or .txt file (default: standard output)');
  return addReadingFlags(command, { canSkip: false });
}

export function register(program: Command): void {
  const annex1 = program.command('annex1').description("write files in the decision's Annex 1 format");

  const exporting = annex1
    .command('export')
    .description('the transmitters of every site that needs coordination with IBPT')
    .argument('<stations>', 'Annex 1 file: CSV, TSV or xlsx')
    .requiredOption('--radars <file>', 'radar file: a table or GeoJSON points')
    .action(exportStations);
  addSettingsFlags(addFileFlags(exporting), 'rule');
  // The settings of `check` are all accepted, so that one set of flags serves both, but few of them matter here.
  for (const [key, { flag }] of settingsIn('rule')) {
    if (!EXPORT_SETTINGS.includes(key)) exporting.options.find(({ long }) => long === `--${flag}`)?.hideHelp();
  }

  const building = annex1
    .command('build')
    .description('Annex 1 rows from a table of sectors, with MSI/Planet pattern files or beamwidths')
    .argument('<sectors>', 'table of sectors, like examples/sectors.csv; docs/files.md lists its columns')
    .option('--patterns <folder>', 'where the pattern files are (default: beside the table)')
    .addOption(
      new Option(
        '--cuts <method>',
        "with mechanical tilt: envelope never understates; plain keeps the antenna's own cuts",
      )
        .choices(['envelope', 'plain'])
        .default('envelope'),
    )
    .action(build);
  addFileFlags(building);

  const examples = [
    'annex1 export stations.csv --radars radars.csv --out coordination.csv',
    'annex1 build sectors.xlsx --patterns antennas --out stations.csv',
  ];
  addExample(exporting, examples[0]);
  addExample(building, examples[1]);
  addExample(annex1, ...examples);
}
