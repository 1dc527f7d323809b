// What a campaign must meet to support a loss, and what it lacks, in words.

import type { Block, Cell } from '../../../files/pdf/blocks.js';
import { CELL_DAYS, CELLS, PART_OF_DAY_HOURS, YEAR_COVERED_DAYS } from '../studies/coverage.js';
import { CONDITIONS, type Condition, type Measured, NEAR_FREQUENCY_PERCENT } from '../studies/measurements.js';
import { TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  conditions: [
    'The measurements support a loss only if they meet each of these conditions.',
    "Les mesures n'étayent des pertes que si elles remplissent chacune des conditions suivantes.",
    'De metingen onderbouwen alleen een verlies als ze aan elk van deze voorwaarden voldoen.',
  ],
  met: ['met', 'remplie', 'vervuld'],
  unmet: ['not met', 'non remplie', 'niet vervuld'],
  noFloor: ['No noise floor was given.', "Aucun plancher de bruit n'a été fourni.", 'Er is geen ruisvloer opgegeven.'],
  idle: ['does not apply', 'sans objet', 'niet van toepassing'],
} satisfies Record<string, Phrase>;

const CONDITION: Record<Condition, Phrase> = {
  year: [
    'They cover at least {days} days, all twelve months, and in each season every {hours}-hour part of the day on {cellDays} days. They do so for {coveredCells} of those {cells} parts.',
    "Elles couvrent au moins {days} jours, les douze mois et, à chaque saison, chaque tranche de {hours} heures pendant {cellDays} jours. C'est le cas pour {coveredCells} de ces {cells} tranches.",
    'Ze bestrijken minstens {days} dagen, alle twaalf maanden en in elk seizoen elk dagdeel van {hours} uur op {cellDays} dagen. Dat is zo voor {coveredCells} van die {cells} dagdelen.',
  ],
  gaps: [
    'Readings are missing for less than {percent}% of the time.',
    'Les lacunes représentent moins de {percent} % du temps.',
    'De hiaten beslaan minder dan {percent}% van de tijd.',
  ],
  interval: [
    'They give a confidence interval.',
    'Elles donnent un intervalle de confiance.',
    'Ze leveren een betrouwbaarheidsinterval op.',
  ],
  calibration: [
    'Their calibration uncertainty is stated.',
    "Leur incertitude d'étalonnage est indiquée.",
    'De kalibratieonzekerheid is opgegeven.',
  ],
  'link-alive': [
    'The link is shown to be working within a day of every reading that a dead link would give too.',
    "Le bon fonctionnement de la liaison est établi à moins d'un jour de tout relevé qu'une liaison en panne donnerait aussi.",
    'Binnen een dag van elke meetwaarde die een uitgevallen verbinding ook zou geven, is aangetoond dat de verbinding werkte.',
  ],
  'noise-floor': [
    'Received levels come with their noise floor.',
    'Les niveaux reçus sont accompagnés de leur plancher de bruit.',
    'Bij ontvangen niveaus is de ruisvloer opgegeven.',
  ],
  period: [
    'They are compared with an average year, not with the worst month.',
    'Elles sont comparées à une année moyenne, et non au mois le plus défavorable.',
    'Ze worden vergeleken met een gemiddeld jaar, niet met de ongunstigste maand.',
  ],
  frequency: [
    "Their frequency is within {near}% of the finding's.",
    "Leur fréquence ne s'écarte pas de plus de {near} % de celle du constat.",
    'Hun frequentie wijkt hoogstens {near}% af van die van de bevinding.',
  ],
  dates: [
    'No reading is dated after this dossier.',
    "Aucun relevé n'est postérieur à la date de ce dossier.",
    'Geen enkele meetwaarde dateert van na dit dossier.',
  ],
};

/** For the first page. */
export const UNMET: Record<Condition, Phrase> = {
  year: TERM.shortCampaign,
  gaps: [
    'The gaps in the log could hide the lowest losses.',
    'Les lacunes des relevés pourraient masquer les pertes les plus faibles.',
    'De hiaten in de meetreeks kunnen de laagste verliezen verbergen.',
  ],
  interval: [
    'No confidence interval can be given.',
    'Aucun intervalle de confiance ne peut être donné.',
    'Er kan geen betrouwbaarheidsinterval worden gegeven.',
  ],
  calibration: ['The calibration is not known.', "L'étalonnage n'est pas connu.", 'De kalibratie is niet bekend.'],
  'link-alive': [
    'Nothing shows that the link was working throughout.',
    'Rien ne montre que la liaison a fonctionné en permanence.',
    'Niets toont aan dat de verbinding de hele tijd werkte.',
  ],
  'noise-floor': WORDS.noFloor,
  period: [
    'The calculation is for the worst month, and the measurements are not.',
    'Le calcul porte sur le mois le plus défavorable, mais pas les mesures.',
    'De berekening geldt voor de ongunstigste maand, de metingen niet.',
  ],
  frequency: [
    "The frequency is too far from the radar's.",
    'La fréquence est trop éloignée de celle du radar.',
    'De frequentie ligt te ver van die van de radar.',
  ],
  dates: [
    'There are readings dated after this dossier.',
    'Certains relevés sont postérieurs à la date de ce dossier.',
    'Sommige meetwaarden dateren van na dit dossier.',
  ],
};

export function conditionBlocks(voice: Voice, { unmet, coveredCells, percent, budget }: Measured): Block[] {
  const year = { days: YEAR_COVERED_DAYS, hours: PART_OF_DAY_HOURS, cellDays: CELL_DAYS, cells: CELLS, coveredCells };
  const values = { ...year, percent, near: NEAR_FREQUENCY_PERCENT };
  const stateOf = (condition: Condition): Cell => {
    if (unmet.includes(condition)) return { text: voice.say(WORDS.unmet), tone: 'bad' };
    if (condition === 'noise-floor' && budget === null) return voice.say(WORDS.idle);
    return { text: voice.say(WORDS.met), tone: 'good' };
  };
  const rows = CONDITIONS.map((condition) => [voice.say(CONDITION[condition], values), stateOf(condition)]);
  return [voice.paragraph(WORDS.conditions), { kind: 'table', isSmall: true, widths: [83, -17], rows }];
}
