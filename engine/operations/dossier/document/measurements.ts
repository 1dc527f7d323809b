import { FLOOR_MARGIN_DB } from '../studies/campaign.js';
import { type Measured, SECTIONS } from '../studies/measurements.js';
import { formatDistributionChart } from './charts.js';
import { conditionBlocks, UNMET } from './conditions.js';
import { notesOf } from './notes.js';
import type { Material, Part } from './part.js';
import { MEASURED, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  like: [
    "The decision's loss is the one not exceeded for {percent}% of the time, so the same level is taken from the measurements, each reading weighted by the time that it stands for. Over a full year, each season and part of the day counts equally. Successive readings are correlated: the 95% interval comes from the scatter between {sections} consecutive parts of the campaign, and is not given where the campaign is too short for that. The readings are taken to be of this path, at these antenna heights.",
    "Les pertes de la décision sont celles qui ne sont pas dépassées pendant {percent} % du temps ; le même niveau est donc tiré des mesures, chaque relevé étant pondéré par la durée qu'il représente. Sur une année complète, chaque saison et chaque partie de la journée ont le même poids. Les relevés successifs sont corrélés : l'intervalle à 95 % provient de la dispersion entre {sections} parties consécutives de la campagne, et n'est pas donné si celle-ci est trop courte pour cela. Les relevés sont réputés porter sur ce trajet, à ces hauteurs d'antenne.",
    'Het verlies van het besluit is het verlies dat gedurende {percent}% van de tijd niet wordt overschreden; hetzelfde niveau wordt dus uit de metingen gehaald, waarbij elke meetwaarde weegt naar de tijd die ze vertegenwoordigt. Over een volledig jaar wegen elk seizoen en elk dagdeel even zwaar. Opeenvolgende meetwaarden zijn gecorreleerd: het 95%-interval volgt uit de spreiding tussen {sections} opeenvolgende delen van de campagne, en wordt niet gegeven als die daarvoor te kort is. Er wordt aangenomen dat de metingen dit pad betreffen, op deze antennehoogten.',
  ],
  level: [
    'Measured loss not exceeded for {percent}% of the time',
    'Pertes mesurées non dépassées pendant {percent} % du temps',
    'Gemeten verlies, niet overschreden in {percent}% van de tijd',
  ],
  result: [
    'The measured loss not exceeded for {percent}% of the time is {value}.',
    'Les pertes mesurées non dépassées pendant {percent} % du temps sont de {value}.',
    'Het gemeten verlies dat gedurende {percent}% van de tijd niet wordt overschreden, bedraagt {value}.',
  ],
  period: ['Period (UTC)', 'Période (UTC)', 'Periode (UTC)'],
  covered: ['Days covered', 'Durée effective (jours)', 'Effectieve meetduur (dagen)'],
  readings: ['Readings', 'Relevés', 'Meetwaarden'],
  bounds: ['Of which at the noise floor', 'Dont au plancher de bruit', 'Waarvan op de ruisvloer'],
  interval: ['95% confidence interval', 'Intervalle de confiance à 95 %', '95%-betrouwbaarheidsinterval'],
  between: ['{low} to {high} dB', '{low} à {high} dB', '{low} tot {high} dB'],
  noInterval: ['none can be given', 'impossible à établir', 'niet te bepalen'],
  checks: ['Checks of the link', 'Contrôles de la liaison', 'Controles van de verbinding'],
  withGaps: [
    'The level, had the loss been low in the gaps ({gaps}% of the time)',
    'Niveau si les pertes étaient faibles dans les lacunes ({gaps} % du temps)',
    'Niveau bij een laag verlies in de hiaten ({gaps}% van de tijd)',
  ],
  onChecks: [
    "The noise floor hides that level, so this rests on the operator's checks that the link was working.",
    "Le plancher de bruit masque ce niveau : ce résultat repose sur les contrôles de la liaison faits par l'opérateur.",
    'De ruisvloer verbergt dat niveau; dit resultaat berust dus op de controles van de verbinding door de operator.',
  ],
  onTrust: [
    'The log gives no noise floor and no check of the link, so its readings are taken to be signal.',
    'Faute de plancher de bruit et de contrôle de la liaison dans le fichier, les relevés sont réputés être du signal.',
    'Het bestand vermeldt geen ruisvloer en geen controle van de verbinding; de meetwaarden gelden dus als signaal.',
  ],
  onOnePath: [
    "The site's antennas differ in height, and the readings are taken to hold for all of them.",
    "Les antennes du site n'ont pas la même hauteur ; les relevés sont réputés valoir pour toutes.",
    'De antennes van de site verschillen in hoogte; er wordt aangenomen dat de metingen voor alle gelden.',
  ],
  calibration: ['Calibration uncertainty', "Incertitude d'étalonnage", 'Kalibratieonzekerheid'],
  notGiven: ['not given', 'non fournie', 'niet opgegeven'],
  supported: [
    'Loss supported: the lowest of those levels less that uncertainty',
    'Pertes étayées : le plus bas de ces niveaux moins cette incertitude',
    'Onderbouwd verlies: laagste van die niveaus min die onzekerheid',
  ],
  none: ['none', 'aucunes', 'geen'],
  supports: [
    'With its statistical and calibration uncertainty taken off, it is {db} dB.',
    "Déduction faite des incertitudes statistique et d'étalonnage, elles sont de {db} dB.",
    'Na aftrek van de statistische onzekerheid en de kalibratieonzekerheid is dat {db} dB.',
  ],
  moved: [
    "The campaign is at {mhz} MHz; at the finding's frequency that is {db} dB.",
    'La campagne est menée à {mhz} MHz ; à la fréquence du constat, cela correspond à {db} dB.',
    'De campagne is bij {mhz} MHz gevoerd; bij de frequentie van de bevinding komt dat neer op {db} dB.',
  ],
  floor: [
    'Readings at the noise floor, or within {margin} dB of it, are bounds and not values: the loss was at least that high.',
    'Les relevés au plancher de bruit, ou à moins de {margin} dB de celui-ci, sont des bornes et non des valeurs : les pertes étaient au moins aussi élevées.',
    'Meetwaarden op de ruisvloer, of binnen {margin} dB ervan, zijn minima en geen exacte waarden: het verlies was minstens zo hoog.',
  ],
  budget: [
    'Loss = EIRP {eirpDbm} dBm + gain {rxGainDbi} dBi − cable loss {cableLossDb} dB − received level.',
    'Pertes = PIRE {eirpDbm} dBm + gain {rxGainDbi} dBi − pertes de câble {cableLossDb} dB − niveau reçu.',
    'Verlies = EIRP {eirpDbm} dBm + antennewinst {rxGainDbi} dBi − kabelverlies {cableLossDb} dB − ontvangen niveau.',
  ],
  floorAt: ['The noise floor is {dbm} dBm.', 'Le plancher de bruit est de {dbm} dBm.', 'De ruisvloer is {dbm} dBm.'],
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
  time: ['Time not exceeded (%)', 'Part du temps (%)', 'Deel van de tijd (%)'],
  curve: [
    'The distribution of the measured loss, with bounds at their own value. The dot is the level compared, and the bar its interval, if there is one.',
    'La distribution des pertes mesurées, les bornes étant prises à leur propre valeur. Le point est le niveau comparé, la barre son intervalle éventuel.',
    'De verdeling van het gemeten verlies, met de minima op hun eigen waarde. De stip is het vergeleken niveau, de balk het eventuele interval.',
  ],
} satisfies Record<string, Phrase>;

