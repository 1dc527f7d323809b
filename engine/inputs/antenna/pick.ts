// Which of a library's patterns a sector gets: by model, then band, then tilt, then the nearest frequency.

import { InputError } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import type { Entry, Library } from './entry.js';
import type { Pattern } from './pattern.js';
import type { PatternFile } from './samples.js';

export interface Picked extends PatternFile {
  file: string;
  /** Of its patterns in a library. */
  names: string[];
}

type Loaded = Entry & PatternFile;

/** A file's peak is only known to the nearest of its 1° steps. */
export const SAME_TILT_DEG = 0.5;
/** Makers publish a pattern for every degree or two. */
const FARTHEST_TILT_DEG = 2;
/** Of the carrier's frequency: about the width of 2500-2690 MHz, and well short of the 2100 MHz band. */
const FARTHEST_SHARE = 0.1;
/** The two polarisations of one antenna agree within these: in gain, and over the main beam. */
const ALIKE = { gainDb: 1, beamDb: 3, downToDb: 6 };
const BY_NAME = "or put one pattern's own name in the cell";

const spelt = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
const refusal = (message: string): InputError => new InputError({ code: 'which-pattern', message });

function listed(texts: readonly (string | number)[]): string {
  const distinct = [...new Set(texts)];
  return distinct.slice(0, 8).join(', ') + (distinct.length > 8 ? ` and ${distinct.length - 8} more` : '');
}

function least<Item>(items: readonly Item[], cost: (item: Item) => number): Item[] {
  const lowest = items.reduce((low, item) => Math.min(low, cost(item)), Number.POSITIVE_INFINITY);
  return items.filter((item) => cost(item) === lowest);
}

/** The patterns of this model or name. Where a library gives no models, makers' names start with the model and `_`. */
export function entriesCalled(asked: string, libraries: readonly Library[]): Entry[] {
  const key = spelt(asked);
  const entries = libraries.flatMap((library) => library.entries);
  const called = entries.filter(({ name, model }) => spelt(name) === key || spelt(model) === key);
  return called.length > 0 ? called : entries.filter(({ name, model }) => !model && spelt(name).startsWith(`${key}_`));
}

function inBand(entries: readonly Entry[], asked: string, carrierMhz: number): Entry[] {
  const offMhz = ({ band }: Entry): number =>
    band ? Math.max(0, band.lowMhz - carrierMhz, carrierMhz - band.highMhz) : Number.POSITIVE_INFINITY;
  const near = entries.filter((entry) => offMhz(entry) <= FARTHEST_SHARE * carrierMhz);
  if (near.length > 0) return near;
  const unknown = entries.filter(({ band }) => band === undefined);
  if (unknown.length > 0) return unknown;
  const [nearest] = least(entries, offMhz);
  const frequencies = listed(entries.map(({ frequencyMhz = 0 }) => frequencyMhz));
  throw refusal(
    `${quoted(asked)} has patterns for ${frequencies} MHz, and none near ${carrierMhz} MHz; add one, ${BY_NAME}, such as ${quoted(nearest.name)}`,
  );
}

function atTilt(patterns: readonly Loaded[], asked: string, wantedDeg: number | undefined): Loaded[] {
  const tiltsDeg = patterns.map(({ tiltDeg }) => tiltDeg).sort((a, b) => a - b);
  const has = `${quoted(asked)} has patterns for ${listed(tiltsDeg)}° of downtilt`;
  if (wantedDeg === undefined) {
    if (tiltsDeg[tiltsDeg.length - 1] - tiltsDeg[0] <= SAME_TILT_DEG) return [...patterns];
    throw refusal(`${has}; fill electrical_tilt_deg, ${BY_NAME}`);
  }
  const offDeg = ({ tiltDeg }: Loaded): number => Math.max(SAME_TILT_DEG, Math.abs(tiltDeg - wantedDeg));
  const nearest = least(patterns, offDeg);
  if (offDeg(nearest[0]) <= FARTHEST_TILT_DEG) return nearest;
  const sign = wantedDeg < 0 ? 'check the sign (see --downtilt)' : 'add one';
  throw refusal(`${has}, and none near ${wantedDeg}°; ${sign}, ${BY_NAME}, such as ${quoted(nearest[0].name)}`);
}

