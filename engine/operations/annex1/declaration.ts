import type { Declaration } from '../common/operation.js';
import { choice, group, inputFolder, outputFile, table } from '../common/parameters.js';
import { READING_RULES, WHOLE_READING } from '../common/reading-parameters.js';
import { OUTPUT, RADARS, STATIONS, settingsOf } from '../common/shared-parameters.js';

const ANNEX1_FILE = outputFile('out', 'write Annex 1 here, not to standard output', ['csv', 'txt'], OUTPUT);
/** A file for IBPT must be whole, so no row is ever skipped. */
const read = group(WHOLE_READING);

export const ANNEX1_EXPORT = {
  name: 'annex1 export',
  title: 'Coordination file',
  about: 'the transmitters of every site that needs coordination with IBPT',
  parameters: {
    stations: STATIONS,
    radars: RADARS,
    out: ANNEX1_FILE,
    read,
    // The settings of `check` are all accepted, so that one set of flags serves both, but few of them matter here.
    ...settingsOf('rule', ['coordinationKm', 'siteRadiusM', 'siteSpanM']),
  },
  outputs: { SITE_COUNT: { member: 'counts.coordination', kind: 'number', about: 'Sites that need coordination' } },
  examples: ['annex1 export stations.csv --radars radars.csv --out coordination.csv'],
  printsRows: true,
} as const satisfies Declaration;

export const ANNEX1_BUILD = {
  name: 'annex1 build',
  title: 'Annex 1 from sectors',
  about: 'Annex 1 rows from a table of sectors, with pattern files, antenna libraries or beamwidths',
  parameters: {
    sectors: table('sectors', 'table of sectors, like examples/sectors.csv; docs/sectors.md lists its columns', {
      isArgument: true,
      isRequired: true,
    }),
    patterns: inputFolder('patterns', 'where the pattern files are (default: beside the table)'),
    antennas: table('antennas', "a library in which to find antenna_model: a PAFX file, or Atoll's table of antennas", {
      isList: true,
    }),
    downtilt: choice('downtilt', 'the sign that the table gives a downward tilt', ['positive', 'negative']),
    cuts: choice(
      'cuts',
      "with mechanical tilt: envelope never understates; plain keeps the antenna's own cuts",
      ['envelope', 'plain'],
      { default: 'envelope' },
    ),
    out: ANNEX1_FILE,
    read,
    rules: READING_RULES,
  },
  outputs: { ROW_COUNT: { member: 'counts.transmitters', kind: 'number', about: 'Rows that were built' } },
  examples: [
    'annex1 build sectors.xlsx --patterns antennas --out stations.csv',
    'annex1 build sectors.csv --antennas atoll.txt --downtilt negative --set bandwidth_mhz=20',
  ],
  printsRows: true,
} as const satisfies Declaration;
