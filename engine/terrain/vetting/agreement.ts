// Whether sources that overlap can both be right.

import { basename } from 'node:path';
import { InputError, type Problem } from '../../base/problems.js';
import type { Found } from '../raster/find.js';
import { placeOf, type Raster } from '../raster/raster.js';
import {
  type Differences,
  differencesOf,
  largestDifference,
  type Overlap,
  overlapsOf,
  peaksOver,
  shiftOnOneGrid,
} from './overlap.js';
import { LIDAR_SPACING_M } from './probe.js';

/** Forest lifts SRTM by up to this over a model of the bare ground. */
const MOST_DISAGREEMENT_M = 30;
/** A coarse model also smooths hills away: this much more for each metre of its spacing. */
const SMOOTHING = 0.1;
/** Besides that smoothing, two terrain models scatter by less than this on one side at least. */
const SCATTER_M = 12;
const LEAST_OFFSET_M = 1;
/** How many samples of files on one grid are compared, in all. */
const COMPARED_SAMPLES = 2 ** 24;
/** Sheets that overlap by less than this share only have margins in common. */
const MARGIN_SHARE = 0.1;

/** Over fewer cells of the lower raster, its woods and its noise may hide the lie of the land. */
const WIDE_CELLS = 30;
/** No bank or dike stands this far out of a model of the same ground. */
const TREE_M = 5;
/** In open country, two models of the same ground come at least this close, datums included. */
const MEETING_M = 6;

/** Feet give 3.3 times the relief of metres. */
const OTHER_UNIT_RATIO = 2.6;

const metres = (value: number): string => `${Math.abs(value).toFixed(Math.abs(value) < 0.95 ? 2 : 1)} m`;

/** So that a mosaic of many files takes no longer than a few. */
const sitesFor = (overlaps: readonly unknown[]): number => Math.max(1, Math.min(16, Math.floor(192 / overlaps.length)));

/** Keeps the first problem of each code between two of the user's paths. */
class Findings {
  readonly refusals = new Map<string, Problem>();
  readonly warnings = new Map<string, Problem>();

  add(kind: 'refusals' | 'warnings', { upper, lower }: Overlap<Found>, code: string, message: string): void {
    const key = `${code}|${upper.given}|${lower.given}`;
    if (!this[kind].has(key)) this[kind].set(key, { code, file: placeOf(upper), message });
  }

  close(): Problem[] {
    if (this.refusals.size > 0) throw new InputError([...this.refusals.values()]);
    return [...this.warnings.values()];
  }
}

const aboveOrBelow = ({ medianM }: Differences): string => `${metres(medianM)} ${medianM > 0 ? 'above' : 'below'}`;

/** Whether the upper raster is shown to be a model of the same ground. */
export function follows(overlap: Overlap): boolean {
  const differences = differencesOf(overlap, 16);
  return differences !== undefined && differences.correlation > 0.7 && differences.typicalM < MEETING_M;
}

const isWide = ({ upper, lower, window }: Overlap): boolean =>
  Math.max(window.width, window.height) * upper.spacingM >= WIDE_CELLS * lower.spacingM;

/** Whether the upper raster ignores the hills of the lower one. This tells other quantities from heights in low country. */
function ignoresRelief(overlap: Overlap<Found>, { correlation, reliefM, lowM, highM }: Differences): boolean {
  const isOwn = overlap.upper.addedM === undefined;
  return isWide(overlap) && isOwn && correlation < 0.35 && reliefM >= 3 && highM - lowM > 0.6 * reliefM;
}

