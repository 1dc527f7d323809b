// The corridor from above, with the obstacles that count.

import { COLOURS, element, figure, line, type Point, scale, segment, text } from '../../../files/svg.js';
import { CENTRE_STRIP, type Corridor, FIRST_ZONE, fresnelScaleM, offsetOf } from '../../../obstacles/corridor.js';
import { type CountedObstacle, type PlanCell, planOf } from '../../../obstacles/views.js';
import type { Voice } from '../document/voice.js';
import { FRAME, framed, GREENS, keyOf, SOLID, WIDTH } from './drawing.js';
import { DRAWN } from './words.js';

const TOP = 34;
const BOTTOM = 250;
/** Lower things are crops, cars and the survey's noise, unless they reach the first zone. */
export const LEAST_DRAWN_M = 2;
/** How far to each side the plan reaches, in the first zone's largest radius. */
const RADII = 4;
const CURVE_PARTS = 120;
const BADGE = 8;

const reachOf = ({ nu }: PlanCell): number => (nu >= 0 ? 2 : nu > -FIRST_ZONE ? 1 : 0);

/** Cells of a column that touch and look alike are joined, to keep the page light. */
function cellShapes(cells: readonly PlanCell[], x: (m: number) => number, y: (m: number) => number): string[] {
  return [0, 1, 2].flatMap((reach) =>
    (['trees', 'building'] as const).flatMap((kind) => {
      const runs: PlanCell[] = [];
      for (const cell of cells.filter((each) => each.kind === kind && reachOf(each) === reach)) {
        const last = runs.at(-1);
        if (last?.startM === cell.startM && cell.leftM - last.rightM < 1e-6) last.rightM = cell.rightM;
        else runs.push({ ...cell });
      }
      const outlines = runs.map(({ startM, endM, leftM, rightM }) => {
        // A little wider than it is, so that columns leave no seams and a thin thing shows on a long path.
        const sizes = [x(startM), y(leftM), x(endM) - x(startM) + 0.4, y(rightM), x(startM)].map((each) =>
          each.toFixed(1),
        );
        return `M${sizes[0]} ${sizes[1]}h${sizes[2]}V${sizes[3]}H${sizes[4]}z`;
      });
      const fill = (kind === 'trees' ? GREENS : SOLID)[reach];
      return runs.length === 0 ? [] : [element('path', { d: outlines.join(''), fill })];
    }),
  );
}

/** Numbers above the frame, each with a leader down to its obstacle. */
function badges(spots: readonly Point[]): string[] {
  const order = [...spots.keys()].sort((a, b) => spots[a][0] - spots[b][0]);
  const pitch = 2 * BADGE + 3;
  let freeX = FRAME.left + BADGE;
  return order.flatMap((i, rank) => {
    const [x, y] = spots[i];
    const at = Math.min(Math.max(x, freeX), FRAME.right - BADGE - pitch * (order.length - 1 - rank));
    freeX = at + pitch;
    return [
      line(
        [
          [at, 12 + BADGE],
          [x, TOP],
          [x, y],
        ],
        COLOURS.vermilion,
        0.7,
      ),
      element('circle', { cx: x, cy: y, r: 2.6, fill: COLOURS.vermilion, stroke: '#ffffff', 'stroke-width': 0.8 }),
      element('circle', { cx: at, cy: 12, r: BADGE, fill: '#ffffff', stroke: COLOURS.vermilion }),
      text(at, 16, String(i + 1), { 'text-anchor': 'middle', 'font-size': 11, 'font-weight': 'bold' }),
    ];
  });
}

export function formatPlan(corridor: Corridor, counted: readonly CountedObstacle[], voice: Voice): string {
  const { lengthM, parts } = corridor;
  const reachM = RADII * FIRST_ZONE * fresnelScaleM(corridor, parts / 2);
  const x = scale([0, lengthM], [FRAME.left + 8, FRAME.right - 8]);
  const y = scale([-reachM, reachM], [TOP, BOTTOM]);
  const outline = (u: number): Point[] =>
    Array.from({ length: 2 * CURVE_PARTS + 1 }, (_, i) => {
      const angle = (Math.PI * i) / CURVE_PARTS;
      return [x((lengthM * (1 - Math.cos(angle))) / 2), y(u * fresnelScaleM(corridor, parts / 2) * Math.sin(angle))];
    });
  const cells = planOf(corridor).filter(
    (cell) => cell.rightM > -reachM && cell.leftM < reachM && (cell.heightM >= LEAST_DRAWN_M || reachOf(cell) > 0),
  );
  const inside = [
    ...cellShapes(cells, x, y),
    line(outline(offsetOf(2 * CENTRE_STRIP)), COLOURS.muted, 0.6, { 'stroke-dasharray': '3 3' }),
    line(outline(FIRST_ZONE), COLOURS.blue, 1.2),
    line(segment(x(0), y(0), x(lengthM), y(0)), COLOURS.ink, 0.5),
    ...[0, lengthM].map((m) => element('circle', { cx: x(m), cy: y(0), r: 3.5, fill: COLOURS.ink, stroke: '#ffffff' })),
  ];
  const along = {
    title: voice.say(DRAWN.along),
    range: [0, lengthM / 1000],
    at: (km: number) => x(1000 * km),
  } as const;
  const aside = { title: voice.say(DRAWN.aside), range: [-reachM, reachM], at: y } as const;
  return figure(WIDTH, BOTTOM + 82, along.title, [
    ...framed(voice, 'plan', { ...FRAME, top: TOP, bottom: BOTTOM }, along, aside, inside),
    ...badges(counted.map(({ distanceM, rightM }) => [x(distanceM), y(rightM)])),
    ...keyOf(
      BOTTOM + 56,
      [DRAWN.belowZone, DRAWN.inZone, DRAWN.overRay].map((words, i) => [voice.say(words), [GREENS[i], SOLID[i]]]),
    ),
    ...keyOf(BOTTOM + 74, [
      [voice.say(DRAWN.foliage), GREENS[1]],
      [voice.say(DRAWN.solid), SOLID[1]],
      [voice.say(DRAWN.firstZone), COLOURS.blue, 'line'],
    ]),
  ]);
}
