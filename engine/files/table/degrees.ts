// Angles in degrees, minutes and seconds.

const PART = String.raw`(\d{1,3}(?:\.\d+)?)`;
const MARKED = new RegExp(`^${PART} ?(?:[°D] ?(?:${PART} ?(?:['M] ?(?:${PART} ?"?)?)?)?)?$`);
const SEPARATED = /^(\d{1,3})([ :-])(\d\d?)\2(\d\d?(?:\.\d+)?)$/;
/** As in aeronautical publications, always with a hemisphere: 505404N, 0042904E. */
const PACKED = { NS: /^(\d\d)(\d\d)(\d\d(?:\.\d+)?)$/, EW: /^(\d\d\d)(\d\d)(\d\d(?:\.\d+)?)$/ };
const HEMISPHERE = /^([NSEWZO]) ?(?=\d)|(?<![A-Z]) ?(NB|ZB|OL|WL|[NSEWZO])$/;
const DUTCH: Readonly<Record<string, string>> = { NB: 'N', ZB: 'S', Z: 'S', OL: 'E', WL: 'W' };

/**
 * `4°21'06.5"E`, `N 50°51.2'`, `4 21 06,5` and the like. Returns the cause, as a clause, where the text is such an angle
 * but a wrong one, and undefined where it is none.
 */
export function parseDegrees(spelt: string, hemispheres?: 'EW' | 'NS'): number | string | undefined {
  const text = spelt
    .replace(/\p{Cf}/gu, '')
    .replace(/[º˚]/g, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/''|[″”“]/g, '"')
    .replace(/[\u2212\u2010-\u2013]/g, '-')
    .replace(/\s+/g, ' ')
    .replace(',', '.')
    .toUpperCase()
    // After minutes in letters, an S is for seconds, not for south.
    .replace(/(M ?[\d.]+) ?S/, '$1"');
  const side = HEMISPHERE.exec(text);
  const [, sign, body] = /^([+-]?) ?(.*)$/.exec(text.replace(HEMISPHERE, '')) ?? [];
  const packed = side && hemispheres ? PACKED[hemispheres].exec(body) : null;
  const parts = (packed ?? MARKED.exec(body))?.slice(1) ?? SEPARATED.exec(body)?.filter((_, i) => i !== 0 && i !== 2);
  if (parts === undefined) return undefined;
  const given = parts.filter((part) => part !== undefined);
  if (given.slice(0, -1).some((part) => part.includes('.'))) return 'has decimals before its last part';
  const [degrees, minutes = 0, seconds = 0] = given.map(Number);
  if (minutes >= 60 || seconds >= 60) return 'has 60 or more minutes or seconds';
  const size = degrees + minutes / 60 + seconds / 3600;
  if (side === null) return sign === '-' ? -size : size;

  const written = side[1] ?? side[2];
  const letter = DUTCH[written] ?? written;
  if (hemispheres === undefined) return undefined;
  if (letter === 'O' && hemispheres === 'EW') return 'has O, which is west in French and east in Dutch; write E or W';
  if (!hemispheres.includes(letter)) {
    return `has ${written} where ${[...hemispheres].join(' or ')} belongs; longitude and latitude may be swapped`;
  }
  if (sign === '-') return 'has both a minus sign and a hemisphere; keep one';
  return letter === hemispheres[0] ? size : -size;
}
