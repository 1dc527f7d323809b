import type { Column } from '../../files/table/write.js';
import type { SiteResult } from '../../rule/site-result.js';
import type { PairResult } from '../../rule/verdict.js';
import { filesText, notesText } from '../common/basis.js';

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

export const SITE_COLUMNS: readonly Column<SiteResult>[] = [
  { name: 'site', value: (site) => site.site },
  { name: 'verdict', value: (site) => site.verdict },
  { name: 'coordination', value: (site) => site.coordination },
  { name: 'margin_db', value: (site) => site.marginDb, decimals: 4 },
  { name: 'radar', value: (site) => site.radar },
  { name: 'transmitters', value: (site) => site.transmitterCount, decimals: 0 },
];
