import { type Command, Option } from 'commander';
import { type VerifyOptions, verifyDossier } from '../evidence/index.js';
import { readRadars } from '../formats/radars.js';
import { formatJson, stamp } from '../formats/results/basis.js';
import { printable } from '../formats/table/source.js';
import { describeProblem } from '../problems.js';
import { collect } from './arguments.js';
import { addExample } from './common.js';
import { ExitStatus, print } from './output.js';
import { progressBar } from './progress.js';

interface Flags extends Omit<VerifyOptions, 'radars'> {
  radars?: string;
  crs?: string;
  format?: 'table' | 'json';
}

async function verify(folder: string, flags: Flags): Promise<void> {
  const radars = flags.radars === undefined ? undefined : (await readRadars(flags.radars, flags)).radars;
  const result = await verifyDossier(folder, { ...flags, radars, onProgress: progressBar('calculations') });
  const { agrees, differences, checked, notChecked } = result;
  const lines = [
    ...checked.map((what) => `checked: ${what}`),
    ...notChecked.map((what) => `not checked: ${what}`),
    ...differences.map((each) => `difference: ${describeProblem(each)} [${each.code}]`),
    agrees
      ? 'All that was checked agrees.'
      : `The dossier does not agree: ${differences.length} difference${differences.length === 1 ? '' : 's'}.`,
  ];
  await print(
    flags.format === 'json' ? formatJson({ ...stamp('verify'), ...result }) : `${lines.map(printable).join('\n')}\n`,
  );
  if (!agrees) process.exitCode = ExitStatus.objection;
}

export function register(program: Command): void {
  const command = program
    .command('verify')
    .description("check a dossier's hashes and recompute its results; exit 1 on any difference")
    .argument('<folder>', 'the dossier')
    .addOption(new Option('--format <format>', 'of standard output').choices(['table', 'json']))
    .optionsGroup('What the dossier was made from:')
    .option('--dem <path>', 'elevation file or folder, to cut the profiles again; repeatable', collect)
    .option('--dem-crs <crs>', 'system of elevation files that name none')
    .option('--compare-dem <path>', 'the second terrain model; repeatable', collect)
    .option('--compare-dem-crs <crs>', 'system of its files that name none')
    .option('--land <file>', 'the land polygons')
    .option('--landcover <path>', 'the land cover; repeatable', collect)
    .option('--radars <file>', 'the radar file, to check the remedies at the other radars')
    .option('--crs <crs>', 'system of its positions, if not WGS84 degrees')
    .action(verify);
  addExample(command, 'verify case-s12', 'verify case-s12 --dem srtm --radars radars.csv');
}
