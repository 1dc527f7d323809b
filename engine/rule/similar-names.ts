import type { Problem } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import { quoted } from '../base/text.js';
import { courseBetween, toCartesianKm } from '../terrain/geodesic.js';
import type { Site } from './sites.js';
import type { Transmitter } from './stations.js';

const MOST_WARNINGS = 20;
/** Bounds the work where thousands of sites have such names. */
const MOST_NEIGHBOURS = 64;

/** Without accents, case, spaces, punctuation or invisible characters. */
function looseKey(name: string): string {
  const plain = /^[ -~]*$/.test(name)
    ? name
    : name
        .normalize('NFKD')
        .replace(/œ/gi, 'oe')
        .replace(/\p{DI}|\u02bc/gu, '');
  return plain.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

interface Member {
  site: Site;
  transmitter: Transmitter;
}

const shown = (name: string): string =>
  quoted(
    name.replace(
      /\p{DI}/gu,
      (hidden) => `<U+${(hidden.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}>`,
    ),
  );

/** Each member with the earlier ones that may lie within the span: those in the cubes of that size around its own. */
function* neighbours(members: readonly Member[], spanM: number): Generator<[Member, Member]> {
  const cubes = new Map<string, Member[]>();
  const position = new Float64Array(3);
  for (const member of members) {
    toCartesianKm(member.transmitter.lonDeg, member.transmitter.latDeg, position);
    const [x, y, z] = position.map((km) => Math.floor((km * 1000) / Math.max(spanM, 1)));
    for (let k = 0; k < 27; k++) {
      const key = `${x + (k % 3) - 1} ${y + (Math.floor(k / 3) % 3) - 1} ${z + Math.floor(k / 9) - 1}`;
      for (const earlier of cubes.get(key) ?? []) if (earlier.site !== member.site) yield [earlier, member];
    }
    const own = cubes.get(`${x} ${y} ${z}`) ?? [];
    if (own.length < MOST_NEIGHBOURS) cubes.set(`${x} ${y} ${z}`, [...own, member]);
  }
}

/** Sites within the site span whose names differ only in accents, punctuation or invisible characters. Apart, each may pass. */
export function similarNameWarnings(
  sites: readonly Site[],
  { siteSpanM }: Pick<Settings, 'siteSpanM'>,
  file?: string,
): Problem[] {
  const byKey = new Map<string, Member[]>();
  for (const site of sites) {
    let last: Transmitter | undefined;
    for (const transmitter of site.transmitters) {
      const { site: name, lonDeg, latDeg } = transmitter;
      if (last?.site === name && last.lonDeg === lonDeg && last.latDeg === latDeg) continue;
      last = transmitter;
      const key = looseKey(name);
      const members = byKey.get(key) ?? [];
      members.push({ site, transmitter });
      byKey.set(key, members);
    }
  }
  const warnings: Problem[] = [];
  const told = new Set<Site>();
  for (const members of byKey.values()) {
    if (members.every(({ site }) => site === members[0].site)) continue;
    for (const [{ transmitter: earlier }, { site, transmitter: later }] of neighbours(members, siteSpanM)) {
      if (told.has(site)) continue;
      const apartM = courseBetween(earlier, later).distanceKm * 1000;
      if (apartM > siteSpanM || told.add(site).size > MOST_WARNINGS) continue;
      const where = earlier.row === undefined ? '' : ` in row ${earlier.row}`;
      const message = `${shown(later.site)} is ${apartM.toFixed(0)} m from ${shown(earlier.site)}${where}. They count as two sites, which may each pass where one would fail; if they are one, spell them alike`;
      warnings.push({ code: 'similar-names', file, row: later.row, field: 'site', message });
    }
  }
  const more = told.size - warnings.length;
  if (more > 0)
    warnings.push({ code: 'similar-names', file, message: `and ${more} more of the same kind (similar-names)` });
  return warnings;
}
