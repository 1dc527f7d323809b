import type { SolvedPath } from '../../batch/path.js';
import { MECHANISMS } from '../../p452/blend.js';
import type { Terminal } from '../../place.js';
import { settingWords } from '../../settings.js';
import { filesText } from '../results/basis.js';
import { bulgeOf, type ProfileScene, profileSceneOf } from './profile-scene.js';
import {
  area,
  COLOURS,
  element,
  figure,
  fitted,
  line,
  numeral,
  type Point,
  scale,
  text,
  textWidth,
  ticks,
} from './svg.js';

export const PROFILE_WORDS = {
  decimalMark: '.',
  transmitter: 'Transmitter',
  receiver: 'Receiver',
  aboveGround: 'above ground',
  distanceAxis: 'Distance from the transmitter (km)',
  heightAxis: 'Height above sea level (m)',
  transHorizon: 'trans-horizon path',
  lineOfSightPath: 'line-of-sight path',
  year: 'of an average year',
  'worst-month': 'of the worst month',
  directRay: 'direct ray',
  horizonRays: 'horizon rays',
  fresnelZone: 'first Fresnel zone',
  obstacle: 'governing obstacle',
  clutter: 'clutter',
  sea: 'sea',
  clearance: 'clearance',
  'line-of-sight': 'Line of sight',
  diffraction: 'Diffraction',
  ducting: 'Ducting',
  troposcatter: 'Troposcatter',
  dominant: 'dominant',
  total: 'Overall loss',
  earthRadius: 'effective Earth radius',
  points: 'points',
};

export interface ProfilePlotOptions {
  txName?: string;
  rxName?: string;
  words?: typeof PROFILE_WORDS;
}

const WIDTH = 960;
const HEIGHT = 620;
const FRAME = { left: 70, right: 930, top: 112, bottom: 440 };
const TONES = {
  ground: '#d9cfb8',
  outline: '#7a6a48',
  clutter: '#9cc49a',
  sea: '#a9bfd9',
  fresnel: '#d5ecf9',
  highlight: '#e8f1f8',
};
const SYMBOLS = { 'line-of-sight': 'Lb0p', diffraction: 'Lbd', ducting: 'Lba', troposcatter: 'Lbs' };
const MUTED = { fill: COLOURS.muted, 'font-size': 11 };

class ProfilePlot {
  private readonly scene: ProfileScene;
  private readonly words: typeof PROFILE_WORDS;
  private readonly lowM: number;
  private readonly highM: number;
  private readonly x: (km: number) => number;
  private readonly y: (heightM: number) => number;

  constructor(
    private readonly path: SolvedPath,
    private readonly options: ProfilePlotOptions,
  ) {
    const scene = profileSceneOf(path);
    const shown = [...scene.ground, ...(scene.clutter ?? []), ...scene.fresnelZone, ...scene.txMast, ...scene.rxMast];
    const lowest = Math.min(...shown.map(([, heightM]) => heightM));
    const highest = Math.max(...shown.map(([, heightM]) => heightM));
    // Steep horizons cross far above the ground, which would shrink the terrain to a line. Such rays leave the frame.
    const topM = Math.max(highest, Math.min(scene.edge[1], highest + 0.6 * (highest - lowest)));
    this.scene = scene;
    this.words = options.words ?? PROFILE_WORDS;
    this.lowM = lowest - 0.08 * (topM - lowest);
    this.highM = topM + 0.16 * (topM - lowest);
    this.x = scale([0, path.distanceKm], [FRAME.left + 14, FRAME.right - 14]);
    this.y = scale([this.lowM, this.highM], [FRAME.bottom, FRAME.top]);
  }

