import { settingWords } from '../../base/settings.js';
import { counted } from '../../base/text.js';
import {
  area,
  COLOURS,
  element,
  figure,
  fitted,
  line,
  MUTED,
  numeral,
  type Point,
  scale,
  text,
  ticks,
} from '../../files/svg.js';
import type { Investigation } from './investigate.js';
import type { Suspect } from './suspects.js';
import { sectorText, sumsOf } from './tables.js';

const WIDTH = 960;
const HEIGHT = 680;
const LEFT = 40;
const CENTRE: Point = [315, 362];
const RADIUS = 250;
/** Sites at or under the lowest flux shown lie on this ring, where their bearing can still be read. */
const HUB = 24;
const PANEL = { left: 630, right: 930 };
const DEEPEST_DB = 80;
const NUMBERED = 8;
const LISTED_OPERATORS = 5;
const OPERATOR_COLOURS = [COLOURS.blue, COLOURS.orange, COLOURS.green, COLOURS.purple, COLOURS.sky];
const END = { 'text-anchor': 'end' };
const MIDDLE = { 'text-anchor': 'middle' };

type Placed = Suspect & { bearingDeg: number; pfdDbwM2Mhz: number };

function at(bearingDeg: number, radius: number): Point {
  const angle = (bearingDeg * Math.PI) / 180;
  return [CENTRE[0] + radius * Math.sin(angle), CENTRE[1] - radius * Math.cos(angle)];
}

const dot = ([cx, cy]: Point, r: number, fill: string, stroke = '#ffffff'): string =>
  element('circle', { cx, cy, r, fill, stroke, 'stroke-width': 0.8 });

const ring = (r: number, stroke: string, dashes?: string): string =>
  element('circle', { cx: CENTRE[0], cy: CENTRE[1], r, fill: 'none', stroke, 'stroke-dasharray': dashes });

const rarestOf = (site: Placed): number => site.byTime.at(-1)?.pfdDbwM2Mhz ?? site.pfdDbwM2Mhz;

class BearingPlot {
  private readonly placed: Placed[];
  private readonly range: Point;

  constructor(private readonly result: Investigation) {
    this.placed = result.sites.filter((site): site is Placed => site.bearingDeg !== null && site.pfdDbwM2Mhz !== null);
    const limit = result.settings.limitDbwM2Mhz;
    const tops = this.placed.map((site) => (site.ductingOnly ? rarestOf(site) : site.pfdDbwM2Mhz));
    const high = 10 * Math.ceil((tops.reduce((a, b) => Math.max(a, b), limit) + 3) / 10);
    const weakest = this.placed.at(-1)?.pfdDbwM2Mhz ?? limit;
    const deepest = Math.min(high - DEEPEST_DB, (this.placed[0]?.pfdDbwM2Mhz ?? limit) - 20);
    this.range = [10 * Math.floor(Math.min(Math.max(weakest, deepest), limit - 20) / 10), high];
  }

  svg(): string {
    const { radar, sites, settings, assumptions } = this.result;
    const title = `Spurious flux at ${radar.name}, by bearing`;
    const changes = settingWords(settings, 'rule', true);
    const footnotes = [
      assumptions.slice(0, 2).join(' '),
      `Settings: defaults${changes.length === 0 ? '' : ` but ${changes.join(' ')}`}`,
    ];
    const subtitle = `${counted(sites.length, 'site')} · ${sectorText(this.result)} · ITU-R P.452-${settings.edition} · dBW/m²/MHz exceeded for ${settings.timePercent} % of the time`;
    return figure(WIDTH, HEIGHT, title, [
      text(LEFT, 34, fitted(title, WIDTH - 2 * LEFT, 22), { 'font-size': 20, 'font-weight': 'bold' }),
      text(LEFT, 55, subtitle, { fill: COLOURS.muted, 'font-size': 13 }),
      ...this.sector(),
      ...this.grid(),
      ...this.marks(),
      ...this.panel(),
      ...footnotes.map((words, i) =>
        text(LEFT, 655 + 13 * i, fitted(words, WIDTH - LEFT, 9), { ...MUTED, 'font-size': 9 }),
      ),
    ]);
  }

  private radius(pfdDbwM2Mhz: number): number {
    return Math.max(HUB, scale(this.range, [HUB, RADIUS])(pfdDbwM2Mhz));
  }

  private colour(operator: string): string {
    return OPERATOR_COLOURS[this.result.operators.findIndex((each) => each.operator === operator)] ?? COLOURS.muted;
  }

  private sector(): string[] {
    const { sector } = this.result;
    if (sector === null) return [];
    const arc = Array.from({ length: 91 }, (_, i) => at(sector.bearingDeg + (i / 90 - 0.5) * sector.widthDeg, RADIUS));
    return [area([CENTRE, ...arc], '#e8f1f8')];
  }

