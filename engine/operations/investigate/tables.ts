// An investigation as JSON, as CSV and as a workbook's sheets.

import { formatJson, stamp } from '../../files/json.js';
import { type Column, formatCsv } from '../../files/table/write.js';
import type { Sheet } from '../../files/table/xlsx-write.js';
import { PAIR_COLUMNS } from '../check/columns.js';
import { basisSheet, notesText, settingsColumn } from '../common/basis.js';
import type { CarrierFlux } from './carriers.js';
import { INVESTIGATION_TABLES, type InvestigationTable } from './declaration.js';
import type { Investigation } from './investigate.js';
import type { CarrierGroup, Product } from './products.js';
import { type FluxAtTime, type FluxSum, type Suspect, TIME_PERCENTS } from './suspects.js';

export type NamedSum = FluxSum & { operator: string };

const TIME_COLUMNS = TIME_PERCENTS.map(
  (percent, i): Column<{ byTime: readonly FluxAtTime[] }> => ({
    name: `pfd_${String(percent).replace('.', '_')}pct_dbw_m2_mhz`,
    value: ({ byTime }) => byTime[i].pfdDbwM2Mhz,
    decimals: 4,
  }),
);

const pairColumns = (...names: string[]): Column<Suspect>[] =>
  names.flatMap((name) => PAIR_COLUMNS.filter((column) => column.name === name));

const SUSPECT_COLUMNS: Column<Suspect>[] = [
  { name: 'rank', value: (site) => site.rank, decimals: 0 },
  { name: 'operator', value: (site) => site.operator },
  ...pairColumns('site', 'radar'),
  { name: 'bearing_deg', value: (site) => site.bearingDeg, decimals: 4 },
  ...pairColumns('distance_km', 'pfd_dbw_m2_mhz', 'margin_db', 'verdict', 'coordination', 'mechanism'),
  ...TIME_COLUMNS,
  { name: 'ducting_only', value: (site) => site.ductingOnly },
  ...pairColumns('u_dbw_mhz', 'loss_db', 'notes'),
];

const SUM_COLUMNS: Column<NamedSum>[] = [
  { name: 'operator', value: (sum) => sum.operator },
  { name: 'sites', value: (sum) => sum.sites },
  { name: 'undetermined_sites', value: (sum) => sum.undeterminedSites },
  { name: 'complete', value: (sum) => sum.complete },
  { name: 'pfd_dbw_m2_mhz', value: (sum) => sum.pfdDbwM2Mhz, decimals: 4 },
  ...TIME_COLUMNS,
  { name: 'notes', value: () => 'information only: the rule is per site; assumes that the sites peak together' },
];

const CARRIER_COLUMNS: Column<CarrierFlux>[] = [
  { name: 'operator', value: (carrier) => carrier.operator },
  { name: 'site', value: (carrier) => carrier.site },
  { name: 'row', value: (carrier) => carrier.row },
  { name: 'frequency_mhz', value: (carrier) => carrier.frequencyMhz, decimals: 3 },
  { name: 'bandwidth_mhz', value: (carrier) => carrier.bandwidthMhz, decimals: 3 },
  { name: 'bearing_deg', value: (carrier) => carrier.bearingDeg, decimals: 4 },
  { name: 'distance_km', value: (carrier) => carrier.distanceKm, decimals: 4 },
  { name: 'eirp_dbw', value: (carrier) => carrier.eirpDbw, decimals: 4 },
  { name: 'attenuation_db', value: (carrier) => carrier.attenuationDb, decimals: 4 },
  { name: 'loss_db', value: (carrier) => carrier.lossDb, decimals: 4 },
  { name: 'pfd_dbw_m2', value: (carrier) => carrier.pfdDbwM2, decimals: 4 },
  { name: 'judgement', value: (carrier) => carrier.judgement },
  { name: 'notes', value: (carrier) => notesText(carrier.notes) },
];

