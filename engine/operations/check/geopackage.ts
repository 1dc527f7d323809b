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
const BLACK = '0,0,0';
const WHITE = '255,255,255';
/** A pass with less to spare is drawn more strongly. */
const CLOSE_DB = 10;

function marker(name: string, size: number, fill: string, outline: string, width = 0.25): Omit<StyleRule, 'label'> {
  return { kind: 'marker', symbol: { name, size, color: fill, outline_color: `${outline},255`, outline_width: width } };
}

function line(colour: string, width: number, style = 'solid'): Omit<StyleRule, 'label'> {
  return { kind: 'line', symbol: { line_color: colour, line_width: width, line_style: style, capstyle: 'flat' } };
}

const verdictIs = (verdict: string): string => `"verdict" = '${verdict}'`;

const CHECK_STYLES: Readonly<Record<string, string>> = {
  sites: formatQml([
    { label: 'Fails', filter: verdictIs('fail'), ...marker('equilateral_triangle', 4.4, `${VERMILION},255`, BLACK) },
    { label: 'Undetermined', filter: verdictIs('undetermined'), ...marker('diamond', 3.8, `${YELLOW},255`, BLACK) },
    { label: 'Passes', filter: verdictIs('pass'), ...marker('circle', 2.4, `${BLUE},255`, WHITE) },
    { label: 'Needs coordination', filter: '"coordination"', ...marker('circle', 6.2, `${PURPLE},90`, BLACK, 0.45) },
  ]),
  paths: formatQml([
    { label: 'Fails', filter: verdictIs('fail'), ...line(`${VERMILION},255`, 0.7) },
    { label: 'Undetermined', filter: verdictIs('undetermined'), ...line(`${BLACK},170`, 0.35, 'dash') },
    {
      label: `Passes by under ${CLOSE_DB} dB`,
      filter: `${verdictIs('pass')} AND "margin_db" < ${CLOSE_DB}`,
      ...line(`${BLUE},220`, 0.35),
    },
    {
      label: `Passes by ${CLOSE_DB} dB or more`,
      filter: `${verdictIs('pass')} AND "margin_db" >= ${CLOSE_DB}`,
      ...line(`${SKY},70`, 0.15),
    },
  ]),
  radars: formatQml([{ label: 'Radar', ...marker('star', 5.5, `${BLACK},255`, WHITE) }], 'radar'),
  'coordination-zones': formatQml([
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
  const { settings, terrain, warnings } = result;
  return formatGeoPackage(layers, { ...stamp('check'), settings, terrain, warnings }, CHECK_STYLES);
}
