import type { Basis } from '../../batch/engine.js';
import type { BatchRow } from '../../batch/paths.js';
import type { Column } from '../../files/table/write.js';
import { filesText, notesText } from '../common/basis.js';
import { obstacleMethodColumn } from '../common/obstacle-basis.js';

const BATCH_COLUMNS: readonly Column<BatchRow>[] = [
  { name: 'id', value: (row) => row.id },
  { name: 'distance_km', value: (row) => row.distanceKm, decimals: 4 },
  { name: 'loss_db', value: (row) => row.lossDb, decimals: 4 },
  { name: 'notes', value: (row) => notesText(row.notes) },
  { name: 'mechanism', value: (row) => row.mechanism },
  { name: 'sea_fraction', value: (row) => row.seaFraction, decimals: 4 },
  { name: 'void_points', value: (row) => row.voidPoints },
  { name: 'terrain_files', value: (row) => filesText(row.terrainFiles) },
];

const OBSTACLE_COLUMNS: readonly Column<BatchRow>[] = [
  { name: 'obstacle_profile_db', value: (row) => row.obstacles?.profileDb ?? null, decimals: 4 },
  { name: 'obstacle_opaque_db', value: (row) => row.obstacles?.opaqueDb ?? null, decimals: 4 },
  { name: 'obstacle_screen_db', value: (row) => row.obstacles?.screenDb ?? null, decimals: 4 },
  { name: 'obstacle_db', value: (row) => row.obstacles?.addedDb ?? null, decimals: 4 },
  { name: 'supported_loss_db', value: (row) => row.obstacles?.supportedLossDb ?? null, decimals: 4 },
  { name: 'surface_share', value: (row) => row.obstacles?.surfaceShare ?? null, decimals: 4 },
];

export const batchColumns = ({ obstacles }: Basis): readonly Column<BatchRow>[] =>
  obstacles === undefined ? BATCH_COLUMNS : [...BATCH_COLUMNS, ...OBSTACLE_COLUMNS, obstacleMethodColumn(obstacles)];
