import type { Declaration } from '../common/operation.js';
import { choice, group, table } from '../common/parameters.js';
import { READING_RULES, TEXT_READING } from '../common/reading-parameters.js';
import { SUMMARY_FORMAT } from '../common/shared-parameters.js';

export const COLUMNS = {
  name: 'columns',
  title: 'Columns of a table',
  about: "a table's headers and first rows, and which of our columns they give",
  parameters: {
    table: table('table', 'any table', { isArgument: true, isRequired: true }),
    of: choice('of', 'what its rows are', ['sectors', 'stations', 'radars', 'paths'], { default: 'sectors' }),
    format: SUMMARY_FORMAT,
    read: group(TEXT_READING),
    rules: READING_RULES,
  },
  examples: ['columns sectors.xlsx --column azimuth_deg="Direction" --set bandwidth_mhz=20'],
  isQuick: true,
} as const satisfies Declaration;
