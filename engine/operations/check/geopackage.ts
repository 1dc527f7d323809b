// A check as a GeoPackage. The colours are Okabe and Ito's, which colour-blind people can tell apart, and each verdict
// also has a shape or a line of its own.

import type { CheckResult } from '../../batch/engine.js';
import type { FeatureLayer } from '../../files/features.js';
import { formatQml, type StyleRule } from '../../files/geopackage/qml.js';
import { formatGeoPackage } from '../../files/geopackage/write.js';
import { stamp } from '../../files/json.js';
import { checkLayers } from './layers.js';

const VERMILION = '213,94,0';
const BLUE = '0,114,178';
const SKY = '86,180,233';
const YELLOW = '240,228,66';
const PURPLE = '204,121,167';
const GREEN = '0,158,115';
const BLACK = '0,0,0';
const WHITE = '255,255,255';
/** A pass with less to spare is drawn more strongly. */
const CLOSE_DB = 10;
/** With more sites, their names would hide the map, so they show only from closer by. */
const MOST_SITES_ALL_NAMED = 300;
const SUPPORTED_MARGIN = 'supported_margin_db';

function marker(name: string, size: number, fill: string, outline: string, width = 0.25): Omit<StyleRule, 'label'> {
  return { kind: 'marker', symbol: { name, size, color: fill, outline_color: `${outline},255`, outline_width: width } };
}

function line(colour: string, width: number, style = 'solid'): Omit<StyleRule, 'label'> {
  return { kind: 'line', symbol: { line_color: colour, line_width: width, line_style: style, capstyle: 'flat' } };
}

const verdictIs = (verdict: string): string => `"verdict" = '${verdict}'`;

const FAILS = verdictIs('fail');
const IS_SUPPORTED = `coalesce("${SUPPORTED_MARGIN}", 0) > 0`;

/** Where the layer has supported margins, the failures that obstacles would lift over the limit stand apart. */
function failureRules(layer: FeatureLayer, look: (colour: string) => Omit<StyleRule, 'label'>): StyleRule[] {
  if (!layer.columns.some(({ name }) => name === SUPPORTED_MARGIN))
    return [{ label: 'Fails', filter: FAILS, ...look(VERMILION) }];
  return [
    { label: 'Fails', filter: `${FAILS} AND NOT ${IS_SUPPORTED}`, ...look(VERMILION) },
    { label: 'Fails, but obstacles support a pass', filter: `${FAILS} AND ${IS_SUPPORTED}`, ...look(GREEN) },
  ];
}

function sitesStyle(layer: FeatureLayer): string {
  const failure = (colour: string): Omit<StyleRule, 'label'> =>
    marker(colour === GREEN ? 'pentagon' : 'equilateral_triangle', 4.4, `${colour},255`, BLACK);
  const isCrowded = layer.rows.length > MOST_SITES_ALL_NAMED;
  return formatQml(
    [
      ...failureRules(layer, failure),
      { label: 'Undetermined', filter: verdictIs('undetermined'), ...marker('diamond', 3.8, `${YELLOW},255`, BLACK) },
      { label: 'Passes', filter: verdictIs('pass'), ...marker('circle', 2.4, `${BLUE},255`, WHITE) },
      { label: 'Needs coordination', filter: '"coordination"', ...marker('circle', 6.2, `${PURPLE},90`, BLACK, 0.45) },
    ],
    [
      { field: 'site', filter: FAILS, priority: 8, sizePt: 8, farthestScale: isCrowded ? 500_000 : undefined },
      { field: 'site', filter: `NOT ${FAILS}`, priority: 3, sizePt: 8, farthestScale: isCrowded ? 100_000 : undefined },
    ],
  );
}

function pathsStyle(layer: FeatureLayer): string {
  return formatQml([
    ...failureRules(layer, (colour) => line(`${colour},255`, 0.7, colour === GREEN ? 'dash dot' : 'solid')),
    { label: 'Undetermined', filter: verdictIs('undetermined'), ...line(`${BLACK},170`, 0.35, 'dash') },
    {
      label: `Passes by under ${CLOSE_DB} dB`,
      filter: `${verdictIs('pass')} AND "margin_db" < ${CLOSE_DB}`,
      isOff: true,
      ...line(`${BLUE},220`, 0.35),
    },
    {
      label: `Passes by ${CLOSE_DB} dB or more`,
      filter: `${verdictIs('pass')} AND "margin_db" >= ${CLOSE_DB}`,
      isOff: true,
      ...line(`${SKY},70`, 0.15),
    },
  ]);
}

const STYLES: Readonly<Record<string, (layer: FeatureLayer) => string>> = {
  sites: sitesStyle,
  paths: pathsStyle,
  radars: () =>
    formatQml(
      [{ label: 'Radar', ...marker('star', 5.5, `${BLACK},255`, WHITE) }],
      [{ field: 'radar', priority: 10, sizePt: 10, isBold: true }],
    ),
  'coordination-zones': () =>
    formatQml([
      {
        label: 'Coordination zone',
        kind: 'fill',
        symbol: { color: `${PURPLE},60`, outline_color: `${PURPLE},255`, outline_width: 0.5 },
      },
    ]),
};

export function formatCheckGeoPackage(
  result: CheckResult,
  layers: readonly FeatureLayer[] = checkLayers(result),
): Promise<Uint8Array> {
  const { settings, terrain, obstacles, read, warnings } = result;
  const styles = Object.fromEntries(layers.map((layer) => [layer.name, STYLES[layer.name](layer)]));
  return formatGeoPackage(
    layers,
    { ...stamp('check', settings), settings, terrain, obstacles, read, warnings },
    styles,
  );
}
