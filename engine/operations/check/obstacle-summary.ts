// What trees and buildings do for the failing sites, or might.

import { counted } from '../../base/text.js';
import type { CheckResult } from '../../batch/engine.js';
import { listing } from '../../files/table/listing.js';
import type { Column } from '../../files/table/write.js';
import { OBSTACLE_CAVEAT } from '../../obstacles/assumptions.js';
import { nothingPlausibleText } from '../../obstacles/where-to-look.js';
import type { SiteResult } from '../../rule/site-result.js';
import type { PairResult } from '../../rule/verdict.js';

/** It fails, but with obstacles it would pass at every radar. */
export const isWorthContesting = (site: SiteResult): boolean =>
  site.verdict === 'fail' && (site.supportedMarginDb ?? 0) > 0;

const SUPPORT: Column<PairResult>[] = [
  { name: 'obstacles dB', value: (pair) => pair.obstacleDb ?? null, decimals: 2 },
  { name: 'supported margin dB', value: (pair) => pair.supportedMarginDb ?? null, decimals: 2 },
];

const COVER: Column<PairResult> = {
  name: 'surface covers',
  value: ({ surfaceShare }) => (typeof surfaceShare === 'number' ? `${Math.floor(100 * surfaceShare)}%` : null),
};

const LOOK: Column<PairResult>[] = [
  { name: 'height m', value: (pair) => pair.whereToLook?.places[0]?.heightM ?? null, decimals: 1 },
  { name: 'by P.452 alone', value: (pair) => pair.whereToLook?.places[0]?.p452HeightM ?? null, decimals: 1 },
  {
    name: 'where, and the next best',
    value({ whereToLook: look }) {
      if (!look) return null;
      if (look.finding !== 'places') return nothingPlausibleText(look);
      const [best, ...others] = look.places;
      const next = others.map(({ heightM, distanceKm }) => `; ${heightM.toFixed(1)} m at km ${distanceKm.toFixed(2)}`);
      return `${best.lonDeg?.toFixed(5)},${best.latDeg?.toFixed(5)} (km ${best.distanceKm.toFixed(2)})${next.join('')}`;
    },
  },
];

const HINT =
  'Trees or buildings may cover a shortfall: --where-to-look says where, and --surface or --obstacles counts them\n\n';

export function contestLine({ sites, obstacles }: CheckResult): string {
  const failing = sites.filter(({ verdict }) => verdict === 'fail');
  if (obstacles === undefined || failing.length === 0) return '';
  const count = failing.filter(isWorthContesting).length;
  return `Obstacles would save ${count} of the ${counted(failing.length, 'failing site')} (${OBSTACLE_CAVEAT})\n`;
}

/** `failing` is the worst first, and `names` are the columns that tell a pair. */
export function obstacleSections(
  { sites, obstacles }: CheckResult,
  failing: readonly PairResult[],
  names: readonly Column<PairResult>[],
  most: number,
): string {
  const worth = new Set(sites.filter(isWorthContesting).map(({ site }) => site));
  const best = obstacles
    ? failing.toSorted((a, b) => (b.supportedMarginDb ?? -999) - (a.supportedMarginDb ?? -999))
    : [];
  const columns = [...names, ...SUPPORT, ...(obstacles?.surfaceFiles.length ? [COVER] : [])];
  const heightOf = (pair: PairResult): number => pair.whereToLook?.places[0]?.heightM ?? Number.MAX_VALUE;
  const looked = failing.filter((pair) => pair.whereToLook).sort((a, b) => heightOf(a) - heightOf(b));
  return [
    listing(
      'Worth contesting',
      columns,
      best.filter((pair) => worth.has(pair.site)),
      most,
    ),
    listing(
      'Not saved by obstacles',
      columns,
      best.filter((pair) => !worth.has(pair.site)),
      most,
    ),
    listing(
      `Where to look: the lowest wide, solid obstacle that would do (${OBSTACLE_CAVEAT})`,
      [...names, ...LOOK],
      looked,
      most,
    ),
    failing.length > 0 && failing[0].whereToLook === undefined && obstacles === undefined ? HINT : '',
  ].join('');
}