/** Why the two cannot both be heights in metres, with advice. */
function disagreementOf(overlap: Overlap<Found>, differences: Differences): string | undefined {
  const { typicalM, lowM, highM, reliefM, upperReliefM, correlation } = differences;
  const other = placeOf(overlap.lower);
  const leaveOut = 'Leave out the one that is not heights in metres above sea level';
  const ratio = upperReliefM / reliefM;
  if (isWide(overlap) && correlation > 0.85 && reliefM >= 3 && ratio > OTHER_UNIT_RATIO)
    return `its relief is ${ratio.toFixed(1)} times that of ${other}. ${leaveOut}, or state its unit (ft, dm or cm), as in "gdal_edit -ro -units ft FILE"`;
  const fact = `it differs from ${other} by ${metres(typicalM)} in the median of a sample`;
  const advice = `${leaveOut}. If only its datum is another, give the metres to add with --height-offset FILE=METRES`;
  const mostM = MOST_DISAGREEMENT_M + SMOOTHING * overlap.lower.spacingM;
  if (typicalM > mostM) return `${fact}, which is more than two terrain models do. ${advice}`;
  if (!ignoresRelief(overlap, differences)) return undefined;
  if (highM < -MEETING_M || lowM > MEETING_M) return `${fact}, and does not rise and fall with it. ${advice}`;
  return highM > mostM
    ? `it stands ${metres(highM)} over ${other} in places, and does not rise and fall with it. ${leaveOut}`
    : undefined;
}

function isOffset({ upper, lower }: Overlap<Found>, { lowM, medianM, highM }: Differences): boolean {
  // What is left after the user's own correction is mostly trees.
  const isCorrected = upper.addedM !== lower.addedM;
  // Two coarse models scatter so widely that a small median tells nothing.
  const scatterM = upper.spacingM > LIDAR_SPACING_M ? 0.15 * (highM - lowM) : 0;
  return Math.abs(medianM) > (isCorrected ? 5 : LEAST_OFFSET_M) + scatterM;
}

/** Woods and datums put one model above another. A shift puts it above on one side of each hill, and below on the other. */
const seemsShifted = ({ lower }: Overlap, { lowM, highM, reliefM }: Differences): boolean =>
  Math.min(-lowM, highM) > Math.max(SCATTER_M + SMOOTHING * lower.spacingM, 0.1 * reliefM);

const isSettledByName = ({ upper, lower }: Overlap<Found>): boolean =>
  upper.sortedIn !== undefined && upper.sortedIn === lower.sortedIn;

const isMargin = ({ upper, lower, window }: Overlap): boolean =>
  window.width * window.height < MARGIN_SHARE * Math.min(upper.width * upper.height, lower.width * lower.height);

function judgeOneGrid(overlap: Overlap<Found>, mostSamples: number, findings: Findings): void {
  const { upper, lower } = overlap;
  const { differenceM, isWhole } = largestDifference(overlap, mostSamples);
  const differs = differenceM > (upper.wholeNumbers === lower.wholeNumbers ? 0.051 : 0.51);
  const isByName = isSettledByName(overlap) && !isMargin(overlap);
  const fact = `it lies on the grid of ${placeOf(lower)}`;
  if (differs && isByName) {
    const message = `${fact} but differs from it, by ${metres(differenceM)} or more, and nothing tells which is right. Keep only one of them there, or give --dem with that file. A surface model belongs in --surface, not in --dem`;
    findings.add('refusals', overlap, 'sources-ambiguous', message);
  } else if (differs && (!isMargin(overlap) || differenceM > LEAST_OFFSET_M)) {
    const message = `${fact} but differs from it, by ${metres(differenceM)} or more. This one comes first, and is used`;
    findings.add('warnings', overlap, 'sources-differ', message);
  } else if (isByName && !isWhole) {
    const message = `${fact}. A sample of the two agrees, but they are too large to compare whole. This one is used`;
    findings.add('warnings', overlap, 'sources-differ', message);
  }
}

