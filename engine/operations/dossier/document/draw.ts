import { VERSION } from '../../../base/package-info.js';
import type { Block, PdfDocument } from '../../../files/pdf/blocks.js';
import { formatPdf } from '../../../files/pdf/write.js';
import { entryPart } from '../obstacles/entry-part.js';
import { obstaclePart } from '../obstacles/part.js';
import type { PublicSummary } from '../public.js';
import { basisPart } from './basis.js';
import { calculationPart } from './calculation.js';
import { sensitivityPart, theirFigurePart } from './choices.js';
import { clutterPart } from './clutter.js';
import { findingPage } from './finding.js';
import { measurementsPart } from './measurements.js';
import type { Material } from './part.js';
import { publicBlocks } from './public.js';
import { remediesPart } from './remedies.js';
import { TERM } from './terms.js';
import { uncertaintyPart } from './uncertainty.js';
import { type Phrase, Voice } from './voice.js';

const CONFIDENTIAL: Phrase = [
  'CONFIDENTIAL · holds data on a radar of Annex 2',
  "CONFIDENTIEL · contient des données sur un radar de l'annexe 2",
  'VERTROUWELIJK · bevat gegevens over een radar van bijlage 2',
];
const PUBLIC: Phrase = ['NON-CONFIDENTIAL VERSION', 'VERSION NON CONFIDENTIELLE', 'NIET-VERTROUWELIJKE VERSIE'];

function draw(voice: Voice, own: Pick<PdfDocument, 'date' | 'marking' | 'footer' | 'blocks'>): Promise<Buffer> {
  return formatPdf({
    title: `${voice.say(TERM.title)} · ${own.marking.text.split(' · ')[0]}`,
    lang: voice.lang,
    pageLabel: (page, pages) => voice.say(TERM.page, { page, pages }),
    ...own,
  });
}

export function drawFull(material: Material): Promise<Buffer> {
  const { lang, date } = material.inputs.request;
  const voice = new Voice(lang);
  const parts = [
    obstaclePart(voice, material),
    entryPart(voice, material),
    calculationPart(voice, material),
    measurementsPart(voice, material),
    clutterPart(voice, material),
    sensitivityPart(voice, material),
    theirFigurePart(voice, material),
    uncertaintyPart(voice, material),
    remediesPart(voice, material),
    basisPart(voice, material),
  ]
    .filter((part) => part !== undefined)
    .map((part, i) => ({ ...part, number: i + 2, name: voice.say(part.title) }));
  const summaries = parts.flatMap(({ summary: text, name, number }) =>
    text === undefined ? [] : [{ lead: name, text: `${text} (§\u00a0${number})` }],
  );
  return draw(voice, {
    date,
    marking: { text: voice.say(CONFIDENTIAL), tone: 'bad' },
    footer: `terra452 ${VERSION} · results.json SHA-256 ${material.resultsSha256}`,
    blocks: [
      ...findingPage(voice, material, summaries),
      ...parts.flatMap(({ number, name, blocks }, i): Block[] => [
        { kind: 'heading', text: `${number}. ${name}`, startsPage: i === 0 },
        ...blocks,
      ]),
    ],
  });
}

export function drawPublic(summary: PublicSummary): Promise<Buffer> {
  const voice = new Voice(summary.lang);
  return draw(voice, {
    date: summary.date,
    marking: { text: voice.say(PUBLIC), tone: 'plain' },
    footer: `terra452 ${VERSION}`,
    blocks: publicBlocks(voice, summary),
  });
}
