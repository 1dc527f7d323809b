// The sections on what the decision leaves open: sensitivity, clutter, and the other side's figure.

import { SETTINGS, type Setting } from '../../../base/settings.js';
import type { Block, Cell } from '../../../files/pdf/blocks.js';
import type { Alternative, ChoiceName } from '../studies/sensitivity.js';
import { NEAR_DB } from '../studies/their-figure.js';
import { formatSensitivityChart, type Mark } from './charts.js';
import type { Material, Part } from './part.js';
import { settingName, settingValue, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  intro: [
    'The decision leaves these choices open. Each row changes one and recomputes the whole site, on every channel. A positive change helps the operator and a negative one hurts it; all are shown.',
    "La décision laisse ces choix ouverts. Chaque ligne en modifie un seul et recalcule tout le site, sur chaque canal. Un écart positif est favorable à l'opérateur, un écart négatif lui est défavorable ; tous sont présentés.",
    'Het besluit laat deze keuzes open. Elke rij wijzigt er één en herberekent de hele site, op elk kanaal. Een positief verschil is gunstig voor de operator, een negatief ongunstig; alle worden getoond.',
  ],
  choice: ['Choice', 'Choix', 'Keuze'],
  alternative: ['Alternative', 'Variante', 'Alternatief'],
  change: ['Change (dB)', 'Écart (dB)', 'Verschil (dB)'],
  limit: ['limit', 'limite', 'grenswaarde'],
  finding: ['finding', 'constat', 'bevinding'],
  chart: [
    'The margin under each choice: green where it helps the operator, red where it hurts. Each dot is a row of the table. The site passes to the right of the limit.',
    "La marge selon chaque choix : en vert s'il est favorable à l'opérateur, en rouge s'il lui est défavorable. Chaque point est une ligne du tableau. Le site est conforme à droite de la limite.",
    'De marge bij elke keuze: groen waar ze gunstig is voor de operator, rood waar ze ongunstig is. Elke stip is een rij van de tabel. Rechts van de grenswaarde voldoet de site.',
  ],
  summary: [
    'One open choice at a time moves the margin by {low} to {high} dB. Alternatives that reverse the verdict: {reversing} of {count}.',
    'Pris un à un, les choix ouverts déplacent la marge de {low} à {high} dB. Variantes qui inversent le verdict : {reversing} sur {count}.',
    'Eén open keuze per keer verschuift de marge met {low} tot {high} dB. Alternatieven die het oordeel omkeren: {reversing} van {count}.',
  ],
  combined: [
    'Over all {count} combinations of the choices that bear on L, the margin runs from {low} to {high} dB. The site passes in {passing} of them; undetermined: {undetermined}. That count is not a probability. A coarser step can miss a summit, and is not more right for giving a better result.',
    "Sur les {count} combinaisons des choix qui influent sur L, la marge va de {low} à {high} dB. Le site est conforme dans {passing} d'entre elles ; indéterminées : {undetermined}. Ce décompte n'est pas une probabilité. Un pas plus grossier peut manquer un sommet et n'est pas plus juste parce qu'il donne un meilleur résultat.",
    'Over alle {count} combinaties van de keuzes die L beïnvloeden loopt de marge van {low} tot {high} dB. De site voldoet in {passing} daarvan; onbepaald: {undetermined}. Dat aantal is geen kans. Een grovere stap kan een top missen en is niet juister omdat hij een beter resultaat geeft.',
  ],
  noClutter: [
    'No land cover was used, so its clutter was not examined.',
    "Aucune carte d'occupation du sol n'a été utilisée : son sursol n'a pas été examiné.",
    'Er is geen bodembedekking gebruikt; de clutter daarvan is dus niet onderzocht.',
  ],
  noSecond: [
    'No second terrain model was given.',
    "Aucun second modèle de terrain n'a été fourni.",
    'Er is geen tweede terreinmodel opgegeven.',
  ],
  clutter: [
    'With the clutter of the land cover, the loss is {loss} dB and the margin {margin} dB: {verdict}.',
    "Avec le sursol tiré de l'occupation du sol, les pertes sont de {loss} dB et la marge de {margin} dB : {verdict}.",
    'Met de clutter van de bodembedekking is het verlies {loss} dB en de marge {margin} dB: {verdict}.',
  ],
  clutterModel: [
    'The decision names no clutter, so the finding takes none from the land cover. Edition 18 adds the height of each class along the profile; editions 16 and 17 apply a height-gain correction at the terminals. Edition {edition} is used here. The class heights are nominal, not surveyed.',
    "La décision ne mentionne pas le sursol : le constat n'en tire donc aucun de l'occupation du sol. L'édition 18 ajoute la hauteur de chaque classe le long du profil ; les éditions 16 et 17 appliquent une correction de gain de hauteur aux extrémités. L'édition {edition} est utilisée ici. Les hauteurs des classes sont nominales, non relevées.",
    'Het besluit vermeldt geen clutter; de bevinding neemt er dus geen over uit de bodembedekking. Editie 18 telt de hoogte van elke klasse op langs het profiel; de edities 16 en 17 passen een hoogtewinstcorrectie toe aan de uiteinden. Hier is editie {edition} gebruikt. De klassehoogten zijn nominaal, niet opgemeten.',
  ],
  category: ['Category', 'Catégorie', 'Categorie'],
  height: ['Height (m)', 'Hauteur (m)', 'Hoogte (m)'],
  codes: ['Land-cover values', "Codes d'occupation du sol", 'Codes van de bodembedekking'],
  theirs: [
    "IBPT's figure is {theirs} dB, against {ours} dB here. It was compared with {count} combinations of the open choices, which give {low} to {high} dB. Changes that move the loss by less than 0.001 dB are left out.",
    "Le chiffre de l'IBPT est de {theirs} dB, contre {ours} dB ici. Il a été comparé à {count} combinaisons des choix ouverts, qui donnent de {low} à {high} dB. Les modifications qui déplacent les pertes de moins de 0,001 dB sont omises.",
    'Het cijfer van het BIPT is {theirs} dB, tegenover {ours} dB hier. Het is vergeleken met {count} combinaties van de open keuzes, die {low} tot {high} dB geven. Wijzigingen die het verlies met minder dan 0,001 dB verschuiven, zijn weggelaten.',
  ],
  matched: [
    'Combinations that give {theirs} dB to within {rounding} dB: {matches}. The simplest: {best}.',
    'Combinaisons qui donnent {theirs} dB à {rounding} dB près : {matches}. La plus simple : {best}.',
    'Combinaties die {theirs} dB geven tot op {rounding} dB: {matches}. De eenvoudigste: {best}.',
  ],
  near: [
    'No combination gives {theirs} dB to within {rounding} dB. The closest, {off} dB away: {best}.',
    'Aucune combinaison ne donne {theirs} dB à {rounding} dB près. La plus proche, à {off} dB : {best}.',
    'Geen enkele combinatie geeft {theirs} dB tot op {rounding} dB. De dichtste, op {off} dB: {best}.',
  ],
  unexplained: [
    'No combination of the open choices comes within {near} dB of {theirs} dB; the closest is {off} dB away. The inputs, the terrain or the method must differ.',
    "Aucune combinaison des choix ouverts n'approche {theirs} dB à {near} dB près ; la plus proche en est à {off} dB. Les données, le terrain ou la méthode doivent différer.",
    'Geen enkele combinatie van de open keuzes komt binnen {near} dB van {theirs} dB; de dichtste ligt op {off} dB. De invoer, het terrein of de methode moet verschillen.',
  ],
  unchanged: ['the choices of the finding', 'les choix du constat', 'de keuzes van de bevinding'],
  differs: ['What differs from the finding', 'Ce qui diffère du constat', 'Wat van de bevinding verschilt'],
  residual: ['Off by (dB)', 'Écart (dB)', 'Afwijking (dB)'],
  rounds: ['Matches', 'Concorde', 'Komt overeen'],
  yes: ['yes', 'oui', 'ja'],
  no: ['no', 'non', 'nee'],
} satisfies Record<string, Phrase>;

