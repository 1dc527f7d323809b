// The part of `verify` that needs files from outside the folder.

import { InputError, type Problem } from '../../../base/problems.js';
import { Engine, type EngineOptions } from '../../../batch/engine.js';
import { Solver } from '../../../batch/solver.js';
import { nameKey, type Radar } from '../../../rule/stations.js';
import type { MapGrid } from '../document/terrain-map.js';
import { FILE, type Inputs } from '../folder/contents.js';
import { hashFiles } from '../folder/fingerprints.js';
import type { NamedFile, Sources } from '../folder/request.js';
import { mapGridOf } from '../map-grid.js';
import type { KeptCorridor } from '../obstacles/corridors.js';
import { obstacleFlags, obstacleOptionsAsMade, recutCorridors } from '../obstacles/recut.js';
import { describeCut, type KeptCut, keepCut, type TerrainModel } from '../studies/cuts.js';
import { checkerElsewhere } from '../studies/remedies.js';
import { cautionsLeftOut } from './cautions.js';
import { TOLERANCE, valueDifferences } from './compare.js';

/** What the dossier was made from, for the checks that its folder alone does not allow. */
export interface OutsideFiles {
  dem?: string | readonly string[];
  demCrs?: string;
  surface?: string | readonly string[];
  /** They are read with the fields and the kind that the dossier records. */
  obstacles?: string | readonly string[];
  compareDem?: string | readonly string[];
  compareDemCrs?: string;
  land?: string;
  landcover?: string | readonly string[];
  /** With `dem`, the remedies are checked against these again. */
  radars?: readonly Radar[];
}

export interface Verification {
  /** Whether there is no difference. */
  agrees: boolean;
  differences: Problem[];
  /** What was done, and what could not be, in words. */
  checked: string[];
  notChecked: string[];
  /** Whether the PDF's pages were held against the results. If not, they may say anything. It is always there. */
  pagesCompared?: boolean;
  /** With `redraw`: the PDF as the verified numbers give it. Absent where those differ. */
  pdf?: Uint8Array;
}

export type Tally = Omit<Verification, 'agrees'>;

export interface Kept {
  inputs: Inputs;
  sources: Sources;
  cuts: readonly KeptCut[];
  corridors: readonly KeptCorridor[];
  map: MapGrid;
}

/** Far above what positions along a geodesic may differ by between builds, and far below what moves a loss. */
const HEIGHT_TOLERANCE_M = 0.001;

const isGiven = (paths: string | readonly string[] | undefined): paths is string | readonly string[] =>
  paths !== undefined && paths.length > 0;

/** Files go by their content, so they may have been renamed. */
async function fileDifferences(named: readonly NamedFile[], paths: Iterable<string>): Promise<Problem[]> {
  const given = new Set((await hashFiles(paths)).map(({ sha256 }) => sha256));
  return named
    .filter(({ sha256 }) => !given.has(sha256))
    .map(({ name }) => ({ code: 'terrain-differs', file: name, message: 'no file in use has its SHA-256' }));
}

function cutDifference(kept: KeptCut, fresh: KeptCut, withClutter: boolean): string | undefined {
  const [a, b] = [kept.points, fresh.points];
  if (a === null || b === null) {
    return a === b ? undefined : (fresh.notes[0]?.message ?? 'the dossier has none, and the terrain gives one');
  }
  const series = [
    ['height', a.heightsM, b.heightsM, HEIGHT_TOLERANCE_M],
    ['zone', a.zones, b.zones, 0],
    ...(withClutter ? [['clutter height', a.clutterM ?? [], b.clutterM ?? [], TOLERANCE] as const] : []),
  ] as const;
  for (const [name, stored, cut, tolerance] of series) {
    const at = Array.from(stored).findIndex((value, i) => !(Math.abs(value - cut[i]) <= tolerance));
    if (at >= 0) return `point ${at + 1} has ${name} ${stored[at]} in the dossier and ${cut[at]} on the terrain`;
  }
  if (kept.voidPoints !== fresh.voidPoints) return 'the number of void points differs';
  const isSameClutter = !withClutter || JSON.stringify(kept.clutter) === JSON.stringify(fresh.clutter);
  return isSameClutter ? undefined : 'the clutter at the terminals differs';
}

