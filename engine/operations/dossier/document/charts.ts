// The dossier's charts. Each shows where the limit lies, so that the verdict can be read from it.

import {
  COLOURS,
  element,
  figure,
  line,
  MUTED,
  numeral,
  type Point,
  scale,
  segment,
  text,
  ticks,
} from '../../../files/svg.js';

export interface ChartWords {
  decimalMark: string;
  xAxis: string;
  yAxis?: string;
}

/** A labelled vertical line. */
export interface Mark {
  at: number;
  label: string;
}

const WIDTH = 780;
const TOP = 40;
const RIGHT = WIDTH - 12;

/** A horizontal axis that takes in `values` and both marks, and what is drawn under and over the data. */
function frameOf(
  left: number,
  bottom: number,
  values: readonly number[],
  marks: { finding: Mark; limit: Mark },
  words: ChartWords,
): { x(value: number): number; finish(data: string[]): string } {
  const all = [...values, marks.finding.at, marks.limit.at];
  const room = Math.max(0.05, 0.06 * (Math.max(...all) - Math.min(...all)));
  const [low, high] = [Math.min(...all) - room, Math.max(...all) + room];
  const x = scale([low, high], [left, RIGHT]);
  const mark = ({ at, label }: Mark, y: number, colour: string, dashes?: string): string[] => {
    const isLeft = x(at) < (left + RIGHT) / 2;
    return [
      line(segment(x(at), y - 9, x(at), bottom), colour, 1.4, { 'stroke-dasharray': dashes }),
      text(x(at) + (isLeft ? 5 : -5), y, label, { fill: colour, 'text-anchor': isLeft ? 'start' : 'end' }),
    ];
  };
  // The mark nearer to an edge gets the upper label, which then passes over the other's line.
  const offCentre = ({ at }: Mark): number => Math.abs(x(at) - (left + RIGHT) / 2);
  const isLimitUpper = offCentre(marks.limit) > offCentre(marks.finding);
  return {
    x,
    finish: (data) =>
      figure(WIDTH, bottom + 40, words.xAxis, [
        ...ticks(low, high, 9).flatMap((value) => [
          line(segment(x(value), TOP, x(value), bottom + 4), COLOURS.grid),
          text(x(value), bottom + 17, numeral(value, undefined, words.decimalMark), {
            ...MUTED,
            'text-anchor': 'middle',
          }),
        ]),
        ...data,
        line(segment(left, bottom, RIGHT, bottom), COLOURS.muted),
        ...mark(marks.finding, isLimitUpper ? 31 : 14, COLOURS.ink),
        ...mark(marks.limit, isLimitUpper ? 14 : 31, COLOURS.blue, '5 3'),
        text((left + RIGHT) / 2, bottom + 35, words.xAxis, { 'text-anchor': 'middle' }),
      ]),
  };
}

function verticalAxis(left: number, bottom: number, highest: number, words: ChartWords): string[] {
  const y = scale([0, highest], [bottom, TOP]);
  return [
    ...ticks(0, highest, 5).flatMap((value) => [
      line(segment(left - 4, y(value), RIGHT, y(value)), COLOURS.grid),
      text(left - 8, y(value) + 4, numeral(value, undefined, words.decimalMark), { ...MUTED, 'text-anchor': 'end' }),
    ]),
    text(0, 0, words.yAxis ?? '', {
      'text-anchor': 'middle',
      transform: `translate(14 ${(TOP + bottom) / 2}) rotate(-90)`,
    }),
  ];
}

function box(x1: number, x2: number, y1: number, y2: number, fill: string): string {
  const [width, height] = [Math.max(1, Math.abs(x2 - x1)), Math.abs(y2 - y1)];
  return element('rect', { x: Math.min(x1, x2), y: Math.min(y1, y2), width, height, fill });
}

/** A bar for each choice, from the finding's margin to its lowest and highest under that choice. */
export function formatSensitivityChart(
  bars: readonly { label: string; marginsDb: number[] }[],
  marks: { finding: Mark; limit: Mark },
  words: ChartWords,
): string {
  const left = 230;
  const values = bars.flatMap(({ marginsDb }) => marginsDb);
  const { x, finish } = frameOf(left, TOP + 19 * bars.length + 4, values, marks, words);
  const base = marks.finding.at;
  return finish(
    bars.flatMap(({ label, marginsDb }, i) => {
      const y = TOP + 19 * i + 11;
      return [
        text(left - 10, y + 4, label, { 'text-anchor': 'end' }),
        box(x(Math.min(base, ...marginsDb)), x(base), y - 6, y + 6, COLOURS.vermilion),
        box(x(base), x(Math.max(base, ...marginsDb)), y - 6, y + 6, COLOURS.green),
        ...marginsDb.map((db) => element('circle', { cx: x(db), cy: y, r: 2.4, fill: '#ffffff', stroke: COLOURS.ink })),
      ];
    }),
  );
}

/** The draws by their margin, in % of all. */
export function formatHistogram(
  bins: readonly { fromDb: number; toDb: number; percent: number }[],
  marks: { finding: Mark; limit: Mark },
  words: ChartWords,
): string {
  const [left, bottom] = [60, 180];
  const edges = bins.flatMap(({ fromDb, toDb }) => [fromDb, toDb]);
  const { x, finish } = frameOf(left, bottom, edges, marks, words);
  const highest = Math.min(100, 1.05 * Math.max(1, ...bins.map(({ percent }) => percent)));
  const y = scale([0, highest], [bottom, TOP]);
  return finish([
    ...verticalAxis(left, bottom, highest, words),
    ...bins
      .filter(({ percent }) => percent > 0)
      .map(({ fromDb, toDb, percent }) =>
        box(x(fromDb) + 0.4, x(toDb) - 0.4, bottom, y(percent), toDb > 0 ? COLOURS.green : COLOURS.vermilion),
      ),
  ]);
}

/** The share of time for which each loss was not exceeded, with one level and its interval. An open end runs off. */
export function formatDistributionChart(
  curve: readonly { percent: number; lossDb: number }[],
  level: { percent: number; lossDb: number; lowDb: number | null; highDb: number | null },
  marks: { finding: Mark; limit: Mark },
  words: ChartWords,
): string {
  const [left, bottom] = [60, 200];
  const values = [...curve.map(({ lossDb }) => lossDb), level.lowDb ?? level.lossDb, level.highDb ?? level.lossDb];
  const { x, finish } = frameOf(left, bottom, values, marks, words);
  const y = scale([0, 100], [bottom, TOP]);
  const at = y(level.percent);
  const [from, to] = [level.lowDb === null ? left : x(level.lowDb), level.highDb === null ? RIGHT : x(level.highDb)];
  return finish([
    ...verticalAxis(left, bottom, 100, words),
    ...(level.lowDb === null && level.highDb === null ? [] : [box(from, to, at - 4, at + 4, COLOURS.orange)]),
    line(
      curve.map(({ percent, lossDb }): Point => [x(lossDb), y(percent)]),
      COLOURS.green,
      2,
    ),
    element('circle', { cx: x(level.lossDb), cy: at, r: 3.5, fill: COLOURS.ink }),
  ]);
}
