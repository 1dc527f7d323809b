// What the command tells its user of a dossier.

import type { Problem } from '../../base/problems.js';
import { SETTINGS } from '../../base/settings.js';
import type { Inputs } from './folder/contents.js';
import type { Claim } from './studies/claim.js';
import { CELL_DAYS, CELLS, PART_OF_DAY_HOURS, YEAR_COVERED_DAYS } from './studies/coverage.js';
import type { KeptCut } from './studies/cuts.js';
import { type Condition, type Measured, NEAR_FREQUENCY_PERCENT } from './studies/measurements.js';
import type { Finding, Results } from './studies/study.js';

const db = (value: number | null): string => `${value?.toFixed(2)} dB`;

export function describeClaim({ outcome, lossDb, restsOn, evidence }: Claim, { neededLossDb }: Finding): string {
  const needed = `the ${db(neededLossDb)} needed`;
  switch (outcome) {
    case 'claimed':
      return `The dossier claims a loss of ${db(lossDb)}, on the evidence of the ${restsOn.join(' and the ').replace('-', ' ')}.`;
    case 'unneeded':
      return 'Nothing is claimed: the site passes as calculated.';
    case 'contradicted':
      return `Nothing is claimed: whatever was calculated, the measurements put the loss under ${needed}.`;
    case 'insufficient':
      return evidence.length === 0
        ? `Nothing is claimed: no measurements or obstacles were given to show that the real loss reaches ${needed}.`
        : `Nothing is claimed: the evidence does not support ${needed}.`;
  }
}

function unmetWarning(condition: Condition, measured: Measured): Problem {
  const { coveredDays, months, coveredCells, unprovenReadings, gapShare, percent, frequencyMhz, lastTime } = measured;
  const causes: Record<Condition, string> = {
    year: `they cover ${(Math.floor(10 * coveredDays) / 10).toFixed(1)} days (${YEAR_COVERED_DAYS} are needed), ${months} of the 12 months, and ${coveredCells} of the ${CELLS} ${PART_OF_DAY_HOURS}-hour periods of the four seasons (each needs readings on ${CELL_DAYS} days)`,
    gaps: `readings are missing for ${(100 * gapShare).toFixed(1)}% of the time, which could hide the lowest ${percent}% of the losses`,
    interval: `they give no confidence interval, so their statistical error is unknown`,
    calibration: 'their calibration is not known; give --calibration-uncertainty',
    'link-alive': `${unprovenReadings} readings are what a dead link would give, with no sign of life within a day; mark your checks of the link in a column link_alive, or delete the rows of the outage`,
    'noise-floor': 'noise cannot be told from signal; add noise_floor_dbm',
    period: 'they are not compared with the worst month; give --time-basis year',
    frequency: `${frequencyMhz} MHz is more than ${NEAR_FREQUENCY_PERCENT}% from the frequency at which the loss is needed`,
    dates: `they run until ${lastTime.slice(0, 10)}, after the dossier's date; check the logger's clock and --date`,
  };
  const code = condition === 'year' ? 'short-campaign' : 'weak-campaign';
  return { code, message: `the measurements support no claim: ${causes[condition]}` };
}

export function warningsOf(results: Results, { request }: Inputs, cuts: readonly KeptCut[]): Problem[] {
  const { claim, asDecided, sensitivity, landcover, measurements, remedies, notes } = results;
  const warnings = [...notes];
  if (sensitivity.rows.some(({ choice, verdict }) => choice === 'terrain' && verdict === 'undetermined')) {
    const cause = cuts.find(({ model, points }) => model === 'second' && points === null)?.notes[0]?.message;
    const message = `the second terrain model gives no result: ${cause ?? 'P.452 refuses its profile'}`;
    warnings.push({ code: 'second-terrain-unusable', message });
  }
  if (landcover?.isAssessed === false) {
    const message = 'the land cover has no data on the path, so clutter is not assessed';
    warnings.push({ code: 'clutter-not-assessed', message });
  }
  if (measurements !== null) {
    const { unmet } = measurements;
    const causes = unmet.filter((each) => each !== 'interval' || !unmet.includes('year'));
    warnings.push(...causes.map((each) => unmetWarning(each, measurements)));
  }
  if (asDecided !== null) {
    const flags = asDecided.departures.map((key) => `--${SETTINGS[key].flag}`).join(', ');
    const claims = claim.outcome === 'claimed' ? ', and the claim is not made for those' : '';
    const message = `the dossier departs from the decision's values in ${flags}; with them the verdict is ${asDecided.verdict}${claims}`;
    warnings.push({ code: 'not-as-decided', message });
  }
  if (claim.outcome === 'claimed' && (request.operator === null || request.reference === null)) {
    const message = 'the request leaves a blank; give --operator and --reference, or put them in the rules file';
    warnings.push({ code: 'request-incomplete', message });
  }
  if (remedies.some(({ found }) => found !== null && found.elsewhere.failing + found.elsewhere.undetermined > 0)) {
    const message = 'the site does not pass at another radar either, and not every remedy mends that; run check';
    warnings.push({ code: 'fails-elsewhere', message });
  }
  return warnings;
}
