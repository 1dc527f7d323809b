import { fastModel } from '../base/fast-model.js';
import type { Terminal } from '../base/place.js';
import type { Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import { CLUTTER_CATEGORIES } from '../p452/clutter.js';
import { type Link, OutsideMethod, type TerminalClutter } from '../p452/inputs.js';
import { centreLatitudeDeg } from '../p452/latitude.js';
import type { Losses, Model, PathAnalysis } from '../p452/model.js';
import type { Profile } from '../p452/profile.js';
import type { Cut, ProfileSource } from '../terrain/terrain.js';
import { coastDistanceKm } from '../terrain/zones.js';

/** One path at one frequency. With no `losses` it is undetermined, and the first note says why. */
export interface Solution {
  frequencyMhz: number;
  cut: Cut;
  analysis: PathAnalysis | undefined;
  losses: Losses | undefined;
  notes: Problem[];
}

/** The clutter that a setting names, or else the land cover's. */
export function terminalClutter(
  category: Settings['txClutter'],
  mapped?: TerminalClutter,
): TerminalClutter | undefined {
  return category === 'none' ? mapped : CLUTTER_CATEGORIES[category];
}

class Underground extends OutsideMethod {}

/** The transmitter's height above the profile's first point, from the height that was given. */
export function heightAboveGroundM(heightM: number, profile: Profile, { heightReference }: Settings): number {
  if (heightReference === 'ground') return heightM;
  const groundM = profile.ground.heightsM[0];
  if (heightM > groundM) return heightM - groundM;
  throw new Underground(
    `an antenna at ${heightM} m above sea level is not above the ground, at ${groundM.toFixed(1)} m; for heights above ground give --height-reference ground`,
  );
}

/** A refusal by P.452 as a note. Any other error is thrown on. */
export function refusalNote(error: unknown): Problem {
  if (!(error instanceof OutsideMethod)) throw error;
  return { code: error instanceof Underground ? 'antenna-underground' : 'outside-method', message: error.message };
}

const isSameGround = (a: Terminal, b: Terminal): boolean =>
  a.lonDeg === b.lonDeg && a.latDeg === b.latDeg && a.groundM === b.groundM;

/**
 * Joins the terrain to P.452: every loss of every command comes from `solve`. Successive calls share what they can, so
 * sectors on a mast cost one profile, and a radar's channels one analysis. A terminal must not be changed once given.
 */
export class Solver {
  private readonly model: Model;
  private latest: { from: Terminal; to: Terminal; cut: Cut; analysis: PathAnalysis | undefined } | undefined =
    undefined;

  constructor(
    private readonly terrain: ProfileSource,
    readonly settings: Settings,
  ) {
    this.model = fastModel(settings);
  }

  solve(from: Terminal, to: Terminal, frequencyMhz: number): Solution {
    const { latest, terrain } = this;
    const isSameCut =
      latest !== undefined &&
      latest.cut === terrain.latestCut &&
      isSameGround(latest.from, from) &&
      isSameGround(latest.to, to);
    const cut = isSameCut ? latest.cut : terrain.cut(from, to, this.settings);
    const isSameLink = isSameCut && latest.from.heightM === from.heightM && latest.to.heightM === to.heightM;
    let analysis = isSameLink ? latest.analysis : undefined;
    let losses: Losses | undefined;
    let { notes } = cut;
    if (cut.profile !== undefined) {
      try {
        analysis ??= this.model.analyse(cut.profile, this.linkOf(from, to, cut, cut.profile));
        losses = this.model.losses(analysis, frequencyMhz);
      } catch (error) {
        notes = [refusalNote(error), ...notes];
      }
    }
    this.latest = { from, to, cut, analysis };
    return { frequencyMhz, cut, analysis, losses, notes };
  }

  /** The first frequency that has no loss; or else the one with the least, which is the worst for a given U. */
  solveWorst(from: Terminal, to: Terminal, frequenciesMhz: readonly number[]): Solution {
    let worst = this.solve(from, to, frequenciesMhz[0]);
    for (let i = 1; i < frequenciesMhz.length && worst.losses !== undefined; i++) {
      const next = this.solve(from, to, frequenciesMhz[i]);
      if (next.losses === undefined || next.losses.lossDb < worst.losses.lossDb) worst = next;
    }
    return worst;
  }

  private linkOf(from: Terminal, to: Terminal, cut: Cut, profile: Profile): Link {
    const { edition, txClutter, rxClutter } = this.settings;
    return {
      txHeightM: heightAboveGroundM(from.heightM, profile, this.settings),
      rxHeightM: to.heightM,
      latitudeDeg: centreLatitudeDeg(edition, from.latDeg, to.latDeg, to.lonDeg - from.lonDeg, profile.lengthKm),
      txCoastKm: coastDistanceKm(profile, true),
      rxCoastKm: coastDistanceKm(profile, false),
      txClutter: terminalClutter(txClutter, cut.clutter?.tx),
      rxClutter: terminalClutter(rxClutter, cut.clutter?.rx),
    };
  }
}
