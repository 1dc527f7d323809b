import { InputError } from '../../base/problems.js';
import { stamp } from '../../files/json.js';
import { formatXlsx } from '../../files/table/xlsx-write.js';
import { readOperatorsAndRadars } from '../../inputs/together.js';
import { findRadar } from '../../rule/radars.js';
import { extensionOf } from '../common/guard.js';
import { type Outcome, pathsBetween, type Run, undeterminedAmong } from '../common/operation.js';
import { formatBearingPlot } from './bearing-plot.js';
import type { INVESTIGATE } from './declaration.js';
import { type Investigation, investigate } from './investigate.js';
import { investigationBasisText, investigationSummary } from './summary.js';
import { formatInvestigationCsv, formatInvestigationJson, investigationSheets } from './tables.js';

function statusOf({ sites, carriers, inBand, products }: Investigation, isStrict = false): Partial<Outcome> {
  const openSites = sites.filter((site) => site.verdict === 'undetermined');
  const openCarriers = carriers.filter((carrier) => carrier.pfdDbwM2 === null);
  const hasObjection =
    sites.some((site) => site.verdict === 'fail' || site.coordination) ||
    [inBand, ...products].some(({ judgement }) => judgement === 'above');
  return {
    undetermined:
      undeterminedAmong(openSites, sites.length, 'sites') ??
      undeterminedAmong(openCarriers, carriers.length, 'carriers'),
    hasObjection: isStrict && hasObjection,
  };
}

export const run: Run<typeof INVESTIGATE> = async (given, context) => {
  if (given.list !== undefined && extensionOf(given.out ?? '') !== 'csv' && given.format !== 'csv') {
    throw new InputError({ code: 'bad-option', field: '--list', message: 'it needs --format csv or --out FILE.csv' });
  }
  const { stations, radars, tables = [] } = await readOperatorsAndRadars(given.stations, given.radars, given.read);
  const radar = findRadar(radars, given.radar);
  const transmitters = stations.flatMap((operator) => operator.transmitters);
  const engine = await context.engine({ paths: pathsBetween(transmitters, [radar]) });
  const found = await investigate(engine, {
    ...given,
    stations,
    radar,
    settings: context.settings,
    ...context.control('paths'),
  });
  const sites = found.sites.length + found.sitesOutsideSector;
  const result = { ...found, read: { tables, sites, radars: radars.length } };
  return {
    answer: () => ({ ...stamp('investigate', result.settings), ...result }),
    formats: {
      table: () => investigationSummary(result),
      csv: () => formatInvestigationCsv(result, given.list),
      json: () => formatInvestigationJson(result),
      xlsx: () => formatXlsx(investigationSheets(result)),
    },
    files: { plot: () => formatBearingPlot(result) },
    warnings: result.warnings,
    assumptions: investigationBasisText(result),
    ...statusOf(result, given.strict),
  };
};
