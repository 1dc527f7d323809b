// Cuts a corridor from the terrain, the surface and the polygons.

import type { Terminal } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import type { Terrain } from '../terrain/terrain.js';
import { DEFAULT_ASSUMPTIONS } from './assumptions.js';
import { buildCorridor, type Scene, type Section } from './build.js';
import { CENTRE_STRIP, type Corridor, fresnelScaleM, type Layout, STRIP_COUNT, STRIP_WIDTH } from './corridor.js';
import type { Polygons } from './polygons.js';
import { STRETCH_POINTS, Stretch } from './stretch.js';

export interface CorridorQuery {
  /** The transmitter. */
  from: Terminal;
  to: Terminal;
  frequencyMhz: number;
  settings: Pick<Settings, 'deltaN' | 'zones'>;
  stepM?: number;
  /** The least foliage loss, other than 0, that may later be asked for. By default 0.3. */
  leastFoliageDbPerM?: number;
  /** Whether to keep what the plan and the list of obstacles need. */
  isSketched?: boolean;
}

export interface CorridorCut {
  /** Absent where the terrain gives no profile. The first note then says why. */
  corridor: Corridor | undefined;
  terrainFiles: string[];
  surfaceFiles: string[];
  notes: Problem[];
}

/** The sections of a corridor, in order. */
class Sections implements Section {
  readonly groundM: Float64Array;
  readonly solidRisesM = new Float64Array(STRIP_COUNT);
  readonly topRisesM = new Float64Array(STRIP_COUNT);
  /** How many points of strip 0 had a surface. */
  surfacePoints = 0;
  private readonly stretch: Stretch | undefined;
  private isPainted = false;

  constructor(
    private readonly terrain: Terrain,
    polygons: Polygons | undefined,
    private readonly layout: Layout,
    private readonly centreM: Float64Array,
  ) {
    const { from, to, parts } = layout;
    terrain.corridor.lay(from, to, parts, CENTRE_STRIP * STRIP_WIDTH * fresnelScaleM(layout, parts / 2));
    this.groundM = terrain.corridor.groundM;
    this.stretch = polygons && new Stretch(polygons, layout, terrain.corridor.track);
  }

  groundAt(point: number): Float64Array {
    this.terrain.corridor.section(point, STRIP_WIDTH * fresnelScaleM(this.layout, point), STRIP_COUNT);
    return this.groundM;
  }

  at(point: number): Section {
    const { topRisesM } = this;
    const { surfaceM } = this.terrain.corridor;
    const groundM = this.groundAt(point);
    groundM[CENTRE_STRIP] = this.centreM[point];
    if (!Number.isNaN(surfaceM[CENTRE_STRIP])) this.surfacePoints++;
    for (let strip = 0; strip < STRIP_COUNT; strip++) {
      const measuredM = surfaceM[strip] - groundM[strip];
      topRisesM[strip] = Number.isNaN(measuredM) || measuredM < 0 ? 0 : measuredM;
    }
    if (this.stretch !== undefined) this.addPolygons(this.stretch, point);
    return this;
  }

  private addPolygons(stretch: Stretch, point: number): void {
    const { solidRisesM, topRisesM } = this;
    const row = (point - 1) % STRETCH_POINTS;
    if (row === 0) {
      const near = stretch.moveTo(point);
      this.isPainted = near.length > 0;
      if (this.isPainted) stretch.paint(near);
      else solidRisesM.fill(0);
    }
    if (!this.isPainted) return;
    for (let strip = 0, cell = row * STRIP_COUNT; strip < STRIP_COUNT; strip++, cell++) {
      solidRisesM[strip] = Math.max(stretch.solidHeightsM[cell], stretch.footprints[cell] * topRisesM[strip]);
      topRisesM[strip] = Math.max(stretch.topHeightsM[cell], topRisesM[strip]);
    }
  }
}

export function cutCorridor(terrain: Terrain, polygons: Polygons | undefined, query: CorridorQuery): CorridorCut {
  const { from, to, frequencyMhz, settings, stepM = DEFAULT_ASSUMPTIONS.obstacleStepM } = query;
  const { profile, files, notes } = terrain.cut(from, to, {
    stepM,
    zones: settings.zones,
    clutter: 'never',
    edition: 18,
  });
  if (profile === undefined) return { corridor: undefined, terrainFiles: files, surfaceFiles: [], notes };

  const layout = { from, to, frequencyMhz, lengthM: profile.lengthKm * 1000, parts: profile.last };
  const scope = {
    leastFoliageDbPerM: query.leastFoliageDbPerM ?? DEFAULT_ASSUMPTIONS.foliageLossDbPerM,
    deltaN: settings.deltaN,
  };
  const groundM = profile.ground.heightsM;
  const sections = new Sections(terrain, polygons, layout, groundM);
  const scene: Scene = {
    groundM,
    sectionAt: (point) => sections.at(point),
    groundAt: (point) => sections.groundAt(point),
  };
  const corridor = {
    ...buildCorridor(layout, scope, scene, query.isSketched ?? false),
    zones: profile.runZones.slice(0, profile.runCount).map((zone, run) => ({ end: profile.runEnds[run], zone })),
    surfaceShare: terrain.hasSurface ? sections.surfacePoints / (layout.parts - 1) : null,
  };
  return { corridor, terrainFiles: files, surfaceFiles: terrain.corridor.surfaceFiles(), notes };
}
