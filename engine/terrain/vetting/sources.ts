// From the user's paths to the rasters that may stand as heights.

import { basename } from 'node:path';
import type { Place } from '../../base/place.js';
import { InputError, type Problem } from '../../base/problems.js';
import { CoastIndex, Side } from '../coast-index.js';
import { naturalEarth } from '../coastline.js';
import type { Found } from '../raster/find.js';
import { finestFirst, inTurn } from '../raster/order.js';
import { placeOf } from '../raster/raster.js';
import { forgetBlocks, prepareReading } from '../raster/read.js';
import { compareSources, follows } from './agreement.js';
import { fillerOf } from './collar.js';
import { type Doubt, doubtAbout, looksLikeSurface } from './content.js';
import { overlapsOf } from './overlap.js';
import { LIDAR_SPACING_M } from './probe.js';
import { findOwn, isWithin, type Report } from './roles.js';

export interface HeightOffset {
  /** A file, a folder, or a file's name alone. */
  path: string;
  offsetM: number;
}

/** As in `TerrainOptions`. */
interface SourceOptions {
  heightOffsets?: readonly HeightOffset[];
  demCrs?: string;
  surface?: string | readonly string[];
  asFirstRelease?: boolean;
}

const MOST_OFFSET_M = 200;
/** Up to this many files, each is sampled more closely. */
const FEW_FILES = 32;
/** How many samples may be decoded, in all, to look inside the files that have no no-data value. */
const PROBED_SAMPLES = 2 ** 21;
/** Natural Earth's coast may be this far out. */
const COAST_SLACK_DEG = 0.02;
/** In all, over the finest files. */
const SURFACE_WINDOWS = 16;
const MOST_WARNINGS_OF_A_CODE = 5;

function fits({ path }: HeightOffset, raster: Found): boolean {
  if (path === basename(raster.path)) return true;
  return isWithin(raster.path, path) || (isWithin(raster.given, path) && isWithin(path, raster.given));
}

/** Throws unless each offset is plausible and meets one of these rasters. */
export function requireOffsetsUsed({ heightOffsets = [] }: SourceOptions, rasters: readonly Found[]): void {
  for (const offset of heightOffsets) {
    const fail = (message: string): never => {
      throw new InputError({ code: 'bad-option', field: '--height-offset', message });
    };
    if (!(Math.abs(offset.offsetM) <= MOST_OFFSET_M))
      fail(`give −${MOST_OFFSET_M} to ${MOST_OFFSET_M} m, not ${offset.offsetM}`);
    if (!rasters.some((raster) => fits(offset, raster)))
      fail(`"${offset.path}" is none of the terrain's files or folders`);
  }
}

function withOffset(raster: Found, { heightOffsets = [] }: SourceOptions): Found {
  const addedM = heightOffsets.findLast((offset) => fits(offset, raster))?.offsetM;
  if (addedM !== undefined) {
    return {
      ...raster,
      addedM,
      offset: raster.offset + addedM,
      wholeNumbers: raster.wholeNumbers && Number.isInteger(addedM),
    };
  }
  return raster;
}

function requireSeaLevel(rasters: readonly Found[]): void {
  const refusals = rasters
    .filter(({ isEllipsoidal, addedM }) => isEllipsoidal && addedM === undefined)
    .map(({ path }) => ({
      code: 'ellipsoidal-heights',
      file: path,
      message: `its heights are over the ellipsoid, not over sea level, which in Belgium lies 42 to 48 m higher. Give the difference for your area, as in --height-offset "${path}=-45"`,
    }));
  if (refusals.length > 0) throw new InputError(refusals);
}

function ifHeights({ member }: Found, { isOtherUnit }: Doubt): string {
  const first = member === undefined ? '' : 'unpack it and ';
  return isOtherUnit
    ? `If it holds heights in cm, dm or ft, ${first}say which, as in "gdal_edit -ro -units cm FILE"`
    : `If it does hold heights in metres, ${first}say so with "gdal_edit -ro -units m FILE"`;
}

/**
 * What is surely not heights is left out. What only may not be is judged by the trusted files that it overlaps: it is
 * kept if it rises and falls with them.
 */
function heightsAmong(rasters: readonly Found[], report: Report): Found[] {
  const doubts = new Map(rasters.map((raster) => [raster, doubtAbout(raster, rasters.length <= FEW_FILES ? 4 : 1)]));
  const trusted = rasters.filter((raster) => doubts.get(raster) === undefined);
  const refusals: Problem[] = [];
  const kept = rasters.filter((raster) => {
    const doubt = doubts.get(raster);
    if (doubt === undefined) return true;
    const file = placeOf(raster);
    const isAlone = raster.isNamed || !trusted.some(({ given }) => given === raster.given);
    const overlaps = doubt.isSure ? [] : overlapsOf([raster], trusted);
    if (overlaps.some(follows)) return true;
    const isRejected = doubt.isSure || (overlaps.length > 0 && !(raster.isNamed && doubt.isHint));
    const advice = ifHeights(raster, doubt);
    if (isRejected && (doubt.isSure ? isAlone : raster.isNamed)) {
      refusals.push({
        code: 'not-heights',
        file,
        message: `${doubt.reason}. Give the elevation model itself. ${advice}`,
      });
    } else if (isRejected) {
      report.passedOver.push({ file, reason: `${doubt.reason}. ${advice}` });
    } else {
      report.warnings.push({
        code: 'doubtful-heights',
        file,
        message: `it is read as heights, but ${doubt.reason}. ${advice}`,
      });
      return true;
    }
    return false;
  });
  if (refusals.length > 0) throw new InputError(refusals);
  return kept;
}

