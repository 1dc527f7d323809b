import type { ClutterCategory } from '../p452/clutter.js';

/** The clutter that one value of a land-cover raster stands for. */
export interface LandClass {
  code: number;
  /** R, along the profile, for edition 18. */
  heightM: number;
  /** Around a terminal, for editions 16 and 17. */
  category: ClutterCategory | 'none';
}

type Group = readonly [heightM: number, category: LandClass['category'], codes: readonly number[]];

const classesOf = (groups: readonly Group[]): LandClass[] =>
  groups
    .flatMap(([heightM, category, codes]) => codes.map((code) => ({ code, heightM, category })))
    .sort((a, b) => a.code - b.code);

/** CORINE's class numbers, in the order of its grid codes 1 to 44. */
const CORINE_CLASSES = [
  111, 112, 121, 122, 123, 124, 131, 132, 133, 141, 142, 211, 212, 213, 221, 222, 223, 231, 241, 242, 243, 244, 311,
  312, 313, 321, 322, 323, 324, 331, 332, 333, 334, 335, 411, 412, 421, 422, 423, 511, 512, 521, 522, 523,
];
const corine = (...classes: number[]): number[] =>
  classes.flatMap((number) => [number, CORINE_CLASSES.indexOf(number) + 1]);

/** The heights are edition 18's defaults. Which class gets which is this project's reading; a doubtful one is open country. */
export const LAND_SCHEMES = {
  corine: classesOf([
    [20, 'dense-urban', corine(111)],
    [10, 'suburban', corine(112)],
    [15, 'industrial', corine(121, 123)],
    [15, 'deciduous-trees', corine(311, 313)],
    [15, 'conifers', corine(312)],
    [0, 'fields', corine(141, 142, 211, 212, 213, 221, 222, 223, 231, 241, 242, 243, 244, 324)],
    [0, 'none', corine(122, 124, 131, 132, 133, 321, 322, 323, 331, 332, 333, 334, 335, ...CORINE_CLASSES.slice(34))],
  ]),
  worldcover: classesOf([
    [15, 'deciduous-trees', [10, 95]],
    [10, 'suburban', [50]],
    [0, 'fields', [20, 30, 40]],
    [0, 'none', [60, 70, 80, 90, 100]],
  ]),
} as const;

export type LandScheme = keyof typeof LAND_SCHEMES;
