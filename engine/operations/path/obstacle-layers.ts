// Trees, buildings and where to look for them, on the picture of a path.

import type { SolvedPath } from '../../batch/path.js';
import { area, element, line, MUTED, type Point, segment, text, textWidth } from '../../files/svg.js';
import { OBSTACLE_CAVEAT } from '../../obstacles/assumptions.js';
import { FRAME, type ProfileCaptions } from './profile-captions.js';
import type { ProfileScene } from './profile-scene.js';

export const OBSTACLE_WORDS = {
  foliage: 'foliage',
  solid: 'buildings',
  needed: 'least obstacle for',
  added: 'Obstacles',
  supported: 'supported loss',
  caveat: OBSTACLE_CAVEAT,
};

const TONES = { foliage: '#4f9d69', solid: '#555f6b', needed: '#a23b7c' };

export class ObstacleLayers {
  constructor(
    private readonly scene: ProfileScene,
    private readonly place: (points: readonly Point[]) => Point[],
    private readonly captions: ProfileCaptions,
    private readonly words = OBSTACLE_WORDS,
  ) {}

  /** Each is outlined too, so that a thin one shows on a long path. */
  cover(): string[] {
    const { cover } = this.scene;
    if (cover === undefined) return [];
    const { ground } = cover;
    const standing = (top: Point[], colour: string): string[] => {
      const shapes: string[] = [];
      for (let start = 0; start < top.length; start++) {
        let end = start;
        while (end < top.length && top[end][1] > ground[end][1]) end++;
        if (end === start) continue;
        const outline = [...top.slice(start, end), ...ground.slice(start, end).reverse()];
        shapes.push(area(this.place(outline), colour, { stroke: colour, 'stroke-width': end - start < 4 ? 1 : 0.4 }));
        start = end;
      }
      return shapes;
    };
    return [...standing(cover.top, TONES.foliage), ...standing(cover.solid, TONES.solid)];
  }

  needed(): string[] {
    const { needed } = this.scene;
    if (needed === undefined) return [];
    const tops = this.place(needed.places.map(({ top }) => top));
    let freeX = Number.NEGATIVE_INFINITY;
    const marks = [...tops.keys()]
      .sort((a, b) => tops[a][0] - tops[b][0])
      .flatMap((i) => {
        const [x, y] = tops[i];
        const label = `${this.captions.number(needed.places[i].heightM, 1)} m`;
        const width = textWidth(label, 12);
        const left = Math.max(freeX, Math.min(Math.max(x - width / 2, FRAME.left + 20), FRAME.right - 20 - width));
        freeX = left + width + 4;
        const [[, groundY]] = this.place([
          [needed.places[i].top[0], needed.places[i].top[1] - needed.places[i].heightM],
        ]);
        return [
          line(segment(x, groundY, x, y), TONES.needed, 2.5),
          element('rect', {
            x: left - 2,
            y: y - 18,
            width: width + 2,
            height: 14,
            rx: 3,
            fill: '#ffffff',
            'fill-opacity': 0.85,
          }),
          text(left, y - 7, label, { fill: TONES.needed, 'font-size': 11, 'font-weight': 'bold' }),
        ];
      });
    return [
      ...needed.curves.map((curve) => line(this.place(curve), TONES.needed, 1.3, { 'stroke-dasharray': '4 2' })),
      ...marks,
    ];
  }

  /** A key along the foot of the frame, and the figures with their caveat above it. */
  captionsOf({ obstacles }: SolvedPath): string[] {
    const { scene, words, captions } = this;
    const { cover, needed } = scene;
    if (cover === undefined && needed === undefined) return [];
    const entries: [label: string, colour: string, height: number][] = [];
    if (cover?.top.some(([, heightM], i) => heightM > cover.solid[i][1]))
      entries.push([words.foliage, TONES.foliage, 10]);
    if (cover?.solid.some(([, heightM], i) => heightM > cover.ground[i][1]))
      entries.push([words.solid, TONES.solid, 10]);
    if (needed) entries.push([`${words.needed} ${captions.number(needed.shortfallDb, 2)} dB`, TONES.needed, 2]);
    const y = FRAME.bottom - 10;
    let x = FRAME.left + 22;
    const key = entries.flatMap(([label, fill, height]) => {
      const parts = [
        element('rect', { x, y: y - height / 2, width: 18, height, fill }),
        text(x + 23, y + 4, label, { 'font-size': 11 }),
      ];
      x += textWidth(label, 11) + 36;
      return parts;
    });
    const figures = obstacles
      ? `${words.added} +${captions.number(obstacles.addedDb, 2)} dB · ${words.supported} ${captions.number(obstacles.supportedLossDb, 2)} dB`
      : words.added;
    return [
      ...key,
      text(FRAME.right, 23, figures, { 'text-anchor': 'end', 'font-weight': 'bold' }),
      text(FRAME.right, 37, words.caveat, { ...MUTED, 'font-size': 10, 'text-anchor': 'end' }),
    ];
  }
}
