import { POSITIONS } from '../studies/uncertainty.js';
import { formatHistogram } from './charts.js';
import { marginMarks } from './choices.js';
import type { Material, Part } from './part.js';
import { TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  title: ['Sensitivity to random errors', 'Sensibilité aux erreurs aléatoires', 'Gevoeligheid voor toevallige fouten'],
  method: [
    'A Monte Carlo of {draws} draws (seed {seed}) recomputes the whole site with normal errors. Terrain: standard deviation {terrainErrorM} m, with a correlation of exp(−x/{correlationM} m) along the path, and none at sea or on surveyed ground. Position of the site: {positionErrorM} m east and north, as {positions} representative positions taken in turn. Antenna heights: {heightErrorM} m, common to the site. The radar stays as given.',
    "Une simulation de Monte-Carlo de {draws} tirages (germe {seed}) recalcule tout le site avec des erreurs gaussiennes. Terrain : écart type de {terrainErrorM} m, avec une corrélation en exp(−x/{correlationM} m) le long du trajet, et aucune erreur en mer ni sur un sol relevé. Position du site : {positionErrorM} m vers l'est et le nord, sous la forme de {positions} positions représentatives prises tour à tour. Hauteur des antennes : {heightErrorM} m, commune au site. Le radar reste tel que fourni.",
    'Een Monte-Carlosimulatie met {draws} trekkingen (startwaarde {seed}) herberekent de hele site met normaal verdeelde fouten. Terrein: standaardafwijking {terrainErrorM} m, met een correlatie van exp(−x/{correlationM} m) langs het pad, en geen fout op zee of op opgemeten grond. Positie van de site: {positionErrorM} m oost en noord, als {positions} representatieve posities die om beurten worden gebruikt. Antennehoogten: {heightErrorM} m, gelijk voor de hele site. De radar blijft zoals opgegeven.',
  ],
  caution: [
    "This shows how strongly the loss responds to such errors. It is not a probability, nor a confidence interval, and no claim rests on it. The terrain model already holds its own error, and more error tends to raise the highest obstacle, so the draws often lean in the operator's favour, on some paths by several decibels. The errors are assumed, not measured, and that of P.452 itself is not among them.",
    "Ce résultat montre à quel point les pertes réagissent à de telles erreurs. Ce n'est ni une probabilité ni un intervalle de confiance, et aucune demande ne s'y appuie. Le modèle de terrain contient déjà sa propre erreur, et en ajouter tend à relever l'obstacle le plus haut : les tirages penchent donc souvent en faveur de l'opérateur, de plusieurs décibels sur certains trajets. Les erreurs sont supposées, non mesurées, et n'incluent pas celle de la P.452 elle-même.",
    'Dit toont hoe sterk het verlies op zulke fouten reageert. Het is geen waarschijnlijkheid en geen betrouwbaarheidsinterval, en er steunt geen verzoek op. Het terreinmodel bevat al zijn eigen fout, en extra fout verhoogt doorgaans het hoogste obstakel; de trekkingen vallen dus vaak in het voordeel van de operator uit, op sommige paden met meerdere decibel. De fouten zijn aangenomen, niet gemeten, en die van P.452 zelf hoort er niet bij.',
  ],
  share: [
    'The margin is positive in {passing} of the {draws} draws.',
    'La marge est positive dans {passing} des {draws} tirages.',
    'De marge is positief in {passing} van de {draws} trekkingen.',
  ],
  spread: [
    'Nine in ten give a loss from {low} to {high} dB.',
    'Neuf sur dix donnent des pertes de {low} à {high} dB.',
    'Negen op de tien geven een verlies van {low} tot {high} dB.',
  ],
  undetermined: [
    'There is no result for {count} of the draws.',
    'Le résultat manque pour {count} des tirages.',
    'Voor {count} van de trekkingen is er geen resultaat.',
  ],
  percentile: ['Percentile', 'Centile', 'Percentiel'],
  draws: ['Draws (%)', 'Tirages (%)', 'Trekkingen (%)'],
  histogram: [
    'The distribution of the margin over the draws.',
    'La répartition de la marge sur l’ensemble des tirages.',
    'De verdeling van de marge over de trekkingen.',
  ],
} satisfies Record<string, Phrase>;

/** It has no line on the first page, since the draws favour the operator. */
export function uncertaintyPart(voice: Voice, { results: { uncertainty, finding } }: Material): Part {
  const { percentiles, histogram, ...numbers } = uncertainty;
  const { binDb, firstBin, counts } = histogram;
  const [low, high] = [percentiles.at(0), percentiles.at(-1)].map((each) => voice.db(each?.lossDb ?? null));
  const result = [
    voice.say(WORDS.share, numbers),
    voice.say(WORDS.spread, { low, high }),
    ...(numbers.undetermined > 0 ? [voice.say(WORDS.undetermined, { count: numbers.undetermined })] : []),
  ].join(' ');
  const bins = counts.map((count, i) => ({
    fromDb: (firstBin + i) * binDb,
    toDb: (firstBin + i + 1) * binDb,
    percent: (100 * count) / numbers.draws,
  }));
  const words = { decimalMark: voice.decimalMark, xAxis: voice.say(TERM.margin), yAxis: voice.say(WORDS.draws) };
  return {
    title: WORDS.title,
    blocks: [
      voice.paragraph(WORDS.method, { ...numbers, positions: POSITIONS }),
      { kind: 'paragraph', text: `${result} ${voice.say(WORDS.caution)}` },
      {
        kind: 'table',
        widths: [2, ...percentiles.map(() => -1)],
        header: [voice.say(WORDS.percentile), ...percentiles.map(({ percent }) => String(percent))],
        rows: [
          [voice.say(TERM.loss), ...percentiles.map(({ lossDb }) => voice.db(lossDb))],
          [voice.say(TERM.margin), ...percentiles.map(({ marginDb }) => voice.signed(marginDb))],
        ],
      },
      {
        kind: 'figure',
        svg: formatHistogram(bins, marginMarks(voice, finding.marginDb), words),
        caption: voice.say(WORDS.histogram),
      },
    ],
  };
}
