import { type Command, Option } from 'commander';
import { type PathResult, pathOnProfile } from '../batch/path.js';
import { formatProfilePlot } from '../formats/figures/profile-plot.js';
import { formatProfile, readProfile } from '../formats/profile.js';
import { basisText, formatJson, stamp } from '../formats/results/basis.js';
import { intermediatesOf } from '../formats/results/intermediates.js';
import { INTERMEDIATE_COLUMNS, pathSummary } from '../formats/results/path-summary.js';
import type { ReadOptions } from '../formats/table/source.js';
import { formatCsv } from '../formats/table/write.js';
import type { Place, Terminal } from '../place.js';
import { InputError, type Problem } from '../problems.js';
import type { Settings } from '../settings.js';
import type { TerrainInfo } from '../terrain/open.js';
import { parseNumber, parsePoint } from './arguments.js';
import { addExample, addSettingsFlags, addTerrainFlags, openEngine, settingsOf, type TerrainFlags } from './common.js';
import {
  addOutputFlags,
  ExitStatus,
  emit,
  type OutputFlags,
  printProblems,
  type Renderers,
  requireOutput,
  save,
  tell,
} from './output.js';

type Point = Place & { heightM?: number };

interface Flags extends TerrainFlags, OutputFlags, ReadOptions {
  from?: Point;
  to?: Point;
  frequency: number;
  profile?: string;
  txHeight?: number;
  rxHeight?: number;
  txGround?: number;
  rxGround?: number;
  latitude?: number;
  txCoast?: number;
  rxCoast?: number;
  plot?: string;
  saveProfile?: string;
  rules?: string;
}

interface Outcome {
  path: PathResult;
  terrain?: TerrainInfo;
  warnings: readonly Problem[];
}

const EXTENSIONS = ['json', 'csv'];

const usage = (message: string): InputError => new InputError({ code: 'bad-option', message });

function terminalOf(flag: string, end: string, point: Point | undefined, heightM?: number, groundM?: number): Terminal {
  if (point === undefined) throw usage('give --from and --to, or --profile');
  if (point.heightM !== undefined && heightM !== undefined)
    throw usage(`give the height in ${flag} or in --${end}-height, not in both`);
  const height = point.heightM ?? heightM;
  if (height === undefined)
    throw usage(`give the antenna's height above ground: ${flag} LON,LAT,HEIGHT or --${end}-height`);
  return { ...point, heightM: height, groundM };
}

async function onTerrain(flags: Flags, settings: Settings): Promise<Outcome> {
  const from = terminalOf('--from', 'tx', flags.from, flags.txHeight, flags.txGround);
  const to = terminalOf('--to', 'rx', flags.to, flags.rxHeight, flags.rxGround);
  const engine = await openEngine(flags, [[from, to]]);
  return {
    path: engine.path({ from, to, frequencyMhz: flags.frequency, settings }),
    terrain: engine.terrain,
    warnings: engine.warnings,
  };
}

async function onProfile(file: string, flags: Flags, settings: Settings): Promise<Outcome> {
  const { txHeight: txHeightM, rxHeight: rxHeightM, latitude: latitudeDeg } = flags;
  if (txHeightM === undefined || rxHeightM === undefined || latitudeDeg === undefined) {
    throw usage('--profile needs --tx-height, --rx-height and --latitude');
  }
  const { profile, warnings } = await readProfile(file, flags);
  const coast = { txCoastKm: flags.txCoast, rxCoastKm: flags.rxCoast };
  return {
    path: pathOnProfile({
      profile,
      frequencyMhz: flags.frequency,
      txHeightM,
      rxHeightM,
      latitudeDeg,
      ...coast,
      settings,
    }),
    warnings,
  };
}

