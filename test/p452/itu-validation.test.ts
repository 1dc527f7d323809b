import { describe, expect, it } from 'vitest';
import { validate } from '../../engine/operations/validate/validate.js';
import { hasShared, shared } from '../support/shared.js';

// That the reader sees a change in any of the ITU's values is tested in test/operations/validate.
describe.skipIf(!hasShared)("the ITU's validation examples", () => {
  it.each([
    [16, 280],
    [17, 280],
    [18, 595],
  ] as const)('edition %i: all %i rows, Lb within 1e-6 dB and the rest within 1e-4', async (edition, rows) => {
    const result = await validate(shared('itu-validation', `p452-${edition}`));
    expect(result).toMatchObject({ agrees: true, unreadable: [], editions: [{ edition, rows }] });
    const { largest } = result.editions[0];
    expect(largest).toHaveLength(28);
    const misses = largest.filter(
      ({ name, ours, theirs }) => !(Math.abs(ours - theirs) <= (name === 'Lb' ? 1e-6 : 1e-4)),
    );
    expect(misses).toEqual([]);
  });
});
