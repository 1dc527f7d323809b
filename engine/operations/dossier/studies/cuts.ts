// A dossier's losses come from profiles that it keeps, so that the same code gives the same numbers from the folder alone.

import { basename } from 'node:path';
import type { Terminal } from '../../../base/place.js';
import { InputError, type Problem } from '../../../base/problems.js';
import type { TerminalClutter } from '../../../p452/inputs.js';
import { Profile } from '../../../p452/profile.js';
import type { ProfilePoints, Zone } from '../../../p452/zone.js';
import { courseBetween } from '../../../terrain/geodesic.js';
import type { Cut, CutSettings, ProfileSource, Terrain } from '../../../terrain/terrain.js';
import { Track } from '../../../terrain/track.js';

export type TerrainModel = 'main' | 'second';

/** Which profile: from this place to the dossier's radar. */
export interface CutKey {
  model: TerrainModel;
  lonDeg: number;
  latDeg: number;
  stepM: number;
  zones: CutSettings['zones'];
  sampling: NonNullable<CutSettings['sampling']>;
}

export interface KeptCut extends CutKey {
  /** Null where the terrain gives no profile. */
  points: ProfilePoints | null;
  /** Null with no land cover. */
  clutter: { tx?: TerminalClutter | undefined; rx?: TerminalClutter | undefined } | null;
  voidPoints: number;
  /** Without their folders. */
  files: string[];
  notes: Problem[];
}

export const describeCut = ({ model, lonDeg, latDeg, stepM, zones, sampling }: CutKey): string =>
  `${model} terrain from ${lonDeg},${latDeg}, step ${stepM} m, zones ${zones}, ${sampling}`;

/** Cuts a profile to keep, and adds the paths of the files that it crosses to `usedFiles`. */
export function keepCut(
  terrain: Terrain,
  key: CutKey,
  radar: Terminal,
  withClutter: boolean,
  usedFiles: Set<string>,
): KeptCut {
  const { model, lonDeg, latDeg, stepM, zones, sampling } = key;
  const settings: CutSettings = { stepM, zones, sampling, clutter: withClutter ? 'if-given' : 'never', edition: 18 };
  const cut = terrain.cut({ lonDeg, latDeg, heightM: 1 }, radar, settings);
  for (const file of cut.files) usedFiles.add(file);
  const withoutFolders = (message: string): string =>
    cut.files.reduce((text, file) => text.replaceAll(file, () => basename(file)), message);
  return {
    model,
    lonDeg,
    latDeg,
    stepM,
    zones,
    sampling,
    points: cut.profile?.toPoints() ?? null,
    clutter: cut.clutter === undefined ? null : { tx: cut.clutter.tx, rx: cut.clutter.rx },
    voidPoints: cut.voidPoints,
    files: cut.files.map((file) => basename(file)),
    notes: cut.notes.map(({ code, message }) => ({ code, message: withoutFolders(message) })),
  };
}

/** The profiles of one dossier. With `cutNew`, one that is not there yet is cut and kept. */
export class CutStore {
  private readonly cuts: Map<string, KeptCut>;

  constructor(
    known: readonly KeptCut[],
    private readonly cutNew?: (key: CutKey) => KeptCut,
  ) {
    this.cuts = new Map(known.map((cut) => [describeCut(cut), cut]));
  }

  get all(): KeptCut[] {
    return [...this.cuts.values()];
  }

  get(key: CutKey): KeptCut {
    const name = describeCut(key);
    const cut = this.cuts.get(name) ?? this.cutNew?.(key);
    if (cut === undefined) {
      throw new InputError({ code: 'dossier-unreadable', message: `the folder holds no profile over the ${name}` });
    }
    this.cuts.set(name, cut);
    return cut;
  }
}

/** Changes a profile's ground before P.452 sees it. */
export type Disturbance = (heightsM: Float64Array, points: ProfilePoints) => void;

/** Stands in for the sampler, and hands a `Solver` the kept profiles. */
export class Replay implements ProfileSource {
  latestCut: Cut | undefined = undefined;
  readonly track = new Track();
  private readonly profile = new Profile();
  private disturbance: Disturbance | undefined = undefined;

  constructor(
    private readonly store: CutStore,
    private readonly model: TerrainModel,
  ) {}

  disturb(disturbance: Disturbance): void {
    this.disturbance = disturbance;
    this.latestCut = undefined;
  }

  cut(from: Terminal, to: Terminal, settings: CutSettings): Cut {
    const { stepM, zones, sampling = 'bilinear' } = settings;
    const kept = this.store.get({
      model: this.model,
      lonDeg: from.lonDeg,
      latDeg: from.latDeg,
      stepM,
      zones,
      sampling,
    });
    const { points, voidPoints, files } = kept;
    const clutter = settings.clutter === 'if-given' ? kept.clutter : null;
    const notes = kept.notes.filter(({ code }) => clutter !== null || code !== 'landcover-gap');
    const cut: Cut = {
      course: courseBetween(from, to),
      profile: undefined,
      clutter: undefined,
      voidPoints,
      files,
      notes,
    };
    this.latestCut = cut;
    if (points === null) return cut;

    const { profile } = this;
    const parts = points.heightsM.length - 1;
    this.track.lay(from, to, cut.course, parts);
    profile.startEven(parts, cut.course.distanceKm);
    profile.ground.heightsM.set(points.heightsM);
    this.disturbance?.(profile.ground.heightsM, points);
    for (let i = 0; i <= parts; i++) {
      if (i === parts || points.zones[i + 1] !== points.zones[i]) profile.addZoneRun(i + 1, points.zones[i] as Zone);
    }
    if (clutter !== null) {
      const heightsM = new Float64Array(points.clutterM ?? []);
      cut.clutter = { heightsM, tx: clutter.tx, rx: clutter.rx, note: undefined };
    }
    profile.finish(settings.edition === 18 ? cut.clutter?.heightsM : undefined);
    cut.profile = profile;
    return cut;
  }
}
