/** The radio-climatic zones of Table 2, numbered as in the ITU's profile files. */
export const Zone = { coastalLand: 1, inland: 2, sea: 3 } as const;
export type Zone = (typeof Zone)[keyof typeof Zone];

export const ZONE_LETTERS: Readonly<Record<Zone, string>> = { 1: 'A1', 2: 'A2', 3: 'B' };

/** A terrain profile as the ITU's files give it: one entry a point, from the transmitter. */
export interface ProfilePoints {
  /** From 0, rising, at any spacing. */
  distancesKm: ArrayLike<number>;
  /** Ground above sea level. */
  heightsM: ArrayLike<number>;
  /** A `Zone` for each point. */
  zones: ArrayLike<number>;
  /** Representative clutter heights, which only edition 18 uses. */
  clutterM?: ArrayLike<number>;
}
