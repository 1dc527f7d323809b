// Where format 1 differs from today's. Nothing here may change: such dossiers must verify for ever.

import type { Campaign } from '../studies/campaign.js';
import type { OpenChoices } from '../studies/case.js';
import type { Results } from '../studies/study.js';
import { formatOneStatistics } from './measurements.js';

export const FORMAT_1_CHOICES: OpenChoices = { edition: [16, 17, 18] };

/** What its request.json lacks. It has no remedies with a reserve. */
export const FORMAT_1_REQUEST = {
  operator: null,
  addressee: null,
  reference: null,
  calibrationDb: null,
  reserveDb: null,
};

const NOTE_CODES = new Set([
  'beyond-elevation-cut',
  'end-at-open-sea',
  'high-sea',
  'landcover-gap',
  'long-void',
  'lost-row',
  'missing-terrain',
  'no-path',
  'not-a-number',
  'outside-method',
  'sites-merged',
  'too-many-points',
  'void-at-terminal',
  'voids-filled',
]);

/** The results as format 1 stored them. Members that it lacks are not compared, so they may stay. */
export function asFormatOne(results: Results, campaign: Campaign | null): object {
  const { measurements, notes } = results;
  return {
    ...results,
    measurements: measurements &&
      campaign && { ...measurements, ...formatOneStatistics(campaign.readings, measurements) },
    notes: notes.filter(({ code }) => NOTE_CODES.has(code)),
  };
}

/** A public summary in today's shape. Format 1 knew no calibration, so its measurements support no claim. */
export function fromFormatOnePublic(stored: Record<string, unknown>): object {
  const measured = stored.measurements as { conclusion?: string } | null;
  const fails = stored.verdict === 'fail';
  // `lower` is below the calculated loss, which says nothing of the loss needed where the site passes.
  const isExceeded = fails && measured?.conclusion === 'lower';
  const conclusion = isExceeded ? 'exceeded' : measured?.conclusion === 'enough' ? 'unproven' : 'inconclusive';
  const outcome = isExceeded ? 'contradicted' : fails ? 'insufficient' : 'unneeded';
  return {
    ...stored,
    operator: '',
    addressee: '',
    reference: '',
    claim: { outcome, restsOn: [], evidence: measured ? [{ kind: 'measurements' }] : [] },
    measurements: measured && { ...measured, conclusion },
  };
}
