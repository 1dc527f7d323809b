// The part of `verify` that cuts the corridors again.

import type { Problem } from '../../../base/problems.js';
import type { Engine, EngineOptions } from '../../../batch/engine.js';
import { readObstacles } from '../../../inputs/obstacles/read.js';
import type { Corridor } from '../../../obstacles/corridor.js';
import { obstacleFigures } from '../../../obstacles/figures.js';
import { FILE, type Inputs } from '../folder/contents.js';
import { CorridorCutter, type KeptCorridor } from './corridors.js';
import type { ObstacleSources } from './request.js';
import { describeCorridor } from './study.js';

type ObstacleFiles = Partial<Record<'surface' | 'obstacles', string | readonly string[]>>;

/** Heights are kept to the millimetre, and one in a million rounds the other way on another build. */
const FIGURE_TOLERANCE_DB = 0.01;
const ODD_SHARE = 0.001;

/** The flags that the dossier was made with, and those of them that were not given. */
export function obstacleFlags(
  sources: ObstacleSources | null,
  given: ObstacleFiles,
): Record<'needed' | 'lacking' | 'idle', string[]> {
  const flags = [
    { flag: '--surface', isNeeded: Boolean(sources?.surface), isGiven: Boolean(given.surface?.length) },
    { flag: '--obstacles', isNeeded: Boolean(sources?.polygons), isGiven: Boolean(given.obstacles?.length) },
  ];
  const those = (test: (each: (typeof flags)[number]) => boolean): string[] =>
    flags.filter(test).map(({ flag }) => flag);
  return {
    needed: those(({ isNeeded }) => isNeeded),
    lacking: those(({ isNeeded, isGiven }) => isNeeded && !isGiven),
    idle: those(({ isNeeded, isGiven }) => isGiven && !isNeeded),
  };
}

/** Empty unless all that the corridors were cut from is given. */
export async function obstacleOptionsAsMade(
  { request }: Inputs,
  sources: ObstacleSources | null,
  given: ObstacleFiles,
): Promise<Partial<EngineOptions>> {
  if (sources === null || obstacleFlags(sources, given).lacking.length > 0) return {};
  return {
    ...request.obstacles,
    ...(sources.surface && { surface: given.surface }),
    ...(sources.polygons && { obstacles: await readObstacles(given.obstacles ?? [], sources.polygons.readWith) }),
  };
}

function differenceOf(
  kept: Corridor | null,
  fresh: Corridor | null,
  { settings, request }: Inputs,
): string | undefined {
  if (kept === null || fresh === null) {
    if (kept === fresh) return undefined;
    return kept === null ? 'the dossier has none, and the terrain gives one' : 'the terrain gives none';
  }
  for (const name of ['groundMm', 'solidMm', 'topMm'] as const) {
    const at = kept.centre[name].findIndex((mm, i) => !(Math.abs(mm - fresh.centre[name][i]) <= 1));
    if (at < 0) continue;
    const [stored, cut] = [kept, fresh].map(({ centre }) => centre[name][at] / 1000);
    return `point ${at + 1} has ${name.slice(0, -2)} ${stored} m in the dossier and ${cut} m when cut again`;
  }
  if (Math.abs((kept.surfaceShare ?? -1) - (fresh.surfaceShare ?? -1)) > ODD_SHARE)
    return 'the surface covers another share of it';
  for (const foliageLossDbPerM of [kept.scope.leastFoliageDbPerM, request.obstacles?.foliageLossDbPerM]) {
    const [stored, cut] = [kept, fresh].map((corridor) => obstacleFigures(corridor, settings, { foliageLossDbPerM }));
    const name = (['profileDb', 'opaqueDb', 'screenDb'] as const).find(
      (each) => !(Math.abs(stored[each] - cut[each]) <= FIGURE_TOLERANCE_DB),
    );
    if (name !== undefined)
      return `its figure ${name.slice(0, -2)} is ${stored[name].toFixed(3)} dB in the dossier and ${cut[name].toFixed(3)} dB when cut again`;
  }
  const isRedrawn = Object.entries(kept.sketch ?? {}).every(([name, stored]) => {
    const cut = fresh.sketch?.[name as 'planRisesMm'] ?? [];
    if (!(stored instanceof Int32Array)) return true;
    return stored.filter((value, i) => !(Math.abs(value - cut[i]) <= 1)).length <= ODD_SHARE * stored.length;
  });
  return isRedrawn ? undefined : 'its plan is not that of the surface and the polygons';
}

/** Gives the differences, and the files that were read. `told` are the warnings that the dossier bears. */
export function recutCorridors(
  engine: Engine,
  inputs: Inputs,
  corridors: readonly KeptCorridor[],
  told: readonly Pick<Problem, 'code'>[],
) {
  const cutter = new CorridorCutter(engine, inputs);
  const differences: Problem[] = corridors.flatMap(({ key, corridor }) => {
    const message = differenceOf(corridor, cutter.cut(key).corridor, inputs);
    const field = describeCorridor(key);
    return message === undefined ? [] : [{ code: 'terrain-differs', file: FILE.corridors, field, message }];
  });
  const codes = new Set(told.map(({ code }) => code));
  for (const { code, message } of cutter.warnings()) {
    if (codes.has(code)) continue;
    codes.add(code);
    const lack = `the dossier lacks this caution: ${message}`;
    differences.push({ code: 'terrain-differs', file: FILE.sources, field: 'warnings', message: lack });
  }
  return { differences, usedFiles: new Set([...(engine.obstacles?.polygons?.files ?? []), ...cutter.surfaceFiles]) };
}
