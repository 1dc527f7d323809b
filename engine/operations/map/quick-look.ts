import { PNG } from 'pngjs';
import { type Settings, settingWords } from '../../base/settings.js';
import { rasterise } from '../../files/png.js';
import { COLOURS, element, figure, fitted, line, numeral, text, textWidth, ticks } from '../../files/svg.js';
import { RADIANS } from '../../terrain/geodesic.js';
import { type MapGrid, pixelOfPlace, TILE_SIZE, tileCountOf, tileWindow } from './grid.js';
import { gradeEdgesOf, type MapPlan } from './plan.js';

const LONGEST_SIDE = 900;
const MARGIN = { left: 64, top: 74, right: 230, bottom: 62 };
/** By grade: no data, then from the worst to the best. Orange against blue, which colour-blind readers can tell apart. */
const GRADE_COLOURS = ['#8c8c8c', '#a63603', '#fd8d3c', '#fdf0c2', '#c6dbef', '#9ecae1', '#5b9fd0'];

/** A dot of the picture takes the worst grade of the pixels that it stands for, so no failing spot is lost. */
function pictureOf(grid: MapGrid, width: number, height: number, gradesOf: (tile: number) => Uint8Array): string {
  const worst = new Uint8Array(width * height).fill(GRADE_COLOURS.length);
  for (let tile = 0; tile < tileCountOf(grid); tile++) {
    const window = tileWindow(grid, tile);
    const grades = gradesOf(tile);
    for (let row = 0; row < window.height; row++) {
      const start = Math.floor(((window.row + row) * height) / grid.height) * width;
      for (let column = 0; column < window.width; column++) {
        const at = start + Math.floor(((window.column + column) * width) / grid.width);
        worst[at] = Math.min(worst[at], grades[row * TILE_SIZE + column]);
      }
    }
  }
  const colours = GRADE_COLOURS.map((colour) => Buffer.from(`${colour.slice(1)}ff`, 'hex'));
  const picture = new PNG({ width, height });
  for (const [at, grade] of worst.entries()) picture.data.set(colours[grade], 4 * at);
  return `data:image/png;base64,${PNG.sync.write(picture).toString('base64')}`;
}

function legendOf(plan: MapPlan, x: number): string[] {
  const edges = gradeEdgesOf(plan).map((edge) => numeral(edge));
  const ranges = [
    `${edges[0]} or less`,
    ...edges.slice(1).map((edge, i) => `${edges[i]} to ${edge}`),
    `over ${edges.at(-1)}`,
  ];
  const labels = [
    ...ranges.map((range, i) => (plan.uDbwMhz === null ? range : `${range}: ${i < 2 ? 'fails' : 'passes'}`)),
    'undetermined',
  ];
  const rowY = (i: number): number => MARGIN.top + 24 + 24 * i;
  return [
    text(x, MARGIN.top + 12, plan.uDbwMhz === null ? 'Allowed U (dBW/MHz)' : 'Margin (dB)', { 'font-weight': 'bold' }),
    ...labels.flatMap((label, i) => [
      element('rect', {
        x,
        y: rowY(i),
        width: 24,
        height: 18,
        fill: GRADE_COLOURS[(i + 1) % labels.length],
        stroke: COLOURS.muted,
        'stroke-width': 0.5,
      }),
      text(x + 32, rowY(i) + 14, label),
    ]),
    radarMark(x + 12, rowY(labels.length) + 10),
    text(x + 32, rowY(labels.length) + 14, 'radar'),
  ];
}

const radarMark = (x: number, y: number): string =>
  element('path', { d: `M${x} ${y - 7}l6 11h-12z`, fill: COLOURS.ink, stroke: '#ffffff' });