function judgeTwoGrids(overlap: Overlap<Found>, differences: Differences, sites: number, findings: Findings): void {
  const { upper, lower } = overlap;
  const { lowM, highM, reliefM } = differences;
  const other = placeOf(lower);
  const isFine = upper.spacingM <= LIDAR_SPACING_M;
  const isOverGround = lower.spacingM <= LIDAR_SPACING_M || !holdsCanopy(lower);
  // In a coarse model, single peaks may be banks and heaps.
  const peakM = isOverGround ? Math.max(highM, isFine ? peaksOver(overlap, sites) : 0) : 0;
  const leastPeakM = TREE_M + (isFine ? SMOOTHING * lower.spacingM : Math.max(0, differences.medianM));
  const isCanopy = peakM > leastPeakM && lowM > -0.15 * peakM && lowM < 1;
  // Lidar of level ground owes nothing to a coarse model's roofs and noise, and stands a little above it by its datum.
  const isApart = ignoresRelief(overlap, differences);
  const isLevelLidar = isApart && differences.medianM > LEAST_OFFSET_M && differences.medianM < 4;
  const isUnrelated = highM - lowM > Math.max(0.9 * reliefM, SCATTER_M + SMOOTHING * lower.spacingM);
  const isTie = upper.spacingM === lower.spacingM && isSettledByName(overlap);
  if (isCanopy) {
    const fact = `it rises up to ${metres(peakM)} over ${other}, as a surface model does over the ground`;
    const advice = 'A surface model belongs in --surface, not in --dem';
    if (isSettledByName(overlap)) {
      findings.add(
        'refusals',
        overlap,
        'sources-ambiguous',
        `${fact}. ${advice}. If it is ground, give --dem for each of the two`,
      );
    } else findings.add('warnings', overlap, 'sources-differ', `${fact}, and it is used. ${advice}`);
  } else if (isApart && !isLevelLidar) {
    const fact = `it does not rise and fall with ${other}, and differs from it by ${lowM.toFixed(1)} to ${highM.toFixed(1)} m in a sample`;
    // Level ground under woods does so too against SRTM, but it meets SRTM in the open and stays below it elsewhere.
    const mayBeWooded = !(isOverGround && lower.spacingM <= 5 * LIDAR_SPACING_M) && Math.abs(highM) < MEETING_M;
    if (isSettledByName(overlap) && !mayBeWooded) {
      const message = `${fact}. Move away the one that is not heights. If both are, give --dem for each of the two`;
      findings.add('refusals', overlap, 'sources-ambiguous', message);
    } else {
      const message = `${fact}. It comes first, and is used: leave it out if it is not heights`;
      findings.add('warnings', overlap, 'sources-differ', message);
    }
  } else if (seemsShifted(overlap, differences)) {
    const message = `it lies from ${metres(lowM)} below to ${metres(highM)} above ${other} in a sample, as if one of them were out of place. This one comes first, and is used: check the coordinate system of each`;
    findings.add('warnings', overlap, 'sources-differ', message);
  } else if (isLevelLidar || isOffset(overlap, differences)) {
    const path = upper.given === lower.given ? upper.path : upper.given;
    // Whatever its woods, Belgian lidar stands a few metres over SRTM in the open.
    const advice =
      upper.addedM === undefined && highM > 0 && differences.medianM < MEETING_M
        ? `give that offset: for Belgian lidar (TAW, DNG) over those two, --height-offset "${path}=-2.3"`
        : `give the metres to add with --height-offset "${path}=METRES". Leave it out if it is not heights in metres`;
    const message = `it stands ${aboveOrBelow(differences)} ${other}, in the median of a sample, so a path from one to the other has a step. Trees and buildings lift SRTM and Copernicus. If the vertical datums differ too, ${advice}`;
    findings.add('warnings', overlap, 'source-offset', message);
  } else if (isUnrelated || (isTie && highM - lowM > LEAST_OFFSET_M)) {
    const message = `it differs from ${other} by ${lowM.toFixed(1)} to ${highM.toFixed(1)} m in a sample. This one comes first, and is used`;
    findings.add('warnings', overlap, 'sources-differ', message);
  }
}

/** The warnings about rasters that are read as one, in this order. Throws where they cannot be. */
export function compareSources(rasters: readonly Found[]): Problem[] {
  const findings = new Findings();
  const overlaps = overlapsOf(rasters);
  for (const overlap of overlaps) {
    const differences = differencesOf(overlap, sitesFor(overlaps));
    const disagreement = differences && disagreementOf(overlap, differences);
    if (disagreement !== undefined) findings.add('refusals', overlap, 'sources-disagree', disagreement);
    else if (shiftOnOneGrid(overlap) !== undefined) judgeOneGrid(overlap, COMPARED_SAMPLES / overlaps.length, findings);
    else if (differences !== undefined) judgeTwoGrids(overlap, differences, sitesFor(overlaps), findings);
  }
  return findings.close();
}

