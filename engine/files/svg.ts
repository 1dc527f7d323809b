// The few parts that figures are made of. They keep to plain SVG 1.1, which word processors and the PDF writer can read.

import { escapeMarkup } from './xml.js';

export type Attributes = Record<string, string | number | undefined>;
export type Point = readonly [x: number, y: number];

/** Okabe and Ito's colours, which colour-blind readers can tell apart, and the greys that go with them. */
export const COLOURS = {
  blue: '#0072b2',
  sky: '#56b4e9',
  green: '#009e73',
  orange: '#e69f00',
  vermilion: '#d55e00',
  purple: '#cc79a7',
  ink: '#1d2733',
  muted: '#5b6773',
  grid: '#dde2e7',
} as const;

/** For labels that should not draw the eye. */
export const MUTED = { fill: COLOURS.muted, 'font-size': 11 } as const;

const FONT = "'DejaVu Sans', Verdana, Arial, sans-serif";

/** Makes any text safe inside an element or an attribute. */
function escapeXml(content: string): string {
  return escapeMarkup(content.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' '), 'numeric');
}

const rounded = (value: number): number => Math.round(value * 100) / 100;

/** An element. `inner` is markup: users' words go through `text`. */
export function element(name: string, attributes: Attributes, inner?: string): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escapeXml(value as string)}"`)
    .join('');
  return inner === undefined ? `<${name}${written}/>` : `<${name}${written}>${inner}</${name}>`;
}

export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escapeXml(content));
}

/** About how wide a text is in the widest of the fonts. */
export const textWidth = (content: string, fontSize: number): number => content.length * fontSize * 0.58;

/** A text cut short to fit a width. */
export function fitted(content: string, width: number, fontSize: number): string {
  const room = Math.floor(width / textWidth('n', fontSize));
  const characters = [...content];
  return characters.length <= room ? content : `${characters.slice(0, room - 1).join('')}…`;
}

export const segment = (x1: number, y1: number, x2: number, y2: number): Point[] => [
  [x1, y1],
  [x2, y2],
];

const pointsText = (points: readonly Point[]): string =>
  points.map(([x, y]) => `${rounded(x)},${rounded(y)}`).join(' ');

export function line(points: readonly Point[], stroke: string, width = 1, attributes: Attributes = {}): string {
  return element('polyline', {
    points: pointsText(points),
    fill: 'none',
    stroke,
    'stroke-width': width,
    'stroke-linejoin': 'round',
    ...attributes,
  });
}

export function area(points: readonly Point[], fill: string, attributes: Attributes = {}): string {
  return element('polygon', { points: pointsText(points), fill, ...attributes });
}

/** A whole figure, on white. */
export function figure(width: number, height: number, title: string, parts: readonly string[]): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': FONT,
    'font-size': 12,
    fill: COLOURS.ink,
  };
  const inner = [element('title', {}, escapeXml(title)), element('rect', { width, height, fill: '#ffffff' }), ...parts];
  return `${element('svg', attributes, `\n${inner.join('\n')}\n`)}\n`;
}

/** The linear map that takes `from` to `to`. */
export function scale(from: Point, to: Point): (value: number) => number {
  return (value) => to[0] + ((value - from[0]) * (to[1] - to[0])) / (from[1] - from[0]);
}

/** About `count` round values from `low` to `high`. */
export function ticks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough / 1.4) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(12)),
  );
}

/** A number for a reader, with a true minus sign. */
export function numeral(value: number, decimals?: number, decimalMark = '.'): string {
  return (decimals === undefined ? String(value) : value.toFixed(decimals)).replace('-', '−').replace('.', decimalMark);
}
