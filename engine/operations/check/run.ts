import { MOST_PAIRS, requireFewEnoughPairs } from '../../batch/check.js';
import { type FeatureLayer, formatGeoJson } from '../../files/features.js';
import { formatJson, stamp } from '../../files/json.js';
import { formatCsvBytes } from '../../files/table/write.js';
import { formatXlsx } from '../../files/table/xlsx-write.js';
import { readStationsAndRadars } from '../../inputs/together.js';
import type { SiteResult } from '../../rule/site-result.js';
import { groupSites } from '../../rule/sites.js';
import { basisText, settingsColumn } from '../common/basis.js';
import { earlyEngine } from '../common/early-engine.js';
import { basisSheetWithObstacles, obstacleBasisText } from '../common/obstacle-basis.js';
import { pathsBetween, type Run, undeterminedAmong } from '../common/operation.js';
import { pairColumns, siteColumns } from './columns.js';
import type { CHECK } from './declaration.js';
import { formatCheckGeoPackage } from './geopackage.js';
import { checkLayers } from './layers.js';
import { isWorthContesting } from './obstacle-summary.js';
import { checkSummary } from './summary.js';
import { addWhereToLook } from './where-to-look.js';

function countsOf(sites: readonly SiteResult[]): Record<string, number> {
  const counts = { sites: sites.length, pass: 0, fail: 0, undetermined: 0, coordination: 0 };
  for (const { verdict, coordination } of sites) {
    counts[verdict]++;
    if (coordination) counts.coordination++;
  }
  if (sites[0].supportedMarginDb === undefined) return counts;
  return { ...counts, worthContesting: sites.filter(isWorthContesting).length };
}

/** Geodesics are costly, and both the bridge's collections and its GeoPackage need them. */
function withGeometriesKept(layer: FeatureLayer): FeatureLayer {
  const geometries = new Map(layer.rows.map((row) => [row, layer.geometry(row)]));
  return { ...layer, geometry: (row) => geometries.get(row) ?? null };
}

export const run: Run<typeof CHECK> = async (given, context) => {
  const early = await earlyEngine(context, given.terrain);
  const { stations, radars, tables = [] } = await readStationsAndRadars(given.stations, given.radars, given.read);
  // Before any terrain is fetched. There are never more sites than rows.
  if ((stations.transmitters.length + (stations.lostRows?.length ?? 0)) * radars.length > MOST_PAIRS) {
    requireFewEnoughPairs(groupSites(stations, context.settings).length, radars.length);
  }
  const engine = early ?? (await context.engine({ paths: pathsBetween(stations.transmitters, radars) }));
  const checked = await engine.check({ stations, radars, settings: context.settings, ...context.control('pairs') });
  if (given.whereToLook) await addWhereToLook(engine, checked, stations, context.control('failing pairs'));
  const result = { ...checked, read: { tables, sites: checked.sites.length, radars: radars.length } };
  const { sites, pairs, radars: _, ...basis } = result;
  const open = pairs.filter((pair) => pair.verdict === 'undetermined');
  let layers: FeatureLayer[] | undefined;
  return {
    answer: () => ({
      ...stamp('check', basis.settings),
      counts: countsOf(sites),
      ...basis,
      radars,
      out: given.out ?? null,
    }),
    layers() {
      layers = given.out === undefined ? checkLayers(result) : checkLayers(result).map(withGeometriesKept);
      return layers;
    },
    formats: {
      table: () => checkSummary(result),
      csv: () => formatCsvBytes([...pairColumns(result), settingsColumn(result, 'rule')], pairs),
      json: () => formatJson({ ...stamp('check', basis.settings), ...basis }, { radars, sites, pairs }),
      geojson: () => formatGeoJson('check', basis, layers ?? checkLayers(result)),
      gpkg: () => formatCheckGeoPackage(result, layers),
      xlsx: () =>
        formatXlsx([
          { name: 'results', columns: pairColumns(result), rows: pairs },
          { name: 'sites', columns: siteColumns(result), rows: sites },
          basisSheetWithObstacles(result, 'rule'),
        ]),
    },
    warnings: result.warnings,
    assumptions: basisText(result.settings, 'rule', result.terrain, result.read) + obstacleBasisText(result.obstacles),
    undetermined: undeterminedAmong(open, pairs.length, 'pairs'),
    hasObjection: given.strict && sites.some((site) => site.verdict === 'fail' || site.coordination),
  };
};
