// The three figures and the claim, beside the claim at each foliage rate. Both show the shortfall that it must cover.

import { COLOURS, element, figure, line, MUTED, type Point, scale, segment, text } from '../../../files/svg.js';
import type { ObstacleFigures } from '../../../obstacles/figures.js';
import type { Voice } from '../document/voice.js';
import { FRAME, framed, type KeyEntry, keyOf, SOLID, WIDTH } from './drawing.js';
import type { ObstacleRequest } from './request.js';
import type { ObstacleResults } from './study.js';
import { DRAWN, FIGURE } from './words.js';

const BOTTOM = 170;
const BARS = { left: FRAME.left, right: 390, top: FRAME.top, bottom: BOTTOM };
const CURVE = { ...BARS, left: 460, right: FRAME.right };
const NAMES = ['profileDb', 'opaqueDb', 'screenDb', 'claimDb'] as const;

export function formatClaimChart(
  figures: ObstacleFigures,
  { byFoliageRate }: ObstacleResults,
  { foliageLossDbPerM: assumed, obstacleCapDb }: ObstacleRequest,
  shortfallDb: number,
  voice: Voice,
): string {
  const values = [...NAMES.map((name) => figures[name]), ...byFoliageRate.map(({ addedDb }) => addedDb), shortfallDb];
  const highest = 1.15 * Math.max(1, ...values);
  const range = [Math.min(0, 1.15 * Math.min(...values)), highest] as const;
  const y = scale(range, [BOTTOM, FRAME.top]);
  const up = { title: voice.say(DRAWN.added), range, at: y };
  const levels = [
    ...(obstacleCapDb < highest ? [{ db: obstacleCapDb, colour: COLOURS.ink, words: DRAWN.cap }] : []),
    ...(shortfallDb > 0 ? [{ db: shortfallDb, colour: COLOURS.vermilion, words: DRAWN.shortfall }] : []),
  ];
  const rules = levels.map(({ db, colour }) => line(segment(0, y(db), WIDTH, y(db)), colour, 1.5));

  const pitch = (BARS.right - BARS.left) / NAMES.length;
  const middleOf = (i: number): number => BARS.left + (i + 0.5) * pitch;
  const bars = NAMES.map((name, i) => {
    const [top, foot] = [y(Math.max(0, figures[name])), y(Math.min(0, figures[name]))];
    const fill = name === 'claimDb' ? COLOURS.blue : SOLID[1];
    return element('rect', { x: middleOf(i) - 24, y: top, width: 48, height: foot - top, fill });
  });
  const labels = NAMES.flatMap((name, i) => {
    const top = y(Math.max(0, figures[name]));
    const weight = name === 'claimDb' ? 'bold' : undefined;
    return [
      element('rect', { x: middleOf(i) - 20, y: top - 15, width: 40, height: 13, fill: '#ffffff' }),
      text(middleOf(i), top - 4, voice.db(figures[name]), { 'text-anchor': 'middle', 'font-weight': weight }),
      text(middleOf(i), BOTTOM + 17, voice.say(FIGURE[name]), {
        ...MUTED,
        'text-anchor': 'middle',
        'font-weight': weight,
      }),
    ];
  });

  const widest = Math.max(0.1, ...byFoliageRate.map((each) => each.foliageLossDbPerM));
  const x = scale([0, widest], [CURVE.left + 12, CURVE.right - 12]);
  const points = byFoliageRate.map(({ foliageLossDbPerM, addedDb }): Point => [x(foliageLossDbPerM), y(addedDb)]);
  const dots = points.map(([cx, cy], i) => {
    const isAssumed = byFoliageRate[i].foliageLossDbPerM === assumed;
    const fill = isAssumed ? COLOURS.blue : '#ffffff';
    return element('circle', { cx, cy, r: isAssumed ? 5 : 3, fill, stroke: COLOURS.blue, 'stroke-width': 1.4 });
  });
  return figure(WIDTH, BOTTOM + 64, up.title, [
    ...framed(voice, 'figures', BARS, { title: voice.say(DRAWN.ofAntenna) }, up, [...bars, ...rules]),
    ...labels,
    ...framed(voice, 'rates', CURVE, { title: voice.say(DRAWN.rate), range: [0, widest], at: x }, up, [
      ...rules,
      line(points, COLOURS.blue, 1.8),
    ]),
    ...dots,
    ...keyOf(BOTTOM + 56, [
      ...levels.map(({ db, colour, words }) => [voice.say(words, { db: voice.db(db) }), colour, 'line'] as KeyEntry),
      [voice.say(DRAWN.assumed), COLOURS.blue, 'dot'],
    ]),
  ]);
}
