// The sections on the Monte Carlo and on measurements.

import type { Block } from '../../../files/pdf/blocks.js';
import { FLOOR_MARGIN_DB } from '../studies/campaign.js';
import { BATCHES } from '../studies/measurements.js';
import type { Measured } from '../studies/study.js';
import { POSITIONS } from '../studies/uncertainty.js';
import { formatDistributionChart, formatHistogram } from './charts.js';
import { marginMarks } from './choices.js';
import type { Material, Part } from './part.js';
import { MEASURED, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  method: [
    'A Monte Carlo of {draws} draws (seed {seed}) recomputes the whole site with normal errors. Terrain: standard deviation {terrainErrorM} m, with a correlation of exp(−x/{correlationM} m) along the path, and none at sea or on surveyed ground. Position of the site: {positionErrorM} m east and north, as {positions} representative positions taken in turn. Antenna heights: {heightErrorM} m, common to the site. The radar stays as given.',
    "Une simulation de Monte-Carlo de {draws} tirages (germe {seed}) recalcule tout le site avec des erreurs gaussiennes. Terrain : écart type de {terrainErrorM} m, avec une corrélation en exp(−x/{correlationM} m) le long du trajet, et aucune erreur en mer ni sur un sol relevé. Position du site : {positionErrorM} m vers l'est et le nord, sous la forme de {positions} positions représentatives prises tour à tour. Hauteur des antennes : {heightErrorM} m, commune au site. Le radar reste tel que fourni.",
    'Een Monte-Carlosimulatie met {draws} trekkingen (startwaarde {seed}) herberekent de hele site met normaal verdeelde fouten. Terrein: standaardafwijking {terrainErrorM} m, met een correlatie van exp(−x/{correlationM} m) langs het pad, en geen fout op zee of op opgemeten grond. Positie van de site: {positionErrorM} m oost en noord, als {positions} representatieve posities die om beurten worden gebruikt. Antennehoogten: {heightErrorM} m, gelijk voor de hele site. De radar blijft zoals opgegeven.',
  ],
  caution: [
    "These errors are assumed, not measured, and the error of P.452 itself is not among them. Random error added to a profile tends to raise its highest obstacle, so the draws may lean in the operator's favour.",
    "Ces erreurs sont supposées, non mesurées, et n'incluent pas celle de la P.452 elle-même. Une erreur aléatoire ajoutée à un profil tend à relever son obstacle le plus haut : les tirages peuvent donc pencher en faveur de l'opérateur.",
    'Deze fouten zijn aangenomen, niet gemeten, en de fout van P.452 zelf hoort er niet bij. Een toevallige fout op een profiel verhoogt doorgaans het hoogste obstakel, zodat de trekkingen in het voordeel van de operator kunnen uitvallen.',
  ],
  share: [
    'The site passes in {passing} of {draws} draws ({percent}%).',
    'Le site est conforme dans {passing} tirages sur {draws} ({percent} %).',
    'De site voldoet in {passing} van {draws} trekkingen ({percent}%).',
  ],
  spread: [
    'Nine in ten give a loss from {low} to {high} dB.',
    'Neuf sur dix donnent des pertes de {low} à {high} dB.',
    'Negen op de tien geven een verlies van {low} tot {high} dB.',
  ],
  undetermined: [
    'Draws with no result, counted as not passing: {count}.',
    'Tirages sans résultat, comptés comme non conformes : {count}.',
    'Trekkingen zonder resultaat, geteld als niet voldoend: {count}.',
  ],
  percentile: ['Percentile', 'Centile', 'Percentiel'],
  draws: ['Draws (%)', 'Tirages (%)', 'Trekkingen (%)'],
  histogram: [
    'The margin over the draws. Those to the right of the limit pass.',
    'La marge sur les tirages. Ceux situés à droite de la limite sont conformes.',
    'De marge over de trekkingen. Die rechts van de grenswaarde voldoen.',
  ],
  like: [
    "The decision's loss is the one not exceeded for {percent}% of the time, so the same level is taken from the measurements, each reading weighted by the time that it stands for. Successive readings are correlated: the 95% interval comes from the scatter between {batches} consecutive parts of the campaign. It covers neither calibration error nor changes slower than those parts. The readings are taken to be of this path, at these antenna heights.",
    "Les pertes de la décision sont celles qui ne sont pas dépassées pendant {percent} % du temps ; le même niveau est donc tiré des mesures, chaque relevé étant pondéré par la durée qu'il représente. Les relevés successifs sont corrélés : l'intervalle à 95 % provient de la dispersion entre {batches} parties consécutives de la campagne. Il ne couvre ni l'erreur d'étalonnage ni les variations plus lentes que ces parties. Les relevés sont réputés porter sur ce trajet, à ces hauteurs d'antenne.",
    'Het verlies van het besluit is het verlies dat gedurende {percent}% van de tijd niet wordt overschreden; hetzelfde niveau wordt dus uit de metingen gehaald, waarbij elke meetwaarde weegt naar de tijd die ze vertegenwoordigt. Opeenvolgende meetwaarden zijn gecorreleerd: het 95%-interval volgt uit de spreiding tussen {batches} opeenvolgende delen van de campagne. Het dekt geen kalibratiefout en geen schommelingen die trager zijn dan die delen. Er wordt aangenomen dat de metingen dit pad betreffen, op deze antennehoogten.',
  ],
  level: [
    'Measured loss not exceeded for {percent}% of the time',
    'Pertes mesurées non dépassées pendant {percent} % du temps',
    'Gemeten verlies, niet overschreden in {percent}% van de tijd',
  ],
  result: ['{label}: {value}.', '{label} : {value}.', '{label}: {value}.'],
  period: ['Period (UTC)', 'Période (UTC)', 'Periode (UTC)'],
  covered: ['Days covered', 'Jours couverts', 'Gedekte dagen'],
  readings: ['Readings', 'Relevés', 'Meetwaarden'],
  bounds: ['Of which at the noise floor', 'Dont au plancher de bruit', 'Waarvan op de ruisvloer'],
  effective: [
    'Equivalent independent readings',
    'Relevés indépendants équivalents',
    'Equivalente onafhankelijke meetwaarden',
  ],
  interval: ['95% confidence interval', 'Intervalle de confiance à 95 %', '95%-betrouwbaarheidsinterval'],
  between: ['{low} to {high} dB', '{low} à {high} dB', '{low} tot {high} dB'],
  noInterval: ['none can be given', 'impossible à établir', 'niet te bepalen'],
  floor: [
    'Readings at the noise floor, or within {margin} dB of it, are bounds and not values: the loss was at least that high.',
    'Les relevés au plancher de bruit, ou à moins de {margin} dB de celui-ci, sont des bornes et non des valeurs : les pertes étaient au moins aussi élevées.',
    'Meetwaarden op de ruisvloer, of binnen {margin} dB ervan, zijn grenzen en geen waarden: het verlies was minstens zo hoog.',
  ],
  budget: [
    'Loss = EIRP {eirpDbm} dBm + gain {rxGainDbi} dBi − cable loss {cableLossDb} dB − received level.',
    'Pertes = PIRE {eirpDbm} dBm + gain {rxGainDbi} dBi − pertes de câble {cableLossDb} dB − niveau reçu.',
    'Verlies = EIRP {eirpDbm} dBm + winst {rxGainDbi} dBi − kabelverlies {cableLossDb} dB − ontvangen niveau.',
  ],
  floorAt: ['The noise floor is {dbm} dBm.', 'Le plancher de bruit est de {dbm} dBm.', 'De ruisvloer is {dbm} dBm.'],
  noFloor: ['No noise floor was given.', "Aucun plancher de bruit n'a été fourni.", 'Er is geen ruisvloer opgegeven.'],
  varies: [
    'That is the first link budget; it changes during the campaign.',
    "Il s'agit du premier bilan de liaison ; il varie au cours de la campagne.",
    'Dat is het eerste linkbudget; het verandert tijdens de campagne.',
  ],
  shifted: [
    'The measurements are at {mhz} MHz, so the calculated loss and the loss needed are moved by {shift} dB, as P.452 gives for this path.',
    'Les mesures sont faites à {mhz} MHz : les pertes calculées et requises sont donc décalées de {shift} dB, selon la P.452 pour ce trajet.',
    'De metingen zijn bij {mhz} MHz gedaan; het berekende en het vereiste verlies zijn dus met {shift} dB verschoven, volgens P.452 voor dit pad.',
  ],
  sameFrequency: [
    "The file names no frequency, so the finding's is assumed.",
    "Le fichier n'indique pas de fréquence : celle du constat est supposée.",
    'Het bestand vermeldt geen frequentie; die van de bevinding wordt aangenomen.',
  ],
  worstMonth: [
    'The calculation is for the worst month, and the measured level for the whole campaign: they are not like for like.',
    'Le calcul porte sur le mois le plus défavorable et le niveau mesuré sur toute la campagne : ils ne sont pas directement comparables.',
    'De berekening geldt voor de ongunstigste maand en het gemeten niveau voor de hele campagne: ze zijn niet zonder meer vergelijkbaar.',
  ],
  time: ['Time not exceeded (%)', 'Part du temps (%)', 'Deel van de tijd (%)'],
  curve: [
    'The distribution of the measured loss, with bounds at their own value. The dot is the level compared, and the bar its interval.',
    'La distribution des pertes mesurées, les bornes étant prises à leur propre valeur. Le point est le niveau comparé, la barre son intervalle.',
    'De verdeling van het gemeten verlies, met de grenzen op hun eigen waarde. De stip is het vergeleken niveau, de balk het interval.',
  ],
} satisfies Record<string, Phrase>;

