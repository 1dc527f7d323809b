import type { Place } from '../base/place.js';
import { InputError, type Problem } from '../base/problems.js';
import { DEFAULT_SETTINGS, type Settings } from '../base/settings.js';
import { courseBetween, toCartesianKm } from '../terrain/geodesic.js';
import { type LostRow, nameKey, type Stations, type Transmitter } from './stations.js';

/** The transmitters whose emissions the decision adds up. */
export interface Site {
  /** That of its first row. */
  name: string;
  /** The other names that its rows carry. */
  otherNames: string[];
  /** In the order of the file. Empty where all its rows were lost. */
  transmitters: Transmitter[];
  /** Rows that belong to it, or may, but could not be read. */
  lostRows: LostRow[];
}

type Member = Transmitter | LostRow;

const isTransmitter = (member: Member): member is Transmitter => 'spuriousDbwMhz' in member;
export const hasPlace = <T extends Partial<Place>>(member: T): member is T & Place =>
  member.lonDeg !== undefined && member.latDeg !== undefined;
const metresBetween = (a: Place, b: Place): number => courseBetween(a, b).distanceKm * 1000;

/** Disjoint sets of numbers. The lowest member stands for its set. */
class Groups {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = Int32Array.from({ length: count }, (_, i) => i);
  }

  find(member: number): number {
    const { parents } = this;
    let at = member;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  }

  join(a: number, b: number): void {
    const roots = [this.find(a), this.find(b)];
    this.parents[Math.max(...roots)] = Math.min(...roots);
  }
}

function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [value]);
  else list.push(value);
}

/** Places within the radius lie in neighbouring cubes of that size, since a chord is shorter than its geodesic. */
function joinNear(members: readonly Member[], radiusM: number, groups: Groups): void {
  const cubeKm = Math.max(radiusM, 1) / 1000;
  const cubes = new Map<number, number[]>();
  const keyOf = (x: number, y: number, z: number): number => ((x & 1023) << 20) | ((y & 1023) << 10) | (z & 1023);
  const position = new Float64Array(3);
  for (const [index, member] of members.entries()) {
    if (!hasPlace(member)) continue;
    toCartesianKm(member.lonDeg, member.latDeg, position);
    const [x, y, z] = position.map((km) => Math.floor(km / cubeKm));
    let isRepeat = false;
    for (let k = 0; k < 27; k++) {
      for (const earlier of cubes.get(keyOf(x + (k % 3) - 1, y + (((k / 3) | 0) % 3) - 1, z + ((k / 9) | 0) - 1)) ??
        []) {
        const other = members[earlier] as Place;
        const isSame = other.lonDeg === member.lonDeg && other.latDeg === member.latDeg;
        isRepeat ||= isSame;
        if (groups.find(earlier) === groups.find(index)) continue;
        if (isSame || metresBetween(other, member) <= radiusM) groups.join(earlier, index);
      }
    }
    if (!isRepeat) addTo(cubes, keyOf(x, y, z), index);
  }
}

/** Two transmitters of one name that are too far apart, if there are any. */
function spanProblem(named: readonly Transmitter[], spanM: number): Problem | undefined {
  const fromFirstM = named.map((each) =>
    each.lonDeg === named[0].lonDeg && each.latDeg === named[0].latDeg ? 0 : metresBetween(named[0], each),
  );
  for (let b = 1; b < named.length; b++) {
    // Of two that are too far apart, at least one is more than half of that from the first.
    if (fromFirstM[b] <= spanM / 2) continue;
    for (let a = 0; a < named.length; a++) {
      const apartM = fromFirstM[a] + fromFirstM[b] > spanM ? metresBetween(named[a], named[b]) : 0;
      if (!(apartM > spanM)) continue;
      const [earlier, later] = [named[Math.min(a, b)], named[Math.max(a, b)]];
      const other = earlier.row === undefined ? 'another transmitter' : `row ${earlier.row}`;
      const message = `${JSON.stringify(later.site)} is also the name of ${other}, ${apartM.toFixed(0)} m away; a site spans ${spanM} m at most, so mend the position or the name`;
      return { code: 'site-too-wide', row: later.row, field: 'site', message };
    }
  }
  return undefined;
}

function siteOf(members: readonly Member[]): Site {
  const names = new Map<string, string>();
  for (const { site } of members) if (site !== undefined && !names.has(nameKey(site))) names.set(nameKey(site), site);
  const [name = `(row ${members[0].row})`, ...otherNames] = names.values();
  return {
    name,
    otherNames,
    transmitters: members.filter(isTransmitter),
    lostRows: members.filter((member): member is LostRow => !isTransmitter(member)),
  };
}

/** Rows are one site where they share a name or are within the site radius of each other, directly or through others. */
export function groupSites(
  stations: Stations,
  settings: Pick<Settings, 'siteRadiusM' | 'siteSpanM'> = DEFAULT_SETTINGS,
): Site[] {
  const { transmitters, lostRows = [] } = stations;
  const members: Member[] = [...transmitters, ...lostRows];
  if (lostRows.length > 0) members.sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
  const groups = new Groups(members.length);

  const byName = new Map<string, number[]>();
  for (const [index, { site }] of members.entries()) if (site !== undefined) addTo(byName, nameKey(site), index);
  const problems: Problem[] = [];
  for (const indexes of byName.values()) {
    for (const index of indexes) groups.join(indexes[0], index);
    const problem = spanProblem(indexes.map((index) => members[index]).filter(isTransmitter), settings.siteSpanM);
    if (problem !== undefined) problems.push({ ...problem, file: stations.file });
  }
  if (problems.length > 0) throw new InputError(problems);
  joinNear(members, settings.siteRadiusM, groups);

  const grouped = new Map<number, Member[]>();
  for (const [index, member] of members.entries()) addTo(grouped, groups.find(index), member);
  const sites = new Map([...grouped].map(([root, group]) => [root, siteOf(group)]));

  // A lost row with neither name nor position could be anyone's. Sectors follow each other, so its neighbours are suspect.
  for (const [index, member] of members.entries()) {
    if (isTransmitter(member) || member.site !== undefined || hasPlace(member)) continue;
    const neighbours = [index - 1, index + 1].filter((at) => at >= 0 && at < members.length);
    for (const root of new Set(neighbours.map((at) => groups.find(at)))) sites.get(root)?.lostRows.push(member);
  }
  return [...sites.values()];
}

/** Warns of lost rows whose site cannot be told, since a `pass` elsewhere may then be wrong. */
export function unplacedRowWarnings({ lostRows = [], file }: Stations): Problem[] {
  const message =
    'its position could not be read, so it may belong to any site; only a site with its name, or with no name those of the rows beside it, is undetermined';
  return lostRows
    .filter((lost) => !hasPlace(lost))
    .slice(0, 20)
    .map(({ row }) => ({ code: 'unplaced-row', file, row, message }));
}

/** The site that has this name on any of its rows. */
export function findSite(sites: readonly Site[], name: string): Site {
  const site = sites.find((each) => [each.name, ...each.otherNames].some((known) => nameKey(known) === nameKey(name)));
  if (site === undefined)
    throw new InputError({ code: 'unknown-name', field: 'site', message: `no site is called ${JSON.stringify(name)}` });
  return site;
}