  svg(): string {
    const { left, right, top, bottom } = FRAME;
    const box = { x: left, y: top, width: right - left, height: bottom - top };
    const inside = [...this.terrain(), ...this.grid(), ...this.rays()].join('\n');
    return figure(WIDTH, HEIGHT, this.title(), [
      element('defs', {}, element('clipPath', { id: 'frame' }, element('rect', box))),
      ...this.heading(),
      element('g', { 'clip-path': 'url(#frame)' }, inside),
      element('rect', { ...box, fill: 'none', stroke: COLOURS.muted }),
      ...this.axes(),
      ...this.callouts(),
      ...this.legend(),
      ...this.losses(),
      ...this.footnote(),
    ]);
  }

  private number(value: number, decimals?: number): string {
    return numeral(value, decimals, this.words.decimalMark);
  }

  private place(points: readonly Point[]): Point[] {
    return points.map(([km, heightM]) => [this.x(km), this.y(heightM)]);
  }

  private title(): string {
    const { path } = this;
    return `${this.number(path.lossDb, 2)} dB · ${this.number(path.distanceKm, path.distanceKm < 1 ? 3 : 2)} km · ${this.number(path.frequencyMhz)} MHz`;
  }

  private heading(): string[] {
    const { path, words, options } = this;
    const { edition, timePercent, timeBasis } = path.settings;
    const kind = path.geometry.isTransHorizon ? words.transHorizon : words.lineOfSightPath;
    const end = (x: number, anchor: string, name: string, place: Terminal | null, heightM: number): string[] => {
      const degrees = (value: number, sides: string): string =>
        `${this.number(Math.abs(value), 5)}°${sides[Number(value < 0)]}`;
      const where = place === null ? '' : `${degrees(place.latDeg, 'NS')} ${degrees(place.lonDeg, 'EW')} · `;
      return [
        text(x, 86, fitted(name, 380, 14), { 'text-anchor': anchor, 'font-weight': 'bold', 'font-size': 13 }),
        text(x, 103, `${where}${this.number(Number(heightM.toFixed(2)))} m ${words.aboveGround}`, {
          ...MUTED,
          'text-anchor': anchor,
        }),
      ];
    };
    return [
      text(FRAME.left, 34, this.title(), { 'font-size': 20, 'font-weight': 'bold' }),
      text(FRAME.left, 55, `ITU-R P.452-${edition} · ${kind} · ${this.number(timePercent)} % ${words[timeBasis]}`, {
        fill: COLOURS.muted,
        'font-size': 13,
      }),
      ...end(FRAME.left, 'start', options.txName ?? words.transmitter, path.from, path.link.txHeightM),
      ...end(FRAME.right, 'end', options.rxName ?? words.receiver, path.to, path.link.rxHeightM),
    ];
  }

  private terrain(): string[] {
    const { scene, path, lowM } = this;
    const filled = (top: Point[], colour: string): string =>
      area(this.place([[top[0][0], lowM], ...top, [top[top.length - 1][0], lowM]]), colour);
    const seas = scene.seaStretches.map(([fromKm, toKm]) => scene.ground.filter(([km]) => km >= fromKm && km <= toKm));
    return [
      area(this.place(scene.fresnelZone), TONES.fresnel),
      ...(scene.clutter === null ? [] : [filled(scene.clutter, TONES.clutter)]),
      filled(scene.ground, TONES.ground),
      ...seas.filter((sea) => sea.length > 1).map((sea) => filled(sea, TONES.sea)),
      line(this.place(scene.ground), TONES.outline, path.profile.heightsM.length > 1500 ? 0.7 : 1),
    ];
  }

  /** Lines of equal altitude, which curve with the Earth. */
  private grid(): string[] {
    const { scene, path, lowM, highM } = this;
    const [first, second] = ticks(lowM, highM, 6);
    const lines: string[] = [];
    const step = second - first;
    for (
      let heightM = first - step * Math.ceil(bulgeOf(path)(path.distanceKm / 2) / step);
      heightM < highM;
      heightM += step
    ) {
      lines.push(
        line(this.place(scene.seaLevel.map(([km, bulgeM]) => [km, heightM + bulgeM])), COLOURS.muted, 0.5, {
          'stroke-opacity': 0.35,
        }),
      );
    }
    return lines;
  }