  private grid(): string[] {
    const levels = ticks(...this.range, 5);
    // The scale is written between the two spokes that have the fewest sites.
    const crowds = new Array<number>(12).fill(0);
    for (const { bearingDeg } of this.placed) crowds[Math.floor(bearingDeg / 30)]++;
    const labelsDeg = 15 + 30 * crowds.indexOf(Math.min(...crowds));
    return [
      ...levels.map((level) => ring(this.radius(level), COLOURS.grid)),
      ...Array.from({ length: 12 }, (_, i) => 30 * i).flatMap((deg) => {
        const [x, y] = at(deg, RADIUS + 23);
        return [
          line([at(deg, HUB), at(deg, RADIUS)], COLOURS.grid),
          text(x, y + 4, deg === 0 ? 'N' : `${deg}°`, { ...MUTED, ...MIDDLE }),
        ];
      }),
      ring(RADIUS, COLOURS.muted),
      ring(this.radius(this.result.settings.limitDbwM2Mhz), COLOURS.vermilion, '6 4'),
      ...levels.map((level) => {
        const [x, y] = at(labelsDeg, Math.min(this.radius(level), RADIUS - 14));
        return text(x, y + 3.5, numeral(level), { ...MUTED, ...MIDDLE, 'font-size': 10 });
      }),
    ];
  }

  private marks(): string[] {
    const { placed, result } = this;
    const spot = (site: Placed, level = site.pfdDbwM2Mhz): Point => at(site.bearingDeg, this.radius(level));
    const size = placed.length > 300 ? 2.5 : 4;
    return [
      ...result.sites.flatMap(({ rank, bearingDeg }) =>
        rank === null && bearingDeg !== null
          ? [line([at(bearingDeg, RADIUS - 7), at(bearingDeg, RADIUS + 7)], COLOURS.ink, 2)]
          : [],
      ),
      ...placed
        .filter((site) => site.ductingOnly)
        .flatMap((site) => [
          line([spot(site), spot(site, rarestOf(site))], this.colour(site.operator), 0.7, { 'stroke-opacity': 0.5 }),
          dot(spot(site, rarestOf(site)), size - 0.5, '#ffffff', this.colour(site.operator)),
        ]),
      ...placed
        .toReversed()
        .flatMap((site) =>
          (site.rank ?? 0) > NUMBERED
            ? [dot(spot(site), size, this.colour(site.operator))]
            : this.badge(spot(site), site),
        ),
    ];
  }

  private badge([x, y]: Point, site: Suspect): string[] {
    return [
      dot([x, y], 8, this.colour(site.operator)),
      text(x, y + 3.5, String(site.rank), { ...MIDDLE, fill: '#ffffff', 'font-size': 10, 'font-weight': 'bold' }),
    ];
  }

  private panel(): string[] {
    const { result, placed } = this;
    const { left, right } = PANEL;
    const parts: string[] = [];
    let y = 70;
    const heading = (words: string): void => {
      y += 36;
      parts.push(text(left, y, words, { 'font-weight': 'bold', 'font-size': 13 }));
    };
    const row = (mark: (middle: Point) => string[], label: string, figures = ''): void => {
      y += 20;
      parts.push(
        ...mark([left + 8, y - 4]),
        text(left + 24, y, fitted(label, right - left - 24 - 6.6 * figures.length, 11), { 'font-size': 11 }),
        text(right, y, figures, { ...END, 'font-size': 11 }),
      );
    };
    const stroke =
      (dx: number, dy: number, colour: string, dashes?: string) =>
      ([x, middle]: Point): string[] => [
        line(
          [
            [x - dx, middle - dy],
            [x + dx, middle + dy],
          ],
          colour,
          2,
          { 'stroke-dasharray': dashes },
        ),
      ];

    if (placed.length > 0) heading('The strongest sites');
    for (const site of placed.slice(0, NUMBERED)) {
      const figures = `${numeral(site.bearingDeg, 1)}° · ${numeral(site.pfdDbwM2Mhz, 1)}`;
      row((middle) => this.badge(middle, site), site.site, figures);
    }
    heading('Sums, for information');
    const sums = sumsOf(result);
    for (const sum of sums.filter((_, i) => i < LISTED_OPERATORS || i === sums.length - 1)) {
      const level = sum.pfdDbwM2Mhz === null ? 'none' : numeral(sum.pfdDbwM2Mhz, 1);
      row(
        (middle) => (sum === sums.at(-1) ? [] : [dot(middle, 5, this.colour(sum.operator))]),
        sum.operator,
        sum.complete ? level : `incomplete: ${sum.pfdDbwM2Mhz === null ? 'unknown' : `≥ ${level}`}`,
      );
    }
    heading('Key');
    row(stroke(8, 0, COLOURS.vermilion, '6 4'), `limit for one site, ${numeral(result.settings.limitDbwM2Mhz)}`);
    if (placed.some((site) => site.ductingOnly))
      row((middle) => [dot(middle, 4, '#ffffff', COLOURS.ink)], 'under ducting, 0.1 % of the time');
    if (!result.total.complete)
      row(stroke(0, 7, COLOURS.ink), `${counted(result.total.undeterminedSites, 'site')} undetermined, on the rim`);
    if (placed.some((site) => site.pfdDbwM2Mhz < this.range[0]))
      row(() => [], `innermost ring: ${numeral(this.range[0])} or less`);
    return parts;
  }
}

/** Each site's flux at the radar against its bearing, north up and the strongest outermost, as SVG. */
export function formatBearingPlot(result: Investigation): string {
  return new BearingPlot(result).svg();
}
