// A path's obstacles, and where to look for some, for a terminal and for a table.

import type { SolvedPath } from '../../batch/path.js';
import { listing } from '../../files/table/listing.js';
import type { Column } from '../../files/table/write.js';
import { OBSTACLE_CAVEAT } from '../../obstacles/assumptions.js';
import type { CountedObstacle } from '../../obstacles/views.js';
import { nothingPlausibleText, type PlaceToLook, type WhereToLook } from '../../obstacles/where-to-look.js';
import type { Intermediate } from './intermediates.js';

export type IntermediateRow = Omit<Intermediate, 'group'> & { group: string };

const POSITION: Column<{ lonDeg: number | null; latDeg: number | null }>[] = [
  { name: 'lon', value: (place) => place.lonDeg, decimals: 6 },
  { name: 'lat', value: (place) => place.latDeg, decimals: 6 },
];

const COUNTED: Column<CountedObstacle>[] = [
  { name: 'kind', value: (each) => each.kind },
  { name: 'km', value: (each) => each.distanceM / 1000, decimals: 3 },
  ...POSITION,
  { name: 'height m', value: (each) => each.heightM, decimals: 1 },
  { name: 'above ray m', value: (each) => each.aboveSightM, decimals: 1 },
  { name: 'depth m', value: (each) => each.depthM, decimals: 0 },
];

const PLACES: Column<PlaceToLook>[] = [
  { name: 'km', value: (place) => place.distanceKm, decimals: 3 },
  ...POSITION,
  { name: 'height m', value: (place) => place.heightM, decimals: 1 },
  { name: 'by P.452 alone', value: (place) => place.p452HeightM, decimals: 1 },
  { name: 'Fresnel zone m', value: (place) => place.zoneWidthM, decimals: 0 },
];

export function obstacleText({ obstacles }: SolvedPath): string {
  if (!obstacles) return '';
  const { addedDb, supportedLossDb, profileDb, opaqueDb, screenDb, claimDb, surfaceShare, counted } = obstacles;
  const cover = surfaceShare === null ? '' : `; the surface covers ${Math.floor(100 * surfaceShare)}% of the path`;
  return [
    `Obstacles add ${addedDb.toFixed(2)} dB, for a supported loss of ${supportedLossDb.toFixed(2)} dB (${OBSTACLE_CAVEAT})\n`,
    `Profile ${profileDb.toFixed(2)}, opaque ${opaqueDb.toFixed(2)}, screen ${screenDb.toFixed(2)}: claim ${claimDb.toFixed(2)} dB${cover}\n\n`,
    listing('In the first Fresnel zone', COUNTED, counted, counted.length),
  ].join('');
}

export function whereToLookText(look: WhereToLook | undefined): string {
  if (look === undefined) return '';
  const title = `Where to look for ${look.shortfallDb.toFixed(2)} dB (${OBSTACLE_CAVEAT})`;
  if (look.finding !== 'places') return `${title}: ${nothingPlausibleText(look)}\n\n`;
  const trees =
    look.leastFoliageDepthM === null
      ? ''
      : ` Trees must be higher, and over ${Math.ceil(look.leastFoliageDepthM)} m deep.`;
  const table = listing(title, PLACES, look.places, look.places.length).trimEnd();
  return `${table}\nA solid obstacle of that height would do, if it is several Fresnel zones wide.${trees}\n\n`;
}

export function obstacleIntermediates({ obstacles }: SolvedPath): IntermediateRow[] {
  if (!obstacles) return [];
  const rows: [symbol: string, value: number, meaning: string][] = [
    ['profile', obstacles.profileDb, 'added by P.452-18 on the centre line'],
    ['opaque', obstacles.opaqueDb, 'added across the corridor, with foliage taken for solid'],
    ['screen', obstacles.screenDb, 'added across the corridor, through foliage'],
    ['obstacle', obstacles.addedDb, `the obstacle loss: ${OBSTACLE_CAVEAT}`],
    ['supported', obstacles.supportedLossDb, 'Lb and the obstacle loss'],
  ];
  return rows.map(([symbol, value, meaning]) => ({
    group: 'obstacles',
    symbol,
    value,
    unit: 'dB',
    equation: '',
    meaning,
  }));
}
