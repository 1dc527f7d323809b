// The engine's warnings and notes, in the dossier's language.

import type { Problem } from '../../../base/problems.js';
import { OBSTACLE_NOTES } from '../obstacles/words.js';
import { wholeBandMarginDb } from '../studies/study.js';
import type { Material } from './part.js';
import { TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

/** `{0}`, `{1}` … are the numbers in the engine's message, in order. */
const NOTES: Record<string, Phrase> = {
  ...OBSTACLE_NOTES,
  'synthetic-terrain': TERM.synthetic,
  'clutter-on-surface-model': [
    'The terrain may be a surface model that already holds part of the trees and buildings, so adding clutter may overstate the loss.',
    'Le terrain est peut-être un modèle de surface qui contient déjà une partie des arbres et des bâtiments : y ajouter le sursol peut surestimer les pertes.',
    'Het terrein is mogelijk een oppervlaktemodel dat al een deel van de bomen en gebouwen bevat; clutter toevoegen kan het verlies dus overschatten.',
  ],
  'landcover-gap': [
    'The land cover has no data at {0} of {1} points, between km {2} and {3}; no clutter is counted there.',
    "L'occupation du sol manque en {0} points sur {1}, entre les km {2} et {3} ; aucun sursol n'y est compté.",
    'De bodembedekking ontbreekt op {0} van {1} punten, tussen km {2} en {3}; daar is geen clutter geteld.',
  ],
  'ground-disagrees': [
    "The radar's surveyed altitude is far from the terrain model's. The surveyed one is used, so the profile ends in a step.",
    "L'altitude relevée du radar s'écarte nettement de celle du modèle de terrain. L'altitude relevée est utilisée : le profil se termine par une marche.",
    'De opgemeten terreinhoogte van de radar wijkt sterk af van het terreinmodel. De opgemeten hoogte is gebruikt, zodat het profiel met een sprong eindigt.',
  ],
  'voids-filled': [
    'The terrain has voids on the path, which were filled.',
    'Le terrain présente sur le trajet des lacunes, qui ont été comblées.',
    'Het terrein heeft leemten op het pad; die zijn opgevuld.',
  ],
  'void-at-terminal': [
    'An end of the path stands in a void of the terrain: the nearest known height is used.',
    "Une extrémité du trajet se trouve dans une lacune du terrain : l'altitude connue la plus proche est utilisée.",
    'Een uiteinde van het pad ligt in een leemte van het terrein: de dichtstbijzijnde bekende hoogte is gebruikt.',
  ],
  'high-sea': [
    'Part of the path is sea by the coastline, but high ground in the terrain.',
    'Une partie du trajet est en mer selon le littoral, mais en altitude selon le terrain.',
    'Een deel van het pad is zee volgens de kustlijn, maar hoog gelegen volgens het terrein.',
  ],
  'beyond-elevation-cut': [
    'The elevation of the radar is outside the ±10° of Annex 1. The edge value is used, and Annex 1 cannot support a claim on the attenuation.',
    "L'élévation du radar sort des ±10° de l'annexe 1. La valeur extrême est utilisée, et l'annexe 1 ne permet pas d'étayer l'atténuation.",
    'De elevatie van de radar valt buiten de ±10° van bijlage 1. De randwaarde is gebruikt, en bijlage 1 kan de verzwakking niet onderbouwen.',
  ],
  'pass-on-radar-band': [
    "The pass rests on taking S_C over the radar's band. Over all of 2700-2900 MHz, as the decision can also be read, the margin is {whole} dB.",
    'La conformité suppose que S_C soit pris sur la bande du radar. Sur toute la bande 2700-2900 MHz, autre lecture possible de la décision, la marge est de {whole} dB.',
    'De site voldoet alleen als S_C over de band van de radar wordt genomen. Over de hele band 2700-2900 MHz, zoals het besluit ook kan worden gelezen, is de marge {whole} dB.',
  ],
  'pass-on-clutter': [
    'The pass rests on clutter, which the decision does not name. Without it, the site fails under at least one reading of S_C.',
    "La conformité repose sur le sursol, que la décision ne mentionne pas. Sans lui, le site n'est pas conforme selon au moins une lecture de S_C.",
    'Het oordeel steunt op clutter, die het besluit niet vermeldt. Zonder clutter voldoet de site bij minstens één lezing van S_C niet.',
  ],
  'source-step': [
    'The path crosses from one terrain file to another, and the ground steps there.',
    "Le trajet passe d'un fichier de terrain à un autre, et le sol y présente une marche.",
    'Het pad gaat van het ene terreinbestand over in een ander, en het terrein maakt daar een sprong.',
  ],
  'sea-bed': [
    "Part of the profile seems to follow the sea bed instead of the water's surface.",
    "Une partie du profil semble suivre le fond marin plutôt que la surface de l'eau.",
    'Een deel van het profiel lijkt de zeebodem te volgen in plaats van het wateroppervlak.',
  ],
  'end-at-open-sea': [
    'An end of the path is at sea, outside every terrain file, and is put at 0 m.',
    'Une extrémité du trajet est en mer, hors de tout fichier de terrain ; elle est placée à 0 m.',
    'Een uiteinde van het pad ligt op zee, buiten elk terreinbestand, en is op 0 m gelegd.',
  ],
  'zero-collar': [
    'A terrain file has a border of zeros, which is read as having no data.',
    'Un fichier de terrain est bordé de zéros, qui sont lus comme une absence de données.',
    'Een terreinbestand heeft een rand van nullen; die is als ontbrekende gegevens gelezen.',
  ],
  'doubtful-heights': [
    'A terrain file was read as heights, though it may hold something else.',
    "Un fichier de terrain a été lu comme des altitudes, alors qu'il pourrait contenir autre chose.",
    'Een terreinbestand is als hoogten gelezen, hoewel het iets anders kan bevatten.',
  ],
  'first-band': [
    'A terrain file has several bands, of which the first is read as heights.',
    'Un fichier de terrain compte plusieurs bandes, dont la première est lue comme des altitudes.',
    'Een terreinbestand heeft meerdere banden, waarvan de eerste als hoogten is gelezen.',
  ],
  'raster-passed-over': [
    'Some files given with the terrain were passed over. They are listed above.',
    'Certains fichiers fournis avec le terrain ont été écartés. Ils sont énumérés ci-dessus.',
    'Sommige bestanden die met het terrein zijn opgegeven, zijn overgeslagen. Ze staan hierboven vermeld.',
  ],
  'month-first-dates': [
    'The dates of the measurements were read day first, though they look as if the month came first. The period may be wrong.',
    "Les dates des mesures ont été lues avec le jour en premier, alors qu'elles semblent commencer par le mois. La période peut être erronée.",
    'De datums van de metingen zijn met de dag vooraan gelezen, hoewel de maand vooraan lijkt te staan. De periode kan verkeerd zijn.',
  ],
  'repeated-time': [
    'Some readings repeat the time of another, and share its weight.',
    "Certains relevés portent la même heure qu'un autre et en partagent le poids.",
    'Sommige meetwaarden hebben hetzelfde tijdstip als een andere en delen het gewicht ervan.',
  ],
  'no-noise-floor': [
    'No noise floor was given, so every received level counts as a value.',
    "Aucun plancher de bruit n'a été fourni : chaque niveau reçu compte donc comme une valeur.",
    'Er is geen ruisvloer opgegeven; elk ontvangen niveau telt dus als een waarde.',
  ],
  'site-may-be-split': [
    'Another site nearby bears almost the same name. If the two are one site, its emission is understated here.',
    "Un autre site, tout proche, porte presque le même nom. S'il s'agit d'un seul site, son émission est sous-estimée ici.",
    'Een andere site vlakbij heeft bijna dezelfde naam. Als het om één site gaat, is de uitstraling hier onderschat.',
  ],
  'sites-merged': [
    'Rows with different names stand together, and count as one site: {names}.',
    'Des lignes de noms différents sont au même endroit et comptent pour un seul site : {names}.',
    'Rijen met verschillende namen staan bij elkaar en tellen als één site: {names}.',
  ],
};

/** The table of what was read says these. */
const TABULATED = ['unknown-column', 'column-set', 'sheet-not-read'];

/** The warnings and notes whose code `isWanted` accepts, as sentences. An unknown one stays in English. */
export function notesOf(voice: Voice, material: Material, isWanted: (code: string) => boolean): string[] {
  const { name, otherNames } = material.inputs.site;
  const sentence = ({ code, message }: Problem): string => {
    const numbers = (message.match(/\d+(?:\.\d+)?/g) ?? []).map(Number);
    if (!Object.hasOwn(NOTES, code) || (code === 'landcover-gap' && numbers.length !== 4)) return message;
    return voice.say(NOTES[code], {
      ...Object.fromEntries(numbers.entries()),
      whole: voice.signed(wholeBandMarginDb(material.results)),
      names: [name, ...otherNames].join(', '),
    });
  };
  return [...material.sources.warnings, ...material.results.notes]
    .filter(({ code }) => !TABULATED.includes(code) && isWanted(code))
    .map(sentence);
}