/** Gives the files that were read. */
async function recut(engine: Engine, model: TerrainModel, kept: Kept, tally: Tally): Promise<string[]> {
  const { inputs, sources } = kept;
  const withClutter = engine.terrain.landcover !== null;
  const used = new Set<string>();
  const cuts = kept.cuts.filter((cut) => cut.model === model);
  for (const cut of cuts) {
    const message = cutDifference(cut, keepCut(engine.sampler, cut, inputs.radar, withClutter, used), withClutter);
    if (message !== undefined) {
      tally.differences.push({ code: 'terrain-differs', file: FILE.cuts, field: describeCut(cut), message });
    }
  }
  tally.differences.push(...(await fileDifferences(model === 'main' ? sources.terrain : sources.secondTerrain, used)));
  tally.checked.push(`the ${model} terrain's files, and its ${cuts.length} profiles cut again, to 1 mm`);
  return [...used];
}

async function checkMain(engine: Engine, kept: Kept, given: OutsideFiles, tally: Tally): Promise<void> {
  const { inputs, sources, map } = kept;
  const { site, radar, settings } = inputs;
  const fresh = mapGridOf(engine.sampler, site.transmitters[0], radar);
  // The map reaches beyond the paths, perhaps into files that were not given.
  const isOff = (heightM: number | null, i: number): boolean =>
    Math.abs((heightM ?? Number.NaN) - (fresh.heightsM[i] ?? Number.NaN)) > 1;
  if (map.heightsM.some(isOff) || valueDifferences(FILE.map, map.bounds, fresh.bounds).length > 0) {
    tally.differences.push({ code: 'terrain-differs', file: FILE.map, message: "the map is not the terrain's" });
  }
  if (engine.terrain.landcover !== null) {
    tally.differences.push(...(await fileDifferences(sources.landcover, engine.terrain.landcover.files)));
    tally.checked.push('the land cover, and the clutter along each profile');
  }
  if (sources.land !== null && given.land !== undefined) {
    tally.differences.push(...(await fileDifferences([sources.land], [given.land])));
  }
  if (engine.obstacles !== undefined) {
    const { differences, usedFiles } = recutCorridors(engine, inputs, kept.corridors, sources.warnings);
    const named = [...(sources.obstacles?.surface ?? []), ...(sources.obstacles?.polygons?.files ?? [])];
    tally.differences.push(...differences, ...(await fileDifferences(named, usedFiles)));
    const [told, read] = [sources.obstacles?.polygons, engine.obstacles.polygons];
    if (told && read?.files.length === told.files.length) {
      const { buildings, trees, withoutHeight } = told;
      tally.differences.push(
        ...valueDifferences(FILE.sources, { buildings, trees, withoutHeight }, read, 'obstacles.polygons'),
      );
    }
    tally.checked.push(`the obstacles' files, and their ${kept.corridors.length} corridors cut again`);
  }
  if (given.radars === undefined) return;
  const isOwn = (each: Radar): boolean => nameKey(each.name) === nameKey(radar.name);
  tally.differences.push(...valueDifferences(FILE.radar, radar, given.radars.find(isOwn), 'radar'));
  const others = given.radars.filter((each) => !isOwn(each));
  const check = checkerElsewhere(new Solver(engine.sampler, settings), site, others);
  const again = sources.otherRadars.map(({ alteration }) => ({ alteration, outcome: check(alteration) }));
  tally.differences.push(...valueDifferences(FILE.sources, sources.otherRadars, again, 'otherRadars'));
  tally.checked.push('the radar against the radar file, and the remedies against the other radars');
}

