// The sequence that a seed gives is part of the dossier's format.

/** Standard normal numbers: a Weyl sequence through MurmurHash3's finaliser, then Marsaglia's polar method. */
export function seededNormals(seed: number): () => number {
  const mixed = (value: number): number => {
    const a = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
    return b ^ (b >>> 16);
  };
  let state = mixed(seed | 0);
  const signedUniform = (): number => {
    state = (state + 0x9e3779b9) | 0;
    return (mixed(state) + 0.5) / 2 ** 31;
  };
  let spare = Number.NaN;
  return () => {
    const kept = spare;
    spare = Number.NaN;
    if (!Number.isNaN(kept)) return kept;
    for (;;) {
      const u = signedUniform();
      const v = signedUniform();
      const s = u * u + v * v;
      if (s >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(s)) / s);
      spare = v * factor;
      return u * factor;
    }
  };
}

/** Fills `valuesM` with a Gauss-Markov sequence, whose correlation over k places is exp(−k · `stepPerLength`). */
export function fillCorrelated(
  valuesM: Float64Array,
  deviationM: number,
  stepPerLength: number,
  normal: () => number,
): void {
  const memory = Math.exp(-stepPerLength);
  const freshM = deviationM * Math.sqrt(1 - memory * memory);
  valuesM[0] = deviationM * normal();
  for (let i = 1; i < valuesM.length; i++) valuesM[i] = memory * valuesM[i - 1] + freshM * normal();
}
