import { profileIn } from '../base/fast-model.js';
import type { Place, Terminal } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import type { Profile } from '../p452/profile.js';
import { Zone } from '../p452/zone.js';
import { CoastIndex, Side } from './coast-index.js';
import type { Coastline } from './coastline.js';
import { Corridor } from './corridor.js';
import { addFalseGroundNotes, reachesSeaLevel } from './false-ground.js';
import { mendGaps } from './gaps.js';
import { type Course, courseBetween } from './geodesic.js';
import { Landcover, type PathClutter, type SharedLandcover } from './landcover.js';
import { Mosaic, type Sampling } from './mosaic.js';
import { MOST_TRACK_POINTS, type SharedPages } from './pages.js';
import type { Raster } from './raster/raster.js';
import { prepareReading } from './raster/read.js';
import { Sketcher } from './sketch.js';
import { sourceStepNote } from './source-steps.js';
import { partsOf, Track } from './track.js';
import { applyZones, SideRuns } from './zones.js';

/** All that a thread needs to cut profiles. The large parts are shared memory. */
export interface SharedTerrain {
  heights: SharedPages;
  /** Ground, trees and buildings together. */
  surface?: SharedPages;
  naturalEarth: Coastline;
  /** The user's land polygons. */
  land: Coastline | undefined;
  landcover: SharedLandcover | undefined;
}

export interface CutSettings {
  stepM: number;
  zones: 'auto' | 'inland';
  clutter: 'if-given' | 'never';
  edition: number;
  /** Bilinear unless given. */
  sampling?: Sampling;
}

/** A path over the terrain. Its profile and clutter are valid until the next `cut`. */
export interface Cut {
  course: Course;
  /** Absent where it cannot be had. The first note then says why. */
  profile: Profile | undefined;
  clutter: PathClutter | undefined;
  voidPoints: number;
  files: string[];
  notes: Problem[];
}

const SHORTEST_PATH_KM = 0.001;

/** What gives profiles: the terrain itself, or a dossier's kept cuts. */
export type ProfileSource = Pick<Terrain, 'cut' | 'latestCut' | 'track'>;

/** One thread's sampler: places in, profiles out. Every command cuts its profiles here. */
export class Terrain {
  /** The one cut whose profile is still valid. */
  latestCut: Cut | undefined = undefined;
  /** The points of the latest `cut`. */
  readonly track = new Track();
  readonly corridor: Corridor;
  readonly sketcher: Sketcher;
  /** As they are read, in the order in which they are asked. */
  readonly rasters: { ground: readonly Raster[]; landcover: readonly Raster[] };
  private readonly mosaic: Mosaic;
  private readonly surface: Mosaic | undefined;
  private readonly worldCoast: CoastIndex;
  private readonly coast: CoastIndex;
  private readonly landcover: Landcover | undefined;
  private readonly profile: Profile;
  private readonly sides = new SideRuns();

  static async attach(shared: SharedTerrain): Promise<Terrain> {
    await prepareReading(
      [shared.heights, shared.surface, shared.landcover?.pages].flatMap((pages) => pages?.rasters ?? []),
    );
    return new Terrain(shared);
  }

  private constructor(shared: SharedTerrain) {
    this.rasters = { ground: shared.heights.rasters, landcover: shared.landcover?.pages.rasters ?? [] };
    this.mosaic = new Mosaic(shared.heights);
    this.surface = shared.surface && new Mosaic(shared.surface);
    this.corridor = new Corridor(this.mosaic, this.surface);
    this.profile = profileIn(shared.heights.memory, this.mosaic.values);
    this.worldCoast = new CoastIndex(shared.naturalEarth);
    this.coast = shared.land === undefined ? this.worldCoast : new CoastIndex(shared.land);
    this.landcover = shared.landcover && new Landcover(shared.landcover);
    this.sketcher = new Sketcher(this.mosaic.layers, this.coast);
  }

  /** The files' height at a place; null in a void or outside them. */
  heightM(place: Place): number | null {
    const heightM = this.mosaic.valueAt(place);
    return Number.isNaN(heightM) ? null : heightM;
  }

