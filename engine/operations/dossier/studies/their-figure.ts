import type { Alternative, Combination } from './sensitivity.js';

export interface Explanation {
  /** Empty for the finding's own choices. */
  alternatives: Alternative[];
  lossDb: number;
  /** This loss less theirs. */
  residualDb: number;
  /** Whether it rounds to their figure. */
  isMatch: boolean;
}

export interface TheirFigure {
  lossDb: number;
  /** `matched`: some combination rounds to it. `near`: the closest is within `NEAR_DB`. */
  conclusion: 'matched' | 'near' | 'unexplained';
  /** Half a unit of the figure's last decimal, counting three at most. */
  roundingDb: number;
  /** How many distinct combinations round to it. */
  matches: number;
  lowestLossDb: number;
  highestLossDb: number;
  /** The likeliest first. Where the figure is unexplained, only the closest. */
  explanations: Explanation[];
}

export const NEAR_DB = 0.5;
const MOST_LISTED = 8;
/** A choice that moves the loss by less than this explains nothing, unless the match turns on it. */
const IDLE_DB = 0.001;

const keyOf = (alternatives: readonly Alternative[]): string =>
  alternatives.map(({ choice, value }) => `${choice}=${value}`).join(' ');

/** The combinations that come closest to a loss that the other side has calculated. */
export function explainFigure(theirLossDb: number, combinations: readonly Combination[]): TheirFigure {
  const decimals = [0, 1, 2].find((count) => Number(theirLossDb.toFixed(count)) === theirLossDb) ?? 3;
  const roundingDb = 0.5 / 10 ** decimals;
  const rounds = (lossDb: number): boolean => Math.abs(lossDb - theirLossDb) <= roundingDb;
  const losses = new Map(combinations.map(({ alternatives, lossDb }) => [keyOf(alternatives), lossDb]));
  const candidates = combinations.flatMap(({ alternatives, lossDb }): Explanation[] => {
    if (lossDb === null) return [];
    const isIdle = (_: Alternative, i: number): boolean => {
      const withoutDb = losses.get(keyOf(alternatives.toSpliced(i, 1))) ?? Number.NaN;
      return Math.abs(withoutDb - lossDb) < IDLE_DB && (rounds(withoutDb) || !rounds(lossDb));
    };
    if (alternatives.some(isIdle)) return [];
    return [{ alternatives, lossDb, residualDb: lossDb - theirLossDb, isMatch: rounds(lossDb) }];
  });
  // Among those that round to the figure, the fewest changes come first. Distances are compared in steps of IDLE_DB,
  // so that the last digits of a loss cannot change the order.
  const distance = ({ residualDb }: Explanation): number => Math.round(Math.abs(residualDb) / IDLE_DB);
  candidates.sort((a, b) => {
    const fewer = a.alternatives.length - b.alternatives.length;
    return Number(b.isMatch) - Number(a.isMatch) || (a.isMatch ? fewer : 0) || distance(a) - distance(b) || fewer;
  });
  const near = candidates.filter(({ residualDb }) => Math.abs(residualDb) <= NEAR_DB);
  const matches = near.filter(({ isMatch }) => isMatch).length;
  const lossesDb = combinations.flatMap(({ lossDb }) => lossDb ?? []);
  return {
    lossDb: theirLossDb,
    conclusion: matches > 0 ? 'matched' : near.length > 0 ? 'near' : 'unexplained',
    roundingDb,
    matches,
    lowestLossDb: Math.min(...lossesDb),
    highestLossDb: Math.max(...lossesDb),
    explanations: near.length > 0 ? near.slice(0, MOST_LISTED) : candidates.slice(0, 1),
  };
}