export function uncertaintyPart(voice: Voice, { results: { uncertainty, finding } }: Material): Part {
  const { percentiles, histogram, ...numbers } = uncertainty;
  const { binDb, firstBin, counts } = histogram;
  const [low, high] = [percentiles.at(0), percentiles.at(-1)].map((each) => voice.db(each?.lossDb ?? null));
  const summary = [
    voice.say(WORDS.share, { ...numbers, percent: voice.number(100 * numbers.passingShare, 1) }),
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
    title: TERM.uncertainty,
    summary,
    blocks: [
      voice.paragraph(WORDS.method, { ...numbers, positions: POSITIONS }),
      { kind: 'paragraph', text: `${summary} ${voice.say(WORDS.caution)}` },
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

function intervalOf(voice: Voice, { lowDb, highDb }: Measured): string {
  if (lowDb === null) return highDb === null ? voice.say(WORDS.noInterval) : `≤ ${voice.db(highDb)} dB`;
  if (highDb === null) return `≥ ${voice.db(lowDb)} dB`;
  return voice.say(WORDS.between, { low: voice.db(lowDb), high: voice.db(highDb) });
}

function conditionsOf(voice: Voice, measured: Measured): Block {
  const { budget, frequencyMhz } = measured;
  const sentences = [
    frequencyMhz === null
      ? voice.say(WORDS.sameFrequency)
      : voice.say(WORDS.shifted, { mhz: frequencyMhz, shift: voice.signed(measured.frequencyShiftDb) }),
  ];
  if (budget !== null) {
    const { noiseFloorDbm: dbm, ...terms } = budget;
    sentences.push(voice.say(WORDS.budget, terms));
    sentences.push(dbm === null ? voice.say(WORDS.noFloor) : voice.say(WORDS.floorAt, { dbm }));
  }
  if (measured.budgetVaries) sentences.push(voice.say(WORDS.varies));
  if (measured.bounds > 0) sentences.push(voice.say(WORDS.floor, { margin: FLOOR_MARGIN_DB }));
  return { kind: 'paragraph', text: sentences.join(' ') };
}

export function measurementsPart(voice: Voice, { results, inputs }: Material): Part | undefined {
  const measured = results.measurements;
  if (measured === null) return undefined;
  const { percent, calculatedDb, neededDb } = measured;
  const label = voice.say(WORDS.level, { percent });
  const value = `${measured.isBound ? '≥\u00a0' : ''}${voice.db(measured.lossDb)}\u00a0dB`;
  const conclusion = voice.all(
    MEASURED[measured.conclusion],
    ...(measured.coversYear ? [] : [TERM.shortCampaign]),
    ...(inputs.settings.timeBasis === 'year' ? [] : [WORDS.worstMonth]),
  );
  const marks = {
    finding: { at: calculatedDb, label: voice.say(TERM.calculatedLoss) },
    limit: { at: neededDb, label: voice.say(TERM.neededLoss) },
  };
  const words = { decimalMark: voice.decimalMark, xAxis: voice.say(TERM.loss), yAxis: voice.say(WORDS.time) };
  return {
    title: TERM.measurements,
    summary: [voice.say(WORDS.result, { label, value }), ...conclusion].join(' '),
    blocks: [
      voice.paragraph(WORDS.like, { percent, batches: BATCHES }),
      conditionsOf(voice, measured),
      {
        kind: 'table',
        widths: [65, -35],
        rows: [
          [voice.say(WORDS.period), `${voice.date(measured.firstTime)} – ${voice.date(measured.lastTime)}`],
          [voice.say(WORDS.covered), voice.number(measured.coveredDays, 1)],
          [voice.say(WORDS.readings), String(measured.readings)],
          [voice.say(WORDS.bounds), String(measured.bounds)],
          [voice.say(WORDS.effective), voice.number(measured.effectiveReadings, 0)],
          [label, value].map((text) => ({ text, isBold: true })),
          [voice.say(WORDS.interval), intervalOf(voice, measured)],
          [marks.finding.label, `${voice.db(calculatedDb)} dB`],
          [marks.limit.label, `${voice.db(neededDb)} dB`],
        ],
      },
      { kind: 'paragraph', text: conclusion.join(' ') },
      {
        kind: 'figure',
        svg: formatDistributionChart(measured.curve, measured, marks, words),
        caption: voice.say(WORDS.curve),
      },
    ],
  };
}
