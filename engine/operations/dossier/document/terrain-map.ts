import { contours } from 'd3-contour';
import type { BoundsDeg, Place } from '../../../base/place.js';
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
  text,
  textWidth,
  ticks,
} from '../../../files/svg.js';
import { courseBetween, unrolled } from '../../../terrain/geodesic.js';

/** Heights at the centres of cells, row by row from the north-west. Null where there is no terrain. */
export interface MapGrid {
  bounds: BoundsDeg;
  columns: number;
  rows: number;
  heightsM: (number | null)[];
}

export interface MapContent {
  title: string;
  decimalMark: string;
  /** Of the path, from the site to the radar. */
  track: Place[];
  siteName: string;
  radarName: string;
}

const FRAME = { left: 62, right: 702, top: 6, bottom: 326 };
const LOW_TO_HIGH = [
  [178, 208, 170],
  [240, 236, 196],
  [214, 180, 135],
  [160, 122, 92],
];

function tint(share: number): string {
  const at = share * (LOW_TO_HIGH.length - 1);
  const [low, high] = [LOW_TO_HIGH[Math.floor(at)], LOW_TO_HIGH[Math.ceil(at)]];
  return `rgb(${low.map((value, i) => Math.round(value + (at % 1) * (high[i] - value))).join(',')})`;
}

/** Bands of height, and their key. */
function relief({ columns, rows, heightsM }: MapGrid, mark: string): string[] {
  const { left, right, top, bottom } = FRAME;
  const known = heightsM.filter((heightM) => heightM !== null);
  if (known.length === 0) return [];
  const lowestM = known.reduce((a, b) => Math.min(a, b));
  const highestM = known.reduce((a, b) => Math.max(a, b), lowestM + 10);
  const levelsM = ticks(lowestM + 0.5, highestM, 9);
  const [x, y] = [scale([0, columns], [left, right]), scale([0, rows], [top, bottom])];
  const above = (values: number[], level: number, attributes: Record<string, string | number>): string => {
    const rings = contours().size([columns, rows]).contour(values, level).coordinates.flat();
    const d = rings.map((ring) => `M${ring.map(([i, j]) => `${x(i).toFixed(1)} ${y(j).toFixed(1)}`).join('L')}Z`);
    return d.length === 0 ? '' : element('path', { d: d.join(''), 'fill-rule': 'evenodd', ...attributes });
  };
  const filled = heightsM.map((heightM) => heightM ?? lowestM);
  const voids = heightsM.map((heightM) => Number(heightM === null));
  const bandHeight = 200 / (levelsM.length + 1);
  const keyTop = (band: number): number => bottom - (band + 1) * bandHeight;
  return [
    element('rect', { x: left, y: top, width: right - left, height: bottom - top, fill: tint(0) }),
    ...levelsM.map((levelM, i) =>
      above(filled, levelM - 0.01, { fill: tint((i + 1) / levelsM.length), stroke: '#8a7c5c', 'stroke-width': 0.3 }),
    ),
    above(voids, 0.5, { fill: '#e4e7ea' }),
    ...[lowestM, ...levelsM].flatMap((levelM, band) => [
      element('rect', {
        x: right + 12,
        y: keyTop(band),
        width: 12,
        height: bandHeight,
        fill: tint(band / levelsM.length),
      }),
      band === 0 ? '' : text(right + 29, keyTop(band - 1) + 4, `${numeral(levelM, undefined, mark)} m`, MUTED),
    ]),
  ];
}

/** The path over filled contours, north up, as SVG. */
export function formatTerrainMap(
  grid: MapGrid,
  { title, decimalMark, track, siteName, radarName }: MapContent,
): string {
  const { left, right, top, bottom } = FRAME;
  const { west, south, east, north } = grid.bounds;
  const [x, y] = [scale([west, east], [left, right]), scale([south, north], [bottom, top])];
  const points = track.map(({ lonDeg, latDeg }): Point => [x(unrolled(lonDeg, west)), y(latDeg)]);
  const degrees = (value: number, sides: string): string =>
    `${numeral(Math.abs(value), undefined, decimalMark)}°${sides[Number(value < 0)]}`;
  const plate = (cx: number, cy: number, width: number, height: number): string =>
    element('rect', { x: cx - width / 2, y: cy - height / 2, width, height, rx: 3, fill: '#ffffff' });
  const marker = ([px, py]: Point, isUpper: boolean, name: string, fill: string): string[] => {
    const label = fitted(name, 280, 12);
    const width = textWidth(label, 12) + 12;
    const cx = Math.max(left + 4 + width / 2, Math.min(right - 4 - width / 2, px));
    const cy = py + (isUpper ? -19 : 19);
    return [
      element('circle', { cx: px, cy: py, r: 5.5, fill, stroke: '#ffffff', 'stroke-width': 1.5 }),
      plate(cx, cy, width, 18),
      text(cx, cy + 4, label, { 'text-anchor': 'middle', 'font-weight': 'bold', fill }),
    ];
  };
  const [site, radar] = [points[0], points[points.length - 1]];
  const heightKm = courseBetween({ lonDeg: west, latDeg: south }, { lonDeg: west, latDeg: north }).distanceKm;
  const barKm = ticks(0, heightKm, 4)[1];
  const barEnd = right + 12 + ((bottom - top) * barKm) / heightKm / 2;
  const bar: Point[] = [
    [right + 12, top + 60],
    [barEnd, top + 60],
  ];
  return figure(780, 348, title, [
    ...relief(grid, decimalMark),
    element('rect', {
      x: left,
      y: top,
      width: right - left,
      height: bottom - top,
      fill: 'none',
      stroke: COLOURS.muted,
    }),
    ...ticks(west, east, 6).flatMap((lonDeg) => [
      element('path', { d: `M${x(lonDeg).toFixed(1)} ${bottom}v4`, stroke: COLOURS.muted }),
      text(x(lonDeg), bottom + 17, degrees(lonDeg, 'EW'), { ...MUTED, 'text-anchor': 'middle' }),
    ]),
    ...ticks(south, north, 4).flatMap((latDeg) => [
      element('path', { d: `M${left} ${y(latDeg).toFixed(1)}h-4`, stroke: COLOURS.muted }),
      text(left - 7, y(latDeg) + 4, degrees(latDeg, 'NS'), { ...MUTED, 'text-anchor': 'end' }),
    ]),
    line(points, '#ffffff', 4),
    line(points, COLOURS.ink, 1.8),
    ...marker(site, site[1] < radar[1], siteName, COLOURS.blue),
    ...marker(radar, site[1] >= radar[1], radarName, COLOURS.vermilion),
    text(right + 12, top + 14, '↑ N', { 'font-weight': 'bold', 'font-size': 14 }),
    line(bar, COLOURS.ink, 3),
    text(right + 12, top + 52, `${numeral(barKm / 2, undefined, decimalMark)} km`, MUTED),
  ]);
}
