import type { Block } from '../../../files/pdf/blocks.js';
import type { TerminalClutter } from '../../../p452/inputs.js';
import { formatProfilePlot } from '../../path/profile-plot.js';
import { FILE } from '../folder/contents.js';
import { notesOf } from './notes.js';
import type { Material, Part } from './part.js';
import { plotOptions } from './symbols.js';
import { settingValue, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  result: [
    'With the clutter of the land cover, the loss is {loss} dB and the margin {margin} dB. The class heights are nominal, so no claim rests on them.',
    "Avec le sursol tiré de l'occupation du sol, les pertes sont de {loss} dB et la marge de {margin} dB. Les hauteurs des classes étant nominales, aucune demande ne s'y appuie.",
    'Met de clutter van de bodembedekking is het verlies {loss} dB en de marge {margin} dB. De klassehoogten zijn nominaal; er steunt dus geen verzoek op.',
  ],
  notAssessed: [
    'The land cover has no data on the path, so clutter is not assessed.',
    "La carte d'occupation du sol ne contient aucune donnée sur le trajet : le sursol n'est donc pas évalué.",
    'De kaart van de bodembedekking bevat geen gegevens op het pad; de clutter is dus niet beoordeeld.',
  ],
  model: [
    'The decision names no clutter, so the finding takes none from the land cover. Edition 18 adds the height of each class along the profile; earlier editions apply a height-gain correction at the terminals. Edition {edition} is used here.',
    "La décision ne mentionne pas le sursol : le constat n'en tire donc aucun de l'occupation du sol. L'édition 18 ajoute la hauteur de chaque classe le long du profil ; les éditions antérieures appliquent une correction de gain de hauteur aux extrémités. L'édition {edition} est utilisée ici.",
    'Het besluit vermeldt geen clutter; de bevinding neemt er dus geen over uit de bodembedekking. Editie 18 telt de hoogte van elke klasse op langs het profiel; oudere edities passen een hoogtewinstcorrectie toe aan de uiteinden. Hier is editie {edition} gebruikt.',
  ],
  profile: [
    'The profile from transmitter {number} with its clutter. Its points and clutter heights are in {file}.',
    "Le profil depuis l'émetteur {number}, avec son sursol. Ses points et les hauteurs du sursol figurent dans {file}.",
    'Het profiel vanaf zender {number}, met de clutter. De punten en de clutterhoogten staan in {file}.',
  ],
  ends: [
    'The profile from transmitter {number}. Its clutter, drawn at the ends with no true width, is {tx} at the site and {rx} at the radar. The points are in {file}, and the clutter in {cuts}.',
    "Le profil depuis l'émetteur {number}. Son sursol, dessiné aux extrémités sans largeur réelle, est de {tx} au site et de {rx} au radar. Les points figurent dans {file} et le sursol dans {cuts}.",
    'Het profiel vanaf zender {number}. De clutter, aan de uiteinden getekend zonder ware breedte, is {tx} bij de site en {rx} bij de radar. De punten staan in {file} en de clutter in {cuts}.',
  ],
  category: ['Category', 'Catégorie', 'Categorie'],
  height: ['Height (m)', 'Hauteur (m)', 'Hoogte (m)'],
  codes: ['Land-cover values', "Codes d'occupation du sol", 'Codes van de bodembedekking'],
} satisfies Record<string, Phrase>;

const MOST_CODES = 200;
/** How far along the path a terminal's clutter is drawn, as a share of it. */
const END_SHARE = 0.03;

function figureOf(voice: Voice, { clutterPath, results, inputs }: Material): Block[] {
  if (clutterPath === null || results.landcover === null) return [];
  const { tx, rx } = results.landcover;
  const options = plotOptions(voice, inputs);
  const number = results.path.transmitter;
  if (inputs.settings.edition === 18) {
    const caption = voice.say(WORDS.profile, { number, file: FILE.clutterProfile });
    return [{ kind: 'figure', svg: formatProfilePlot(clutterPath, options), caption }];
  }
  const { profile } = clutterPath;
  const lengthKm = profile.distancesKm[profile.distancesKm.length - 1];
  const heightAt = (end: TerminalClutter | null, km: number): number =>
    end !== null && km <= Math.max(end.distanceKm, 0.1) + END_SHARE * lengthKm ? end.heightM : 0;
  const clutterM = Array.from(profile.distancesKm, (km) => Math.max(heightAt(tx, km), heightAt(rx, lengthKm - km)));
  const [txM, rxM] = [tx, rx].map((end) => settingValue(voice, end?.heightM ?? 0, 'm'));
  return [
    {
      kind: 'figure',
      svg: formatProfilePlot({ ...clutterPath, profile: { ...profile, clutterM } }, options),
      caption: voice.say(WORDS.ends, { number, tx: txM, rx: rxM, file: FILE.profile, cuts: FILE.cuts }),
    },
  ];
}

function classTable(voice: Voice, { inputs }: Material): Block {
  const groups = new Map<string, { category: string; heightM: number; codes: number[] }>();
  for (const { code, heightM, category } of inputs.request.landcoverClasses ?? []) {
    const key = `${category} ${heightM}`;
    groups.set(key, { category, heightM, codes: [...(groups.get(key)?.codes ?? []), code] });
  }
  return {
    kind: 'table',
    isSmall: true,
    widths: [18, -14, 68],
    header: voice.all(WORDS.category, WORDS.height, WORDS.codes),
    rows: [...groups.values()].map(({ category, heightM, codes }) => [
      settingValue(voice, category),
      voice.number(heightM),
      codes.slice(0, MOST_CODES).join(', ') + (codes.length > MOST_CODES ? ' …' : ''),
    ]),
  };
}

export function clutterPart(voice: Voice, material: Material): Part | undefined {
  const { landcover, sensitivity } = material.results;
  if (landcover === null) return undefined;
  const row = sensitivity.rows.find(({ value }) => value === 'landcover');
  if (row === undefined || !landcover.isAssessed) {
    return { title: TERM.clutter, summary: voice.say(WORDS.notAssessed), blocks: [voice.paragraph(WORDS.notAssessed)] };
  }
  const result = voice.say(WORDS.result, { loss: voice.db(row.lossDb), margin: voice.signed(row.marginDb) });
  const summary = [result, ...notesOf(voice, material, (code) => /^(?:landcover|clutter)-/.test(code))].join(' ');
  return {
    title: TERM.clutter,
    summary,
    blocks: [
      {
        kind: 'paragraph',
        text: `${voice.say(WORDS.model, { edition: material.inputs.settings.edition })} ${summary}`,
      },
      ...figureOf(voice, material),
      classTable(voice, material),
    ],
  };
}
