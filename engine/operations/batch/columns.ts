import type { BatchRow } from '../../batch/paths.js';
import type { Column } from '../../files/table/write.js';
import { filesText, notesText } from '../common/basis.js';

export const BATCH_COLUMNS: readonly Column<BatchRow>[] = [
  { name: 'id', value: (row) => row.id },
  { name: 'distance_km', value: (row) => row.distanceKm, decimals: 4 },
  { name: 'loss_db', value: (row) => row.lossDb, decimals: 4 },
  { name: 'notes', value: (row) => notesText(row.notes) },
  { name: 'mechanism', value: (row) => row.mechanism },
  { name: 'sea_fraction', value: (row) => row.seaFraction, decimals: 4 },
  { name: 'void_points', value: (row) => row.voidPoints },
  { name: 'terrain_files', value: (row) => filesText(row.terrainFiles) },
];
