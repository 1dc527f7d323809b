// The sections on what the decision leaves open: sensitivity, and the other side's figure.

import { SETTINGS, type Setting } from '../../../base/settings.js';
import type { Cell } from '../../../files/pdf/blocks.js';
import { choicesChangeVerdict } from '../public.js';
import { rowsAgainstClaim } from '../studies/adverse.js';
import type { Alternative, ChoiceName, SensitivityRow } from '../studies/sensitivity.js';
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
    'Taken one at a time, the choices that the decision leaves open change the margin by between {low} and {high} dB.',
    "Pris un à un, les choix que la décision laisse ouverts modifient la marge d'un écart compris entre {low} et {high} dB.",
    'Elk afzonderlijk verschuiven de keuzes die het besluit openlaat de marge met {low} tot {high} dB.',
  ],
  combined: [
    'Over all {count} combinations of the choices that bear on L, the margin runs from {low} to {high} dB, and the site passes in {passing}.',
    'Sur les {count} combinaisons des choix qui influent sur L, la marge va de {low} à {high} dB, et le site est conforme dans {passing} cas.',
    'Over alle {count} combinaties van de keuzes die L beïnvloeden loopt de marge van {low} tot {high} dB, en de site voldoet in {passing} daarvan.',
  ],
  holds: [
    'None of them reverses the calculated verdict.',
    "Aucun d'eux n'inverse le verdict calculé.",
    'Geen ervan keert het berekende oordeel om.',
  ],
  reverses: [
    'The calculated verdict is reversed by {reversing} of the {count} alternatives: {list}.',
    'Le verdict calculé est inversé par {reversing} des {count} variantes : {list}.',
    'Het berekende oordeel keert om bij {reversing} van de {count} alternatieven: {list}.',
  ],
  outweighs: [
    'The margin that the claim leaves would be used up by {list}.',
    'La marge que laissent les pertes invoquées serait absorbée par {list}.',
    'De marge die het aangevoerde verlies laat, zou verdwijnen bij {list}.',
  ],
  more: ['{list} and others', '{list}, entre autres', 'onder meer {list}'],
  notTheSite: [
    "The site's heights are above the ground. Reading them as above sea level may explain another figure, but does not describe the site.",
    'Les hauteurs du site sont comptées depuis le sol. Les lire comme des altitudes peut expliquer un autre chiffre, mais ne décrit pas le site.',
    'De hoogten van de site gelden vanaf het maaiveld. Ze vanaf de zeespiegel lezen kan een ander cijfer verklaren, maar beschrijft de site niet.',
  ],
  together: [
    'None reverses the calculated verdict alone, but some do together.',
    "Aucun n'inverse à lui seul le verdict calculé, mais certains le font ensemble.",
    'Geen enkele keert op zich het berekende oordeel om, maar sommige doen dat samen.',
  ],
  underground: [
    "Read as heights above sea level, the site's heights would put an antenna at or under the ground, so that reading gives no result.",
    'Lues comme des altitudes, les hauteurs du site placeraient une antenne au niveau du sol ou en dessous : cette lecture ne donne donc pas de résultat.',
    'Gelezen als hoogten boven de zeespiegel zouden de hoogten van de site een antenne op of onder het maaiveld plaatsen; die lezing geeft dus geen resultaat.',
  ],
  open: [
    'There is no result for {undetermined} of them.',
    "Le résultat manque pour {undetermined} d'entre elles.",
    'Voor {undetermined} daarvan is er geen resultaat.',
  ],
  noProbability: [
    'That count is not a probability. A coarser step can miss a summit, and is not more right for giving a better result.',
    "Ce décompte n'est pas une probabilité. Un pas plus grossier peut manquer un sommet et n'est pas plus juste parce qu'il donne un meilleur résultat.",
    'Dat aantal is geen waarschijnlijkheid. Een grovere stap kan een top missen en is niet juister omdat hij een beter resultaat geeft.',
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
  theirs: [
    "IBPT's figure is {theirs} dB, against {ours} dB here. It was compared with {count} combinations of the open choices, which give {low} to {high} dB. Changes that move the loss by less than 0.001 dB are left out.",
    "Le chiffre de l'IBPT est de {theirs} dB, contre {ours} dB ici. Il a été comparé à {count} combinaisons des choix ouverts, qui donnent de {low} à {high} dB. Les modifications qui déplacent les pertes de moins de 0,001 dB sont omises.",
    'Het cijfer van het BIPT is {theirs} dB, tegenover {ours} dB hier. Het is vergeleken met {count} combinaties van de open keuzes, die {low} tot {high} dB geven. Wijzigingen die het verlies met minder dan 0,001 dB verschuiven, zijn weggelaten.',
  ],
  matched: [
    "IBPT's {theirs} dB is reproduced to within {rounding} dB by {matches} of the combinations of open choices, most simply with {best}.",
    "Les {theirs} dB de l'IBPT sont reproduits à {rounding} dB près par {matches} des combinaisons de choix ouverts, le plus simplement avec {best}.",
    'De {theirs} dB van het BIPT komt tot op {rounding} dB overeen met {matches} van de combinaties van open keuzes, het eenvoudigst met {best}.',
  ],
  near: [
    "No combination gives IBPT's {theirs} dB to within {rounding} dB. The closest comes within {off} dB, with {best}.",
    "Aucune combinaison ne donne les {theirs} dB de l'IBPT à {rounding} dB près. La plus proche s'en écarte de {off} dB, avec {best}.",
    'Geen enkele combinatie geeft de {theirs} dB van het BIPT tot op {rounding} dB. De dichtstbijzijnde wijkt {off} dB af, met {best}.',
  ],
  unexplained: [
    'No combination of the open choices comes within {near} dB of {theirs} dB; the closest is {off} dB away. The inputs, the terrain or the method must differ.',
    "Aucune combinaison des choix ouverts n'approche {theirs} dB à {near} dB près ; la plus proche s'en écarte de {off} dB. Les données, le terrain ou la méthode doivent différer.",
    'Geen enkele combinatie van de open keuzes komt binnen {near} dB van {theirs} dB; de dichtstbijzijnde wijkt {off} dB af. De invoer, het terrein of de methode moet verschillen.',
  ],
  quoted: ['“{text}”', '« {text} »', '“{text}”'],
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

const spell = (voice: Voice, each: Alternative): string =>
  `${settingName(voice, each.choice)}\u00a0=\u00a0${valueOfChoice(voice, each)}`;

const MOST_NAMED = 2;

/** For the first page: those that move the margin most, one of each choice. */
function listOf(voice: Voice, rows: readonly SensitivityRow[]): string {
  const named = rows
    .toSorted((a, b) => Math.abs(b.changeDb ?? 0) - Math.abs(a.changeDb ?? 0))
    .filter(({ choice }, i, all) => all.findIndex((each) => each.choice === choice) === i)
    .slice(0, MOST_NAMED);
  const list = named.map((row) => voice.say(WORDS.quoted, { text: spell(voice, row) })).join(', ');
  return named.length < rows.length ? voice.say(WORDS.more, { list }) : list;
}

function summaryOf(voice: Voice, results: Material['results']): string {
  const { rows } = results.sensitivity;
  const changesDb = rows.flatMap(({ changeDb }) => changeDb ?? []);
  const [low, high] = [Math.min, Math.max].map((end) => voice.signed(end(0, ...changesDb)));
  const reversing = rows.filter(({ verdict }) => verdict !== 'undetermined' && verdict !== results.finding.verdict);
  const effect = reversing.length > 0 ? WORDS.reverses : choicesChangeVerdict(results) ? WORDS.together : WORDS.holds;
  // The whole band has its own sentence on that page.
  const against = rowsAgainstClaim(results).filter(({ value }) => value !== 'whole');
  return [
    voice.say(WORDS.summary, { low, high }),
    voice.say(effect, { reversing: reversing.length, count: rows.length, list: listOf(voice, reversing) }),
    ...(against.length > 0 ? [voice.say(WORDS.outweighs, { list: listOf(voice, against) })] : []),
  ].join(' ');
}

export function sensitivityPart(voice: Voice, { results, inputs: { request, settings } }: Material): Part {
  const { finding } = results;
  const { rows, combined } = results.sensitivity;
  const bars = [...new Set(rows.map(({ choice }) => choice))].map((choice) => ({
    label: settingName(voice, choice),
    marginsDb: rows.flatMap((row) => (row.choice === choice ? (row.marginDb ?? []) : [])),
  }));
  const named = (choice: ChoiceName): string =>
    choice === 'terrain' || choice === 'clutter'
      ? settingName(voice, choice)
      : `${settingName(voice, choice)} (${valueOfChoice(voice, { choice, value: settings[choice] ?? SETTINGS.sampling.default })})`;
  const seaLevel = rows.find(({ value }) => value === 'sea-level');
  const remarks = [
    ...(settings.edition === 14 || rows.some(({ value }) => value === 14) ? [TERM.edition14] : []),
    ...(seaLevel ? [seaLevel.verdict === 'undetermined' ? WORDS.underground : WORDS.notTheSite] : []),
    ...(request.landcoverClasses === null ? [WORDS.noClutter] : []),
    ...(request.hasSecondTerrain ? [] : [WORDS.noSecond]),
  ];
  const own = [voice.db(finding.lossDb), voice.signed(finding.marginDb), ''];
  const words = { decimalMark: voice.decimalMark, xAxis: voice.say(TERM.margin) };
  const range = { low: voice.signed(combined.lowestMarginDb), high: voice.signed(combined.highestMarginDb) };
  const overall = [WORDS.combined, ...(combined.undetermined > 0 ? [WORDS.open] : []), WORDS.noProbability];
  return {
    title: TERM.sensitivity,
    summary: summaryOf(voice, results),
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
      ...(remarks.length === 0
        ? []
        : [{ kind: 'paragraph', text: voice.all(...remarks).join(' '), isSmall: true } as const]),
      {
        kind: 'figure',
        svg: formatSensitivityChart(
          bars.filter(({ marginsDb }) => marginsDb.length > 0),
          marginMarks(voice, finding.marginDb),
          words,
        ),
        caption: voice.say(WORDS.chart),
      },
      { kind: 'paragraph', text: overall.map((phrase) => voice.say(phrase, { ...combined, ...range })).join(' ') },
    ],
  };
}

export function theirFigurePart(voice: Voice, { results }: Material): Part | undefined {
  const { theirFigure, finding, sensitivity } = results;
  if (theirFigure === null) return undefined;
  const { lossDb: theirs, conclusion, matches, explanations } = theirFigure;
  const spelt = (alternatives: Alternative[]): string =>
    alternatives.map((each) => spell(voice, each)).join(' · ') || voice.say(WORDS.unchanged);
  const [best] = explanations;
  const simplest =
    best.alternatives.length === 0 ? spelt([]) : voice.say(WORDS.quoted, { text: spelt(best.alternatives) });
  const values = { theirs, matches, rounding: theirFigure.roundingDb, near: NEAR_DB, best: simplest };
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
