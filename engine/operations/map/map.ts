import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { VERSION } from '../../base/package-info.js';
import type { BoundsDeg } from '../../base/place.js';
import { InputError, type Problem } from '../../base/problems.js';
import { resolveSettings, type Settings } from '../../base/settings.js';
import type { Basis, Engine } from '../../batch/engine.js';
import { type JobControl, jobFile, type Piece } from '../../batch/pool.js';
import { findRadar } from '../../rule/radars.js';
import type { Radar } from '../../rule/stations.js';
import type { Raster } from '../../terrain/raster/raster.js';
import { writeExclusion, writeGeoTiff, writeQuickLook } from './files.js';
import { mapGridOf, tileCountOf, tileWindow } from './grid.js';
import { Journal } from './journal.js';
import { bandsOf, type MapPlan } from './plan.js';
import { type MapTile, type PixelNote, tallyNote } from './tile.js';

/** Progress is counted in pixels. */
export interface MapQuery extends JobControl {
  radars: readonly Radar[];
  /** The name of one of them. Without it each pixel shows the worst of all. */
  radar?: string;
  bounds: BoundsDeg;
  resolutionArcsec: number;
  /** Of the station: above ground, unless the settings measure it from sea level. */
  heightM: number;
  /** The station's U. It adds the margin band. */
  uDbwMhz?: number;
  /** Adds the band of the greatest height, up to this one, at and below which a station with that U passes. */
  maxHeightM?: number;
  /** Between the heights that are tried. 1 m by default. */
  heightStepM?: number;
  /** Of the map, as an EPSG code. WGS84 by default. */
  crs?: string;
  /** The GeoTIFF. Until it is written, finished tiles are kept beside it, in `<out>.resume`. */
  out: string;
  /** A .geojson or .gpkg file for the exclusion zones. It needs `uDbwMhz`. */
  exclusion?: string;
  /** A .png file for the quick look. */
  plot?: string;
  /** Discards an interrupted run instead of resuming it. */
  restart?: boolean;
  settings?: Partial<Settings>;
}

export interface MapResult extends Basis {
  out: string;
  width: number;
  height: number;
  bands: string[];
  /** Pixels that are no-data, since a path of theirs is undetermined. */
  missingPixels: number;
  /** Null where no U was given. */
  failingPixels: number | null;
  /** Pixels that an interrupted run had finished. */
  resumedPixels: number;
}

const WARNINGS_LISTED = 20;

export function planOf(query: Omit<MapQuery, 'out'>): MapPlan {
  const { heightM, uDbwMhz = null, maxHeightM, heightStepM = 1 } = query;
  const checks: [field: string, isSound: boolean, message: string][] = [
    ['radars', query.radars.length > 0, 'a map needs at least one radar'],
    ['height', heightM > 0 && heightM <= 1000, `give over 0 and up to 1000 m, not ${heightM}`],
    ['u', uDbwMhz === null || Math.abs(uDbwMhz) <= 200, `give −200 to 200 dBW/MHz, not ${uDbwMhz}`],
    [
      'max-height',
      maxHeightM === undefined || (maxHeightM > 0 && maxHeightM <= 1000),
      `give over 0 and up to 1000 m, not ${maxHeightM}`,
    ],
    ['height-step', heightStepM >= 0.1 && heightStepM <= 1000, `give 0.1 to 1000 m, not ${heightStepM}`],
    [
      'max-height',
      maxHeightM === undefined || query.settings?.heightReference !== 'sea-level',
      'the greatest height is searched from the ground up: give --height-reference ground, and heights above ground',
    ],
    [
      'u',
      uDbwMhz !== null || (maxHeightM === undefined && query.exclusion === undefined),
      "the greatest height and the exclusion zones need the station's U",
    ],
  ];
  const problems = checks
    .filter(([, isSound]) => !isSound)
    .map(([field, , message]) => ({ code: 'bad-map', field, message }));
  if (problems.length > 0) throw new InputError(problems);
  return {
    grid: mapGridOf(query.bounds, query.resolutionArcsec, query.crs),
    radars: query.radar === undefined ? query.radars : [findRadar(query.radars, query.radar)],
    heightM,
    uDbwMhz,
    heightSearch: maxHeightM === undefined ? null : { stepM: heightStepM, greatestM: maxHeightM },
  };
}