async function path(flags: Flags): Promise<void> {
  const inputs = [flags.profile, flags.rules];
  requireOutput(flags.out, EXTENSIONS, inputs);
  requireOutput(flags.plot, ['svg'], inputs);
  requireOutput(flags.saveProfile, ['csv'], inputs);
  const settings = settingsOf(flags);
  const { path, terrain, warnings } = await (flags.profile === undefined
    ? onTerrain(flags, settings)
    : onProfile(flags.profile, flags, settings));
  printProblems('warning', [...warnings, ...path.notes]);

  const assumptions = basisText(settings, 'loss', terrain);
  const renderers: Renderers = {
    table: () => `${pathSummary(path)}\n${assumptions}`,
    csv: () => formatCsv(INTERMEDIATE_COLUMNS, path.lossDb === null ? [] : intermediatesOf(path)),
    json: () => formatJson({ ...stamp('path'), terrain, warnings, ...path }),
  };
  await emit(flags, renderers, assumptions, 'table');
  if (path.lossDb === null) {
    process.exitCode = ExitStatus.undetermined;
    return;
  }
  if (flags.plot !== undefined) save(flags.plot, formatProfilePlot(path));
  if (flags.saveProfile !== undefined) {
    save(flags.saveProfile, formatProfile(path.profile, settings.edition));
    const { txHeightM, rxHeightM, latitudeDeg, txCoastKm, rxCoastKm } = path.link;
    const heights = `--frequency ${path.frequencyMhz} --tx-height ${txHeightM} --rx-height ${rxHeightM}`;
    tell(`It goes with ${heights} --latitude ${latitudeDeg} --tx-coast ${txCoastKm} --rx-coast ${rxCoastKm}`);
  }
}

export function register(program: Command): void {
  const ofProfile = (flags: string, about: string): Option => new Option(flags, about).conflicts(['from', 'to']);
  const ofTerrain = (flags: string, about: string): Option => new Option(flags, about).conflicts('profile');
  const command = program
    .command('path')
    .description('one path, with every intermediate value')
    .option('--from <point>', 'the transmitter: LON,LAT,HEIGHT_ABOVE_GROUND', parsePoint)
    .option('--to <point>', 'the receiver, likewise', parsePoint)
    .requiredOption('--frequency <MHz>', 'frequency', parseNumber)
    .option('--tx-height <m>', "transmitter's height above ground", parseNumber)
    .option('--rx-height <m>', "receiver's height above ground", parseNumber)
    .addOption(
      ofTerrain('--tx-ground <m>', "surveyed ground altitude, in place of the terrain's").argParser(parseNumber),
    )
    .addOption(ofTerrain('--rx-ground <m>', 'the same at the receiver').argParser(parseNumber))
    .optionsGroup('On a given profile:')
    .addOption(ofProfile('--profile <file>', "a profile in the ITU's layout").conflicts(['landcover', 'land', 'step']))
    .addOption(ofProfile('--latitude <deg>', 'of the path centre').argParser(parseNumber))
    .addOption(
      ofProfile('--tx-coast <km>', 'transmitter to the coast (default: to the first sea point)').argParser(parseNumber),
    )
    .addOption(ofProfile('--rx-coast <km>', 'receiver to the coast, likewise').argParser(parseNumber))
    .addOption(ofProfile('--decimal <mark>', 'settles numbers like 1,234').choices(['point', 'comma']))
    .addOption(ofProfile('--sheet <name>', 'the sheet to read, where several would do'))
    .action(path);
  addOutputFlags(command, EXTENSIONS)
    .option('--plot <file.svg>', 'draw the profile')
    .option('--save-profile <file.csv>', "write the profile in the ITU's layout");
  addTerrainFlags(command);
  addSettingsFlags(command, 'loss');
  addExample(
    command,
    'path --from 5.60,50.10,30 --to 5.44,50.04,25 --frequency 2730 --dem srtm --plot path.svg',
    'path --profile profile.csv --tx-height 30 --rx-height 25 --latitude 50.07 --frequency 2730',
  );
}