export function marginMarks(voice: Voice, marginDb: number): { finding: Mark; limit: Mark } {
  return {
    finding: { at: marginDb, label: `${voice.say(WORDS.finding)} ${voice.signed(marginDb)} dB` },
    limit: { at: 0, label: voice.say(WORDS.limit) },
  };
}

const valueOfChoice = (voice: Voice, { choice, value }: Alternative): string =>
  settingValue(voice, value, choice === 'terrain' ? undefined : (SETTINGS[choice] as Setting).unit);

export function sensitivityPart(voice: Voice, { results, inputs: { request, settings } }: Material): Part {
  const { finding } = results;
  const { rows, combined } = results.sensitivity;
  const changesDb = rows.flatMap(({ changeDb }) => changeDb ?? []);
  const bars = [...new Set(rows.map(({ choice }) => choice))].map((choice) => ({
    label: settingName(voice, choice),
    marginsDb: rows.flatMap((row) => (row.choice === choice ? (row.marginDb ?? []) : [])),
  }));
  const named = (choice: ChoiceName): string =>
    choice === 'terrain' || choice === 'clutter'
      ? settingName(voice, choice)
      : `${settingName(voice, choice)} (${valueOfChoice(voice, { choice, value: settings[choice] })})`;
  const lacking = [
    ...(request.landcoverClasses === null ? [WORDS.noClutter] : []),
    ...(request.hasSecondTerrain ? [] : [WORDS.noSecond]),
  ];
  const own = [voice.db(finding.lossDb), voice.signed(finding.marginDb), ''];
  const words = { decimalMark: voice.decimalMark, xAxis: voice.say(TERM.margin) };
  return {
    title: TERM.sensitivity,
    summary: voice.say(WORDS.summary, {
      low: voice.signed(Math.min(0, ...changesDb)),
      high: voice.signed(Math.max(0, ...changesDb)),
      reversing: rows.filter(({ verdict }) => verdict !== 'undetermined' && verdict !== finding.verdict).length,
      count: rows.length,
    }),
    blocks: [
      voice.paragraph(WORDS.intro),
      {
        kind: 'table',
        isSmall: true,
        widths: [38, 24, -8, -13, -14, -13],
        header: voice.all(WORDS.choice, WORDS.alternative, TERM.loss, TERM.margin, WORDS.change, TERM.verdict),
        rows: [
          [
            ...[voice.say(TERM.finding), '', ...own].map((text) => ({ text, isBold: true })),
            voice.verdict(finding.verdict),
          ],
          ...rows.map((row, i): Cell[] => [
            row.choice === rows[i - 1]?.choice ? '' : named(row.choice),
            valueOfChoice(voice, row),
            voice.db(row.lossDb),
            voice.signed(row.marginDb),
            voice.signed(row.changeDb),
            voice.verdict(row.verdict),
          ]),
        ],
      },
      ...(lacking.length === 0 ? [] : [{ kind: 'paragraph', text: voice.all(...lacking).join(' ') } as const]),
      {
        kind: 'figure',
        svg: formatSensitivityChart(bars, marginMarks(voice, finding.marginDb), words),
        caption: voice.say(WORDS.chart),
      },
      voice.paragraph(WORDS.combined, {
        ...combined,
        low: voice.signed(combined.lowestMarginDb),
        high: voice.signed(combined.highestMarginDb),
      }),
    ],
  };
}

