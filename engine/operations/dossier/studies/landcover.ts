import type { TerminalClutter } from '../../../p452/inputs.js';
import type { Case } from './case.js';

/** What the land cover holds on the path from one transmitter. */
export interface PathLandcover {
  /** False where it has no data at any point. */
  isAssessed: boolean;
  /** At the ends, for the editions before 18. */
  tx: TerminalClutter | null;
  rx: TerminalClutter | null;
}

export function landcoverOf({ site, settings, cuts, hasLandcover }: Case, transmitter: number): PathLandcover | null {
  if (!hasLandcover) return null;
  const { lonDeg, latDeg } = site.transmitters[transmitter];
  const { stepM, zones, sampling = 'bilinear' } = settings;
  const { notes, clutter } = cuts.get({ model: 'main', lonDeg, latDeg, stepM, zones, sampling });
  const isAssessed = !notes.some(
    ({ code, message }) => code === 'landcover-gap' && / (\d+) of \1 points/.test(message),
  );
  return { isAssessed, tx: clutter?.tx ?? null, rx: clutter?.rx ?? null };
}
