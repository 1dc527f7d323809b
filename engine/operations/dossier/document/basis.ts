import { type Settings, settingsIn } from '../../../base/settings.js';
import type { Block, Cell } from '../../../files/pdf/blocks.js';
import { NATURAL_EARTH } from '../../../terrain/open.js';
import { FILE } from '../folder/contents.js';
import type { NamedFile, Sources } from '../folder/request.js';
import { notesOf } from './notes.js';
import type { Material, Part } from './part.js';
import { settingName, settingValue, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  convention: [
    'The profile follows the WGS84 geodesic in equal parts no longer than the step.',
    'Le profil suit la géodésique WGS84, en parties égales ne dépassant pas le pas.',
    'Het profiel volgt de WGS84-geodeet in gelijke delen die niet langer zijn dan de stap.',
  ],
  voids: [
    'The terrain is void at {voids} of its points, which are filled along the profile.',
    'Le terrain fait défaut en {voids} de ses points, qui sont comblés le long du profil.',
    'Op {voids} van de punten ontbreekt het terrein; die zijn langs het profiel opgevuld.',
  ],
  offset: [
    'The heights of {name} are moved by {offset} m.',
    'Les altitudes de {name} sont décalées de {offset} m.',
    'De hoogten van {name} zijn met {offset} m verschoven.',
  ],
  scheme: [
    'The land cover is read as {scheme}.',
    "L'occupation du sol est lue selon la nomenclature {scheme}.",
    'De bodembedekking is gelezen volgens de indeling van {scheme}.',
  ],
  passedOver: [
    'These files were given with the terrain but not used, for the reasons in {file}: {names}.',
    "Les fichiers suivants, fournis avec le terrain, n'ont pas été utilisés, pour les raisons indiquées dans {file} : {names}.",
    'De volgende bestanden zijn met het terrein opgegeven maar niet gebruikt, om de redenen in {file}: {names}.',
  ],
  read: ['What was read', 'Ce qui a été lu', 'Wat is ingelezen'],
  stations: ['Stations', 'Stations', 'Stations'],
  radars: ['Radars', 'Radars', 'Radars'],
  rows: ['Rows read', 'Lignes lues', 'Gelezen rijen'],
  notUsed: ['Passed over', 'Écarté', 'Overgeslagen'],
  given: ['Named or set by the operator', "Désigné ou fixé par l'opérateur", 'Aangewezen of ingevuld door de operator'],
  badRows: ['faulty rows ({count})', 'lignes erronées ({count})', 'foutieve rijen ({count})'],
  titleRows: ['title rows ({count})', 'lignes de titre ({count})', 'titelrijen ({count})'],
  sheets: ['other sheets ({count})', 'autres feuilles ({count})', 'andere bladen ({count})'],
  column: ['column “{name}”', 'colonne « {name} »', 'kolom “{name}”'],
  file: ['File', 'Fichier', 'Bestand'],
  terrain: ['Terrain', 'Terrain', 'Terrein'],
  surface: ['Surface model', 'Modèle de surface', 'Oppervlaktemodel'],
  polygons: ['Obstacles', 'Obstacles', 'Obstakels'],
  landcover: ['Land cover', 'Occupation du sol', 'Bodembedekking'],
  coast: ['Coastline', 'Littoral', 'Kustlijn'],
  notes: ['Cautions', 'Mises en garde', 'Voorbehoud'],
  recompute: ['Recomputing this dossier', 'Recalculer ce dossier', 'Dit dossier herberekenen'],
  verify: [
    'The folder of this document holds the inputs, the settings, every profile used and the results. The command “terra452 verify”, followed by the folder, checks each file and recomputes each result; given the terrain files above, it also cuts the profiles again. The SHA-256 of results.json, at the foot of each page, covers all the other data files.',
    'Le répertoire de ce document contient les données, les paramètres, tous les profils utilisés et les résultats. La commande « terra452 verify », suivie du répertoire, contrôle chaque fichier et recalcule chaque résultat ; avec les fichiers de terrain ci-dessus, elle en extrait aussi à nouveau les profils. Le SHA-256 de results.json, au bas de chaque page, couvre tous les autres fichiers de données.',
    'De map van dit document bevat de invoer, de instellingen, alle gebruikte profielen en de resultaten. De opdracht “terra452 verify”, gevolgd door de map, controleert elk bestand en herberekent elk resultaat; met de bovenstaande terreinbestanden bepaalt ze ook de profielen opnieuw. De SHA-256 van results.json, onderaan elke pagina, dekt alle andere gegevensbestanden.',
  ],
} satisfies Record<string, Phrase>;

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

