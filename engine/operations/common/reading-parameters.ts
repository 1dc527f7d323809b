import { choice, group, inputFile, text, toggle, under } from './parameters.js';

/** For any table. */
export const TEXT_READING = under('Reading tables', {
  sheet: text('sheet', 'the sheet to read, where several would do', { placeholder: 'name' }),
  encoding: text('encoding', 'for text that is neither Unicode nor Windows-1252', { placeholder: 'name' }),
  decimal: choice('decimal', 'settles numbers like 1,234', ['point', 'comma']),
  columns: text('column', 'the header of a column, such as height_m="H (m)"; radars.KEY is for the radars alone', {
    placeholder: 'KEY=HEADER',
    isList: true,
  }),
  set: text('set', 'a value for a column that the table lacks, such as bandwidth_mhz=20', {
    placeholder: 'KEY=VALUE',
    isList: true,
  }),
});

/** For an operation that takes no settings. It goes beside the group `read`, as `rules`. */
export const READING_RULES = inputFile('rules', 'a rules file, for its "columns" and "set"', {
  heading: 'Reading tables',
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