function axesOf(grid: MapGrid, width: number, height: number): string[] {
  const label = (value: number, sides: string): string =>
    grid.epsg === 4326 ? `${Math.abs(value)}°${sides[Number(value < 0)]}` : `${numeral(value / 1000)} km`;
  const style = { fill: COLOURS.muted, 'font-size': 11 };
  const bottom = MARGIN.top + height;
  return [
    ...ticks(grid.left, grid.left + grid.width * grid.size, Math.max(2, width / 130)).flatMap((value) => {
      const x = MARGIN.left + ((value - grid.left) / grid.size / grid.width) * width;
      return [
        line(
          [
            [x, bottom],
            [x, bottom + 4],
          ],
          COLOURS.muted,
        ),
        text(x, bottom + 17, label(value, 'EW'), { ...style, 'text-anchor': 'middle' }),
      ];
    }),
    ...ticks(grid.top - grid.height * grid.size, grid.top, Math.max(2, height / 130)).flatMap((value) => {
      const y = MARGIN.top + ((grid.top - value) / grid.size / grid.height) * height;
      return [
        line(
          [
            [MARGIN.left - 4, y],
            [MARGIN.left, y],
          ],
          COLOURS.muted,
        ),
        text(MARGIN.left - 6, y + 4, label(value, 'NS'), { ...style, 'text-anchor': 'end' }),
      ];
    }),
  ];
}

/** The map as a PNG with a legend, in true proportions. */
export function quickLook(
  plan: MapPlan,
  settings: Settings,
  gradesOf: (tile: number) => Uint8Array,
): Promise<Uint8Array> {
  const { grid, radars, uDbwMhz } = plan;
  const groundWidth =
    grid.width * (grid.epsg === 4326 ? Math.cos((grid.top - (grid.height * grid.size) / 2) * RADIANS) : 1);
  const zoom = LONGEST_SIDE / Math.max(groundWidth, grid.height);
  const width = Math.max(1, Math.round(groundWidth * zoom));
  const height = Math.max(1, Math.round(grid.height * zoom));
  const frame = { x: MARGIN.left, y: MARGIN.top, width, height };
  const href = pictureOf(grid, Math.min(width, grid.width), Math.min(height, grid.height), gradesOf);
  const marks = radars.flatMap((radar) => {
    const [column, row] = pixelOfPlace(grid, radar);
    if (!(column >= 0 && column <= grid.width && row >= 0 && row <= grid.height)) return [];
    const x = MARGIN.left + (column * width) / grid.width;
    const y = MARGIN.top + (row * height) / grid.height;
    const name = fitted(radar.name, 180, 12);
    const style = { 'text-anchor': x + 12 + textWidth(name, 12) > MARGIN.left + width ? 'end' : 'start' };
    const nameX = style['text-anchor'] === 'end' ? x - 10 : x + 10;
    return [
      radarMark(x, y),
      text(nameX, y + 4, name, { ...style, stroke: '#ffffff', 'stroke-width': 3, 'stroke-linejoin': 'round' }),
      text(nameX, y + 4, name, style),
    ];
  });

  const pageWidth = Math.max(760, MARGIN.left + width + MARGIN.right);
  const pageHeight = MARGIN.top + Math.max(height, 220) + MARGIN.bottom;
  const reference = settings.heightReference === 'sea-level' ? ' above sea level' : '';
  const title = `${uDbwMhz === null ? 'Highest U allowed' : `Margin for U = ${numeral(uDbwMhz)} dBW/MHz`}, antenna at ${plan.heightM} m${reference}`;
  const towards = radars.length === 1 ? radars[0].name : `The worst of ${radars.length} radars`;
  const subtitle = `${towards} · ITU-R P.452-${settings.edition} · limit ${numeral(settings.limitDbwM2Mhz)} dBW/m²/MHz · EPSG:${grid.epsg}`;
  const changes = settingWords(settings, 'rule', true);
  const footnote = `Settings: ${changes.length === 0 ? 'the defaults' : `the defaults but ${changes.join(' ')}`}. The GeoTIFF's metadata has them all.`;
  return rasterise(
    figure(pageWidth, pageHeight, title, [
      text(MARGIN.left, 32, title, { 'font-size': 18, 'font-weight': 'bold' }),
      text(MARGIN.left, 54, fitted(subtitle, pageWidth - MARGIN.left, 13), { fill: COLOURS.muted, 'font-size': 13 }),
      element('image', { ...frame, href, preserveAspectRatio: 'none', 'image-rendering': 'optimizeSpeed' }),
      element('rect', { ...frame, fill: 'none', stroke: COLOURS.muted }),
      ...axesOf(grid, width, height),
      ...marks,
      ...legendOf(plan, MARGIN.left + width + 28),
      text(MARGIN.left, pageHeight - 16, fitted(footnote, pageWidth - MARGIN.left, 10), {
        fill: COLOURS.muted,
        'font-size': 10,
      }),
    ]),
  );
}