/** As `compareSources`, for land cover: two years of one product lie on one grid. */
export function compareClasses(rasters: readonly Found[]): Problem[] {
  const findings = new Findings();
  const overlaps = overlapsOf(rasters).filter((overlap) => shiftOnOneGrid(overlap) !== undefined);
  for (const overlap of overlaps) {
    if (largestDifference(overlap, COMPARED_SAMPLES / overlaps.length).differenceM === 0) continue;
    const fact = `it lies on the grid of ${placeOf(overlap.lower)} but differs from it`;
    if (isSettledByName(overlap) && !isMargin(overlap)) {
      const message = `${fact}, and nothing tells which is right. Give --landcover with one of them`;
      findings.add('refusals', overlap, 'sources-ambiguous', message);
    } else findings.add('warnings', overlap, 'sources-differ', `${fact}. This one comes first, and is used`);
  }
  return findings.close();
}

export const isSynthetic = ({ path }: Raster): boolean => /synthetic/i.test(basename(path));

/** SRTM, Copernicus and their like: a grid in degrees, of 1″ or more, or a copy that bears their name. */
export function holdsCanopy(raster: Raster): boolean {
  if (isSynthetic(raster)) return false;
  const isCoarseDegrees = raster.crs.proj4 === null && raster.spacingM >= 25;
  return isCoarseDegrees || /(srtm|copernicus|nasadem|aster|eu.?dem)[^\\/]*$/i.test(placeOf(raster));
}

/** The warnings about a surface model over this ground. Both are in the order in which they are asked. */
export function compareSurface(surface: readonly Found[], ground: readonly Found[]): Problem[] {
  const findings = new Findings();
  const overlaps = overlapsOf(surface, ground);
  /** The share of each surface file that finer ground has covered. */
  const covered = new Map<Found, number>();
  for (const overlap of overlaps) {
    const { upper, lower, window } = overlap;
    if ((covered.get(upper) ?? 0) > 0.95) continue;
    const differences = differencesOf(overlap, sitesFor(overlaps));
    if (differences === undefined) continue;
    covered.set(upper, (covered.get(upper) ?? 0) + (window.width * window.height) / (upper.width * upper.height));
    const { lowM, medianM, highM } = differences;
    const other = placeOf(lower);
    const warn = (code: string, message: string): void => findings.add('warnings', overlap, code, message);
    // Where nothing stands, surface and ground are one: so the least differences must be near 0 m.
    const slackM = holdsCanopy(lower) ? 10 : LEAST_OFFSET_M + 0.05 * lower.spacingM;
    if (holdsCanopy(lower)) {
      warn(
        'surface-over-surface-model',
        `the ground under it, ${other}, seems to be SRTM, Copernicus or the like, which already hold part of the trees and buildings. The obstacles' heights are then unsure: give the survey's own ground model (DTM, MNT) with --dem`,
      );
    }
    const isLevel = Math.abs(highM) < LEAST_OFFSET_M;
    const [reversed] = isLevel && lower.spacingM <= LIDAR_SPACING_M ? overlapsOf([lower], [upper]) : [];
    const peakM = reversed === undefined ? 0 : peaksOver(reversed, sitesFor(overlaps));
    if (isLevel && (lowM < -slackM || peakM > TREE_M + SMOOTHING * upper.spacingM)) {
      const depth = metres(Math.max(peakM, -lowM));
      warn(
        'surface-below-ground',
        `it lies up to ${depth} below the ground of ${other}: --dem and --surface seem swapped`,
      );
    } else if (lowM > slackM || medianM < -slackM) {
      warn(
        'surface-offset',
        `it stands ${aboveOrBelow(differences)} the ground of ${other} in the median of a sample, and does not meet it in the open: the two seem offset. If their vertical datums differ, give the metres to add with --height-offset FILE=METRES`,
      );
    }
  }
  if (overlaps.length === 0) {
    return [
      {
        code: 'surface-offset',
        file: surface[0].given,
        message: 'it lies over none of the ground of --dem, so it gives no obstacle',
      },
    ];
  }
  return findings.close();
}
