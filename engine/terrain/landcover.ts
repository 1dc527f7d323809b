import type { Problem } from '../base/problems.js';
import { CLUTTER_CATEGORIES } from '../p452/clutter.js';
import type { TerminalClutter } from '../p452/inputs.js';
import type { LandClass } from './land-classes.js';
import { Mosaic } from './mosaic.js';
import type { SharedPages } from './pages.js';
import type { Track } from './track.js';

export interface SharedLandcover {
  pages: SharedPages;
  classes: readonly LandClass[];
}

/** The clutter of one path. `heightsM` is valid until the next. */
export interface PathClutter {
  heightsM: Float64Array;
  tx: TerminalClutter | undefined;
  rx: TerminalClutter | undefined;
  note: Problem | undefined;
  /** The points at which the land cover has no known class. */
  missingPoints?: number;
}

/** Clutter from land-cover rasters. Where they have no known class there is no clutter, and a note says where. */
export class Landcover {
  private readonly mosaic: Mosaic;
  private readonly classes: Map<number, LandClass>;

  constructor(shared: SharedLandcover) {
    this.mosaic = new Mosaic(shared.pages);
    this.classes = new Map(shared.classes.map((entry) => [entry.code, entry]));
  }

  along(track: Track, stepKm: number): PathClutter {
    const count = track.parts + 1;
    const { values } = this.mosaic;
    this.mosaic.fill(track, 'nearest');
    const tx = this.terminalClutter(values[0]);
    const rx = this.terminalClutter(values[count - 1]);
    let unknown = 0;
    let first = 0;
    let last = 0;
    for (let i = 0; i < count; i++) {
      const entry = this.classes.get(values[i]);
      values[i] = entry?.heightM ?? 0;
      if (entry !== undefined) continue;
      if (unknown++ === 0) first = i;
      last = i;
    }
    if (unknown === 0) return { heightsM: values, tx, rx, missingPoints: 0, note: undefined };
    const where = `between km ${(first * stepKm).toFixed(2)} and ${(last * stepKm).toFixed(2)}`;
    const message = `the land cover has no known class at ${unknown} of ${count} points, ${where}: no clutter there`;
    return { heightsM: values, tx, rx, missingPoints: unknown, note: { code: 'landcover-gap', message } };
  }

  private terminalClutter(code: number): TerminalClutter | undefined {
    const category = this.classes.get(code)?.category ?? 'none';
    return category === 'none' ? undefined : CLUTTER_CATEGORIES[category];
  }
}
