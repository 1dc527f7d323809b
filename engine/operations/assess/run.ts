import { InputError } from '../../base/problems.js';
import { printable } from '../../base/text.js';
import { formatJson, stamp } from '../../files/json.js';
import { formatCsv, formatTextTable } from '../../files/table/write.js';
import { readStationsAndRadars } from '../../inputs/together.js';
import { type SiteResult, siteResultOf } from '../../rule/site-result.js';
import { findSite, groupSites, type Site, unplacedRowWarnings } from '../../rule/sites.js';
import { pairColumns } from '../check/columns.js';
import { basisText, settingsColumn } from '../common/basis.js';
import { obstacleBasisText } from '../common/obstacle-basis.js';
import { type Arguments, pathsBetween, type Run, undeterminedAmong } from '../common/operation.js';
import type { ASSESS } from './declaration.js';

const HIGHEST_M = 1000;
const PRINTED = 'radar distance_km u_dbw_mhz loss_db margin_db verdict coordination notes supported_margin_db'.split(
  ' ',
);

function atNewHeights(site: Site, { heightM, raiseM }: Arguments<typeof ASSESS>): Site {
  if (heightM === undefined && raiseM === undefined) return site;
  const transmitters = site.transmitters.map((transmitter) => {
    const newM = heightM ?? Number((transmitter.heightM + (raiseM ?? 0)).toFixed(9));
    if (newM > 0 && newM <= HIGHEST_M) return { ...transmitter, heightM: newM };
    throw new InputError({
      code: 'bad-option',
      field: heightM === undefined ? '--raise' : '--height',
      message: `the antenna at ${transmitter.heightM} m would be at ${newM} m; keep it over 0 and up to ${HIGHEST_M} m`,
    });
  });
  return { ...site, transmitters };
}

function findingOf({ site, verdict, marginDb, radar }: SiteResult, heightsM: readonly number[]): string {
  const margin = marginDb === null ? '' : `, with a margin of ${marginDb.toFixed(2)} dB`;
  const heights = heightsM.length === 0 ? '' : `, antennas at ${heightsM.join(', ')} m`;
  return `${printable(site)}${heights}: ${verdict}${margin} at ${printable(radar)}\n\n`;
}

export const run: Run<typeof ASSESS> = async (given, context) => {
  const { settings } = context;
  const { stations, radars, tables = [] } = await readStationsAndRadars(given.stations, given.radars, given.read);
  const site = atNewHeights(findSite(groupSites(stations, settings), given.site), given);
  const engine = await context.engine({ paths: pathsBetween(site.transmitters, radars) });
  const pairs = radars.map((radar) => engine.assess(site, radar, settings).pair);
  const antennas = site.transmitters.map((each) => ({ ...each, name: `an antenna of ${site.name}` }));
  const result = {
    ...stamp('assess', settings),
    ...engine.basis(settings, [
      ...(stations.warnings ?? []),
      ...unplacedRowWarnings(stations),
      ...engine.groundWarnings(radars),
      ...(settings.heightReference === 'ground' ? engine.antennaWarnings(antennas).slice(0, 1) : []),
    ]),
    read: { tables, radars: radars.length },
    heightsM: [...new Set(site.transmitters.map(({ heightM }) => heightM))].sort((a, b) => a - b),
    site: siteResultOf(site, pairs),
    pairs,
  };
  const assumptions = basisText(settings, 'rule', result.terrain, result.read) + obstacleBasisText(result.obstacles);
  const columns = pairColumns(result);
  const printed = columns.filter(({ name }) => PRINTED.includes(name));
  const open = pairs.filter(({ verdict }) => verdict === 'undetermined');
  return {
    answer: () => result,
    formats: {
      table: () => [findingOf(result.site, result.heightsM), ...formatTextTable(printed, pairs), `\n${assumptions}`],
      csv: () => formatCsv([...columns, settingsColumn(result, 'rule')], pairs),
      json: () => formatJson(result),
    },
    warnings: result.warnings,
    assumptions,
    undetermined: undeterminedAmong(open, pairs.length, 'pairs'),
  };
};