/** `cautions` are the notes on the land cover, which must be read with its result. */
export function clutterPart(voice: Voice, { results, inputs }: Material, cautions: string[]): Part | undefined {
  const row = results.sensitivity.rows.find(({ value }) => value === 'landcover');
  if (row === undefined) return undefined;
  const groups = new Map<string, { category: string; heightM: number; codes: number[] }>();
  for (const { code, heightM, category } of inputs.request.landcoverClasses ?? []) {
    const key = `${category} ${heightM}`;
    groups.set(key, { category, heightM, codes: [...(groups.get(key)?.codes ?? []), code] });
  }
  const result = voice.say(WORDS.clutter, {
    loss: voice.db(row.lossDb),
    margin: voice.signed(row.marginDb),
    verdict: voice.verdict(row.verdict).text,
  });
  const summary = [result, ...cautions].join(' ');
  const table: Block = {
    kind: 'table',
    isSmall: true,
    widths: [18, -14, 68],
    header: voice.all(WORDS.category, WORDS.height, WORDS.codes),
    rows: [...groups.values()].map(({ category, heightM, codes }) => [
      settingValue(voice, category),
      voice.number(heightM),
      codes.length > 200 ? `${codes.slice(0, 200).join(' ')} …` : codes.join(' '),
    ]),
  };
  const model = voice.paragraph(WORDS.clutterModel, { edition: inputs.settings.edition });
  return { title: TERM.clutter, summary, blocks: [model, { kind: 'paragraph', text: summary }, table] };
}

export function theirFigurePart(voice: Voice, { results }: Material): Part | undefined {
  const { theirFigure, finding, sensitivity } = results;
  if (theirFigure === null) return undefined;
  const { lossDb: theirs, conclusion, matches, explanations } = theirFigure;
  const spelt = (alternatives: Alternative[]): string =>
    alternatives
      .map((each) => `${settingName(voice, each.choice)}\u00a0=\u00a0${valueOfChoice(voice, each)}`)
      .join(' · ') || voice.say(WORDS.unchanged);
  const [best] = explanations;
  const values = { theirs, matches, rounding: theirFigure.roundingDb, near: NEAR_DB, best: spelt(best.alternatives) };
  const result = voice.say(WORDS[conclusion], { ...values, off: voice.number(Math.abs(best.residualDb), 3) });
  const summary = conclusion === 'unexplained' ? result : `${result} ${voice.say(TERM.notProof)}`;
  return {
    title: TERM.theirFigure,
    summary,
    blocks: [
      voice.paragraph(WORDS.theirs, {
        theirs,
        ours: voice.db(finding.lossDb),
        count: sensitivity.combined.count,
        low: voice.db(theirFigure.lowestLossDb),
        high: voice.db(theirFigure.highestLossDb),
      }),
      { kind: 'paragraph', text: summary },
      {
        kind: 'table',
        isSmall: true,
        widths: [62, -10, -14, -14],
        header: voice.all(WORDS.differs, TERM.loss, WORDS.residual, WORDS.rounds),
        rows: explanations.map(({ alternatives, lossDb, residualDb, isMatch }) => [
          spelt(alternatives),
          voice.number(lossDb, 3),
          voice.signed(residualDb, 3),
          voice.say(isMatch ? WORDS.yes : WORDS.no),
        ]),
      },
    ],
  };
}
