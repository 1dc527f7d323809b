import { join } from 'node:path';
import { PACKAGE_ROOT } from './package-info.js';

/** Invented stations and radars on synthetic terrain. Only the demo uses them: no other input falls back to them. */
export const DEMO = {
  examples: join(PACKAGE_ROOT, 'examples'),
  stations: join(PACKAGE_ROOT, 'examples', 'stations.csv'),
  radars: join(PACKAGE_ROOT, 'examples', 'radars.csv'),
  surface: join(PACKAGE_ROOT, 'examples', 'synthetic-surface.tif'),
  dem: join(PACKAGE_ROOT, 'dem-data'),
} as const;
