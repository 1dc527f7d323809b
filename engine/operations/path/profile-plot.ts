import type { SolvedPath } from '../../batch/path.js';
import {
  area,
  COLOURS,
  element,
  figure,
  line,
  MUTED,
  type Point,
  scale,
  segment,
  text,
  textWidth,
  ticks,
} from '../../files/svg.js';
import type { WhereToLook } from '../../obstacles/where-to-look.js';
import { type OBSTACLE_WORDS, ObstacleLayers } from './obstacle-layers.js';
import { FRAME, HEIGHT, ProfileCaptions, type ProfilePlotOptions, WIDTH } from './profile-captions.js';
import { bulgeOf, type ProfileScene, profileSceneOf } from './profile-scene.js';

const TONES = {
  ground: '#d9cfb8',
  outline: '#7a6a48',
  clutter: '#9cc49a',
  sea: '#a9bfd9',
  fresnel: '#d5ecf9',
};

export interface ObstaclePlotOptions {
  /** Draws its curve and its places. */
  whereToLook?: WhereToLook;
  obstacleWords?: typeof OBSTACLE_WORDS;
}

class ProfilePlot {
  private readonly scene: ProfileScene;
  private readonly captions: ProfileCaptions;
  private readonly obstacleLayers: ObstacleLayers;
  private readonly lowM: number;
  private readonly highM: number;
  private readonly x: (km: number) => number;
  private readonly y: (heightM: number) => number;

  constructor(
    private readonly path: SolvedPath,
    options: ProfilePlotOptions & ObstaclePlotOptions,
  ) {
    const scene = profileSceneOf(path, undefined, options.whereToLook);
    const shown = [...scene.ground, ...(scene.clutter ?? []), ...scene.fresnelZone, ...scene.txMast, ...scene.rxMast];
    shown.push(...(scene.cover?.top ?? []), ...(scene.needed?.places.map(({ top }) => top) ?? []));
    const lowest = Math.min(...shown.map(([, heightM]) => heightM));
    const highest = Math.max(...shown.map(([, heightM]) => heightM));
    // Steep horizons cross far above the ground, which would shrink the terrain to a line. Such rays leave the frame.
    const topM = Math.max(highest, Math.min(scene.edge[1], highest + 0.6 * (highest - lowest)));
    this.scene = scene;
    this.captions = new ProfileCaptions(path, options);
    this.obstacleLayers = new ObstacleLayers(
      scene,
      (points) => this.place(points),
      this.captions,
      options.obstacleWords,
    );
    this.lowM = lowest - 0.08 * (topM - lowest);
    this.highM = topM + 0.16 * (topM - lowest);
    this.x = scale([0, path.distanceKm], [FRAME.left + 14, FRAME.right - 14]);
    this.y = scale([this.lowM, this.highM], [FRAME.bottom, FRAME.top]);
  }

  svg(): string {
    const { left, right, top, bottom } = FRAME;
    const box = { x: left, y: top, width: right - left, height: bottom - top };
    const inside = [...this.terrain(), ...this.grid(), ...this.rays(), ...this.obstacleLayers.needed()].join('\n');
    return figure(WIDTH, HEIGHT, this.captions.title(), [
      element('defs', {}, element('clipPath', { id: 'frame' }, element('rect', box))),
      ...this.captions.heading(),
      element('g', { 'clip-path': 'url(#frame)' }, inside),
      element('rect', { ...box, fill: 'none', stroke: COLOURS.muted }),
      ...this.axes(),
      ...this.callouts(),
      ...this.legend(),
      ...this.obstacleLayers.captionsOf(this.path),
      ...this.captions.losses(),
      ...this.captions.footnote(),
    ]);
  }

  private place(points: readonly Point[]): Point[] {
    return points.map(([km, heightM]) => [this.x(km), this.y(heightM)]);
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
      ...this.obstacleLayers.cover(),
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
        line(segment(this.x(km), bottom, this.x(km), bottom + 4), COLOURS.muted),
        text(this.x(km), bottom + 17, this.captions.number(km), { ...MUTED, ...middle }),
      ]),
      ...ticks(this.lowM, this.highM, 6).flatMap((heightM) => [
        line(segment(left - 4, this.y(heightM), left, this.y(heightM)), COLOURS.muted),
        text(left - 7, this.y(heightM) + 4, this.captions.number(heightM), { ...MUTED, 'text-anchor': 'end' }),
      ]),
      text((left + right) / 2, bottom + 35, this.captions.words.distanceAxis, middle),
      text(0, 0, this.captions.words.heightAxis, {
        ...middle,
        transform: `translate(22 ${(top + bottom) / 2}) rotate(-90)`,
      }),
    ];
  }

  /** Labels along the top of the frame, each with a leader down to its obstacle. */
  private callouts(): string[] {
    const { scene, path } = this;
    const { words } = this.captions;
    const labels = scene.obstacles.map(([km, heightM]) => {
      const where = `km ${this.captions.number(km, 2)} · ${this.captions.number(heightM - bulgeOf(path)(km), 0)} m`;
      return scene.horizonRays === null
        ? `${where} · ${words.clearance} ${this.captions.number(-path.medianEdges.terrain.heightM, 1)} m`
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
    const { scene } = this;
    const { words } = this.captions;
    const y = 496;
    const stroke = (colour: string, dashes?: string) => (x: number) =>
      line(segment(x, y, x + 18, y), colour, 1.5, { 'stroke-dasharray': dashes });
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
}

/** The path on a curved Earth, with its rays, Fresnel zone, governing obstacle and each mechanism's loss, as SVG. */
export function formatProfilePlot(path: SolvedPath, options: ProfilePlotOptions & ObstaclePlotOptions = {}): string {
  return new ProfilePlot(path, options).svg();
}
