import { hasPlace, type Site } from './sites.js';
import type { PairResult, Verdict } from './verdict.js';

/** One site against all the radars. */
export interface SiteResult {
  site: string;
  /** Of its first row; null where that could not be read. */
  lonDeg: number | null;
  latDeg: number | null;
  transmitterCount: number;
  /** `fail` at any radar comes before `undetermined` at any, and that before `pass` at all. */
  verdict: Verdict;
  coordination: boolean | null;
  /** The radar that decides the verdict, and the margin there. */
  radar: string;
  marginDb: number | null;
  /** The lowest over the radars, with obstacles where it fails; null where any is undetermined. Absent with no obstacles. */
  supportedMarginDb?: number | null;
}

const RANK: Record<Verdict, number> = { fail: 0, undetermined: 1, pass: 2 };

/** Sorts failures first, then the undetermined, then passes, each from the lowest margin. */
export function worstFirst(
  a: Pick<PairResult, 'verdict' | 'marginDb'>,
  b: Pick<PairResult, 'verdict' | 'marginDb'>,
): number {
  return a.verdict === b.verdict ? (a.marginDb ?? 0) - (b.marginDb ?? 0) : RANK[a.verdict] - RANK[b.verdict];
}

function supportedMarginOf(pairs: readonly PairResult[]): number | null {
  const margins = pairs.flatMap((pair) => pair.supportedMarginDb ?? pair.marginDb ?? []);
  return margins.length < pairs.length ? null : Math.min(...margins);
}

export function siteResultOf(site: Site, pairs: readonly PairResult[]): SiteResult {
  const { verdict, radar, marginDb } = pairs.reduce((worst, pair) => (worstFirst(pair, worst) < 0 ? pair : worst));
  const place = site.transmitters[0] ?? site.lostRows.find(hasPlace);
  const needs = pairs.map((pair) => pair.coordination);
  return {
    site: site.name,
    lonDeg: place?.lonDeg ?? null,
    latDeg: place?.latDeg ?? null,
    transmitterCount: site.transmitters.length,
    verdict,
    coordination: needs.includes(true) ? true : needs.includes(null) ? null : false,
    radar,
    marginDb,
    ...(pairs[0].supportedMarginDb !== undefined && { supportedMarginDb: supportedMarginOf(pairs) }),
  };
}
