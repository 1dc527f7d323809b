// A radar's spectrum against its mask: as JSON, as CSV and for a terminal.

import { printable } from '../../base/text.js';
import { formatJson, stamp } from '../../files/json.js';
import { listing } from '../../files/table/listing.js';
import { type Column, formatCsv } from '../../files/table/write.js';
import type { MaskParameter } from './mask.js';
import type { RadarMaskResult } from './radar-mask.js';
import { causeAt, type MaskOutcome, type MaskPoint, type MaskStretch } from './verdict.js';

const LISTED = 12;

export const CAUSES: Record<MaskStretch['cause'], string> = {
  'over-mask': 'over the mask',
  noise: "hidden by the analyser's noise",
  'not-measured': 'not measured',
  'unfit-trace': 'measured in a way that supports no pass',
};

const short = (value: number | string): string =>
  typeof value === 'number' ? `${Number(Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(3))}` : value;

export const rangeText = ({ lowMhz, highMhz }: { lowMhz: number; highMhz: number }): string =>
  lowMhz === highMhz ? `${short(lowMhz)} MHz` : `${short(lowMhz)}-${short(highMhz)} MHz`;

/** As `slope=30 (unchecked)`. */
export function parameterWords({ parameters }: RadarMaskResult): string[] {
  return parameters.map(({ name, value, source }) => {
    const mark = source === 'unchecked' || source === 'estimated' ? ` (${source})` : '';
    return printable(`${name}=${short(value)}${mark}`);
  });
}

export function outcomeText({ verdict, worstMarginDb, worstFrequencyMhz }: MaskOutcome): string {
  if (worstMarginDb === null || worstFrequencyMhz === null) return `${verdict}; no point could be judged`;
  const where = verdict === 'undetermined' ? ' where it can be judged' : '';
  return `${verdict}; worst margin${where} ${worstMarginDb.toFixed(2)} dB at ${short(worstFrequencyMhz)} MHz`;
}

export function formatRadarMaskJson(result: RadarMaskResult): Iterable<string> {
  const { parameters, points, ...rest } = result;
  return formatJson({ ...stamp('radar-mask'), ...rest }, { parameters, points });
}

/** A row for each point in the band, and one in the middle of each part that was not measured. */
export function formatRadarMaskCsv(result: RadarMaskResult): Iterable<string> {
  type Row = Partial<MaskPoint> & { frequencyMhz: number; hole?: MaskStretch };
  const holes = result.stretches
    .filter(({ cause }) => cause === 'not-measured')
    .map((hole): Row => ({ frequencyMhz: (hole.lowMhz + hole.highMhz) / 2, verdict: hole.verdict, hole }));
  const noteOf = ({ hole, ...point }: Row): string =>
    hole ? `${rangeText(hole)} ${CAUSES[hole.cause]}` : point.verdict === 'undetermined' ? CAUSES[causeAt(point)] : '';
  const settings = parameterWords(result).join(' ');
  const columns: Column<Row>[] = [
    { name: 'frequency_mhz', value: (row) => row.frequencyMhz, decimals: 6 },
    { name: 'level_dbc', value: (row) => row.levelDbc ?? null, decimals: 4 },
    { name: 'mask_dbc', value: (row) => row.maskDbc ?? null, decimals: 4 },
    { name: 'margin_db', value: (row) => row.marginDb ?? null, decimals: 4 },
    { name: 'verdict', value: (row) => row.verdict ?? null },
    { name: 'notes', value: noteOf },
    { name: 'category', value: () => result.category },
    { name: 'band_verdict', value: () => result.verdict },
    { name: 'other_category_verdict', value: () => result.other.verdict },
    { name: 'settings', value: () => settings },
  ];
  const rows: Row[] = [...result.points, ...holes];
  return formatCsv(
    columns,
    rows.sort((a, b) => a.frequencyMhz - b.frequencyMhz),
  );
}

const PARAMETERS: Column<MaskParameter>[] = [
  { name: 'flag', value: ({ name }) => `--${name}` },
  { name: 'value', value: ({ value, unit }) => printable(`${short(value)} ${unit}`) },
  { name: 'source', value: ({ source }) => source },
  { name: '', value: ({ basis }) => printable(basis) },
];

const STRETCHES: Column<MaskStretch>[] = [
  { name: 'where', value: rangeText },
  { name: 'verdict', value: ({ verdict }) => verdict },
  { name: 'why', value: ({ cause }) => CAUSES[cause] },
];

const listed = (title: string, items: readonly string[]): string =>
  items.length === 0
    ? ''
    : `${title}: ${printable(items.slice(0, 2 * LISTED).join('; '))}${items.length > 2 * LISTED ? '; …' : ''}\n`;

export const radarMaskBasisText = ({ parameters, assumptions, spectrum }: RadarMaskResult): string =>
  [
    listing('Parameters', PARAMETERS, parameters),
    listed(
      'The file states',
      spectrum.stated.map(({ name, value }) => `${name} ${value}`),
    ),
    listed('Not read', spectrum.passedOver),
    `${assumptions.join('\n')}\n`,
  ].join('');

export function radarMaskSummary(result: RadarMaskResult): string {
  const { spectrum, other } = result;
  const order = Object.keys(CAUSES);
  const rank = ({ cause }: MaskStretch): number => (cause === 'noise' ? order.length : order.indexOf(cause));
  const stretches = result.stretches.toSorted((a, b) => rank(a) - rank(b));
  return [
    `${printable(spectrum.file)}: ${spectrum.pointCount} points over ${rangeText(spectrum)}, judged over ${rangeText(result.band)}\n`,
    `Category ${result.category}, applied: ${outcomeText(result)}\n`,
    `Category ${other.category} would give: ${outcomeText(other)}\n\n`,
    listing(`What does not pass in category ${result.category}`, STRETCHES, stretches, LISTED),
    radarMaskBasisText(result),
  ].join('');
}
