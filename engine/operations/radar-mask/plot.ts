import { basename } from 'node:path';
import {
  COLOURS,
  element,
  figure,
  fitted,
  line,
  MUTED,
  numeral,
  type Point,
  scale,
  segment,
  text,
  textWidth,
  ticks,
} from '../../files/svg.js';
import { type Category, maskLevelDb } from './mask.js';
import type { RadarMaskResult } from './radar-mask.js';
import { CAUSES, outcomeText, parameterWords } from './report.js';
import type { MaskStretch } from './verdict.js';

const WIDTH = 960;
const HEIGHT = 620;
const FRAME = { left: 70, right: 930, top: 80, bottom: 470 };
const TONES: Record<MaskStretch['cause'], string> = {
  'over-mask': '#f6d5bf',
  noise: '#fcf0cf',
  'not-measured': '#e4e7ea',
  'unfit-trace': '#e8dff2',
};
const MIDDLE = { 'text-anchor': 'middle' };
/** A trace this far under the mask is cut off by the frame. */
const DEEPEST_DB = 50;

/** The highest and the lowest point of each column of pixels, so that no spur is lost from a long trace. */
function thinned(points: readonly Point[]): Point[] {
  const columns = new Map<number, [Point, Point]>();
  for (const point of points) {
    const [top, bottom] = columns.get(Math.floor(point[0])) ?? [point, point];
    columns.set(Math.floor(point[0]), [point[1] < top[1] ? point : top, point[1] > bottom[1] ? point : bottom]);
  }
  return [...columns.values()].flatMap((ends) => [...new Set(ends)].sort((a, b) => a[0] - b[0]));
}

class MaskPlot {
  private readonly range: Point;
  private readonly x: (frequencyMhz: number) => number;
  private readonly y: (levelDbc: number) => number;
  private readonly hasMeasuredNoise: boolean;

  constructor(private readonly result: RadarMaskResult) {
    const { band, mask, points } = result;
    const masks = (['A', 'B'] as const).flatMap((category) =>
      [band.lowMhz, band.highMhz].map((frequencyMhz) => maskLevelDb(mask, category, frequencyMhz)),
    );
    const highest = points.reduce((db, point) => Math.max(db, point.levelDbc), Math.max(...masks));
    const lowest = points.reduce((db, point) => Math.min(db, point.levelDbc), Math.min(...masks));
    const bottom = Math.max(lowest, Math.min(...masks) - DEEPEST_DB);
    this.range = [10 * Math.floor((bottom - 2) / 10), 10 * Math.ceil((highest + 5) / 10)];
    this.x = scale([band.lowMhz, band.highMhz], [FRAME.left, FRAME.right]);
    this.y = scale(this.range, [FRAME.bottom, FRAME.top]);
    this.hasMeasuredNoise = result.parameters.some(({ name, source }) => name === 'noise' && source !== 'estimated');
  }

  svg(): string {
    const { result } = this;
    const { left, right, top, bottom } = FRAME;
    const box = { x: left, y: top, width: right - left, height: bottom - top };
    const signed = (words: string): string => words.replace(' -', ' −');
    const title = signed(`Category ${result.category}: ${outcomeText(result)}`);
    const subtitle = `${signed(`Category ${result.other.category} would give: ${outcomeText(result.other)}`)} · ${basename(result.spectrum.file)}`;
    const inside = [...this.stretches(), ...this.grid(), ...this.curves()].join('\n');
    return figure(WIDTH, HEIGHT, title, [
      element('defs', {}, element('clipPath', { id: 'frame' }, element('rect', box))),
      text(left, 34, title, { 'font-size': title.length > 68 ? 15 : 20, 'font-weight': 'bold' }),
      text(left, 55, fitted(subtitle, right - left, 12), { fill: COLOURS.muted, 'font-size': 13 }),
      element('g', { 'clip-path': 'url(#frame)' }, inside),
      element('rect', { ...box, fill: 'none', stroke: COLOURS.muted }),
      ...this.axes(),
      ...this.worst(),
      ...this.legend(),
      ...this.footnote(),
    ]);
  }

  private stretches(): string[] {
    return this.result.stretches.map(({ lowMhz, highMhz, cause }) => {
      const width = Math.max(3, this.x(highMhz) - this.x(lowMhz));
      const x = this.x((lowMhz + highMhz) / 2) - width / 2;
      return element('rect', { x, y: FRAME.top, width, height: FRAME.bottom - FRAME.top, fill: TONES[cause] });
    });
  }

  private frequencies(): number[] {
    return ticks(this.result.band.lowMhz, this.result.band.highMhz, 10);
  }

  private grid(): string[] {
    const { left, right, top, bottom } = FRAME;
    return [
      ...this.frequencies().map((mhz) => segment(this.x(mhz), top, this.x(mhz), bottom)),
      ...ticks(...this.range, 7).map((db) => segment(left, this.y(db), right, this.y(db))),
    ].map((ends) => line(ends, COLOURS.muted, 0.5, { 'stroke-opacity': 0.35 }));
  }

