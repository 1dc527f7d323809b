import type { Problem } from '../../../base/problems.js';
import { type Settings, settingsIn } from '../../../base/settings.js';
import type { Block, Cell } from '../../../files/pdf/blocks.js';
import { NATURAL_EARTH } from '../../../terrain/open.js';
import type { NamedFile } from '../folder/request.js';
import type { Material, Part } from './part.js';
import { settingName, settingValue, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  convention: [
    'The profile follows the WGS84 geodesic in equal parts no longer than the step. Heights are bilinear between the samples of the terrain files. Voids are filled along the profile; void points on this one: {voids}.',
    'Le profil suit la géodésique WGS84, en parties égales ne dépassant pas le pas. Les altitudes sont interpolées bilinéairement entre les points des fichiers de terrain. Les lacunes sont comblées le long du profil ; points concernés sur celui-ci : {voids}.',
    'Het profiel volgt de WGS84-geodeet in gelijke delen die niet langer zijn dan de stap. De hoogten zijn bilineair geïnterpoleerd tussen de punten van de terreinbestanden. Leemten worden langs het profiel opgevuld; op dit profiel gaat het om {voids} punten.',
  ],
  file: ['File', 'Fichier', 'Bestand'],
  terrain: ['Terrain', 'Terrain', 'Terrein'],
  landcover: ['Land cover', 'Occupation du sol', 'Bodembedekking'],
  coast: ['Coastline', 'Littoral', 'Kustlijn'],
  notes: ['Cautions', 'Réserves', 'Voorbehoud'],
  recompute: ['Recomputing this dossier', 'Recalculer ce dossier', 'Dit dossier herberekenen'],
  verify: [
    'The folder of this document holds the inputs, the settings, every profile used and the results. The command “terra452 verify”, followed by the folder, checks each file and recomputes each result; given the terrain files above, it also cuts the profiles again. The SHA-256 of results.json, at the foot of each page, covers all the other data files.',
    'Le répertoire de ce document contient les données, les paramètres, tous les profils utilisés et les résultats. La commande « terra452 verify », suivie du répertoire, contrôle chaque fichier et recalcule chaque résultat ; avec les fichiers de terrain ci-dessus, elle en extrait aussi à nouveau les profils. Le SHA-256 de results.json, au bas de chaque page, couvre tous les autres fichiers de données.',
    'De map van dit document bevat de invoer, de instellingen, alle gebruikte profielen en de resultaten. De opdracht “terra452 verify”, gevolgd door de map, controleert elk bestand en herberekent elk resultaat; met de bovenstaande terreinbestanden bepaalt ze ook de profielen opnieuw. De SHA-256 van results.json, onderaan elke pagina, dekt alle andere gegevensbestanden.',
  ],
} satisfies Record<string, Phrase>;

/** `{0}`, `{1}` … are the numbers in the engine's message, in order. */
const NOTES: Record<string, Phrase> = {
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
    'Een uiteinde van het pad ligt in een leemte van het terrein: de dichtste bekende hoogte is gebruikt.',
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
  'sites-merged': [
    'Rows with different names stand together, and count as one site: {names}.',
    'Des lignes de noms différents sont au même endroit et comptent pour un seul site : {names}.',
    'Rijen met verschillende namen staan bij elkaar en tellen als één site: {names}.',
  ],
};

/** The warnings and notes whose code `isWanted` accepts, as sentences. An unknown one stays in English. */
export function notesOf(voice: Voice, material: Material, isWanted: (code: string) => boolean): string[] {
  const { name, otherNames } = material.inputs.site;
  const sentence = ({ code, message }: Problem): string => {
    const numbers = (message.match(/\d+(?:\.\d+)?/g) ?? []).map(Number);
    if (!Object.hasOwn(NOTES, code) || (code === 'landcover-gap' && numbers.length !== 4)) return message;
    return voice.say(NOTES[code], {
      ...Object.fromEntries(numbers.entries()),
      names: [name, ...otherNames].join(', '),
    });
  };
  return [...material.sources.warnings, ...material.results.notes].filter(({ code }) => isWanted(code)).map(sentence);
}

/** Those of the settings that are given, two to a row. */
export function settingsTable(voice: Voice, settings: Partial<Settings>): Block {
  const entries = settingsIn('rule').flatMap(([key, { unit }]): Cell[][] => {
    const value = settings[key];
    if (value === undefined || key === 'clutter' || key === 'ruleText') return [];
    return [[settingName(voice, key), { text: settingValue(voice, value, unit), isBold: true }]];
  });
  const half = Math.ceil(entries.length / 2);
  return {
    kind: 'table',
    isSmall: true,
    widths: [28, 22, 28, 22],
    header: voice.all(TERM.setting, TERM.value, TERM.setting, TERM.value),
    rows: entries.slice(0, half).map((cells, i) => [...cells, ...(entries[half + i] ?? [])]),
  };
}

export function basisPart(voice: Voice, material: Material): Part {
  const { inputs, sources, results } = material;
  const rowsOf = (role: Phrase, files: readonly NamedFile[]): Cell[][] =>
    files.map(({ name, sha256 }) => [voice.say(role), name, sha256]);
  const notes = notesOf(voice, material, () => true).map((text): Block => ({ kind: 'paragraph', text }));
  return {
    title: TERM.basis,
    blocks: [
      settingsTable(voice, inputs.settings),
      voice.paragraph(WORDS.convention, { voids: results.path.voidPoints }),
      {
        kind: 'table',
        isSmall: true,
        widths: [16, 24, 60],
        header: ['', voice.say(WORDS.file), 'SHA-256'],
        rows: [
          ...rowsOf(WORDS.terrain, sources.terrain),
          ...rowsOf(TERM.secondTerrain, sources.secondTerrain),
          ...rowsOf(WORDS.landcover, sources.landcover),
          ...rowsOf(WORDS.coast, [sources.land ?? { name: NATURAL_EARTH, sha256: '' }]),
        ],
      },
      ...(notes.length === 0 ? [] : [{ kind: 'subheading', text: voice.say(WORDS.notes) } as const, ...notes]),
      { kind: 'subheading', text: voice.say(WORDS.recompute) },
      voice.paragraph(WORDS.verify),
    ],
  };
}
