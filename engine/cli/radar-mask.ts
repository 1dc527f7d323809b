import type { Command } from 'commander';
import { MASK_OPTIONS, type RadarMaskQuery, radarMask } from '../evidence/interference/radar-mask.js';
import { formatMaskPlot } from '../formats/figures/mask-plot.js';
import {
  CAUSES,
  formatRadarMaskCsv,
  formatRadarMaskJson,
  radarMaskBasisText,
  radarMaskSummary,
  rangeText,
} from '../formats/results/radar-mask.js';
import type { ReadOptions } from '../formats/table/source.js';
import { addExample, addReadingFlags } from './common.js';
import { addDeclaredFlags, declaredValues } from './declared.js';
import { addOutputFlags, ExitStatus, emit, type OutputFlags, printProblems, requireOutput, save } from './output.js';

interface Flags extends OutputFlags, ReadOptions {
  plot?: string;
  strict?: boolean;
}

const EXTENSIONS = ['csv', 'json'];

async function run(spectrum: string, flags: Flags): Promise<void> {
  requireOutput(flags.out, EXTENSIONS, [spectrum]);
  requireOutput(flags.plot, ['svg'], [spectrum]);
  const options = declaredValues(flags, Object.assign({}, ...Object.values(MASK_OPTIONS)));
  const result = await radarMask({ ...options, spectrum, read: flags } as RadarMaskQuery);
  printProblems('warning', result.warnings);
  if (flags.plot !== undefined) save(flags.plot, formatMaskPlot(result));
  const renderers = {
    table: () => radarMaskSummary(result),
    csv: () => formatRadarMaskCsv(result),
    json: () => formatRadarMaskJson(result),
  };
  await emit(flags, renderers, radarMaskBasisText(result), 'table');

  const open = result.stretches.find(({ verdict }) => verdict === 'undetermined');
  if (open !== undefined) {
    const message = `a part of the band is undetermined. The first: ${rangeText(open)}, ${CAUSES[open.cause]}`;
    printProblems('warning', [{ code: 'undetermined', message }]);
    process.exitCode = ExitStatus.undetermined;
  } else if (flags.strict && result.verdict === 'fail') process.exitCode = ExitStatus.objection;
}

export function register(program: Command): void {
  const command = program
    .command('radar-mask')
    .description("check a radar's measured spectrum over 2500-2690 MHz against ITU-R SM.1541 and SM.329")
    .argument('<spectrum>', "a spectrum analyser's export, or a table of frequencies and levels")
    .option('--strict', 'exit 1 where the radar fails')
    .action(run);
  for (const [heading, declared] of Object.entries(MASK_OPTIONS)) addDeclaredFlags(command, heading, declared);
  addOutputFlags(command, EXTENSIONS).option('--plot <file>', 'draw the spectrum and the mask: .svg');
  addReadingFlags(command);
  // A spectrum has no positions, and a skipped row could be the spur.
  for (const option of command.options) if (['--crs', '--skip-invalid'].includes(option.long ?? '')) option.hideHelp();
  addExample(
    command,
    'radar-mask spectrum.csv --frequency 2765 --peak-power 25 --pulse-length 1 --rise-time 0.1 --plot mask.svg',
  );
}