  /** The points between one hole and the next. */
  private runs(level: 'levelDbc' | 'noiseDbc'): Point[][] {
    const { points, stretches } = this.result;
    const holeEnds = new Set(stretches.filter(({ cause }) => cause === 'not-measured').map(({ highMhz }) => highMhz));
    const runs: Point[][] = [];
    for (const point of points) {
      if (runs.length === 0 || holeEnds.has(point.frequencyMhz)) runs.push([]);
      runs[runs.length - 1].push([this.x(point.frequencyMhz), this.y(point[level])]);
    }
    return runs.map(thinned);
  }

  private curves(): string[] {
    const { band, mask, category, other } = this.result;
    const frequencyAt = scale([0, 430], [band.lowMhz, band.highMhz]);
    const maskOf = (which: Category): Point[] =>
      Array.from({ length: 431 }, (_, i) => [this.x(frequencyAt(i)), this.y(maskLevelDb(mask, which, frequencyAt(i)))]);
    return [
      ...(this.hasMeasuredNoise ? this.runs('noiseDbc') : []).map((run) => line(run, COLOURS.orange, 1.2)),
      ...this.runs('levelDbc').map((run) => line(run, COLOURS.blue, 1.1)),
      line(maskOf(other.category), COLOURS.muted, 1.3, { 'stroke-dasharray': '6 4' }),
      line(maskOf(category), COLOURS.vermilion, 2),
    ];
  }

  private axes(): string[] {
    const { left, right, top, bottom } = FRAME;
    return [
      ...this.frequencies().map((mhz) => text(this.x(mhz), bottom + 17, numeral(mhz), { ...MUTED, ...MIDDLE })),
      ...ticks(...this.range, 7).map((db) =>
        text(left - 7, this.y(db) + 4, numeral(db), { ...MUTED, 'text-anchor': 'end' }),
      ),
      text((left + right) / 2, bottom + 35, 'Frequency (MHz)', MIDDLE),
      text(0, 0, "Level relative to the radar's peak (dB)", {
        ...MIDDLE,
        transform: `translate(22 ${(top + bottom) / 2}) rotate(-90)`,
      }),
    ];
  }

  private worst(): string[] {
    const { points, worstMarginDb, worstFrequencyMhz } = this.result;
    const point = points.find((each) => each.frequencyMhz === worstFrequencyMhz && each.marginDb === worstMarginDb);
    if (point === undefined) return [];
    const [cx, cy] = [this.x(point.frequencyMhz), Math.min(FRAME.bottom, this.y(point.levelDbc))];
    return [element('circle', { cx, cy, r: 6, fill: 'none', stroke: COLOURS.ink, 'stroke-width': 1.5 })];
  }

  private legend(): string[] {
    const { result } = this;
    type Mark = (x: number, y: number) => string;
    const stroke =
      (colour: string, dashes?: string): Mark =>
      (x, y) =>
        line(segment(x, y, x + 18, y), colour, 2, { 'stroke-dasharray': dashes });
    const entries: [string, Mark][] = [
      ['spectrum', stroke(COLOURS.blue)],
      [`SM.1541 mask, SM.329 category ${result.category}`, stroke(COLOURS.vermilion)],
      [`category ${result.other.category}`, stroke(COLOURS.muted, '6 4')],
      ['worst margin', (x, cy) => element('circle', { cx: x + 11, cy, r: 5, fill: 'none', stroke: COLOURS.ink })],
    ];
    if (this.hasMeasuredNoise) entries.push(["analyser's noise", stroke(COLOURS.orange)]);
    const shades = [...new Set(result.stretches.map(({ cause }) => cause))].map((cause): [string, Mark] => [
      CAUSES[cause],
      (x, y) => element('rect', { x, y: y - 5, width: 18, height: 10, fill: TONES[cause] }),
    ]);
    return [entries, shades].flatMap((row, i) => {
      let x = FRAME.left;
      return row.flatMap(([label, mark]) => {
        const parts = [mark(x, 526 + 20 * i), text(x + 23, 530 + 20 * i, label, { 'font-size': 11 })];
        x += textWidth(label, 10) + 46;
        return parts;
      });
    });
  }

  private footnote(): string[] {
    const lines = [''];
    for (const word of parameterWords(this.result)) {
      if (textWidth(`${lines.at(-1)} ${word}`, 9) > FRAME.right - FRAME.left) lines.push('');
      lines[lines.length - 1] += `${word} `;
    }
    lines.push(this.result.assumptions.slice(0, 2).join(' '));
    return lines.map((words, i) => text(FRAME.left, 572 + 13 * i, words, { ...MUTED, 'font-size': 9 }));
  }
}

/** The spectrum over 2500-2690 MHz with both categories' masks, and the parts that do not pass, as SVG. */
export function formatMaskPlot(result: RadarMaskResult): string {
  return new MaskPlot(result).svg();
}
