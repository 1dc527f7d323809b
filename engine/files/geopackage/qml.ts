// QGIS's style documents, as far as our layers need them. Sizes are in millimetres, colours are "red,green,blue,alpha".

import { escapeMarkup } from '../xml.js';

export interface StyleRule {
  label: string;
  /** A QGIS expression. Without one the rule draws every feature. */
  filter?: string;
  /** It draws nothing until it is ticked in the legend. */
  isOff?: boolean;
  kind: keyof typeof SYMBOL_CLASSES;
  /** The properties of QGIS's simple marker, line or fill. */
  symbol: Record<string, string | number>;
}

export interface LabelRule {
  field: string;
  /** A QGIS expression. */
  filter?: string;
  /** From 0 to 10. Where labels compete for room, the higher one stays. */
  priority: number;
  sizePt: number;
  isBold?: boolean;
  /** Shown only at 1 to this, and closer. */
  farthestScale?: number;
}

const SYMBOL_CLASSES = { marker: 'SimpleMarker', line: 'SimpleLine', fill: 'SimpleFill' } as const;

function element(name: string, attributes: Record<string, string | number | undefined>, ...children: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeMarkup(String(value), 'numeric')}"`,
  );
  return `<${name}${written.join('')}>${children.join('\n')}</${name}>`;
}

function symbolOf({ kind, symbol }: StyleRule, name: number, level: number): string {
  const options = Object.entries(symbol).map(([key, value]) =>
    element('Option', { type: 'QString', name: key, value }),
  );
  const layer = { class: SYMBOL_CLASSES[kind], enabled: 1, locked: 0, pass: level };
  return element(
    'symbol',
    { type: kind, name, alpha: 1, clip_to_extent: 1 },
    element('layer', layer, element('Option', { type: 'Map' }, ...options)),
  );
}

const keyOf = (index: number): string => `{00000000-0000-4000-8000-${String(index).padStart(12, '0')}}`;

function labelSettings({ field, priority, sizePt, isBold }: LabelRule): string {
  const weight = { fontSize: sizePt, fontWeight: isBold ? 75 : 50 };
  const font = { fieldName: field, isExpression: 0, ...weight, textColor: '0,0,0,255', textOpacity: 1 };
  const halo = {
    bufferDraw: 1,
    bufferSize: 0.9,
    bufferSizeUnits: 'MM',
    bufferColor: '255,255,255,255',
    bufferOpacity: 1,
  };
  const settings = [
    element('text-style', font, element('text-buffer', halo)),
    element('placement', { placement: 0, dist: isBold ? 3 : 2, distUnits: 'MM', priority }),
    element('rendering', { drawLabels: 1 }),
  ];
  return element('settings', {}, ...settings);
}

function labelling(labels: readonly LabelRule[]): string {
  const rules = labels.map((label, i) =>
    element(
      'rule',
      { key: keyOf(i + 1), filter: label.filter, scalemaxdenom: label.farthestScale },
      labelSettings(label),
    ),
  );
  return element('labeling', { type: 'rule-based' }, element('rules', { key: keyOf(0) }, ...rules));
}

/** Every rule that matches a feature draws it. The first rule heads the legend and is drawn on top. */
export function formatQml(rules: readonly StyleRule[], labels: readonly LabelRule[] = []): string {
  const listed = rules.map(({ label, filter, isOff }, i) =>
    element('rule', { key: keyOf(i + 1), symbol: i, label, filter, checkstate: isOff ? 0 : undefined }),
  );
  const renderer = element(
    'renderer-v2',
    { type: 'RuleRenderer', symbollevels: 0 },
    element('rules', { key: keyOf(0) }, ...listed),
    element('symbols', {}, ...rules.map((rule, i) => symbolOf(rule, i, rules.length - 1 - i))),
  );
  const root = { version: '3.22.0', styleCategories: 'Symbology|Labeling', labelsEnabled: Number(labels.length > 0) };
  return `<!DOCTYPE qgis>\n${element('qgis', root, renderer, labels.length > 0 ? labelling(labels) : '')}\n`;
}
