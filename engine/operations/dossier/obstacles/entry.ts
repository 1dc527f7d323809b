// What the walls round an indoor site support, by ITU-R P.2109.

import { buildingEntryLossDb } from '../../../obstacles/building-entry.js';
import type { Case } from '../studies/case.js';
import { raisedBy, type Support } from './raised.js';
import type { EntryRequest } from './request.js';

export interface EntryResults extends Support {
  /** Of the channel that then decides, and of the transmitter that then gives the most flux. */
  frequencyMhz: number;
  elevationDeg: number;
  /** The same for other shares of buildings. The list is part of the dossier's format. */
  byPercent: (Support & { percent: number })[];
}

const PERCENTS = [1, 5, 10, 25, 50];

export function entryResultsOf(subject: Case, { building, percent }: EntryRequest): EntryResults {
  const at = (share: number) =>
    raisedBy(subject, (_, frequencyMhz, { elevationDeg }) =>
      // At very low shares the formula falls under 0 dB, and nothing is then claimed.
      Math.max(0, buildingEntryLossDb(building, frequencyMhz, elevationDeg as number, share)),
    );
  const { assessment, ...support } = at(percent);
  const byPercent = [...new Set([...PERCENTS, percent])]
    .sort((a, b) => a - b)
    .map((share) => {
      const { assessment: _, ...rest } = at(share);
      return { percent: share, ...rest };
    });
  const { frequencyMhz, elevationDeg } = assessment.pair as { frequencyMhz: number; elevationDeg: number };
  return { ...support, frequencyMhz, elevationDeg, byPercent };
}
