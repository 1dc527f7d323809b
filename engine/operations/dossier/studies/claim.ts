// What the dossier asks IBPT to accept. Each kind of evidence says what it supports, and the claim follows from that.

import { canCountAgainst, type Measured } from './measurements.js';

/** In the order in which the first page gives them. */
export const EVIDENCE_KINDS = ['obstacles', 'building-entry', 'measurements'] as const;
export type EvidenceKind = (typeof EVIDENCE_KINDS)[number];

export interface Evidence {
  kind: EvidenceKind;
  /** The site's L that it supports, at the finding's frequency. Null where it supports none. */
  lossDb: number | null;
  /** It puts the loss under the loss needed, which no other evidence may then pass over. */
  isAgainst: boolean;
  /** It puts the loss no higher than this, so no other evidence may claim more. */
  atMostDb?: number;
}

/** `unneeded`: the site passes as calculated. `contradicted`: some evidence is against, whatever was calculated. */
export const CLAIM_OUTCOMES = ['claimed', 'insufficient', 'contradicted', 'unneeded'] as const;

export interface Claim {
  outcome: (typeof CLAIM_OUTCOMES)[number];
  /** The loss that is claimed, and the margin with it. Null where nothing is. */
  lossDb: number | null;
  marginDb: number | null;
  /** The kinds that each support at least that loss. */
  restsOn: EvidenceKind[];
  /** All that was given. */
  evidence: Evidence[];
}

export function measuredEvidence(measured: Measured, findingMhz: number): Evidence {
  const { supportedDb, atMostDb, frequencyShiftDb, conclusion } = measured;
  return {
    kind: 'measurements',
    lossDb: supportedDb === null ? null : supportedDb - frequencyShiftDb,
    isAgainst: conclusion === 'exceeded' || conclusion === 'below',
    ...(atMostDb !== null && canCountAgainst(measured, findingMhz) && { atMostDb: atMostDb - frequencyShiftDb }),
  };
}

/** Kinds are never added up. The least that reaches the loss needed is claimed, and no more than was measured. */
export function claimOf(finding: { verdict: 'pass' | 'fail'; neededLossDb: number }, evidence: Evidence[]): Claim {
  const nothing = { lossDb: null, marginDb: null, restsOn: [], evidence };
  if (evidence.some(({ isAgainst }) => isAgainst)) return { outcome: 'contradicted', ...nothing };
  if (finding.verdict === 'pass') return { outcome: 'unneeded', ...nothing };
  const enough = evidence.filter(({ lossDb }) => lossDb !== null && lossDb > finding.neededLossDb);
  if (enough.length === 0) return { outcome: 'insufficient', ...nothing };
  const lossDb = Math.min(
    ...enough.map((each) => each.lossDb as number),
    ...evidence.flatMap((each) => each.atMostDb ?? []),
  );
  const restsOn = enough.map(({ kind }) => kind);
  return { outcome: 'claimed', lossDb, marginDb: lossDb - finding.neededLossDb, restsOn, evidence };
}
