// What the obstacle method assumes, and what must be said wherever its figures are shown.

export interface ObstacleAssumptions {
  /** γ */
  foliageLossDbPerM: number;
  /** No more is ever claimed. */
  obstacleCapDb: number;
  /** The longest step along the corridor. */
  obstacleStepM: number;
}

export const DEFAULT_ASSUMPTIONS: Readonly<ObstacleAssumptions> = {
  foliageLossDbPerM: 0.3,
  obstacleCapDb: 25,
  obstacleStepM: 1,
};

export const ASSUMPTION_RANGES: Readonly<Record<keyof ObstacleAssumptions, readonly [number, number]>> = {
  foliageLossDbPerM: [0, 10],
  obstacleCapDb: [0, 100],
  obstacleStepM: [0.25, 10],
};

export const OBSTACLE_CAVEAT = 'not an ITU method, not compared with measurements';

export const OBSTACLE_KINDS = ['building', 'trees'] as const;
export type ObstacleKind = (typeof OBSTACLE_KINDS)[number];
