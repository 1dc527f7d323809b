import { InputError } from '../../base/problems.js';
import { formatJson, stamp } from '../../files/json.js';
import { type Column, formatCsv, formatTextTable } from '../../files/table/write.js';
import { readRadars } from '../../inputs/radars.js';
import { basisText, notesText, settingsColumn } from '../common/basis.js';
import { pathsBetween, type Run, undeterminedAmong } from '../common/operation.js';
import type { PROBE } from './declaration.js';
import { type ProbeRow, probe } from './probe.js';

const COLUMNS: readonly Column<ProbeRow>[] = [
  { name: 'radar', value: (row) => row.radar },
  { name: 'distance_km', value: (row) => row.distanceKm, decimals: 4 },
  { name: 'azimuth_deg', value: (row) => row.azimuthDeg, decimals: 4 },
  { name: 'frequency_mhz', value: (row) => row.frequencyMhz, decimals: 3 },
  { name: 'loss_db', value: (row) => row.lossDb, decimals: 4 },
  { name: 'allowed_u_dbw_mhz', value: (row) => row.allowedUDbwMhz, decimals: 4 },
  { name: 'coordination', value: (row) => row.coordination },
  { name: 'notes', value: (row) => notesText(row.notes) },
];

export const run: Run<typeof PROBE> = async (given, context) => {
  const { heightM } = given.at;
  if (heightM === undefined)
    throw new InputError({ code: 'bad-option', field: '--at', message: 'give LON,LAT,HEIGHT' });
  const at = { ...given.at, heightM };
  const { radars, warnings, read } = await readRadars(given.radars, given.read);
  const engine = await context.engine({ paths: pathsBetween([at], radars) });
  const result = {
    ...stamp('probe', context.settings),
    terrain: engine.terrain,
    warnings: [...engine.warnings, ...warnings, ...engine.groundWarnings(radars)],
    read: { tables: read === undefined ? [] : [read], radars: radars.length },
    ...probe(engine, { at, radars, settings: context.settings }),
  };
  const assumptions = basisText(result.settings, 'rule', result.terrain, result.read);
  return {
    answer: () => result,
    formats: {
      table: () => [...formatTextTable(COLUMNS, result.radars), `\n${assumptions}`],
      csv: () => formatCsv([...COLUMNS, settingsColumn(result, 'rule')], result.radars),
      json: () => formatJson(result),
    },
    warnings: result.warnings,
    assumptions,
    undetermined: undeterminedAmong(
      result.radars.filter((row) => row.lossDb === null),
      radars.length,
      'paths',
    ),
  };
};
