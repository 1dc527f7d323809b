import type { Place } from '../../../base/place.js';
import { SETTINGS, type Setting } from '../../../base/settings.js';
import type { Block } from '../../../files/pdf/blocks.js';
import { type Results, wholeBandMarginDb } from '../studies/study.js';
import { notesOf } from './notes.js';
import type { Material } from './part.js';
import { claimBanner, letterhead, OTHER_PARAMETERS, titleOf } from './request.js';
import { settingName, settingValue, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  site: ['{place}, with {count} transmitters', '{place}, avec {count} émetteurs', '{place}, met {count} zenders'],
  radar: ['{place}, {km} km away', '{place}, à {km} km', '{place}, op {km} km'],
  flux: [
    'With the loss of ITU-R P.452-{edition} that is not exceeded for {percent}% of the time, the spurious flux density at the radar is {pfd} dBW/m²/MHz, against a limit of {limit}.',
    "Avec les pertes de l'UIT-R P.452-{edition} non dépassées pendant {percent} % du temps, la densité spectrale de puissance surfacique au radar est de {pfd} dBW/m²/MHz, pour une limite de {limit}.",
    'Met het verlies volgens ITU-R P.452-{edition} dat gedurende {percent}% van de tijd niet wordt overschreden, bedraagt de spectrale vermogensfluxdichtheid bij de radar {pfd} dBW/m²/MHz, bij een grenswaarde van {limit}.',
  ],
  shortfall: ['Shortfall', 'Déficit', 'Tekort'],
  margin: ['Margin', 'Marge', 'Marge'],
  request: ['Request', 'Demande', 'Verzoek'],
  claimed: ['Loss claimed', 'Pertes invoquées', 'Aangevoerd verlies'],
  measured: ['Measured loss', 'Pertes mesurées', 'Gemeten verlies'],
  onBand: [
    "The claim suffices where S_C is taken over the radar's band. Over all of 2700-2900 MHz, as the decision can also be read, the margin with it is {margin} dB.",
    'Les pertes invoquées suffisent si S_C est pris sur la bande du radar. Sur toute la bande 2700-2900 MHz, autre lecture possible de la décision, elles donnent une marge de {margin} dB.',
    'Het aangevoerde verlies volstaat als S_C over de band van de radar wordt genomen. Over de hele band 2700-2900 MHz, zoals het besluit ook kan worden gelezen, geeft het een marge van {margin} dB.',
  ],
  compare: [
    "With IBPT's figure of {theirs} dB the site would fail, so the operator asks IBPT to examine the difference.",
    "Avec le chiffre de l'IBPT, {theirs} dB, le site ne serait pas conforme : l'opérateur demande donc à l'IBPT d'examiner cet écart.",
    'Met het cijfer van het BIPT, {theirs} dB, zou de site niet voldoen; de operator vraagt het BIPT daarom dat verschil te onderzoeken.',
  ],
  redrawn: [
    'These pages were drawn afresh from a dossier of format 1. Its calculation is unchanged, but the claim and the statistics of any measurements follow the present methods.',
    "Ces pages ont été redessinées à partir d'un dossier de format 1. Son calcul est inchangé, mais la demande et les statistiques des mesures éventuelles suivent les méthodes actuelles.",
    "Deze pagina's zijn opnieuw getekend uit een dossier van formaat 1. De berekening is ongewijzigd, maar het verzoek en de statistiek van eventuele metingen volgen de huidige methoden.",
  ],
  departs: [
    "These are not the decision's parameters",
    'Ces paramètres ne sont pas ceux de la décision',
    'Dit zijn niet de parameters van het besluit',
  ],
  asDecided: [
    "This dossier uses “{changes}”. With the decision's own values the margin is {margin} dB: {verdict}.",
    'Ce dossier utilise « {changes} ». Avec les valeurs de la décision, la marge est de {margin} dB : {verdict}.',
    'Dit dossier gebruikt “{changes}”. Met de waarden van het besluit is de marge {margin} dB: {verdict}.',
  ],
  coordination: [
    'The site is less than {km} km from the radar, so it must be coordinated with IBPT whatever the verdict (section 7, point 1).',
    "Le site est à moins de {km} km du radar : il doit être coordonné avec l'IBPT quel que soit le verdict (section 7, point 1).",
    'De site ligt op minder dan {km} km van de radar en moet dus met het BIPT worden gecoördineerd, ongeacht het oordeel (afdeling 7, punt 1).',
  ],
} satisfies Record<string, Phrase>;

