// How a result says which obstacles it stands on, and by what method.

import type { SettingScope } from '../../base/settings.js';
import { counted, printable } from '../../base/text.js';
import type { Basis } from '../../batch/engine.js';
import type { ObstacleInfo } from '../../batch/obstacles.js';
import type { Column } from '../../files/table/write.js';
import type { Sheet } from '../../files/table/xlsx-write.js';
import { basisSheet, filesText } from './basis.js';

const assumptionWords = ({ foliageLossDbPerM, obstacleCapDb, obstacleStepM }: ObstacleInfo): string =>
  `foliage-loss=${foliageLossDbPerM} obstacle-cap=${obstacleCapDb} obstacle-step=${obstacleStepM}`;

function polygonsText({ polygons }: ObstacleInfo): string {
  if (polygons === null) return 'no polygons, so all that the surface holds is taken for foliage';
  const { files, buildings, trees, withoutHeight, leftOut } = polygons;
  return `${filesText(files)}: ${counted(buildings, 'building')}, ${counted(trees, 'polygon')} of trees; ${withoutHeight} with no height, ${leftOut} left out`;
}

/** For a terminal, after `basisText`. */
export function obstacleBasisText(info: ObstacleInfo | undefined): string {
  if (info === undefined) return '';
  return `Obstacles ${printable(polygonsText(info))}\n          ${assumptionWords(info)}; ${info.caveat}\n`;
}

/** So that a row copied out of its file still says what its obstacle loss is worth. */
export function obstacleMethodColumn(info: ObstacleInfo): Column<unknown> {
  const text = `${info.caveat}; ${assumptionWords(info)}`;
  return { name: 'obstacle_method', value: () => text };
}

export function basisSheetWithObstacles(basis: Basis, scope: SettingScope): Sheet {
  const sheet = basisSheet(basis, scope);
  const { obstacles: info } = basis;
  if (info === undefined) return sheet;
  const rows = [
    ['obstacleMethod', info.caveat],
    ['foliageLossDbPerM', info.foliageLossDbPerM, 'dB/m'],
    ['obstacleCapDb', info.obstacleCapDb, 'dB'],
    ['obstacleStepM', info.obstacleStepM, 'm'],
    ['obstacles', info.polygons?.files.join(' ') ?? 'none', undefined, polygonsText(info)],
  ];
  return { ...sheet, rows: [...sheet.rows, ...rows] };
}
