// Point 4 of the decision: which sites could be the cause of interference at a radar.

import { InputError, type Problem } from '../../base/problems.js';
import { resolveSettings, type Settings } from '../../base/settings.js';
import { runCheck, runCheckWithLeniency } from '../../batch/check.js';
import type { Basis, Engine } from '../../batch/engine.js';
import { runPaths } from '../../batch/paths.js';
import type { JobControl } from '../../batch/pool.js';
import { similarNameWarnings } from '../../rule/similar-names.js';
import type { Radar } from '../../rule/stations.js';
import { valueProblems } from '../common/parameters.js';
import { type CarrierFlux, carrierFluxOf, type Judgement, judge } from './carriers.js';
import { SEARCH } from './declaration.js';
import {
  copyWarnings,
  isInSector,
  type OperatorSite,
  type OperatorStations,
  operatorNames,
  type Sector,
  sitesOf,
} from './operators.js';
import { type CarrierGroup, groupCarriers, type Product, productsOf } from './products.js';
import {
  type FluxSum,
  highestFirst,
  knownSumDb,
  ranked,
  type Suspect,
  sumOf,
  suspectOf,
  TIME_PERCENTS,
} from './suspects.js';

export interface InvestigateQuery extends JobControl {
  /** One for each operator. */
  stations: readonly OperatorStations[];
  radar: Radar;
  /** Keep to the sector around this bearing, seen from the radar. */
  bearingDeg?: number;
  /** The sector's whole width; 10° by default. */
  widthDeg?: number;
  blockingThresholdDbwM2?: number;
  intermodulationThresholdDbwM2?: number;
  settings?: Partial<Settings>;
}

/** Every list and sum keeps to the sector, where there is one. */
export interface Investigation extends Basis {
  radar: Radar;
  sector: Sector | null;
  sitesOutsideSector: number;
  blockingThresholdDbwM2: number | null;
  intermodulationThresholdDbwM2: number | null;
  /** How to read the figures. */
  assumptions: string[];
  /** In the order given. */
  operators: (FluxSum & { operator: string; file: string | null })[];
  total: FluxSum;
  /** The sum of all the carriers. A lower bound unless `complete`. */
  inBand: { pfdDbwM2: number | null; complete: boolean; judgement: Judgement | null };
  /** The strongest first, the undetermined last. So are the next three. */
  sites: Suspect[];
  carriers: CarrierFlux[];
  carrierGroups: CarrierGroup[];
  products: Product[];
  /** Of the products found; `products` holds the 1,000 strongest. */
  productCount: number;
}

const ASSUMPTIONS = [
  'Sums are information only: the rule is per site.',
  "A sum at a time percentage assumes that all its sites peak together, each on the radar's channel that is worst for it.",
  "Fluxes are those at the radar's position. Its antenna pattern and its filters are not applied.",
  'The decision sets no threshold for blocking or intermodulation; they are judged only against one that you give.',
];

function sectorOf(query: InvestigateQuery): Sector | null {
  const { bearingDeg, widthDeg, stations } = query;
  const problems = valueProblems(SEARCH, query);
  if (bearingDeg === undefined && widthDeg !== undefined) {
    problems.push({ code: 'bad-option', field: 'widthDeg', message: 'a sector needs its middle: give --bearing' });
  }
  if (stations.length === 0 || stations.some((each) => each.transmitters.length + (each.lostRows?.length ?? 0) === 0)) {
    problems.push({ code: 'empty-table', message: 'an investigation needs at least one station of each operator' });
  }
  if (problems.length > 0) throw new InputError(problems);
  return bearingDeg === undefined
    ? null
    : { bearingDeg: bearingDeg % 360, widthDeg: widthDeg ?? SEARCH.widthDeg.default };
}

