// Cuts a corridor from the terrain, the surface and the polygons.

import type { Terminal } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import type { Terrain } from '../terrain/terrain.js';
import { DEFAULT_ASSUMPTIONS } from './assumptions.js';
import { buildCorridor, type Scene, type Section } from './build.js';
import {
  CENTRE_STRIP,
  type Corridor,
  fresnelScaleM,
  fresnelScalesM,
  type Layout,
  STRIP_COUNT,
  STRIP_WIDTH,
  sightsOf,
} from './corridor.js';
import { type CentreRises, offsetDoubts, statedHeightDoubts } from './doubts.js';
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
  /** What the surface and the polygons on this path say against a claim. */
  doubts: Problem[];
}

function measureRises(surfaceM: Float64Array, groundM: Float64Array, risesM: Float64Array): void {
  for (let strip = 0; strip < STRIP_COUNT; strip++) {
    const measuredM = surfaceM[strip] - groundM[strip];
    // In the open its sign is anybody's guess, and a branch on it would be slow.
    risesM[strip] = Number.isNaN(measuredM) ? 0 : (measuredM + Math.abs(measuredM)) / 2;
  }
}

/** The sections of a corridor, in order. */
class Sections implements Scene {
  private readonly section: Section;
  private readonly scalesM: Float64Array;
  /** How many points of strip 0 had a surface. */
  surfacePoints = 0;
  readonly rises: CentreRises;
  private readonly stretch: Stretch | undefined;
  private isPainted = false;

  constructor(
    private readonly terrain: Terrain,
    polygons: Polygons | undefined,
    layout: Layout,
    readonly groundM: Float64Array,
  ) {
    const { from, to, parts } = layout;
    terrain.corridor.lay(from, to, parts, CENTRE_STRIP * STRIP_WIDTH * fresnelScaleM(layout, parts / 2));
    const [solidRisesM, topRisesM] = [new Float64Array(STRIP_COUNT), new Float64Array(STRIP_COUNT)];
    this.section = { groundM: terrain.corridor.groundM, solidRisesM, topRisesM };
    this.rises = { measuredM: new Float64Array(parts + 1).fill(Number.NaN), statedM: new Float64Array(parts + 1) };
    this.scalesM = fresnelScalesM(layout.frequencyMhz, layout.lengthM, parts);
    this.stretch = polygons && new Stretch(polygons, layout, terrain.corridor.track);
  }

  groundAt(point: number): Float64Array {
    this.terrain.corridor.section(point, STRIP_WIDTH * this.scalesM[point], STRIP_COUNT);
    return this.section.groundM;
  }

  sectionAt(point: number): Section {
    const { section } = this;
    const { surfaceM } = this.terrain.corridor;
    this.groundAt(point)[CENTRE_STRIP] = this.groundM[point];
    if (!Number.isNaN(surfaceM[CENTRE_STRIP])) this.surfacePoints++;
    this.rises.measuredM[point] = surfaceM[CENTRE_STRIP] - this.groundM[point];
    measureRises(surfaceM, section.groundM, section.topRisesM);
    if (this.stretch !== undefined) this.addPolygons(this.stretch, point);
    return section;
  }

  private addPolygons(stretch: Stretch, point: number): void {
    const { solidRisesM, topRisesM } = this.section;
    const row = (point - 1) % STRETCH_POINTS;
    if (row === 0) {
      const near = stretch.moveTo(point);
      this.isPainted = near.length > 0;
      if (this.isPainted) stretch.paint(near);
      else solidRisesM.fill(0);
    }
    if (!this.isPainted) return;
    this.rises.statedM[point] = stretch.topHeightsM[row * STRIP_COUNT + CENTRE_STRIP];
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
  if (profile === undefined) return { corridor: undefined, terrainFiles: files, surfaceFiles: [], notes, doubts: [] };

  const layout = { from, to, frequencyMhz, lengthM: profile.lengthKm * 1000, parts: profile.last };
  const scope = {
    leastFoliageDbPerM: query.leastFoliageDbPerM ?? DEFAULT_ASSUMPTIONS.foliageLossDbPerM,
    deltaN: settings.deltaN,
  };
  const sections = new Sections(terrain, polygons, layout, profile.ground.heightsM);
  const corridor = {
    ...buildCorridor(layout, scope, sections, query.isSketched ?? false),
    zones: profile.runZones.slice(0, profile.runCount).map((zone, run) => ({ end: profile.runEnds[run], zone })),
    surfaceShare: terrain.hasSurface ? sections.surfacePoints / (layout.parts - 1) : null,
  };
  const { rises } = sections;
  const partM = layout.lengthM / layout.parts;
  const doubts = offsetDoubts(rises, partM);
  if (polygons !== undefined) doubts.push(...statedHeightDoubts(rises, corridor.centre, sightsOf(corridor)[0], partM));
  return { corridor, terrainFiles: files, surfaceFiles: terrain.corridor.surfaceFiles(), notes, doubts };
}
