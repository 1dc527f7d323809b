// What the words in a header or a line of units say.

/** A header without case, accents, spaces or punctuation. */
export function headerKey(header: string): string {
  return header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

const UNIT_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  '°': ['deg', 'degrees', 'degres', 'graden', 'dd', 'wgs84', 'wgs84deg', 'degwgs84'],
  m: ['m', 'metres', 'meters', 'meter'],
};

export const spellingsOf = (unit: string): readonly string[] => UNIT_SPELLINGS[unit] ?? [headerKey(unit)];

/** Units that are taken for one another. */
const UNIT_FAMILIES = [
  ['m', 'km', 'cm', 'ft', 'feet', 'pieds', 'voet', 'miles', 'milles', 'mijl'],
  ['MHz', 'GHz', 'kHz', 'Hz'],
  ['W', 'kW', 'mW', 'dBm', 'dBW', 'dBµV', 'dBuV'],
  ['dBm/MHz', 'dBW/MHz', 'dBm/Hz', 'dBW/Hz', 'dBm/kHz', 'dBc', 'dBm', 'dBW'],
  ['dBi', 'dBd'],
  ['dB', 'dBm', 'dBW'],
  ['°', 'rad', 'gon', 'mrad'],
];

/** Too short to be known as words: "mi" also starts "mi-hauteur". */
const MILES = /(?<=[([_]\s*)(?:mi|nmi?)(?=\s*(?:[)\]]|$))/i;

/** As in "dBm/100 kHz" or "dBm par 5 MHz". Other megahertz in a header are a frequency, or the step between two. */
const BANDWIDTH =
  /(?<![\d.,])(\d+(?:[.,]\d+)?)[\s_]*khz|(?<=db[mw][\s_]*(?:\/|p[ae]r|in|sur)[\s_]*)(\d\d?(?:[.,]\d\d?)?)[\s_]*mhz/i;

/** The bandwidth other than 1 MHz to which a header refers a level. */
function otherBandwidthIn(header: string): string | undefined {
  const [text, khz, mhz] = BANDWIDTH.exec(header) ?? [];
  const widthMhz = Number((khz ?? mhz)?.replace(',', '.')) / (khz === undefined ? 1 : 1000);
  return widthMhz !== 1 && widthMhz < 100 ? text : undefined;
}

/** The unit that a header names, where that is of the same kind as `unit` but not it. */
export function otherUnitIn(header: string, unit: string | undefined): string | undefined {
  const family = UNIT_FAMILIES.find((units) => units.includes(unit ?? ''));
  if (unit === undefined || family === undefined) return undefined;
  const miles = family.includes('km') ? MILES.exec(header)?.[0] : undefined;
  if (miles !== undefined) return miles;
  const bandwidth = unit.endsWith('/MHz') && !/db[mw][ _/]+mhz/i.test(header) ? otherBandwidthIn(header) : undefined;
  if (bandwidth !== undefined) return `${/db[mw]/i.exec(header)?.[0] ?? 'dB'}/${bandwidth}`;
  const words = header
    .toLowerCase()
    .replace(/(db[mw])[ _/]+([mk]?hz)/, '$1/$2')
    .split(/[^\p{L}/]+/u);
  const stated = family.filter((each) => words.includes(each.toLowerCase()));
  return stated.some((each) => unit.split('/')[0] === each || unit === each) ? undefined : stated[0];
}
