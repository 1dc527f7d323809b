import type { Block, Cell } from '../../../files/pdf/blocks.js';
import { type Elsewhere, isSound, type Remedy, type RemedyKind } from '../studies/remedies.js';
import { areRemediesInDoubt } from '../studies/study.js';
import type { Material, Part } from './part.js';
import { TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const KINDS: Record<RemedyKind, { name: Phrase; unit: string; more: Phrase; less?: Phrase }> = {
  filter: {
    name: ['Filtering', 'Filtrage', 'Filtering'],
    unit: '\u00a0dB',
    more: ['{size} more filtering', 'filtrage renforcé de {size}', '{size} extra filtering'],
  },
  height: {
    name: ['Height', 'Hauteur', 'Hoogte'],
    unit: '\u00a0m',
    more: ['antenna {size} higher', 'antenne rehaussée de {size}', 'antenne {size} hoger'],
    less: ['antenna {size} lower', 'antenne abaissée de {size}', 'antenne {size} lager'],
  },
  tilt: {
    name: ['Downtilt', 'Inclinaison vers le bas', 'Downtilt'],
    unit: '°',
    more: ['{size} more downtilt', 'inclinaison vers le bas accrue de {size}', '{size} extra downtilt'],
  },
  turn: {
    name: ['Turn', 'Rotation', 'Draaiing'],
    unit: '°',
    more: [
      'a turn of {size} clockwise',
      'rotation de {size} dans le sens horaire',
      'draaiing van {size} met de klok mee',
    ],
    less: [
      'a turn of {size} anticlockwise',
      'rotation de {size} dans le sens antihoraire',
      'draaiing van {size} tegen de klok in',
    ],
  },
};

const WORDS = {
  method: [
    'Each remedy is the smallest change of its kind with which the site passes at this radar and still passes wherever it passed before. It is applied to the sector that gives the most flux or, where that cannot be enough, to the whole site. Every step was tried in turn, since the loss is not monotonic in height, and the result was recomputed against every radar. Each is sufficient alone.',
    "Chaque mesure corrective est la plus petite modification de son type qui rend le site conforme pour ce radar tout en le laissant conforme partout où il l'était. Elle porte sur le secteur qui produit le plus fort flux ou, si cela ne peut suffire, sur tout le site. Chaque pas a été essayé, car les pertes ne varient pas de façon monotone avec la hauteur, et le résultat a été recalculé pour chaque radar. Chacune suffit à elle seule.",
    'Elke maatregel is de kleinste wijziging van haar soort waarmee de site bij deze radar voldoet en blijft voldoen waar ze dat al deed. Ze geldt voor de sector die de grootste flux geeft of, als dat niet kan volstaan, voor de hele site. Elke stap is geprobeerd, omdat het verlies niet monotoon met de hoogte verloopt, en het resultaat is voor elke radar herberekend. Elke maatregel volstaat op zich.',
  ],
  kind: ['Kind', 'Type', 'Soort'],
  change: ['Smallest change', 'Modification minimale', 'Kleinste wijziging'],
  transmitters: ['Transmitters', 'Émetteurs', 'Zenders'],
  less: ['One step less (dB)', 'Un pas de moins (dB)', 'Eén stap minder (dB)'],
  others: ['Other radars', 'Autres radars', 'Andere radars'],
  none: ['none between {from} and {to}', 'aucune entre {from} et {to}', 'geen tussen {from} en {to}'],
  sector: ['one sector', 'un secteur', 'één sector'],
  site: ['whole site', 'tout le site', 'hele site'],
  noOthers: ['none given', 'aucun fourni', 'geen opgegeven'],
  passing: [
    'passes at {passing} of {radars}; lowest margin {margin} dB',
    'conforme pour {passing} sur {radars} ; marge minimale {margin} dB',
    'voldoet bij {passing} van {radars}; laagste marge {margin} dB',
  ],
  steps: [
    'The steps are {filter} for filtering, {height} for height, {tilt} for downtilt and {turn} for a turn. Downtilt and turn shift the cuts of Annex 1 as a whole, as an electrical tilt does; a mechanical tilt also lifts the back of the beam. The changed rows are in the folder remedies.',
    "Le pas est de {filter} pour le filtrage, de {height} pour la hauteur, de {tilt} pour l'inclinaison et de {turn} pour la rotation. L'inclinaison vers le bas et la rotation décalent en bloc les coupes de l'annexe 1, comme le fait une inclinaison électrique ; une inclinaison mécanique relève aussi l'arrière du faisceau. Les lignes modifiées figurent dans le répertoire remedies.",
    'De stap is {filter} voor filtering, {height} voor de hoogte, {tilt} voor downtilt en {turn} voor draaiing. Downtilt en draaiing verschuiven de diagrammen van bijlage 1 in hun geheel, zoals een elektrische tilt doet; een mechanische tilt heft ook de achterkant van de bundel op. De gewijzigde rijen staan in de map remedies.',
  ],
  beyond: [
    '{kind}: this rests on an elevation outside the ±10° of Annex 1, where the edge value is used. Annex 1 cannot support the claim.',
    "{kind} : ce résultat repose sur une élévation hors des ±10° de l'annexe 1, où la valeur extrême est utilisée. L'annexe 1 ne permet pas de l'étayer.",
    '{kind}: dit berust op een elevatie buiten de ±10° van bijlage 1, waar de randwaarde wordt gebruikt. Bijlage 1 kan dit niet onderbouwen.',
  ],
  cutShort: [
    '{kind}: more would put the radar outside the ±10° of Annex 1, which cannot support a claim there.',
    "{kind} : aller plus loin placerait le radar hors des ±10° de l'annexe 1, qui ne permet alors de rien étayer.",
    '{kind}: bij meer valt de radar buiten de ±10° van bijlage 1, die daar niets kan onderbouwen.',
  ],
  rejected: [
    '{kind}: {count} of the changes tried would have made the site fail at another radar, and so could not be kept.',
    "{kind} : avec {count} des modifications essayées, le site n'aurait plus été conforme pour un autre radar ; il n'en a donc pas été tenu compte.",
    '{kind}: met {count} van de geprobeerde wijzigingen zou de site bij een andere radar niet meer voldoen; daarmee is dus geen rekening gehouden.',
  ],
  summary: [
    'The site passes at this radar with any one of: {list}.',
    "Le site devient conforme pour ce radar avec l'une de ces mesures correctives : {list}.",
    'De site voldoet bij deze radar met een van deze maatregelen: {list}.',
  ],
  firm: [
    'The site keeps {reserve} dB in reserve at this radar, under both readings of S_C, with any one of: {list}.',
    "Le site garde pour ce radar une réserve de {reserve} dB, selon les deux lectures de S_C, avec l'une de ces mesures correctives : {list}.",
    'De site houdt bij deze radar {reserve} dB reserve, bij beide lezingen van S_C, met een van deze maatregelen: {list}.',
  ],
  bare: [
    'None of these keeps a reserve under both readings of S_C.',
    "Aucune d'elles ne laisse de réserve selon les deux lectures de S_C.",
    'Geen daarvan laat reserve bij beide lezingen van S_C.',
  ],
  least: [
    'The first table gives the least that passes with the settings of the finding. It leaves no reserve.',
    'Le premier tableau donne le minimum qui rend le site conforme avec les paramètres du constat. Il ne laisse aucune réserve.',
    'De eerste tabel geeft het minimum waarmee de site bij de instellingen van de bevinding voldoet. Dat laat geen reserve.',
  ],
  reserve: [
    "The decision can be read as taking S_C over the radar's band or over all of 2700-2900 MHz. The next table gives the least that keeps {reserve} dB in reserve at this radar under both readings, with the margin under the stricter. The other radars are judged with the settings of the finding.",
    'La décision peut se lire comme prenant S_C sur la bande du radar ou sur toute la bande 2700-2900 MHz. Le tableau suivant donne le minimum qui laisse pour ce radar une réserve de {reserve} dB selon les deux lectures, avec la marge selon la plus stricte. Les autres radars sont évalués avec les paramètres du constat.',
    'Volgens het besluit kan S_C over de band van de radar of over de hele band 2700-2900 MHz worden genomen. De volgende tabel geeft het minimum dat bij deze radar in beide lezingen {reserve} dB reserve laat, met de marge bij de strengste. De andere radars zijn beoordeeld met de instellingen van de bevinding.',
  ],
  elsewhere: [
    'It does not pass at another radar either, and not every remedy mends that.',
    "Il n'est pas non plus conforme pour un autre radar, et toutes les mesures correctives n'y mettent pas fin.",
    'Ook bij een andere radar voldoet ze niet, en niet elke maatregel verhelpt dat.',
  ],
  inDoubt: [
    'The remedies follow from the calculated loss. The measured loss is lower, so they may not suffice.',
    'Les mesures correctives découlent des pertes calculées. Les pertes mesurées étant plus faibles, elles peuvent ne pas suffire.',
    'De maatregelen volgen uit het berekende verlies. Het gemeten verlies is lager; ze volstaan dus mogelijk niet.',
  ],
  nothing: [
    'No remedy that Annex 1 can support was found in the ranges searched.',
    "Aucune mesure corrective que l'annexe 1 puisse étayer n'a été trouvée dans les plages examinées.",
    'In de onderzochte bereiken is geen maatregel gevonden die bijlage 1 kan onderbouwen.',
  ],
} satisfies Record<string, Phrase>;

const sized = (voice: Voice, kind: RemedyKind, size: number): string => voice.number(size) + KINDS[kind].unit;

function changeOf(voice: Voice, { kind, found, from, to }: Remedy): string {
  if (found === null) return voice.say(WORDS.none, { from, to: sized(voice, kind, to) });
  const { more, less = more } = KINDS[kind];
  return voice.say(found.amount > 0 ? more : less, { size: sized(voice, kind, Math.abs(found.amount)) });
}

function othersCell(voice: Voice, { radars, failing, undetermined, lowestMarginDb }: Elsewhere): Cell {
  if (radars === 0) return voice.say(WORDS.noOthers);
  const passing = radars - failing - undetermined;
  const text = voice.say(WORDS.passing, { passing, radars, margin: voice.signed(lowestMarginDb) });
  return { text, tone: passing === radars ? 'good' : 'bad' };
}

function tableOf(voice: Voice, remedies: readonly Remedy[]): Block[] {
  const rows = remedies.map((remedy): Cell[] => {
    const { kind, found } = remedy;
    const first = [voice.say(KINDS[kind].name), { text: changeOf(voice, remedy), isBold: found !== null }];
    if (found === null) return first;
    const margins = [voice.signed(found.marginDb, 3), voice.signed(found.marginOneStepLessDb, 3)];
    return [...first, found.transmitters.join(', '), ...margins, othersCell(voice, found.elsewhere)];
  });
  const remarks = remedies.flatMap(({ kind, found, isBeyondPattern, rejected }) => {
    const values = { kind: voice.say(KINDS[kind].name), count: rejected };
    return [
      ...(isBeyondPattern ? [voice.say(found === null ? WORDS.cutShort : WORDS.beyond, values)] : []),
      ...(rejected > 0 ? [voice.say(WORDS.rejected, values)] : []),
    ];
  });
  const header = voice.all(WORDS.kind, WORDS.change, WORDS.transmitters, TERM.margin, WORDS.less, WORDS.others);
  return [
    { kind: 'table', widths: [13, 27, 14, -10, -13, 27], header, rows },
    ...(remarks.length === 0 ? [] : [{ kind: 'paragraph', text: remarks.join(' '), isSmall: true } as const]),
  ];
}

/** The remedies with a reserve, where there are any. */
function summaryOf(voice: Voice, { results, inputs: { site, request } }: Material): string {
  const firm = results.remediesWithReserve.filter(isSound);
  const sound = firm.length > 0 ? firm : results.remedies.filter(isSound);
  if (sound.length === 0) return voice.say(WORDS.nothing);
  if (areRemediesInDoubt(results)) return voice.say(WORDS.inDoubt);
  const count = site.transmitters.length;
  const scopeOf = ({ found }: Remedy): string =>
    count === 1 ? '' : ` (${voice.say(found?.transmitters.length === count ? WORDS.site : WORDS.sector)})`;
  const list = sound.map((each) => changeOf(voice, each) + scopeOf(each)).join(voice.lang === 'fr' ? '\u00a0; ' : '; ');
  const failsElsewhere = sound.some(({ found }) => found && found.elsewhere.failing + found.elsewhere.undetermined > 0);
  return [
    voice.say(firm.length > 0 ? WORDS.firm : WORDS.summary, { list, reserve: request.reserveDb ?? 0 }),
    ...(firm.length === 0 && request.reserveDb !== null ? [voice.say(WORDS.bare)] : []),
    ...(failsElsewhere ? [voice.say(WORDS.elsewhere)] : []),
  ].join(' ');
}

export function remediesPart(voice: Voice, material: Material): Part | undefined {
  const { remedies, remediesWithReserve } = material.results;
  if (remedies.length === 0) return undefined;
  const { reserveDb: reserve } = material.inputs.request;
  const steps = Object.fromEntries(remedies.map(({ kind, step }) => [kind, sized(voice, kind, step)]));
  const doubts = areRemediesInDoubt(material.results) ? [WORDS.inDoubt] : [];
  return {
    title: TERM.remedies,
    summary: summaryOf(voice, material),
    blocks: [
      { kind: 'paragraph', text: voice.all(WORDS.method, ...doubts, WORDS.least).join(' ') },
      ...tableOf(voice, remedies),
      ...(reserve === null
        ? []
        : [voice.paragraph(WORDS.reserve, { reserve }), ...tableOf(voice, remediesWithReserve)]),
      voice.paragraph(WORDS.steps, steps, true),
    ],
  };
}