/** A check for each time percentage, then a path for each carrier, reported as one job. */
async function compute(
  { pool, terrain }: Engine,
  sites: readonly OperatorSite[],
  settings: Settings,
  { radar, signal, onProgress, blockingThresholdDbwM2 }: InvestigateQuery,
): Promise<{ suspects: Suspect[]; carriers: CarrierFlux[] }> {
  const percents = [...new Set([settings.timePercent, ...TIME_PERCENTS])];
  const sources = sites.flatMap((site) => site.transmitters.map((transmitter) => ({ site, transmitter })));
  const total = (percents.length + 1) * sites.length;
  const step = (index: number): JobControl => ({
    signal,
    onProgress: (done, all) => onProgress?.(Math.floor((index + done / all) * sites.length), total),
  });
  const checks = [await runCheckWithLeniency(pool, sites, [radar], settings, terrain.landcover !== null, step(0))];
  for (const timePercent of percents.slice(1)) {
    checks.push(await runCheck(pool, sites, [radar], { ...settings, timePercent }, step(checks.length)));
  }
  const timed = TIME_PERCENTS.map((timePercent) => checks[percents.indexOf(timePercent)]);
  const requests = sources.map(({ transmitter: from }) => ({
    id: from.site,
    from,
    to: radar,
    frequencyMhz: from.frequencyMhz,
  }));
  const paths = await runPaths(pool, requests, settings, step(percents.length));
  return {
    suspects: sites.map((site, i) =>
      suspectOf(
        site,
        radar,
        checks[0][i],
        timed.map((pairs) => pairs[i]),
      ),
    ),
    carriers: sources.map((source, i) => carrierFluxOf(source, radar, paths[i], settings, blockingThresholdDbwM2)),
  };
}

/** Ranks the sites by their flux at a radar, and finds the carriers and third-order products that could disturb it. */
export async function investigate(engine: Engine, query: InvestigateQuery): Promise<Investigation> {
  const { stations, radar, blockingThresholdDbwM2, intermodulationThresholdDbwM2 } = query;
  const settings = resolveSettings(query.settings);
  const sector = sectorOf(query);
  const names = operatorNames(stations);
  const byOperator = stations.map((each, i) => sitesOf(each, names[i], settings));
  const everywhere = byOperator.flat();
  const kept = sector === null ? everywhere : everywhere.filter((site) => isInSector(site, radar, sector));
  const { suspects, carriers } = await compute(engine, kept, settings, query);

  const hasLostRows = kept.some(({ lostRows }) => lostRows.length > 0);
  carriers.sort((a, b) => highestFirst(a.pfdDbwM2, b.pfdDbwM2));
  const carrierGroups = groupCarriers(carriers, hasLostRows);
  const { products, productCount, warnings } = productsOf(carrierGroups, radar, intermodulationThresholdDbwM2);
  const pfdDbwM2 = knownSumDb(carrierGroups.map((group) => group.pfdDbwM2));
  const complete = !hasLostRows && carrierGroups.every((group) => group.complete);
  const empty: Problem = { code: 'empty-sector', message: 'no site lies in the sector; try a greater --width' };
  return {
    settings,
    terrain: engine.terrain,
    warnings: [
      ...engine.warnings,
      ...stations.flatMap((each) => each.warnings ?? []),
      ...byOperator.flatMap((sites, i) => similarNameWarnings(sites, settings, stations[i].file)),
      ...engine.groundWarnings([radar]),
      ...copyWarnings(kept),
      ...(kept.length === 0 ? [empty] : []),
      ...warnings,
    ],
    radar,
    sector,
    sitesOutsideSector: everywhere.length - kept.length,
    blockingThresholdDbwM2: blockingThresholdDbwM2 ?? null,
    intermodulationThresholdDbwM2: intermodulationThresholdDbwM2 ?? null,
    assumptions: [
      ...ASSUMPTIONS,
      ...(sector === null
        ? []
        : ['Sites outside the sector count nowhere, though a strong one may enter by a side lobe.']),
    ],
    operators: names.map((operator, i) => ({
      operator,
      file: stations[i].file ?? null,
      ...sumOf(suspects.filter((suspect) => suspect.operator === operator)),
    })),
    total: sumOf(suspects),
    inBand: {
      pfdDbwM2,
      complete,
      judgement: kept.length === 0 ? null : judge(pfdDbwM2, blockingThresholdDbwM2, complete),
    },
    sites: ranked(suspects),
    carriers,
    carrierGroups,
    products,
    productCount,
  };
}