function intervalOf(voice: Voice, { lowDb, highDb }: Measured): string {
  if (lowDb === null) return highDb === null ? voice.say(WORDS.noInterval) : `≤ ${voice.db(highDb)} dB`;
  if (highDb === null) return `≥ ${voice.db(lowDb)} dB`;
  return voice.say(WORDS.between, { low: voice.db(lowDb), high: voice.db(highDb) });
}

function budgetText(voice: Voice, measured: Measured): string {
  const { budget, frequencyMhz } = measured;
  const sentences = [
    frequencyMhz === null
      ? voice.say(WORDS.sameFrequency)
      : voice.say(WORDS.shifted, { mhz: frequencyMhz, shift: voice.signed(measured.frequencyShiftDb) }),
  ];
  if (budget !== null) {
    const { noiseFloorDbm: dbm, ...terms } = budget;
    sentences.push(voice.say(WORDS.budget, terms));
    sentences.push(dbm === null ? voice.say(UNMET['noise-floor']) : voice.say(WORDS.floorAt, { dbm }));
  }
  if (measured.budgetVaries) sentences.push(voice.say(WORDS.varies));
  if (measured.bounds > 0) sentences.push(voice.say(WORDS.floor, { margin: FLOOR_MARGIN_DB }));
  return sentences.join(' ');
}

