// What stands above and below the picture of a path: its heading, each mechanism's loss, and its assumptions.

import type { Terminal } from '../../base/place.js';
import { EDITION_14_CAVEAT, settingWords } from '../../base/settings.js';
import type { SolvedPath } from '../../batch/path.js';
import { COLOURS, element, fitted, MUTED, numeral, text } from '../../files/svg.js';
import { MECHANISMS } from '../../p452/blend.js';
import { filesText } from '../common/basis.js';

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
  /** `EDITION_14_CAVEAT`, in the language of `words`. */
  edition14Caveat?: string;
}

export const WIDTH = 960;
export const HEIGHT = 620;
export const FRAME = { left: 70, right: 930, top: 112, bottom: 440 };
const HIGHLIGHT = '#e8f1f8';
const SYMBOLS = { 'line-of-sight': 'Lb0p', diffraction: 'Lbd', ducting: 'Lba', troposcatter: 'Lbs' };

export class ProfileCaptions {
  readonly words: typeof PROFILE_WORDS;

  constructor(
    private readonly path: SolvedPath,
    private readonly options: ProfilePlotOptions,
  ) {
    this.words = options.words ?? PROFILE_WORDS;
  }

  number(value: number, decimals?: number): string {
    return numeral(value, decimals, this.words.decimalMark);
  }

  title(): string {
    const { path } = this;
    return `${this.number(path.lossDb, 2)} dB · ${this.number(path.distanceKm, path.distanceKm < 1 ? 3 : 2)} km · ${this.number(path.frequencyMhz)} MHz`;
  }

  heading(): string[] {
    const { path, words, options } = this;
    const { edition, timePercent, timeBasis } = path.settings;
    const kind = path.geometry.isTransHorizon ? words.transHorizon : words.lineOfSightPath;
    const caveat = edition < 16 ? ` (${options.edition14Caveat ?? EDITION_14_CAVEAT})` : '';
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
      text(
        FRAME.left,
        55,
        `ITU-R P.452-${edition}${caveat} · ${kind} · ${this.number(timePercent)} % ${words[timeBasis]}`,
        {
          fill: COLOURS.muted,
          'font-size': 13,
        },
      ),
      ...end(FRAME.left, 'start', options.txName ?? words.transmitter, path.from, path.link.txHeightM),
      ...end(FRAME.right, 'end', options.rxName ?? words.receiver, path.to, path.link.rxHeightM),
    ];
  }

  losses(): string[] {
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
          isDominant ? HIGHLIGHT : '#ffffff',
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

  footnote(): string[] {
    const { path, words } = this;
    const isUnused = (word: string): boolean =>
      /^(edition|time-|clutter=)|clutter=none|=bilinear|=ground/.test(word) ||
      (path.from === null && /^(step|sampling|zones)/.test(word));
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