  private rays(): string[] {
    const { scene } = this;
    const dot = ([km, heightM]: Point, radius: number, fill: string, stroke: string): string =>
      element('circle', { cx: this.x(km), cy: this.y(heightM), r: radius, fill, stroke, 'stroke-width': 1.5 });
    return [
      line(this.place(scene.fresnelZone), COLOURS.sky, 0.9),
      line(this.place(scene.directRay), COLOURS.blue, 1.5, {
        'stroke-dasharray': scene.horizonRays === null ? undefined : '6 4',
      }),
      ...(scene.horizonRays === null
        ? []
        : [
            line(this.place(scene.horizonRays), COLOURS.vermilion, 1.5),
            dot(scene.edge, 3, '#ffffff', COLOURS.vermilion),
          ]),
      ...[scene.txMast, scene.rxMast].flatMap((mast) => [
        line(this.place(mast), COLOURS.ink, 2.5),
        dot(mast[1], 3.5, COLOURS.ink, '#ffffff'),
      ]),
      ...scene.obstacles.map((point) => dot(point, 4.5, COLOURS.vermilion, '#ffffff')),
    ];
  }

  private axes(): string[] {
    const { left, right, top, bottom } = FRAME;
    const middle = { 'text-anchor': 'middle' };
    return [
      ...ticks(0, this.path.distanceKm, 10).flatMap((km) => [
        line(
          [
            [this.x(km), bottom],
            [this.x(km), bottom + 4],
          ],
          COLOURS.muted,
        ),
        text(this.x(km), bottom + 17, this.number(km), { ...MUTED, ...middle }),
      ]),
      ...ticks(this.lowM, this.highM, 6).flatMap((heightM) => [
        line(
          [
            [left - 4, this.y(heightM)],
            [left, this.y(heightM)],
          ],
          COLOURS.muted,
        ),
        text(left - 7, this.y(heightM) + 4, this.number(heightM), { ...MUTED, 'text-anchor': 'end' }),
      ]),
      text((left + right) / 2, bottom + 35, this.words.distanceAxis, middle),
      text(0, 0, this.words.heightAxis, { ...middle, transform: `translate(22 ${(top + bottom) / 2}) rotate(-90)` }),
    ];
  }

  /** Labels along the top of the frame, each with a leader down to its obstacle. */
  private callouts(): string[] {
    const { scene, path, words } = this;
    const labels = scene.obstacles.map(([km, heightM]) => {
      const where = `km ${this.number(km, 2)} · ${this.number(heightM - bulgeOf(path)(km), 0)} m`;
      return scene.horizonRays === null
        ? `${where} · ${words.clearance} ${this.number(-path.medianEdges.terrain.heightM, 1)} m`
        : where;
    });
    const widths = labels.map((label) => textWidth(label, 11) + 10);
    let freeX = FRAME.left + 4;
    return this.place(scene.obstacles).flatMap(([x, y], i) => {
      const roomAfter = widths.slice(i + 1).reduce((sum, width) => sum + width + 4, 0);
      const left = Math.min(Math.max(x - widths[i] / 2, freeX), FRAME.right - 4 - roomAfter - widths[i]);
      freeX = left + widths[i] + 4;
      const top = FRAME.top + 6;
      return [
        line(
          [
            [x, y - 6],
            [x, top + 26],
            [Math.max(left + 4, Math.min(x, left + widths[i] - 4)), top + 18],
          ],
          COLOURS.muted,
          0.8,
          { 'stroke-dasharray': '2 2' },
        ),
        element('rect', {
          x: left,
          y: top,
          width: widths[i],
          height: 18,
          rx: 3,
          fill: '#ffffff',
          stroke: COLOURS.vermilion,
          'stroke-width': 0.8,
        }),
        text(left + widths[i] / 2, top + 13, labels[i], { 'font-size': 11, 'text-anchor': 'middle' }),
      ];
    });
  }

