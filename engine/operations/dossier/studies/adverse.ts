// Which answers to the open choices a claim would not survive.

import type { SensitivityRow } from './sensitivity.js';
import type { Results } from './study.js';

/**
 * The rows that cost more than the margin that the claim leaves. A measured loss stands whatever is calculated, so only
 * a rise in the loss needed then counts. Other evidence is added to the calculated loss, and falls with it.
 */
export function rowsAgainstClaim({ claim, finding, sensitivity }: Results): SensitivityRow[] {
  const { marginDb, restsOn } = claim;
  return sensitivity.rows.filter(({ changeDb, lossDb }) => {
    if (marginDb === null || changeDb === null || lossDb === null) return false;
    return marginDb + changeDb - (restsOn.includes('measurements') ? lossDb - finding.lossDb : 0) <= 0;
  });
}