function fileStamp(file: string): unknown {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats === undefined ? file : [resolve(file), stats.size, stats.mtimeMs];
}

/** A height offset, a VRT or a file beside the raster changes how it is read, and leaves the raster itself as it was. */
function rasterStamp({ path, member, mask, crs, x0, y0, dx, dy, scale, offset, noData, alsoVoid }: Raster): unknown {
  const files = [fileStamp(path), member, mask && fileStamp(mask.file.path)];
  return [files, crs.proj4, x0, y0, dx, dy, scale, offset, noData, alsoVoid];
}

/** Changes when a terrain file does, or the way in which it is read. */
function terrainStamp({ terrain, sampler }: Engine): unknown {
  const { ground, landcover } = sampler.rasters;
  return [ground.map(rasterStamp), landcover.map(rasterStamp), terrain.landcover?.classes, fileStamp(terrain.land)];
}

function totalsOf(
  journal: Journal,
  tileCount: number,
): { tileByteCounts: number[]; missing: number; failing: number; warnings: Problem[] } {
  const totals = { tileByteCounts: [] as number[], missing: 0, failing: 0 };
  const notes = new Map<string, PixelNote>();
  for (let tile = 0; tile < tileCount; tile++) {
    const { encoded, missingPixels, failingPixels, notes: found } = journal.get(tile);
    totals.tileByteCounts.push(encoded.length);
    totals.missing += missingPixels;
    totals.failing += failingPixels;
    for (const note of found) tallyNote(notes, note, note.pixels);
  }
  const commonest = [...notes.values()]
    .sort((a, b) => b.pixels - a.pixels)
    .filter((note, i) => i < WARNINGS_LISTED || note.code !== 'missing-terrain');
  const warnings = commonest.map(({ code, message, pixels }) => ({
    code,
    message: `the paths of ${pixels.toLocaleString('en')} pixels have a note like this: ${message}`,
  }));
  return { ...totals, warnings };
}

/** An area map with a true path for every pixel. An interrupted run resumes where it stopped, if its inputs are the same. */
export async function writeMap(engine: Engine, query: MapQuery): Promise<MapResult> {
  const settings = resolveSettings(query.settings);
  const plan = planOf(query);
  const { grid, radars, ...station } = plan;
  const tileCount = tileCountOf(grid);
  const inputs = {
    'program version': VERSION,
    area: grid,
    radars,
    station,
    settings,
    terrain: terrainStamp(engine),
  };
  const journal = new Journal(`${query.out}.resume`, tileCount, inputs, query.restart === true);
  const pixelsIn = (tile: number): number => tileWindow(grid, tile).width * tileWindow(grid, tile).height;
  let result: MapResult;
  try {
    let resumedPixels = 0;
    for (let tile = 0; tile < tileCount; tile++) if (journal.has(tile)) resumedPixels += pixelsIn(tile);
    let done = resumedPixels;
    query.onProgress?.(done, grid.width * grid.height);
    function* pieces(): Iterable<Piece<{ plan: MapPlan; tile: number }, MapTile>> {
      for (let tile = 0; tile < tileCount; tile++) {
        if (journal.has(tile)) continue;
        yield {
          input: { plan, tile },
          take(output) {
            journal.add(tile, output);
            done += pixelsIn(tile);
            query.onProgress?.(done, grid.width * grid.height);
          },
        };
      }
    }
    await engine.pool.run(settings, pieces(), query.signal, jobFile('operations/map/worker'));

    const { tileByteCounts, missing, failing, warnings } = totalsOf(journal, tileCount);
    const basis = {
      settings,
      terrain: engine.terrain,
      warnings: [...engine.warnings, ...engine.groundWarnings(radars), ...warnings],
    };
    const finished = { plan, basis, journal, tileByteCounts };
    writeGeoTiff(query.out, finished);
    if (query.exclusion !== undefined) await writeExclusion(query.exclusion, finished);
    if (query.plot !== undefined) await writeQuickLook(query.plot, finished);
    const counts = { missingPixels: missing, failingPixels: plan.uDbwMhz === null ? null : failing, resumedPixels };
    result = { out: query.out, width: grid.width, height: grid.height, bands: bandsOf(plan), ...counts, ...basis };
  } finally {
    journal.close();
  }
  journal.remove();
  return result;
}
