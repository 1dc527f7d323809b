import { choice, group, text, toggle, under } from './parameters.js';

/** For any table. */
export const TEXT_READING = under('Reading tables', {
  sheet: text('sheet', 'the sheet to read, where several would do', { placeholder: 'name' }),
  encoding: text('encoding', 'for text that is neither Unicode nor Windows-1252', { placeholder: 'name' }),
  decimal: choice('decimal', 'settles numbers like 1,234', ['point', 'comma']),
});

/** For tables with positions. */
export const WHOLE_READING = under('Reading tables', {
  crs: text('crs', 'system of positions that are not WGS84 degrees, such as EPSG:31370', {
    placeholder: 'crs',
    processing: { name: 'FILE_CRS' },
  }),
  ...TEXT_READING,
});

export const READING = group(
  under('Reading tables', {
    skipInvalid: toggle('skip-invalid', 'go on past bad rows; what they belong to is undetermined'),
    ...WHOLE_READING,
  }),
);
