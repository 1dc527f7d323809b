import {
  ASSUMPTION_RANGES,
  DEFAULT_ASSUMPTIONS,
  OBSTACLE_CAVEAT,
  OBSTACLE_KINDS,
} from '../../obstacles/assumptions.js';
import { choice, inputFile, number, text, under, type Values } from './parameters.js';

export const OBSTACLES = under(`Trees and buildings (${OBSTACLE_CAVEAT})`, {
  obstacles: inputFile('obstacles', 'polygons of buildings and trees: GeoJSON, GeoPackage or Shapefile', {
    isList: true,
  }),
  obstacleHeightField: text('obstacle-height-field', 'their field with metres above the ground', {
    default: 'height_m',
    placeholder: 'name',
  }),
  obstacleKindField: text('obstacle-kind-field', 'their field with building or trees', {
    default: 'kind',
    placeholder: 'name',
  }),
  obstacleKind: choice('obstacle-kind', 'the kind of those that say neither', OBSTACLE_KINDS),
  obstacleCrs: text('obstacle-crs', 'system of obstacle files that name none', { placeholder: 'crs' }),
  foliageLoss: number('foliage-loss', 'loss in foliage', {
    unit: 'dB/m',
    default: DEFAULT_ASSUMPTIONS.foliageLossDbPerM,
    range: ASSUMPTION_RANGES.foliageLossDbPerM,
  }),
  obstacleCap: number('obstacle-cap', 'the most that is claimed for obstacles', {
    unit: 'dB',
    default: DEFAULT_ASSUMPTIONS.obstacleCapDb,
    range: ASSUMPTION_RANGES.obstacleCapDb,
  }),
  obstacleStep: number('obstacle-step', 'longest step along the corridor of obstacles', {
    unit: 'm',
    default: DEFAULT_ASSUMPTIONS.obstacleStepM,
    range: ASSUMPTION_RANGES.obstacleStepM,
  }),
});

export type ObstacleValues = Values<typeof OBSTACLES>;