  get hasLandcover(): boolean {
    return this.landcover !== undefined;
  }

  get hasSurface(): boolean {
    return this.surface !== undefined;
  }

  /** The surface model's height at a place; null where it has none. */
  surfaceM(place: Place): number | null {
    const heightM = this.surface?.valueAt(place) ?? Number.NaN;
    return Number.isNaN(heightM) ? null : heightM;
  }

  cut(from: Terminal, to: Terminal, settings: CutSettings): Cut {
    const course = courseBetween(from, to);
    const cut: Cut = { course, profile: undefined, clutter: undefined, voidPoints: 0, files: [], notes: [] };
    this.latestCut = cut;
    const parts = partsOf(course, settings.stepM);
    if (Number.isNaN(course.distanceKm)) {
      cut.notes.push({ code: 'no-path', message: 'an end of the path has no valid position' });
    } else if (course.distanceKm < SHORTEST_PATH_KM) {
      cut.notes.push({ code: 'no-path', message: 'the two ends are less than 1 m apart, so there is no path' });
    } else if (parts >= MOST_TRACK_POINTS) {
      const message = `the profile would have over ${MOST_TRACK_POINTS.toLocaleString('en')} points: take a longer --step`;
      cut.notes.push({ code: 'too-many-points', message });
    } else {
      this.track.lay(from, to, course, parts | 0);
      this.profile.startEven(parts | 0, course.distanceKm);
      this.sample(from, to, settings, cut);
    }
    return cut;
  }

  private sample(from: Terminal, to: Terminal, settings: CutSettings, cut: Cut): void {
    const { track, profile, mosaic } = this;
    const h = profile.ground.heightsM;
    const stepKm = profile.kmPerPosition;
    mosaic.fill(track, settings.sampling ?? 'bilinear');
    cut.files = mosaic.usedFiles();
    const step = cut.files.length > 1 ? sourceStepNote(mosaic, track, stepKm) : undefined;
    this.setSurveyedGround(from, to);
    if (mosaic.gaps.count > 0) {
      const gaps = mendGaps(h, track, stepKm, mosaic, (point) => this.seaOf(track.moveTo(point)));
      cut.voidPoints = gaps.voidPoints;
      cut.notes = gaps.refusal === undefined ? gaps.notes : [gaps.refusal];
      if (gaps.refusal !== undefined) return;
    }

    if (settings.zones === 'inland') {
      profile.addZoneRun(profile.last + 1, Zone.inland);
    } else {
      this.sides.trace(this.coast, track, stepKm);
      if (applyZones(profile, this.sides, mosaic.bands)) {
        const message = 'over 1 km of the path is sea by the land polygons but over 50 m high in the terrain';
        cut.notes.push({ code: 'high-sea', message });
      }
      this.setSurveyedGround(from, to);
    }

    if (step !== undefined) cut.notes.push(step);
    if (reachesSeaLevel(h, track.parts, stepKm)) {
      if (settings.zones === 'inland') this.sides.trace(this.coast, track, stepKm);
      addFalseGroundNotes(h, this.sides, stepKm, cut.notes);
    }

    if (settings.clutter === 'if-given') cut.clutter = this.landcover?.along(track, stepKm);
    if (cut.clutter?.note !== undefined) cut.notes.push(cut.clutter.note);
    profile.finish(settings.edition === 18 ? cut.clutter?.heightsM : undefined);
    cut.profile = profile;
  }

  private setSurveyedGround(from: Terminal, to: Terminal): void {
    const { ground, last } = this.profile;
    if (from.groundM !== undefined) ground.heightsM[0] = from.groundM;
    if (to.groundM !== undefined) ground.heightsM[last] = to.groundM;
  }

  /** A user's polygons may stop at a border. So it takes Natural Earth's word too before missing terrain is 0 m. */
  private seaOf(place: Place): number {
    if (this.coast.sideAt(place) !== Side.sea) return 0;
    return this.coast === this.worldCoast || this.worldCoast.sideAt(place) === Side.sea ? 1 : 0.5;
  }
}