function areAlike(a: Loaded, b: Loaded): boolean {
  const agree = (cut: 'horizontalDb' | 'verticalDb', withinDeg: number): boolean =>
    Array.from({ length: 2 * withinDeg + 1 }, (_, i) => [a, b].map(({ pattern }) => pattern[cut](i - withinDeg))).every(
      ([one, other]) => Math.min(one, other) > ALIKE.downToDb || Math.abs(one - other) <= ALIKE.beamDb,
    );
  const gainsAgree =
    a.gainDbi === b.gainDbi || Math.abs((a.gainDbi ?? Number.NaN) - (b.gainDbi ?? Number.NaN)) <= ALIKE.gainDb;
  return gainsAgree && agree('horizontalDb', 180) && agree('verticalDb', 90);
}

/** The highest gain, and in each direction the least attenuation. */
function strongestOf(patterns: readonly Loaded[]): Picked {
  const [{ file, frequencyMhz, tiltDeg, pattern, gainDbi }] = least(patterns, (each) => -(each.gainDbi ?? 0));
  const strongest: Pattern = {
    ...pattern,
    horizontalDb: (deg) => Math.min(...patterns.map((each) => each.pattern.horizontalDb(deg))),
    verticalDb: (deg) => Math.min(...patterns.map((each) => each.pattern.verticalDb(deg))),
  };
  const [names, warnings] = [patterns.map(({ name }) => name), patterns.flatMap((each) => each.warnings)];
  return { file, names, frequencyMhz, tiltDeg, gainDbi, warnings, pattern: patterns.length > 1 ? strongest : pattern };
}

/** A pattern that was asked for by its own name is taken as it is, like a file. */
export async function pickPattern(
  entries: readonly Entry[],
  asked: string,
  carrierMhz: number,
  tiltDeg: number | undefined,
): Promise<Picked> {
  const load = (some: readonly Entry[]): Promise<Loaded[]> =>
    Promise.all(some.map(async (entry) => ({ ...(await entry.load()), ...entry })));
  if (entries.length === 1 && spelt(entries[0].name) === spelt(asked)) return strongestOf(await load(entries));

  const tilted = atTilt(await load(inBand(entries, asked, carrierMhz)), asked, tiltDeg);
  // Of two as near, the higher frequency is nearer the radars', and the lesser tilt nearer the horizon.
  const nearest = least(tilted, ({ frequencyMhz = 0 }) => Math.abs(frequencyMhz - carrierMhz));
  const highest = least(nearest, ({ frequencyMhz = 0 }) => -frequencyMhz);
  const lowestDeg = least(highest, (each) => each.tiltDeg)[0].tiltDeg;
  const left = highest.filter((each) => each.tiltDeg - lowestDeg <= SAME_TILT_DEG);
  if (!left.every((each) => areAlike(each, left[0]))) {
    const names = listed(left.map(({ name }) => quoted(name)));
    const isOneName = left.every(({ name }) => spelt(name) === spelt(left[0].name));
    const advice = isOneName
      ? `keep one of them in ${listed(left.map(({ file }) => file))}`
      : "put one's name in the cell";
    throw refusal(`${left.length} patterns of ${quoted(asked)} fit equally, and differ: ${names}; ${advice}`);
  }
  const picked = strongestOf(left);
  const message = `the library gives ${quoted(asked)} no frequency, so nothing shows that this pattern is for the sector's band`;
  if (left[0].band === undefined) picked.warnings.push({ code: 'pattern-frequency', file: picked.file, message });
  return picked;
}