function departures(voice: Voice, { results: { asDecided, claim }, inputs: { settings } }: Material): Block[] {
  if (asDecided === null) return [];
  const changes = asDecided.departures.map(
    (key) =>
      `${settingName(voice, key)} = ${settingValue(voice, settings[key] ?? null, (SETTINGS[key] as Setting).unit)}`,
  );
  const values = voice.say(WORDS.asDecided, {
    changes: changes.join(' · '),
    margin: voice.signed(asDecided.marginDb),
    verdict: voice.verdict(asDecided.verdict).text,
  });
  const detail = claim.outcome === 'claimed' ? `${values} ${voice.say(OTHER_PARAMETERS)}` : values;
  return [{ kind: 'banner', tone: 'plain', text: voice.say(WORDS.departs), detail }];
}

/** The notes that must be read with the verdict. */
const LEADING_NOTES = /^(?:synthetic-terrain|beyond-elevation-cut|site-may-be-split|pass-on-.*)$/;

function cautionsOf(voice: Voice, material: Material): string[] {
  const { results, inputs } = material;
  const { finding, claim, theirFigure } = results;
  const wholeDb = (wholeBandMarginDb(results) ?? finding.marginDb) + (claim.lossDb ?? Number.NaN) - finding.lossDb;
  const theirs = theirFigure?.lossDb ?? Number.NaN;
  return [
    ...(claim.outcome === 'unneeded' && theirs <= finding.neededLossDb ? [voice.say(WORDS.compare, { theirs })] : []),
    ...(wholeDb <= 0 ? [voice.say(WORDS.onBand, { margin: voice.signed(wholeDb) })] : []),
    ...(inputs.settings.edition === 14 ? [voice.say(TERM.edition14)] : []),
    ...(finding.coordination ? [voice.say(WORDS.coordination, { km: inputs.settings.coordinationKm })] : []),
    ...(inputs.formatVersion === 1 ? [voice.say(WORDS.redrawn)] : []),
    ...notesOf(voice, material, (code) => LEADING_NOTES.test(code)),
  ];
}

function cardsOf(voice: Voice, { finding, claim, measurements }: Results): Block {
  const figures: [Phrase, number][] = [
    [TERM.calculatedLoss, finding.lossDb],
    [TERM.neededLoss, finding.neededLossDb],
  ];
  if (claim.outcome === 'contradicted' && measurements !== null) {
    figures.push([WORDS.measured, measurements.lossDb - measurements.frequencyShiftDb]);
  } else {
    figures.push(
      finding.verdict === 'pass' ? [WORDS.margin, finding.marginDb] : [WORDS.shortfall, finding.shortfallDb],
    );
  }
  if (claim.lossDb !== null) figures.push([WORDS.claimed, claim.lossDb]);
  return {
    kind: 'cards',
    cards: figures.map(([label, db]) => ({ label: voice.say(label), value: `${voice.db(db)} dB` })),
  };
}

function partiesOf(voice: Voice, { results, inputs: { site, radar, settings, request } }: Material): Block {
  const placeOf = ({ lonDeg, latDeg }: Place): string =>
    `${voice.number(Math.abs(latDeg), 5)}°${latDeg < 0 ? 'S' : 'N'} ${voice.number(Math.abs(lonDeg), 5)}°${lonDeg < 0 ? 'W' : 'E'}`;
  const [place, count] = [placeOf(site.transmitters[0]), site.transmitters.length];
  const km = voice.number(results.finding.distanceKm, 3);
  const { operator, addressee, reference, date } = request;
  return letterhead(voice, { operator: operator ?? '', addressee: addressee ?? '', reference: reference ?? '', date }, [
    [voice.say(TERM.site), `${site.name} · ${count === 1 ? place : voice.say(WORDS.site, { place, count })}`],
    [voice.say(TERM.radar), `${radar.name} · ${voice.say(WORDS.radar, { place: placeOf(radar), km })}`],
    [voice.say(TERM.text), settingValue(voice, settings.ruleText)],
  ]);
}

/** The first page. `summaries` has a line for each later section that has one. */
export function findingPage(voice: Voice, material: Material, summaries: { lead: string; text: string }[]): Block[] {
  const { results, inputs } = material;
  const { limitDbwM2Mhz: limit, edition, timePercent: percent } = inputs.settings;
  const { finding, claim, measurements } = results;
  const flux = voice.say(WORDS.flux, { pfd: voice.db(finding.pfdDbwM2Mhz), limit, edition, percent });
  return [
    titleOf(voice, claim.outcome),
    partiesOf(voice, material),
    { kind: 'heading', text: `1. ${voice.say(claim.outcome === 'claimed' ? WORDS.request : TERM.finding)}` },
    claimBanner(voice, claim, measurements?.conclusion === 'exceeded'),
    cardsOf(voice, results),
    { kind: 'paragraph', text: [flux, ...cautionsOf(voice, material)].join(' ') },
    ...departures(voice, material),
    { kind: 'subheading', text: voice.say(TERM.supports) },
    { kind: 'points', items: summaries },
    voice.paragraph(TERM.draft, {}, true),
    { kind: 'signature', labels: voice.all(TERM.signatory, TERM.signature) },
  ];
}
