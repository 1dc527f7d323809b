// The view from the antenna: the skyline across the Fresnel zones.

import { area, COLOURS, element, figure, type Point, scale } from '../../../files/svg.js';
import { type Corridor, FIRST_ZONE, STRIP_WIDTH } from '../../../obstacles/corridor.js';
import { type SkylineStrip, skylineOf } from '../../../obstacles/views.js';
import type { Voice } from '../document/voice.js';
import { FRAME, framed, GREENS, keyOf, SOLID, WIDTH } from './drawing.js';
import { DRAWN } from './words.js';

const BOTTOM = 262;
const DEPTHS_M = [10, 30];
const GROUND = '#d9cfb8';
const ZONES = 4;

export function formatSkyline(corridor: Corridor, voice: Voice): string {
  const strips = skylineOf(corridor, DEPTHS_M);
  const central = strips.filter(({ u }) => Math.abs(u) <= FIRST_ZONE);
  const aspect = (FRAME.right - FRAME.left) / (BOTTOM - FRAME.top);
  // In radii of the first zone, alike both ways so that the zones are circles. The corridor's width bounds it.
  const highest = Math.max(...central.map(({ topNu }) => topNu)) / FIRST_ZONE;
  const halfHeight = Math.min(Math.max(2.2, (highest + 2) / 2), (strips.at(-1)?.u ?? 0) / FIRST_ZONE / aspect);
  const low = -Math.min(halfHeight, Math.max(1.5, 2 * halfHeight - highest - 0.5));
  const x = scale([-halfHeight * aspect, halfHeight * aspect], [FRAME.left, FRAME.right]);
  const y = scale([low, low + 2 * halfHeight], [BOTTOM, FRAME.top]);
  const under = (nuOf: (strip: SkylineStrip) => number, fill: string): string => {
    const steps = strips.flatMap((strip): Point[] => {
      const at = Math.min(BOTTOM + 1, Math.max(FRAME.top - 1, y(nuOf(strip) / FIRST_ZONE)));
      return [-0.5, 0.5].map((side) => [x((strip.u + side * STRIP_WIDTH) / FIRST_ZONE), at]);
    });
    return area([[steps[0][0], BOTTOM + 1], ...steps, [steps[steps.length - 1][0], BOTTOM + 1]], fill);
  };
  const circle = (zone: number, more: object): string =>
    element('circle', {
      cx: x(0),
      cy: y(0),
      r: x(Math.sqrt(zone)) - x(0),
      fill: 'none',
      stroke: COLOURS.blue,
      ...more,
    });
  const inside = [
    under(({ topNu }) => topNu, GREENS[0]),
    ...DEPTHS_M.map((_, i) => under(({ depthNus }) => depthNus[i], GREENS[i + 1])),
    under(({ solidNu }) => solidNu, SOLID[2]),
    under(({ groundNu }) => groundNu, GROUND),
    circle(1, { stroke: '#ffffff', 'stroke-width': 3.6 }),
    circle(1, { 'stroke-width': 2 }),
    ...Array.from({ length: ZONES - 1 }, (_, i) => [
      circle(i + 2, { stroke: '#ffffff', 'stroke-width': 0.7 }),
      circle(i + 2, { 'stroke-width': 0.7, 'stroke-dasharray': '3 3' }),
    ]).flat(),
    element('circle', { cx: x(0), cy: y(0), r: 4, fill: COLOURS.vermilion, stroke: '#ffffff', 'stroke-width': 1.5 }),
  ];
  const across = { title: voice.say(DRAWN.across), range: [-halfHeight * aspect, halfHeight * aspect], at: x } as const;
  const up = { title: voice.say(DRAWN.up), range: [low, low + 2 * halfHeight], at: y } as const;
  return figure(WIDTH, BOTTOM + 82, voice.say(DRAWN.across), [
    ...framed(voice, 'skyline', { ...FRAME, bottom: BOTTOM }, across, up, inside),
    ...keyOf(BOTTOM + 56, [
      [voice.say(DRAWN.thin, { depth: DEPTHS_M[0] }), GREENS[0]],
      [voice.say(DRAWN.deep, { depth: DEPTHS_M[0] }), GREENS[1]],
      [voice.say(DRAWN.deep, { depth: DEPTHS_M[1] }), GREENS[2]],
    ]),
    ...keyOf(BOTTOM + 74, [
      [voice.say(DRAWN.solid), SOLID[2]],
      [voice.say(DRAWN.ground), GROUND],
      [voice.say(DRAWN.firstZone), COLOURS.blue, 'line'],
      [voice.say(DRAWN.radar), COLOURS.vermilion, 'dot'],
    ]),
  ]);
}
