/** Repeatable numbers from 0 up to 1, by Lehmer's generator. Good enough to invent test data. */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = (seed * 7919 + 104_729) % modulus;
  return () => {
    state = (state * 48_271) % modulus;
    return state / modulus;
  };
}
