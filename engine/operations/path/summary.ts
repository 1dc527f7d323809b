import type { PathResult } from '../../batch/path.js';
import { type Column, formatTextTable } from '../../files/table/write.js';
import type { WhereToLook } from '../../obstacles/where-to-look.js';
import { filesText } from '../common/basis.js';
import { intermediatesOf } from './intermediates.js';
import { type IntermediateRow, obstacleText, whereToLookText } from './obstacle-summary.js';

export const INTERMEDIATE_COLUMNS: readonly Column<IntermediateRow>[] = (
  ['group', 'symbol', 'value', 'unit', 'equation', 'meaning'] as const
).map((name) => ({
  name,
  value: (row) => row[name],
}));

/** The loss and all that leads to it, for a terminal. */
export function pathSummary(path: PathResult, look?: WhereToLook): string {
  if (path.lossDb === null) return `Loss undetermined: ${path.notes[0].message}\n`;
  const kind = path.geometry.isTransHorizon ? 'trans-horizon' : 'line-of-sight';
  const azimuth = path.azimuthDeg === null ? '' : `, azimuth ${path.azimuthDeg.toFixed(2)}°`;
  const alone = Object.entries(path.mechanismLossesDb).map(([name, lossDb]) => `${name} ${lossDb.toFixed(2)}`);
  return [
    `Loss ${path.lossDb.toFixed(2)} dB by ITU-R P.452-${path.settings.edition}, mainly ${path.mechanism}\n`,
    `A ${kind} path of ${path.distanceKm.toFixed(3)} km${azimuth}, ${path.profile.heightsM.length} points`,
    path.from === null ? ', as the file gives them\n' : ` from ${filesText(path.terrainFiles) || 'no file: all sea'}\n`,
    `Each mechanism alone: ${alone.join(', ')} dB\n\n`,
    obstacleText(path),
    whereToLookText(look),
    ...formatTextTable(
      INTERMEDIATE_COLUMNS.map((column) => ({ ...column, decimals: 4 })),
      intermediatesOf(path),
    ),
  ].join('');
}