  private legend(): string[] {
    const { scene, words } = this;
    const y = 496;
    const stroke = (colour: string, dashes?: string) => (x: number) =>
      line(
        [
          [x, y],
          [x + 18, y],
        ],
        colour,
        1.5,
        { 'stroke-dasharray': dashes },
      );
    const patch = (fill: string) => (x: number) => element('rect', { x, y: y - 5, width: 18, height: 10, fill });
    const entries: [string, (x: number) => string, boolean][] = [
      [words.directRay, stroke(COLOURS.blue, scene.horizonRays === null ? undefined : '6 4'), true],
      [words.fresnelZone, patch(TONES.fresnel), true],
      [words.horizonRays, stroke(COLOURS.vermilion), scene.horizonRays !== null],
      [words.obstacle, (x) => element('circle', { cx: x + 11, cy: y, r: 4, fill: COLOURS.vermilion }), true],
      [words.clutter, patch(TONES.clutter), scene.clutter !== null],
      [words.sea, patch(TONES.sea), scene.seaStretches.length > 0],
    ];
    let x = FRAME.left;
    return entries.flatMap(([label, mark, isShown]) => {
      if (!isShown) return [];
      const parts = [mark(x), text(x + 23, y + 4, label, { 'font-size': 11 })];
      x += textWidth(label, 10) + 42;
      return parts;
    });
  }

  private losses(): string[] {
    const { path, words } = this;
    const width = (FRAME.right - FRAME.left + 8) / 5;
    const card = (i: number, label: string, lossDb: number, remark: string, fill: string): string[] => {
      const x = FRAME.left + i * width;
      const ink = fill === COLOURS.blue ? '#ffffff' : undefined;
      return [
        element('rect', {
          x,
          y: 514,
          width: width - 8,
          height: 60,
          rx: 4,
          fill,
          stroke: fill === '#ffffff' ? COLOURS.grid : COLOURS.blue,
        }),
        text(x + 10, 531, label, { fill: ink }),
        text(x + 10, 552, `${this.number(lossDb, 2)} dB`, { fill: ink, 'font-size': 17, 'font-weight': 'bold' }),
        text(x + 10, 567, remark, { fill: ink ?? COLOURS.muted, 'font-size': 10 }),
      ];
    };
    const clutterDb = path.txClutterDb + path.rxClutterDb;
    return [
      ...MECHANISMS.flatMap((name, i) => {
        const isDominant = name === path.mechanism;
        return card(
          i,
          words[name],
          path.mechanismLossesDb[name],
          SYMBOLS[name] + (isDominant ? ` · ${words.dominant}` : ''),
          isDominant ? TONES.highlight : '#ffffff',
        );
      }),
      ...card(
        4,
        words.total,
        path.lossDb,
        clutterDb === 0 ? 'Lb' : `Lb · ${words.clutter} ${this.number(clutterDb, 2)} dB`,
        COLOURS.blue,
      ),
    ];
  }

  private footnote(): string[] {
    const { path, words } = this;
    const isUnused = (word: string): boolean =>
      /^(edition|time-|clutter=)|clutter=none/.test(word) || (path.from === null && /^(step|zones)/.test(word));
    const facts = [
      `${words.earthRadius} ${this.number(path.climate.effectiveRadiusKm, 0)} km`,
      `${path.profile.heightsM.length} ${words.points}`,
      ...(path.terrainFiles.length > 0 ? [filesText(path.terrainFiles)] : []),
    ];
    const lines = [
      facts.join(' · '),
      settingWords(path.settings, 'loss')
        .filter((word) => !isUnused(word))
        .join(' '),
    ];
    return lines.map((content, i) =>
      text(FRAME.left, 592 + 13 * i, fitted(content, WIDTH - FRAME.left, 9), { ...MUTED, 'font-size': 9 }),
    );
  }
}

/** The path on a curved Earth, with its rays, Fresnel zone, governing obstacle and each mechanism's loss, as SVG. */
export function formatProfilePlot(path: SolvedPath, options: ProfilePlotOptions = {}): string {
  return new ProfilePlot(path, options).svg();
}