function withoutFillers(rasters: readonly Found[], report: Report): Found[] {
  let coast: CoastIndex | undefined;
  const isLand = ({ lonDeg, latDeg }: Place): boolean =>
    [-COAST_SLACK_DEG, 0, COAST_SLACK_DEG].every((east, _, shifts) =>
      shifts.every((north) => {
        coast ??= new CoastIndex(naturalEarth());
        return coast.sideAt({ lonDeg: lonDeg + east, latDeg: latDeg + north }) !== Side.sea;
      }),
    );
  return rasters.map((raster) => {
    const isUnmarked = Number.isNaN(raster.noData);
    if (!isUnmarked && rasters.length > FEW_FILES) return raster;
    const filler = fillerOf(raster, isUnmarked ? PROBED_SAMPLES / rasters.length : 0, isLand);
    if (filler === undefined) return raster;
    const { stored, isBorder } = filler;
    const values = stored === 0 ? 'zeros' : `the value ${stored}`;
    const area = isBorder
      ? `a border of ${values}, as reprojecting or clipping leaves`
      : `an area of ${values} with a cliff around it, as merging leaves`;
    report.warnings.push({
      code: stored === 0 && isBorder ? 'zero-collar' : 'unmarked-no-data',
      file: placeOf(raster),
      message: `it has ${area}: ${stored} is read as no data in this file`,
    });
    return { ...raster, alsoVoid: [...(raster.alsoVoid ?? []), stored] };
  });
}

/** For ground that was given with no surface, and that no comparison has found fault with. */
function surfaceWarnings(rasters: readonly Found[], earlier: readonly Problem[]): Problem[] {
  const isTold = (raster: Found): boolean =>
    earlier.some(({ code, file }) => code === 'sources-differ' && file === placeOf(raster));
  const fine = rasters.filter(({ spacingM }) => spacingM <= 2 * LIDAR_SPACING_M).slice(0, SURFACE_WINDOWS / 4);
  const surface = fine.find((raster) => looksLikeSurface(raster, Math.ceil(SURFACE_WINDOWS / fine.length)));
  if (surface === undefined || isTold(surface)) return [];
  const message =
    'it seems to hold trees and buildings, which are then taken for solid ground and lift the antennas that stand on them. Give the ground model (DTM, MNT) with --dem, and a surface model with --surface';
  return [{ code: 'surface-as-ground', file: placeOf(surface), message }];
}

/** The rasters of heights at these paths, in the order in which they are asked. `others` were given for something else. */
export async function openHeights(
  paths: readonly string[],
  options: SourceOptions,
  report: Report,
  others: readonly string[] = [],
): Promise<Found[]> {
  const listed = await findOwn(paths, { crs: options.demCrs }, report, options.asFirstRelease ? [] : others);
  if (options.asFirstRelease) return finestFirst(listed);
  const found = inTurn(listed, paths);
  await prepareReading(found);
  const rasters = withoutFillers(heightsAmong(found, report), report).map((raster) => withOffset(raster, options));
  requireSeaLevel(rasters);
  for (const raster of rasters.filter(({ unreadBands }) => unreadBands)) {
    report.warnings.push({
      code: 'first-band',
      file: placeOf(raster),
      message: 'it has several bands: the first is read as heights',
    });
  }
  report.warnings.push(...compareSources(rasters));
  if (!options.surface?.length) report.warnings.push(...surfaceWarnings(rasters, report.warnings));
  for (const raster of found) forgetBlocks(raster);
  return rasters;
}

/** A report's warnings. A mosaic of many like files gets a few and a count. */
export function warningsOf({ passedOver, warnings }: Report): Problem[] {
  const all: Problem[] = [
    ...passedOver
      .filter(({ isHarmless }) => !isHarmless)
      .map(({ file, reason }) => ({ code: 'raster-passed-over', file, message: `it is passed over: ${reason}` })),
    ...warnings,
  ];
  return [...new Set(all.map(({ code }) => code))].flatMap((code) => {
    const like = all.filter((warning) => warning.code === code);
    const more = like.length - MOST_WARNINGS_OF_A_CODE;
    return more <= 1
      ? like
      : [...like.slice(0, MOST_WARNINGS_OF_A_CODE), { code, message: `likewise for ${more} more files` }];
  });
}
