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
    this.parents = new Int32Array(count).map((_, i) => i);
  }

  find(member: number): number {
    const { parents } = this;
    let at = member;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  }

  join(a: number, b: number): void {
    const rootA = this.find(a);
    const rootB = this.find(b);
    this.parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }
}

function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [value]);
  else list.push(value);
}

const isSamePlace = (a: Partial<Place>, b: Partial<Place>): boolean => a.lonDeg === b.lonDeg && a.latDeg === b.latDeg;

/** Nine bits an axis, so that it is a small integer. Cubes that share a key are only searched together. */
const cubeKey = (x: number, y: number, z: number): number => ((x & 511) << 18) | ((y & 511) << 9) | (z & 511);

/**
 * A chord is shorter than its geodesic. So in cubes of over twice the radius, the places within it lie in the eight
 * cubes around the nearest corner.
 */
function joinNear(members: readonly Member[], radiusM: number, groups: Groups): void {
  const cubeKm = (2.01 * Math.max(radiusM, 1)) / 1000;
  const cubes = new Map<number, number[]>();
  const position = new Float64Array(3);
  const join = (member: Place, index: number): void => {
    toCartesianKm(member.lonDeg, member.latDeg, position);
    const [x, y, z] = [position[0] / cubeKm, position[1] / cubeKm, position[2] / cubeKm];
    let isRepeat = false;
    for (let k = 0; k < 8; k++) {
      const near = cubes.get(
        cubeKey(Math.round(x) - (k & 1), Math.round(y) - ((k >> 1) & 1), Math.round(z) - (k >> 2)),
      );
      if (near === undefined) continue;
      for (const earlier of near) {
        const other = members[earlier] as Place;
        const isSame = isSamePlace(other, member);
        isRepeat ||= isSame;
        if (groups.find(earlier) === groups.find(index)) continue;
        if (isSame || metresBetween(other, member) <= radiusM) groups.join(earlier, index);
      }
    }
    if (!isRepeat) addTo(cubes, cubeKey(Math.floor(x), Math.floor(y), Math.floor(z)), index);
  };
  for (let index = 0; index < members.length; index++) {
    const member = members[index];
    if (!hasPlace(member)) continue;
    // A mast's sectors follow each other.
    if (index > 0 && isSamePlace(members[index - 1], member)) groups.join(index - 1, index);
    else join(member, index);
  }
}

/** Two transmitters of one name that are too far apart, if there are any. */
function spanProblem(named: readonly Transmitter[], spanM: number): Problem | undefined {
  const fromFirstM = named.map((each) => (isSamePlace(each, named[0]) ? 0 : metresBetween(named[0], each)));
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

/** Each once, as it is first spelt. */
function namesOf(members: readonly Member[]): string[] {
  const first = members[0].site;
  if (first !== undefined && members.every(({ site }) => site === first)) return [first];
  const names = new Map<string, string>();
  for (const { site } of members) if (site !== undefined && !names.has(nameKey(site))) names.set(nameKey(site), site);
  return [...names.values()];
}

function siteOf(members: readonly Member[]): Site {
  const names = namesOf(members);
  return {
    name: names[0] ?? `(row ${members[0].row})`,
    otherNames: names.slice(1),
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
  let key = '';
  members.forEach(({ site }, index) => {
    if (site === undefined) return;
    if (index === 0 || site !== members[index - 1].site) key = nameKey(site);
    addTo(byName, key, index);
  });
  const problems: Problem[] = [];
  for (const indexes of byName.values()) {
    for (const index of indexes) groups.join(indexes[0], index);
    const problem = spanProblem(indexes.map((index) => members[index]).filter(isTransmitter), settings.siteSpanM);
    if (problem !== undefined) problems.push({ ...problem, file: stations.file });
  }
  if (problems.length > 0) throw new InputError(problems);
  joinNear(members, settings.siteRadiusM, groups);

  const grouped = new Map<number, Member[]>();
  for (let index = 0; index < members.length; index++) addTo(grouped, groups.find(index), members[index]);
  const sites = new Map<number, Site>();
  for (const root of grouped.keys()) sites.set(root, siteOf(grouped.get(root) as Member[]));
  if (lostRows.length === 0) return [...sites.values()];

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
