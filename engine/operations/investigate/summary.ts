import { counted, printable } from '../../base/text.js';
import { listing } from '../../files/table/listing.js';
import type { Column } from '../../files/table/write.js';
import { isLenient, leniencyText } from '../../rule/leniency.js';
import { basisText } from '../common/basis.js';
import type { CarrierFlux, Judgement } from './carriers.js';
import type { Investigation } from './investigate.js';
import type { Product } from './products.js';
import { type FluxAtTime, highestFirst, type Suspect, TIME_PERCENTS } from './suspects.js';
import { type NamedSum, overlapsText, sectorText, sumsOf } from './tables.js';

const LISTED_SITES = 15;
const LISTED = 8;

type Timed = { pfdDbwM2Mhz: number | null; byTime: readonly FluxAtTime[] };

const FLUXES: Column<Timed>[] = [
  { name: 'flux', value: (row) => row.pfdDbwM2Mhz, decimals: 2 },
  ...TIME_PERCENTS.map(
    (percent, i): Column<Timed> => ({ name: `${percent}%`, value: (row) => row.byTime[i].pfdDbwM2Mhz, decimals: 1 }),
  ),
];

const WHERE: Column<Suspect | CarrierFlux>[] = [
  { name: 'operator', value: (row) => row.operator },
  { name: 'site', value: (row) => row.site },
  { name: 'bearing', value: (row) => row.bearingDeg, decimals: 1 },
  { name: 'km', value: (row) => row.distanceKm, decimals: 2 },
];

const SITES: Column<Suspect>[] = [
  { name: '#', value: (site) => site.rank },
  ...WHERE,
  ...FLUXES,
  { name: 'verdict', value: (site) => `${site.verdict}${site.coordination ? ', to coordinate' : ''}` },
];

const SUMS: Column<NamedSum>[] = [
  { name: 'operator', value: (sum) => sum.operator },
  { name: 'sites', value: (sum) => sum.sites },
  ...FLUXES,
  { name: '', value: (sum) => (sum.complete ? '' : `incomplete: ${sum.undeterminedSites} undetermined left out`) },
];

const CARRIERS: Column<CarrierFlux>[] = [
  ...WHERE,
  { name: 'MHz', value: (carrier) => carrier.frequencyMhz },
  { name: 'width', value: (carrier) => carrier.bandwidthMhz },
  { name: 'flux', value: (carrier) => carrier.pfdDbwM2, decimals: 2 },
  { name: '', value: (carrier) => carrier.judgement },
];

function formulaOf({ carriers }: Product): string {
  const [f1, f2, f3] = carriers.map(({ frequencyMhz }) => frequencyMhz);
  return f3 === undefined ? `2×${f1} − ${f2}` : `${f1} + ${f2} − ${f3}`;
}

const PRODUCTS: Column<Product>[] = [
  { name: 'product', value: formulaOf },
  { name: 'MHz', value: (product) => product.frequencyMhz, decimals: 1 },
  { name: 'width', value: (product) => product.bandwidthMhz, decimals: 1 },
  { name: 'overlaps', value: overlapsText },
  { name: 'flux', value: (product) => product.equivalentPfdDbwM2, decimals: 2 },
  { name: '', value: (product) => remarks(product).join(', ') },
  { name: 'mostly from', value: ({ carriers }) => carriers.map(({ strongest }) => strongest[0].site).join(', ') },
];

function remarks({ complete, judgement }: { complete: boolean; judgement: Judgement | null }): string[] {
  return [...(complete ? [] : ['incomplete']), ...(judgement === null ? [] : [judgement])];
}

const thresholdText = (thresholdDbwM2: number | null): string =>
  thresholdDbwM2 === null ? 'no threshold given' : `your threshold is ${thresholdDbwM2}`;

export const investigationBasisText = ({ assumptions, settings, terrain, read }: Investigation): string =>
  `${assumptions.join('\n')}\n${basisText(settings, 'rule', terrain, read)}`;

/** The likeliest causes first, for a terminal. */
export function investigationSummary(result: Investigation): string {
  const { sites, settings, inBand } = result;
  const rarest = (site: Suspect): number | null => site.byTime[TIME_PERCENTS.length - 1].pfdDbwM2Mhz;
  const ducted = sites.filter((site) => site.ductingOnly).sort((a, b) => highestFirst(rarest(a), rarest(b)));
  const outside = result.sector === null ? '' : `; ${result.sitesOutsideSector} outside the sector`;
  const inBandSum = [inBand.pfdDbwM2?.toFixed(2) ?? 'unknown', ...remarks(inBand)].join(', ');
  return [
    `${counted(sites.length, 'site')} seen from ${printable(result.radar.name)}, ${sectorText(result)}${outside}\n`,
    `Spurious flux in dBW/m²/MHz, exceeded for ${settings.timePercent}% of the time and for other shares of it. `,
    `The limit is ${settings.limitDbwM2Mhz}.\n\n`,
    listing(
      'The strongest first',
      SITES,
      sites.filter(({ rank }) => rank !== null),
      LISTED_SITES,
    ),
    listing<Suspect>(
      'Undetermined: any of these could be the strongest',
      [...WHERE, { name: 'why', value: (site) => site.notes[0].message }],
      sites.filter(({ rank }) => rank === null),
      LISTED_SITES,
    ),
    listing<Suspect>(
      'Passing only by a lenient choice',
      [...WHERE, { name: 'why', value: leniencyText }],
      sites.filter(isLenient),
      LISTED,
    ),
    listing('Reaching the limit only under ducting', SITES, ducted, LISTED) ||
      'No site reaches the limit only under ducting.\n\n',
    listing('Sums, for information: the rule is per site', SUMS, sumsOf(result)),
    listing(
      `Blocking: in-band flux in dBW/m²; ${thresholdText(result.blockingThresholdDbwM2)}. All together: ${inBandSum}`,
      CARRIERS,
      result.carriers,
      LISTED,
      '--list carriers --out FILE.csv',
    ),
    listing(
      `Intermodulation: as two equal carriers of this flux in dBW/m²; ${thresholdText(result.intermodulationThresholdDbwM2)}`,
      PRODUCTS,
      result.products,
      LISTED,
      '--list products --out FILE.csv',
    ) || "No third-order product of these carriers overlaps the radar's band.\n\n",
    investigationBasisText(result),
  ].join('');
}