const tidy = (valueMhz: number): number => Number(valueMhz.toFixed(6));

export const overlapsText = ({ overlaps }: Product): string =>
  overlaps.map(({ lowMhz, highMhz }) => `${tidy(lowMhz)}-${tidy(highMhz)}`).join(' ');

const sitesText = (group: CarrierGroup | undefined): string | null =>
  group?.strongest.map(({ site, operator }) => `${site} (${operator})`).join('; ') ?? null;

const PRODUCT_COLUMNS: Column<Product>[] = [
  { name: 'kind', value: (product) => product.kind },
  { name: 'frequency_mhz', value: (product) => product.frequencyMhz, decimals: 3 },
  { name: 'bandwidth_mhz', value: (product) => product.bandwidthMhz, decimals: 3 },
  { name: 'overlaps_mhz', value: overlapsText },
  { name: 'equivalent_pfd_dbw_m2', value: (product) => product.equivalentPfdDbwM2, decimals: 4 },
  { name: 'complete', value: (product) => product.complete },
  { name: 'judgement', value: (product) => product.judgement },
  ...[0, 1, 2].flatMap((i): Column<Product>[] => [
    { name: `f${i + 1}_mhz`, value: ({ carriers }) => carriers[i]?.frequencyMhz ?? null, decimals: 3 },
    { name: `f${i + 1}_bandwidth_mhz`, value: ({ carriers }) => carriers[i]?.bandwidthMhz ?? null, decimals: 3 },
    { name: `f${i + 1}_pfd_dbw_m2`, value: ({ carriers }) => carriers[i]?.pfdDbwM2 ?? null, decimals: 4 },
    { name: `f${i + 1}_sites`, value: ({ carriers }) => sitesText(carriers[i]) },
  ]),
];

/** Each operator's sum, then the overall one. */
export const sumsOf = ({ operators, total }: Investigation): NamedSum[] => [
  ...operators,
  { operator: '(all operators)', ...total },
];

export function sectorText({ sector }: Investigation): string {
  if (sector === null) return 'all bearings';
  return `bearing ${sector.bearingDeg}° ± ${sector.widthDeg / 2}°`;
}

function tableOf(result: Investigation, name: InvestigationTable): { columns: Column<unknown>[]; rows: unknown[] } {
  const fixed = (column: string, value: string | number | null): Column<unknown> => ({
    name: column,
    value: () => value,
  });
  const threshold = (value: number | null): Column<unknown> => fixed('threshold_dbw_m2', value);
  const { columns, rows } = {
    sites: { columns: SUSPECT_COLUMNS, rows: result.sites },
    sums: { columns: SUM_COLUMNS, rows: sumsOf(result) },
    carriers: { columns: [...CARRIER_COLUMNS, threshold(result.blockingThresholdDbwM2)], rows: result.carriers },
    products: { columns: [...PRODUCT_COLUMNS, threshold(result.intermodulationThresholdDbwM2)], rows: result.products },
  }[name];
  return { columns: [...columns, fixed('sector', sectorText(result))], rows };
}

export function formatInvestigationCsv(result: Investigation, table: InvestigationTable = 'sites'): Iterable<string> {
  const { columns, rows } = tableOf(result, table);
  return formatCsv([...columns, settingsColumn(result, 'rule')], rows);
}

export function formatInvestigationJson(result: Investigation): Iterable<string> {
  const { sites, carriers, carrierGroups, products, ...rest } = result;
  return formatJson(
    { ...stamp('investigate', result.settings), ...rest },
    { sites, carriers, carrierGroups, products },
  );
}

export function investigationSheets(result: Investigation): Sheet[] {
  return [
    ...INVESTIGATION_TABLES.map((name) => ({ name, ...tableOf(result, name) })),
    { name: 'assumptions', columns: [{ name: 'assumption', value: (text: string) => text }], rows: result.assumptions },
    basisSheet(result, 'rule'),
  ];
}