const SCHEMES: Record<string, string> = { corine: 'CORINE', worldcover: 'ESA WorldCover' };
const MOST_NAMES = 12;

const some = (names: readonly string[]): string =>
  [...names.slice(0, MOST_NAMES), ...(names.length > MOST_NAMES ? ['…'] : [])].join(', ');

function tablesRead(voice: Voice, { tables }: Sources): Block[] {
  if (tables.length === 0) return [];
  const roles = { stations: WORDS.stations, radars: WORDS.radars, measurements: TERM.measurements };
  const rows = tables.map(({ role, name, sheet, rows, unusedColumns, given, ...counts }) => {
    const kinds = (['badRows', 'titleRows', 'sheets'] as const).filter((kind) => counts[kind] > 0);
    const passed = [
      ...kinds.map((kind) => voice.say(WORDS[kind], { count: counts[kind] })),
      ...unusedColumns.map((name) => voice.say(WORDS.column, { name })),
    ];
    const file = sheet === undefined ? name : `${name} (${sheet})`;
    return [voice.say(roles[role]), file, String(rows), some(passed) || '–', given.join(', ') || '–'];
  });
  const header = ['', ...voice.all(WORDS.file, WORDS.rows, WORDS.notUsed, WORDS.given)];
  return [{ kind: 'table', isSmall: true, widths: [16, 24, -11, 25, 24], header, rows }];
}

function terrainText(voice: Voice, { sources, results: { path } }: Material): string {
  const { heightOffsets, landcoverScheme, passedOver } = sources;
  const scheme = SCHEMES[landcoverScheme ?? ''];
  const names = some(passedOver.map(({ name }) => name));
  return [
    voice.say(WORDS.convention),
    ...(path.voidPoints > 0 ? [voice.say(WORDS.voids, { voids: path.voidPoints })] : []),
    ...heightOffsets.map(({ name, offsetM }) => voice.say(WORDS.offset, { name, offset: offsetM })),
    ...(scheme === undefined ? [] : [voice.say(WORDS.scheme, { scheme })]),
    ...(names === '' ? [] : [voice.say(WORDS.passedOver, { names, file: FILE.sources })]),
  ].join(' ');
}

export function basisPart(voice: Voice, material: Material): Part {
  const { inputs, sources } = material;
  const rowsOf = (role: Phrase, files: readonly NamedFile[]): Cell[][] =>
    files.map(({ name, sha256 }) => [voice.say(role), name, sha256]);
  const notes = notesOf(voice, material, () => true).map((text): Block => ({ kind: 'paragraph', text }));
  return {
    title: TERM.basis,
    blocks: [
      settingsTable(voice, inputs.settings),
      { kind: 'subheading', text: voice.say(WORDS.read) },
      ...tablesRead(voice, sources),
      { kind: 'paragraph', text: terrainText(voice, material) },
      {
        kind: 'table',
        isSmall: true,
        widths: [16, 24, 60],
        header: ['', voice.say(WORDS.file), 'SHA-256'],
        rows: [
          ...rowsOf(WORDS.terrain, sources.terrain),
          ...rowsOf(WORDS.surface, sources.obstacles?.surface ?? []),
          ...rowsOf(WORDS.polygons, sources.obstacles?.polygons?.files ?? []),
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
