// What is asked about obstacles and walls, and where it came from. These shapes are part of the dossier's format.

import { z } from 'zod';
import { quoted } from '../../../base/text.js';
import type { Engine } from '../../../batch/engine.js';
import { ASSUMPTION_RANGES, OBSTACLE_KINDS } from '../../../obstacles/assumptions.js';
import { BUILDING_TYPES, type BuildingType, DEFAULT_ENTRY_PERCENT } from '../../../obstacles/building-entry.js';
import { ENTRY_PERCENT_RANGE } from './parameters.js';

const within = ([lowest, highest]: readonly [number, number]): z.ZodNumber => z.number().min(lowest).max(highest);

/** A year, a month or a day, as the first day of it. */
const firstDayOf = (date: string): string => `${date}-01-01`.slice(0, 10);
const partialDate = z
  .string()
  .regex(/^\d{4}(?:-\d\d){0,2}$/)
  .refine((date) => z.iso.date().safeParse(firstDayOf(date)).success);
const SURVEY = z.array(partialDate).max(2);

const OBSTACLES = z.object({
  foliageLossDbPerM: within(ASSUMPTION_RANGES.foliageLossDbPerM),
  obstacleCapDb: within(ASSUMPTION_RANGES.obstacleCapDb),
  obstacleStepM: within(ASSUMPTION_RANGES.obstacleStepM),
  /** Its date, or its first and last. Empty where none was given. */
  survey: SURVEY,
});
export type ObstacleRequest = z.infer<typeof OBSTACLES>;

const ENTRY = z.object({ building: z.enum(BUILDING_TYPES), percent: within(ENTRY_PERCENT_RANGE) });
export type EntryRequest = z.infer<typeof ENTRY>;

/** Members of request.json. */
export const OBSTACLE_REQUEST = {
  obstacles: OBSTACLES.nullable().default(null),
  buildingEntry: ENTRY.nullable().default(null),
};

const namedFiles = z.array(z.object({ name: z.string(), sha256: z.string() }));

/** A member of sources.json. */
export const OBSTACLE_SOURCES = z.object({
  /** Those that gave heights. Null where no surface was given. */
  surface: namedFiles.nullable(),
  polygons: z
    .object({
      files: namedFiles,
      readWith: z.object({
        heightField: z.string().optional(),
        kindField: z.string().optional(),
        kind: z.enum(OBSTACLE_KINDS).optional(),
        crs: z.string().optional(),
      }),
      buildings: z.number(),
      trees: z.number(),
      withoutHeight: z.number(),
      leftOut: z.number(),
    })
    .nullable(),
});
export type ObstacleSources = z.infer<typeof OBSTACLE_SOURCES>;

type Refuse = (field: string, message: string) => void;

function surveyOf(given: string, date: string, refuse: Refuse): string[] {
  const dates = given.trim().split(/\s*[/–]\s*|(?<=^\d{4})-(?=\d{4}$)/);
  const days = dates.map(firstDayOf);
  if (!SURVEY.safeParse(dates).success || days[0] > days[days.length - 1]) {
    refuse(
      '--survey-date',
      `give a date such as 2022 or 2022-03-14, or a period such as 2013/2015, not ${quoted(given)}`,
    );
  } else if (days[days.length - 1] > date) {
    refuse('--survey-date', `it is after the dossier's date, ${date}`);
  }
  return dates;
}

/** `date` is the dossier's. */
export function obstacleRequestOf(
  { obstacles: info }: Engine,
  query: { surveyDate?: string; buildingEntry?: BuildingType; buildingPercent?: number },
  date: string,
  refuse: Refuse,
): { obstacles: ObstacleRequest | null; buildingEntry: EntryRequest | null } {
  const { surveyDate, buildingEntry: building, buildingPercent: percent = DEFAULT_ENTRY_PERCENT } = query;
  const survey = surveyDate ? surveyOf(String(surveyDate), date, refuse) : [];
  if (surveyDate && info === undefined) refuse('--survey-date', 'it needs --surface or --obstacles');
  if (building === undefined && percent !== DEFAULT_ENTRY_PERCENT)
    refuse('--building-percent', 'it needs --building-entry');
  if (building !== undefined && !BUILDING_TYPES.includes(building))
    refuse('--building-entry', `give ${BUILDING_TYPES.join(' or ')}, not ${building}`);
  if (!ENTRY.shape.percent.safeParse(percent).success)
    refuse('--building-percent', `give ${ENTRY_PERCENT_RANGE.join(' to ')}, not ${percent}`);
  return {
    obstacles: info === undefined ? null : OBSTACLES.parse({ ...info, survey: SURVEY.catch([]).parse(survey) }),
    buildingEntry: building === undefined ? null : { building, percent },
  };
}
