// Joins the obstacle method to a path's loss, on any thread.

import type { PathEnds } from '../base/path-list.js';
import type { Terminal } from '../base/place.js';
import { InputError, type Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import { counted } from '../base/text.js';
import {
  ASSUMPTION_RANGES,
  DEFAULT_ASSUMPTIONS,
  OBSTACLE_CAVEAT,
  type ObstacleAssumptions,
} from '../obstacles/assumptions.js';
import type { Corridor } from '../obstacles/corridor.js';
import { type CorridorCut, type CorridorQuery, cutCorridor } from '../obstacles/cut.js';
import { assumptionDoubts } from '../obstacles/doubts.js';
import { addedLossDb, type ObstacleFigures, obstacleFigures } from '../obstacles/figures.js';
import { type ObstacleCounts, type Obstacles, type PackedPolygons, Polygons } from '../obstacles/polygons.js';
import { NO_CLUTTER } from '../rule/leniency.js';
import type { TerrainInfo } from '../terrain/open.js';
import type { Raster } from '../terrain/raster/find.js';
import type { Terrain } from '../terrain/terrain.js';
import { holdsCanopy } from '../terrain/vetting/agreement.js';
import { heightAboveGroundM, refusalNote, Solver } from './solver.js';

export interface ObstacleOptions extends Partial<ObstacleAssumptions> {
  /** From `readObstacles`. */
  obstacles?: Obstacles;
}

/** The obstacles that results stand on. */
export interface ObstacleInfo extends ObstacleAssumptions {
  surfaceFiles: string[];
  polygons: ObstacleCounts | null;
  /** To be shown with the figures. */
  caveat: string;
}

/** What trees and buildings add to one path. */
export interface ObstacleLoss extends ObstacleFigures {
  /** The claim, less any clutter that the decision's loss already holds. */
  addedDb: number;
  /** The decision's loss and that. */
  supportedLossDb: number;
  /** The share of the path that the surface covers; null with no surface. */
  surfaceShare: number | null;
}

/** All that a thread needs beside the terrain. The polygons are shared memory. */
export interface SharedObstacles {
  assumptions: ObstacleAssumptions;
  polygons: PackedPolygons | undefined;
}

export function assumptionsOf(options: Partial<ObstacleAssumptions>): ObstacleAssumptions {
  const assumptions = { ...DEFAULT_ASSUMPTIONS };
  for (const field of Object.keys(assumptions) as (keyof ObstacleAssumptions)[]) {
    const value = options[field] ?? assumptions[field];
    const [lowest, highest] = ASSUMPTION_RANGES[field];
    if (!(typeof value === 'number' && value >= lowest && value <= highest))
      throw new InputError({ code: 'bad-option', field, message: `give ${lowest} to ${highest}, not ${value}` });
    assumptions[field] = value;
  }
  return assumptions;
}

export function obstacleInfoOf(options: ObstacleOptions, terrain: TerrainInfo): ObstacleInfo | undefined {
  const assumptions = assumptionsOf(options);
  const { obstacles } = options;
  if (obstacles !== undefined && obstacles.packed === undefined) {
    throw new InputError({ code: 'bad-option', field: 'obstacles', message: 'give what readObstacles returns' });
  }
  if (obstacles === undefined && terrain.surface === undefined) return undefined;
  const countsOf = ({ warnings: _, fingerprint: __, packed: ___, ...counts }: Obstacles): ObstacleCounts => counts;
  const polygons = obstacles === undefined ? null : countsOf(obstacles);
  return { ...assumptions, surfaceFiles: terrain.surface?.files ?? [], polygons, caveat: OBSTACLE_CAVEAT };
}

/** Whether a polygon with a height of its own has nothing under it but SRTM or the like. */
function risesOverCanopy(polygons: Polygons, ground: readonly Raster[]): boolean {
  const { heightsM } = polygons.packed;
  const isSettled = new Uint8Array(heightsM.length);
  for (const raster of ground) {
    const near = polygons.near(raster.boundsDeg);
    if (holdsCanopy(raster) && near.some((polygon) => !isSettled[polygon] && heightsM[polygon] > 0)) return true;
    for (const polygon of near) isSettled[polygon] = 1;
  }
  return false;
}

/** The reader's warnings, and those for polygons that can add nothing. */
export function polygonWarnings(obstacles: Obstacles, terrain: TerrainInfo, ground: readonly Raster[]): Problem[] {
  const warnings = [...obstacles.warnings];
  if (obstacles.withoutHeight > 0 && terrain.surface === undefined) {
    const message = `with no --surface, nothing is added for the ${counted(obstacles.withoutHeight, 'obstacle')} with no height`;
    warnings.push({ code: 'obstacles-without-height', message });
  }
  const polygons = new Polygons(obstacles.packed);
  if (
    obstacles.buildings + obstacles.trees > 0 &&
    !ground.some(({ boundsDeg }) => polygons.near(boundsDeg).length > 0)
  ) {
    const message = 'no obstacle lies on the terrain: check their coordinate system, and that longitude comes first';
    warnings.push({ code: 'obstacles-off-terrain', message });
  }
  if (risesOverCanopy(polygons, ground)) {
    const message =
      'obstacles stand on what seems to be SRTM, Copernicus or the like, which already hold part of the trees and buildings, so their tops may be too high: give a ground model (DTM, MNT) with --dem';
    warnings.push({ code: 'obstacles-over-surface-model', message });
  }
  return warnings;
}

export interface ObstacleSolution {
  /** Both are absent where the path has no loss, or where the notes say why. */
  loss?: ObstacleLoss;
  corridor?: Corridor;
  notes: Problem[];
}

export class ObstacleSolver {
  private readonly polygons: Polygons | undefined;

  constructor(
    private readonly terrain: Terrain,
    readonly shared: SharedObstacles,
  ) {
    this.polygons = shared.polygons && new Polygons(shared.polygons);
  }

  /** The transmitter's height is taken as the settings say, and is above the ground in the corridor. */
  cut(query: CorridorQuery & { settings: Settings }): CorridorCut {
    const { terrain, polygons } = this;
    const { settings, frequencyMhz } = query;
    const { obstacleStepM, foliageLossDbPerM } = this.shared.assumptions;
    const [from, to] = [query.from, query.to].map(({ lonDeg, latDeg, heightM, groundM }) => ({
      lonDeg,
      latDeg,
      heightM,
      ...(groundM !== undefined && { groundM }),
    }));
    if (settings.heightReference !== 'ground') {
      const { profile } = terrain.cut(from, to, settings);
      if (profile !== undefined) from.heightM = heightAboveGroundM(from.heightM, profile, settings);
    }
    const { stepM = obstacleStepM, leastFoliageDbPerM = foliageLossDbPerM } = query;
    return cutCorridor(terrain, polygons, { ...query, from, to, frequencyMhz, stepM, leastFoliageDbPerM });
  }

  /** `lossDb` is the decision's for the same path. */
  solve(path: PathEnds, lossDb: number, settings: Settings, isSketched = false): ObstacleSolution {
    const none = ({ message }: Problem): ObstacleSolution => ({
      notes: [{ code: 'no-obstacle-loss', message: `no obstacle loss: along the corridor, ${message}` }],
    });
    try {
      const { corridor, notes: cutNotes, doubts } = this.cut({ ...path, settings, isSketched });
      if (corridor === undefined) return none(cutNotes[0]);
      const figures = obstacleFigures(corridor, settings, this.shared.assumptions);
      const bare = new Solver(this.terrain, { ...settings, ...NO_CLUTTER }).solve(
        path.from,
        path.to,
        path.frequencyMhz,
      );
      const addedDb = addedLossDb(figures.claimDb, lossDb - (bare.losses?.lossDb ?? lossDb));
      const { surfaceShare } = corridor;
      const notes = [
        ...this.belowSurface('the transmitter', corridor.from),
        ...this.belowSurface('the receiver', corridor.to),
      ];
      if (addedDb > 0) notes.push(...doubts, ...assumptionDoubts(this.shared.assumptions));
      if (surfaceShare !== null && surfaceShare < 1) {
        const message = `the surface covers ${Math.floor(100 * surfaceShare)}% of the path`;
        notes.push({ code: 'surface-partial', message });
      }
      if (addedDb < figures.claimDb) {
        const message = `of the ${figures.claimDb.toFixed(2)} dB for obstacles, the loss already holds ${(figures.claimDb - addedDb).toFixed(2)} dB as clutter`;
        notes.push({ code: 'obstacles-and-clutter', message });
      }
      return { loss: { ...figures, addedDb, supportedLossDb: lossDb + addedDb, surfaceShare }, corridor, notes };
    } catch (error) {
      return none(refusalNote(error));
    }
  }

  /** A warning where an antenna, at its height above the ground, is inside what stands at its own position. */
  belowSurface(name: string, antenna: Terminal): Problem[] {
    const modelM = this.terrain.heightM(antenna);
    if (modelM === null) return [];
    const surfaceM = this.terrain.surfaceM(antenna) ?? modelM;
    const topM = Math.max(surfaceM, modelM + (this.polygons?.heightAtM(antenna) ?? 0));
    const riseM = topM - (antenna.groundM ?? modelM);
    if (topM === modelM || riseM <= antenna.heightM) return [];
    const message = `${name} is ${antenna.heightM.toFixed(1)} m above the ground, where ${topM === surfaceM ? 'the surface' : 'an obstacle'} is ${riseM.toFixed(1)} m above it: if its height is from the roof, give it from the ground`;
    return [{ code: 'antenna-below-surface', message }];
  }
}
