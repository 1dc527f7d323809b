// What the figures of obstacles share.

import { COLOURS, element, line, MUTED, segment, text, textWidth, ticks } from '../../../files/svg.js';
import type { Voice } from '../document/voice.js';

export const WIDTH = 780;
export const FRAME = { left: 58, right: WIDTH - 10, top: 8 };

/** From what bears least on the ray to what bears most. */
export const GREENS = ['#c5e3c8', '#72b583', '#2c7346'];
export const SOLID = ['#d3d7dc', '#959da7', '#454e59'];

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

interface Axis {
  title: string;
  range: readonly [number, number];
  at(value: number): number;
}

/** A frame with its two axes, of which the first may have no scale. What is `inside` is cut to it, under the name `id`. */
export function framed(
  voice: Voice,
  id: string,
  { left, right, top, bottom }: Box,
  across: Axis | { title: string },
  up: Axis,
  inside: string[],
): string[] {
  const box = { x: left, y: top, width: right - left, height: bottom - top };
  const middle = { 'text-anchor': 'middle' };
  return [
    element('defs', {}, element('clipPath', { id }, element('rect', box))),
    element('g', { 'clip-path': `url(#${id})` }, inside.join('\n')),
    element('rect', { ...box, fill: 'none', stroke: COLOURS.muted }),
    ...('at' in across
      ? ticks(...across.range, box.width / 70).flatMap((value) => [
          line(segment(across.at(value), bottom, across.at(value), bottom + 4), COLOURS.muted),
          text(across.at(value), bottom + 17, voice.number(value), { ...MUTED, ...middle }),
        ])
      : []),
    ...ticks(...up.range, 5).flatMap((value) => [
      line(segment(left - 4, up.at(value), left, up.at(value)), COLOURS.muted),
      text(left - 7, up.at(value) + 4, voice.number(value), { ...MUTED, 'text-anchor': 'end' }),
    ]),
    text((left + right) / 2, bottom + 35, across.title, middle),
    text(0, 0, up.title, { ...middle, transform: `translate(${left - 42} ${(top + bottom) / 2}) rotate(-90)` }),
  ];
}

export type KeyEntry = [label: string, colours: string | readonly string[], shape?: 'line' | 'dot'];

/** One row of a key. Several colours stand side by side. */
export function keyOf(y: number, entries: readonly KeyEntry[]): string[] {
  let x = FRAME.left;
  return entries.flatMap(([label, colours, shape]) => {
    const fills = [colours].flat();
    const height = shape === 'line' ? 2 : 10;
    const marks = fills.map((fill, i) =>
      shape === 'dot'
        ? element('circle', { cx: x + 9, cy: y, r: 4, fill })
        : element('rect', { x: x + 18 * i, y: y - height / 2, width: 18, height, fill }),
    );
    const parts = [...marks, text(x + 18 * fills.length + 5, y + 4, label, { 'font-size': 11 })];
    x += 18 * fills.length + textWidth(label, 10) + 22;
    return parts;
  });
}
