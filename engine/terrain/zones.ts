import { NO_COAST_KM } from '../p452/inputs.js';
import type { Profile } from '../p452/profile.js';
import { Zone } from '../p452/zone.js';
import { type CoastIndex, Side } from './coast-index.js';
import type { Bands } from './simd/bilinear.js';
import type { Track } from './track.js';

/** Shore above this height is inland (A2). */
const HIGHEST_COASTAL_LAND_M = 100;
/** "Sea" this high, for over a kilometre, means that the land polygons leave out some land. */
const HIGHEST_PLAUSIBLE_SEA_M = 50;

/** The sides that a track passes, as runs: run k is on `sides[k]` and ends before point `ends[k]`. */
export class SideRuns {
  readonly sides: Side[] = [];
  readonly ends: number[] = [];
  count = 0;

  /** Asks only at points where the previous answer may have run out. */
  trace(coast: CoastIndex, track: Track, stepKm: number): void {
    this.count = 0;
    for (let i = 0; i <= track.parts; ) {
      const side = coast.sideAt(track.moveTo(i));
      i += 1 + (Math.min(coast.holdsKm / stepKm, track.parts - i) | 0);
      if (this.count === 0 || this.sides[this.count - 1] !== side) this.sides[this.count++] = side;
      this.ends[this.count - 1] = i;
    }
  }
}

/**
 * Gives a profile its zones, and lifts the sea bed to 0 m. Returns whether some of its sea is implausibly high.
 * `bands` searches the profile's heights.
 */
export function applyZones(profile: Profile, runs: SideRuns, bands: Bands): boolean {
  const h = profile.ground.heightsM;
  let highSeaPoints = 0;
  let i = 0;
  for (let run = 0; run < runs.count; run++) {
    const end = runs.ends[run];
    if (runs.sides[run] === Side.shore) {
      while (i < end) {
        const isLow = h[i] <= HIGHEST_COASTAL_LAND_M;
        i = bands.endOfBand(
          i + 1,
          end,
          isLow ? -Infinity : HIGHEST_COASTAL_LAND_M,
          isLow ? HIGHEST_COASTAL_LAND_M : Infinity,
        );
        profile.addZoneRun(i, isLow ? Zone.coastalLand : Zone.inland);
      }
    } else if (runs.sides[run] === Side.sea) {
      for (; i < end; i = bands.endOfBand(i + 1, end, -Number.MIN_VALUE, HIGHEST_PLAUSIBLE_SEA_M)) {
        if (h[i] < 0) h[i] = 0;
        else if (h[i] > HIGHEST_PLAUSIBLE_SEA_M) highSeaPoints++;
      }
      profile.addZoneRun(end, Zone.sea);
    } else {
      i = end;
      profile.addZoneRun(end, Zone.inland);
    }
  }
  return highSeaPoints * profile.kmPerPosition > 1;
}

/** dct or dcr: from a terminal to the first sea point of the profile. */
export function coastDistanceKm(profile: Profile, isFromTx: boolean): number {
  const { runCount, runZones, runEnds } = profile;
  for (let k = 0; k < runCount; k++) {
    const run = isFromTx ? k : runCount - 1 - k;
    if (runZones[run] !== Zone.sea) continue;
    if (isFromTx) return run === 0 ? 0 : profile.distanceKm(runEnds[run - 1]);
    return profile.lengthKm - profile.distanceKm(runEnds[run] - 1);
  }
  return NO_COAST_KM;
}
