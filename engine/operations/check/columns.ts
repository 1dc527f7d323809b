import type { CheckResult } from '../../batch/engine.js';
import type { Column } from '../../files/table/write.js';
import { OBSTACLE_CAVEAT } from '../../obstacles/assumptions.js';
import type { SiteResult } from '../../rule/site-result.js';
import type { PairResult } from '../../rule/verdict.js';
import { filesText, notesText } from '../common/basis.js';
import { obstacleMethodColumn } from '../common/obstacle-basis.js';

export const PAIR_COLUMNS: readonly Column<PairResult>[] = [
  { name: 'site', value: (pair) => pair.site },
  { name: 'radar', value: (pair) => pair.radar },
  { name: 'distance_km', value: (pair) => pair.distanceKm, decimals: 4 },
  { name: 'azimuth_deg', value: (pair) => pair.azimuthDeg, decimals: 4 },
  { name: 'elevation_deg', value: (pair) => pair.elevationDeg, decimals: 4 },
  { name: 'u_dbw_mhz', value: (pair) => pair.uDbwMhz, decimals: 4 },
  { name: 'loss_db', value: (pair) => pair.lossDb, decimals: 4 },
  { name: 'pfd_dbw_m2_mhz', value: (pair) => pair.pfdDbwM2Mhz, decimals: 4 },
  { name: 'margin_db', value: (pair) => pair.marginDb, decimals: 4 },
  { name: 'verdict', value: (pair) => pair.verdict },
  { name: 'coordination', value: (pair) => pair.coordination },
  { name: 'notes', value: (pair) => notesText(pair.notes) },
  { name: 'frequency_mhz', value: (pair) => pair.frequencyMhz, decimals: 3 },
  { name: 'height_m', value: (pair) => pair.from?.heightM ?? null, decimals: 2 },
  { name: 'mechanism', value: (pair) => pair.mechanism },
  { name: 'terrain_files', value: (pair) => filesText(pair.terrainFiles) },
];

const SITE_COLUMNS: readonly Column<SiteResult>[] = [
  { name: 'site', value: (site) => site.site },
  { name: 'verdict', value: (site) => site.verdict },
  { name: 'coordination', value: (site) => site.coordination },
  { name: 'margin_db', value: (site) => site.marginDb, decimals: 4 },
  { name: 'radar', value: (site) => site.radar },
  { name: 'transmitters', value: (site) => site.transmitterCount, decimals: 0 },
];

const SUPPORT_COLUMNS: readonly Column<PairResult>[] = [
  { name: 'obstacle_db', value: (pair) => pair.obstacleDb ?? null, decimals: 4 },
  { name: 'supported_margin_db', value: (pair) => pair.supportedMarginDb ?? null, decimals: 4 },
  { name: 'surface_share', value: (pair) => pair.surfaceShare ?? null, decimals: 4 },
];

const LOOK_COLUMNS: readonly Column<PairResult>[] = [
  { name: 'look_finding', value: (pair) => pair.whereToLook?.finding ?? null },
  { name: 'look_height_m', value: (pair) => pair.whereToLook?.places[0]?.heightM ?? null, decimals: 1 },
  { name: 'look_p452_height_m', value: (pair) => pair.whereToLook?.places[0]?.p452HeightM ?? null, decimals: 1 },
  { name: 'look_km', value: (pair) => pair.whereToLook?.places[0]?.distanceKm ?? null, decimals: 3 },
  { name: 'look_lon', value: (pair) => pair.whereToLook?.places[0]?.lonDeg ?? null, decimals: 6 },
  { name: 'look_lat', value: (pair) => pair.whereToLook?.places[0]?.latDeg ?? null, decimals: 6 },
  { name: 'look_method', value: (pair) => (pair.whereToLook ? OBSTACLE_CAVEAT : null) },
];

export function pairColumns({ obstacles, pairs }: Pick<CheckResult, 'obstacles' | 'pairs'>): Column<PairResult>[] {
  return [
    ...PAIR_COLUMNS,
    ...(obstacles === undefined ? [] : [...SUPPORT_COLUMNS, obstacleMethodColumn(obstacles)]),
    ...(pairs[0]?.whereToLook === undefined ? [] : LOOK_COLUMNS),
  ];
}

export function siteColumns({ obstacles }: Pick<CheckResult, 'obstacles'>): Column<SiteResult>[] {
  if (obstacles === undefined) return [...SITE_COLUMNS];
  return [
    ...SITE_COLUMNS,
    { name: 'supported_margin_db', value: (site) => site.supportedMarginDb ?? null, decimals: 4 },
    obstacleMethodColumn(obstacles),
  ];
}