/** With the dossier's height offsets. Files beyond its own paths need not be given, and those on them must be. */
async function openAsMade(options: EngineOptions, { heightOffsets, terrain, obstacles }: Sources): Promise<Engine> {
  const open = (offsets: Sources['heightOffsets']): Promise<Engine> =>
    Engine.open({ ...options, heightOffsets: offsets.map(({ name, offsetM }) => ({ path: name, offsetM })) });
  const needed = [...terrain, ...((options.surface && obstacles?.surface) || [])];
  const onPaths = heightOffsets.filter(({ name }) => needed.some((file) => file.name === name));
  try {
    return await open(heightOffsets);
  } catch (error) {
    if (!(error instanceof InputError) || onPaths.length === heightOffsets.length) throw error;
    return open(onPaths);
  }
}

/** Checks what the given files allow, and says what they do not. */
export async function checkOutside(kept: Kept, given: OutsideFiles, tally: Tally): Promise<void> {
  const { request } = kept.inputs;
  const lacksLand = kept.sources.land !== null && given.land === undefined;
  const withLand = kept.sources.land === null ? '' : ` and --land ${kept.sources.land.name}`;
  const landcoverClasses = isGiven(given.landcover) ? (request.landcoverClasses ?? undefined) : undefined;
  const models = [
    { model: 'main', flag: '--dem', dem: given.dem, demCrs: given.demCrs },
    { model: 'second', flag: '--compare-dem', dem: given.compareDem, demCrs: given.compareDemCrs },
  ] as const;
  for (const { model, flag, dem, demCrs } of request.hasSecondTerrain ? models : models.slice(0, 1)) {
    if (!isGiven(dem) || lacksLand) {
      tally.notChecked.push(`that the stored profiles are those of the ${model} terrain: give ${flag}${withLand}`);
      continue;
    }
    const land = kept.sources.land === null ? undefined : given.land;
    const landcover = landcoverClasses && given.landcover;
    const options = {
      dem,
      demCrs,
      land,
      landcover,
      landcoverClasses,
      threads: 1,
      asFirstRelease: kept.inputs.formatVersion === 1,
      ...(model === 'main' && (await obstacleOptionsAsMade(kept.inputs, kept.sources.obstacles, given))),
    };
    const engine = await (model === 'main' ? openAsMade(options, kept.sources) : Engine.open(options));
    try {
      const used = await recut(engine, model, kept, tally);
      if (model !== 'main') continue;
      await checkMain(engine, kept, given, tally);
      tally.differences.push(...(await cautionsLeftOut(engine, kept.sources, { ...options, dem: used })));
    } finally {
      await engine.close();
    }
  }
  const hasMain = isGiven(given.dem) && !lacksLand;
  if (request.landcoverClasses !== null && !(hasMain && landcoverClasses)) {
    tally.notChecked.push('that the stored clutter is that of the land cover: give --dem and --landcover');
  }
  const flags = obstacleFlags(kept.sources.obstacles, given);
  if (flags.needed.length > 0 && !(hasMain && flags.lacking.length === 0)) {
    tally.notChecked.push(
      `that the stored corridors hold the real obstacles: give --dem and ${flags.needed.join(' and ')}`,
    );
  }
  const idle = [
    ...flags.idle,
    isGiven(given.compareDem) && !request.hasSecondTerrain && '--compare-dem',
    isGiven(given.landcover) && request.landcoverClasses === null && '--landcover',
    given.land !== undefined && kept.sources.land === null && '--land',
  ];
  for (const flag of idle) if (flag) tally.notChecked.push(`${flag}: the dossier was made without it`);
  if (kept.sources.otherRadars.some(({ outcome }) => outcome.radars > 0) && !(hasMain && given.radars)) {
    tally.notChecked.push('the remedies at the other radars, which the folder does not hold: give --dem and --radars');
  }
}