/** What the support takes on the operator's word. */
function premisesOf({ conclusion, isBound, bounds, budget, linkChecks }: Measured, { inputs }: Material): Phrase[] {
  if (conclusion !== 'enough') return [];
  return [
    ...(linkChecks > 0 && isBound ? [WORDS.onChecks] : []),
    ...(linkChecks === 0 && budget === null && bounds === 0 ? [WORDS.onTrust] : []),
    ...(new Set(inputs.site.transmitters.map(({ heightM }) => heightM)).size > 1 ? [WORDS.onOnePath] : []),
  ];
}

export function measurementsPart(voice: Voice, material: Material): Part | undefined {
  const measured = material.results.measurements;
  if (measured === null) return undefined;
  const { percent, calculatedDb, neededDb, calibrationDb, supportedDb, frequencyShiftDb, unmet } = measured;
  const value = `${measured.isBound ? '≥\u00a0' : ''}${voice.db(measured.lossDb)}\u00a0dB`;
  const inDb = (db: number | null, otherwise: Phrase = WORDS.none): string =>
    db === null ? voice.say(otherwise) : `${voice.db(db)} dB`;
  const isAgainst = measured.conclusion === 'exceeded' || measured.conclusion === 'below';
  const reasons = unmet.filter(
    (each) => each === 'year' || !(isAgainst || (each === 'interval' && unmet.includes('year'))),
  );
  const gaps = voice.number(100 * measured.gapShare, 1);
  const netDb = isAgainst ? null : supportedDb;
  const moved = { mhz: measured.frequencyMhz ?? 0, db: voice.db((netDb ?? measured.lossDb) - frequencyShiftDb) };
  const summary = [
    voice.say(WORDS.result, { percent, value }),
    ...(netDb === null ? [] : [voice.say(WORDS.supports, { db: voice.db(netDb) })]),
    ...(Math.abs(frequencyShiftDb) < 0.005 ? [] : [voice.say(WORDS.moved, moved)]),
    ...voice.all(
      MEASURED[measured.conclusion],
      ...reasons.map((condition) => UNMET[condition]),
      ...premisesOf(measured, material),
    ),
    ...notesOf(voice, material, (code) => code === 'month-first-dates'),
  ].join(' ');
  const marks = {
    finding: { at: calculatedDb, label: voice.say(TERM.calculatedLoss) },
    limit: { at: neededDb, label: voice.say(TERM.neededLoss) },
  };
  const words = { decimalMark: voice.decimalMark, xAxis: voice.say(TERM.loss), yAxis: voice.say(WORDS.time) };
  return {
    title: TERM.measurements,
    summary,
    blocks: [
      voice.paragraph(WORDS.like, { percent, sections: SECTIONS }),
      { kind: 'paragraph', text: budgetText(voice, measured) },
      {
        kind: 'table',
        widths: [74, -26],
        rows: [
          [voice.say(WORDS.period), `${voice.date(measured.firstTime)} – ${voice.date(measured.lastTime)}`],
          [voice.say(WORDS.covered), voice.number(Math.floor(10 * measured.coveredDays) / 10, 1)],
          [voice.say(WORDS.readings), String(measured.readings)],
          [voice.say(WORDS.bounds), String(measured.bounds)],
          [voice.say(WORDS.checks), String(measured.linkChecks)],
          [voice.say(WORDS.level, { percent }), value],
          [voice.say(WORDS.interval), intervalOf(voice, measured)],
          ...(measured.gapShare === 0
            ? []
            : [[voice.say(WORDS.withGaps, { gaps }), inDb(measured.withGapsDb, WORDS.noInterval)]]),
          [voice.say(WORDS.calibration), inDb(calibrationDb, WORDS.notGiven)],
          [voice.say(WORDS.supported), inDb(supportedDb)].map((text) => ({ text, isBold: true })),
          [marks.finding.label, inDb(calculatedDb)],
          [marks.limit.label, inDb(neededDb)],
        ],
      },
      ...conditionBlocks(voice, measured),
      { kind: 'paragraph', text: summary },
      {
        kind: 'figure',
        svg: formatDistributionChart(measured.curve, measured, marks, words),
        caption: voice.say(WORDS.curve),
      },
    ],
  };
}
