// The height-gain model of editions 14 to 17 (section 4.5). Edition 18's clutter is part of `Profile`.

import { OutsideMethod, type TerminalClutter } from './inputs.js';
import { Profile } from './profile.js';

/** The nominal heights and distances of Table 4. */
export const CLUTTER_CATEGORIES = {
  fields: { heightM: 4, distanceKm: 0.1 },
  'village-centre': { heightM: 5, distanceKm: 0.07 },
  'deciduous-trees': { heightM: 15, distanceKm: 0.05 },
  conifers: { heightM: 20, distanceKm: 0.05 },
  'rain-forest': { heightM: 20, distanceKm: 0.03 },
  suburban: { heightM: 9, distanceKm: 0.025 },
  'dense-suburban': { heightM: 12, distanceKm: 0.02 },
  urban: { heightM: 20, distanceKm: 0.02 },
  'dense-urban': { heightM: 25, distanceKm: 0.02 },
  'high-rise-urban': { heightM: 35, distanceKm: 0.02 },
  industrial: { heightM: 20, distanceKm: 0.05 },
} as const satisfies Record<string, TerminalClutter>;

export type ClutterCategory = keyof typeof CLUTTER_CATEGORIES;

/** A terminal whose antenna is below the clutter around it. */
export interface ShelteredTerminal extends TerminalClutter {
  /** hg */
  antennaHeightM: number;
}

export function shelterOf(antennaHeightM: number, clutter: TerminalClutter | undefined): ShelteredTerminal | undefined {
  return clutter !== undefined && antennaHeightM < clutter.heightM ? { ...clutter, antennaHeightM } : undefined;
}

/** Aht or Ahr. */
export function clutterLossDb(terminal: ShelteredTerminal | undefined, frequencyGhz: number): number {
  if (terminal === undefined) return 0;
  const ffc = 0.25 + 0.375 * (1 + Math.tanh(7.5 * (frequencyGhz - 0.5))); // (57a)
  const depth = 1 - Math.tanh(6 * (terminal.antennaHeightM / terminal.heightM - 0.625));
  return 10.25 * ffc * Math.exp(-terminal.distanceKm) * depth - 0.33; // (57)
}

const shortened = new Profile();

/** The part of a profile between its terminals' clutter. It is valid until the next call. */
export function profileBetweenClutter(profile: Profile, txKm: number, rxKm: number): Profile {
  let first = 0;
  let last = profile.last;
  while (first < profile.last && profile.distanceKm(first) < txKm) first++;
  while (last > 0 && profile.distanceKm(last) > profile.lengthKm - rxKm) last--;
  if (last - first < 3) throw new OutsideMethod('fewer than 4 profile points lie between the clutter at the two ends');
  shortened.setPart(profile, first, last);
  return shortened;
}
