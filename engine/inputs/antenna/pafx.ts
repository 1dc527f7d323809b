// Planet's PAFX: a zip archive in which antenna.paf describes one model and each of its patterns, and a .pap part holds each.

import { causeOf, InputError } from '../../base/problems.js';
import { quoted } from '../../base/text.js';
import { parseNumber } from '../../files/table/numbers.js';
import { Report } from '../../files/table/report.js';
import { Package } from '../../files/table/xlsx-package.js';
import { type Entry, frequenciesOf, type Library, patternOf } from './entry.js';
import { DBD_TO_DBI, isPoint, type PatternFile, type Points } from './samples.js';

interface Element {
  tag: string;
  text: string;
  children: Element[];
}

const INDEX = 'antenna.paf';

const all = (element: Element, tag: string): Element[] =>
  element.children.flatMap((child) => (child.tag === tag ? child : all(child, tag)));
const textOf = ({ children }: Element, tag: string): string =>
  children.find((child) => child.tag === tag)?.text.trim() ?? '';
const numberOf = (element: Element, tag: string): number | undefined => parseNumber(textOf(element, tag))?.value;

function damaged(file: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError({ code: 'bad-pattern', file, message: `it is not a whole PAFX file: ${causeOf(error)}` });
}

async function rootOf(archive: Package, part: string): Promise<Element> {
  const open: Element[] = [{ tag: '', text: '', children: [] }];
  try {
    archive.reserve([part]);
    await archive.visitSmall(part, {
      open(tag) {
        open.unshift({ tag, text: '', children: [] });
        open[1].children.push(open[0]);
      },
      text(text) {
        open[0].text += text;
      },
      close: () => void open.shift(),
    });
  } catch (error) {
    throw damaged(archive.file, error);
  }
  return open[0].children[0];
}

async function load(archive: Package, described: Element): Promise<PatternFile> {
  const report = new Report(archive.file);
  const place = { field: quoted(textOf(described, 'Name')) };
  const fail = (message: string): [] => {
    report.fail({ code: 'bad-pattern', ...place, message });
    return [];
  };
  const root = await rootOf(archive, textOf(described, 'AntennaPatternsEntryName'));
  const pointsOf = (tag: string, planeTag: string): Points => {
    const cuts = all(root, tag);
    const cut = cuts.length === 1 ? cuts[0] : cuts.find((each) => numberOf(each, planeTag) === 0);
    if (cut === undefined) return fail(`it has no ${tag} through the boresight`);
    const message = `of its ${cuts.length} cuts called ${tag}, only that with ${planeTag} 0 was read`;
    if (cuts.length > 1) report.warn({ code: 'pattern-cuts', ...place, message });
    const [startDeg, endDeg, stepDeg] = ['StartAngle', 'EndAngle', 'Step'].map(
      (name) => numberOf(cut, name) ?? Number.NaN,
    );
    const gains = textOf(cut, 'Gains').replace(/;$/, '').split(';');
    const points = gains.map((text, i): Points[0] => [
      startDeg + i * stepDeg,
      0 - (parseNumber(text)?.value ?? Number.NaN),
    ]);
    const isWhole = points.every(isPoint) && Math.abs(points[points.length - 1][0] - endDeg) < stepDeg / 2;
    return isWhole ? points : fail(`its ${tag} does not have a gain for each step from its first angle to its last`);
  };
  const [horizontal, vertical] = [
    pointsOf('HorizontalPattern', 'Inclination'),
    pointsOf('VerticalPattern', 'Orientation'),
  ];
  const [gain, unit] = [numberOf(described, 'BoresightGain'), textOf(described, 'BoresightGainUnit')];
  if (gain !== undefined && (Math.abs(gain) > 60 || !/^db[id]$/i.test(unit))) {
    fail(`${quoted(`${gain} ${unit}`)} is not a gain in dBi or dBd`);
  }
  const gainDbi = gain === undefined ? undefined : gain + (/d$/i.test(unit) ? DBD_TO_DBI : 0);
  const declaredTiltDeg = numberOf(described, 'ElectricalTiltDegrees');
  return patternOf({ horizontal, vertical, gainDbi, declaredTiltDeg }, place, report);
}

/** Cross-polar patterns are left out: they lie far below the co-polar ones. */
export async function readPafx(bytes: Buffer, file: string): Promise<Library> {
  const archive = await Package.open(bytes, file).catch((error) => Promise.reject(damaged(file, error)));
  const root = await rootOf(archive, INDEX);
  const model = textOf(root, 'Name');
  const entries = all(root, 'Pattern')
    .filter((described) => !/^(?:cross|x)/i.test(textOf(described, 'PolarizationType')))
    .map((described): Entry => {
      const name = textOf(described, 'Name');
      const edgesMhz = ['MinimumFrequencyMHz', 'MaximumFrequencyMHz'].map((tag) => numberOf(described, tag));
      const frequencies = frequenciesOf(numberOf(described, 'MeasurementFrequencyMHz'), edgesMhz);
      let loaded: Promise<PatternFile> | undefined;
      return { file, name, model, ...frequencies, load: () => (loaded ??= load(archive, described)) };
    });
  if (entries.length === 0) throw new InputError({ code: 'bad-pattern', file, message: 'it has no co-polar pattern' });
  return { file, entries, warnings: [] };
}
