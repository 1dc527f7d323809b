import { BUILDING_TYPES, DEFAULT_ENTRY_PERCENT } from '../../../obstacles/building-entry.js';
import { choice, number, text } from '../../common/parameters.js';

export const ENTRY_PERCENT_RANGE = [0.01, 50] as const;

/** Beside the surface and the polygons, which go with the terrain. */
export const OBSTACLE_EVIDENCE = {
  surveyDate: text('survey-date', 'when the surface or obstacles were surveyed: 2022, 2022-03-14 or 2013/2015', {
    placeholder: 'date',
  }),
  buildingEntry: choice('building-entry', 'the site is inside a building of this type, by P.2109', BUILDING_TYPES),
  buildingPercent: number('building-percent', 'the share of such buildings that lose less', {
    unit: '%',
    default: DEFAULT_ENTRY_PERCENT,
    range: ENTRY_PERCENT_RANGE,
  }),
};
