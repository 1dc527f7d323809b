// The allow-list of the non-confidential version. Its files are made from a `PublicSummary` and from nothing else.
//
// No calculated number is on it. On a line of sight the loss gives the distance, and so does its change with the time
// percentage; its change with frequency gives the band; U with the pattern gives the azimuth, and so does a turn; and
// the margin, or the filtering that makes it good, gives the loss to whoever knows the site's emissions. Nor is the
// hash of any confidential file on it, since a position can be guessed and tested against a hash.

import { z } from 'zod';
import { DEFAULT_SETTINGS } from '../../base/settings.js';
import { nameKey } from '../../rule/stations.js';
import { LANGUAGES } from './assumptions.js';
import type { Inputs } from './folder/contents.js';
import type { Sources } from './folder/request.js';
import { CLAIM_OUTCOMES, EVIDENCE_KINDS } from './studies/claim.js';
import { MEASURED_CONCLUSIONS } from './studies/measurements.js';
import { isSound } from './studies/remedies.js';
import { areRemediesInDoubt, type Results } from './studies/study.js';

/** Parsing drops every member that is not named here. */
export const PUBLIC_SUMMARY = z.object({
  lang: z.enum(LANGUAGES),
  date: z.iso.date(),
  /** Null where it is withheld. */
  site: z.string().nullable(),
  /** These three are empty where none was given. */
  operator: z.string().nullable(),
  addressee: z.string().nullable(),
  reference: z.string().nullable(),
  ruleText: z.string().nullable(),
  settings: z.object({
    edition: z.number(),
    timePercent: z.number(),
    timeBasis: z.enum(['year', 'worst-month']),
    deltaN: z.number(),
    n0: z.number(),
    pressureHpa: z.number(),
    temperatureC: z.number(),
    stepM: z.number(),
    zones: z.enum(['auto', 'inland']),
    limitDbwM2Mhz: z.number(),
  }),
  isSynthetic: z.boolean(),
  verdict: z.enum(['pass', 'fail']),
  /** Null where the settings are the decision's. */
  verdictAsDecided: z.enum(['pass', 'fail', 'undetermined']).nullable(),
  choicesChangeVerdict: z.boolean(),
  claim: z.object({
    outcome: z.enum(CLAIM_OUTCOMES),
    restsOn: z.array(z.enum(EVIDENCE_KINDS)),
    evidence: z.array(z.object({ kind: z.enum(EVIDENCE_KINDS) })),
  }),
  theirFigure: z.enum(['matched', 'near', 'unexplained']).nullable(),
  measurements: z.object({ conclusion: z.enum(MEASURED_CONCLUSIONS), coversYear: z.boolean() }).nullable(),
  hasRemedy: z.boolean(),
});
export type PublicSummary = z.infer<typeof PUBLIC_SUMMARY>;

export function choicesChangeVerdict({ finding, sensitivity: { rows, combined } }: Results): boolean {
  const opposite = finding.verdict === 'pass' ? 'fail' : 'pass';
  const failing = combined.count - combined.passing - combined.undetermined;
  return rows.some(({ verdict }) => verdict === opposite) || (opposite === 'pass' ? combined.passing : failing) > 0;
}

const plain = (text: string): string => nameKey(text.normalize('NFD').replace(/[^\p{L}\p{N}]/gu, ''));

/** A user's text, unless it holds a radar's name. A name of one or two letters counts only as a whole word. */
export function unlessNaming(text: string, radarNames: readonly string[]): string | null {
  const words = text.split(/[^\p{L}\p{M}\p{N}]+/u).map(plain);
  const isNamed = (name: string): boolean => (name.length < 3 ? words.includes(name) : plain(text).includes(name));
  return radarNames.map(plain).some((name) => name !== '' && isNamed(name)) ? null : text;
}

/** A name gives a place away, and a reference often holds one, so both are withheld unless `namesSite`. */
export function publicSummaryOf(
  { site, settings, request }: Inputs,
  results: Results,
  warnings: Sources['warnings'],
  radarNames: readonly string[],
  namesSite: boolean,
): PublicSummary {
  const secrets = namesSite ? radarNames : [...radarNames, site.name, ...site.otherNames];
  const summary: PublicSummary = {
    lang: request.lang,
    date: request.date,
    site: namesSite ? unlessNaming(site.name, secrets) : null,
    operator: unlessNaming(request.operator ?? '', secrets),
    addressee: unlessNaming(request.addressee ?? '', secrets),
    reference: namesSite ? unlessNaming(request.reference ?? '', secrets) : null,
    ruleText:
      settings.ruleText === DEFAULT_SETTINGS.ruleText ? settings.ruleText : unlessNaming(settings.ruleText, secrets),
    settings,
    isSynthetic: warnings.some(({ code }) => code === 'synthetic-terrain'),
    verdict: results.finding.verdict,
    verdictAsDecided: results.asDecided?.verdict ?? null,
    choicesChangeVerdict: choicesChangeVerdict(results),
    claim: results.claim,
    theirFigure: results.theirFigure?.conclusion ?? null,
    measurements: results.measurements,
    hasRemedy: results.remedies.some(isSound) && !areRemediesInDoubt(results),
  };
  return PUBLIC_SUMMARY.parse(summary);
}
