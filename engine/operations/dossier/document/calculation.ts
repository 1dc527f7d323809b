import type { Block, Cell } from '../../../files/pdf/blocks.js';
import { bandOf } from '../../../rule/radars.js';
import { intermediatesOf } from '../../path/intermediates.js';
import { formatProfilePlot } from '../../path/profile-plot.js';
import type { Material, Part } from './part.js';
import { GROUPS, meaningOf, plotOptions } from './symbols.js';
import { TERM } from './terms.js';
import { formatTerrainMap } from './terrain-map.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  rule: [
    "Section 7, point 2 requires U + {conversion} − L < SEL. For each transmitter, S_C is its highest spurious EIRP density in the band (S max, from Annex 1) less its attenuations at the radar's azimuth and elevation.",
    "La section 7, point 2, impose U + {conversion} − L < SEL. Pour chaque émetteur, S_C est sa plus forte densité de PIRE non essentielle dans la bande (S max, d'après l'annexe 1), diminuée de ses atténuations dans l'azimut et l'élévation du radar.",
    'Afdeling 7, punt 2, vereist U + {conversion} − L < SEL. Voor elke zender is S_C zijn hoogste niet-essentiële EIRP-dichtheid in de band (S max, uit bijlage 1), verminderd met zijn verzwakkingen bij het azimut en de elevatie van de radar.',
  ],
  'per-transmitter': [
    'Each transmitter has the loss L_C of its own position and height.',
    'Chaque émetteur a les pertes L_C propres à sa position et à sa hauteur.',
    'Elke zender heeft het verlies L_C van zijn eigen positie en hoogte.',
  ],
  'highest-antenna': [
    "All take the loss L_C of the site's highest antenna.",
    "Tous prennent les pertes L_C de l'antenne la plus haute du site.",
    'Alle zenders krijgen het verlies L_C van de hoogste antenne van de site.',
  ],
  height: ['Height (m)', 'Hauteur (m)', 'Hoogte (m)'],
  azimuth: ['Azimuth (°)', 'Azimut (°)', 'Azimut (°)'],
  elevation: ['Elev. (°)', 'Élév. (°)', 'Elev. (°)'],
  azimuthCut: ['Att. az. (dB)', 'Att. az. (dB)', 'Verzw. az. (dB)'],
  elevationCut: ['Att. el. (dB)', 'Att. él. (dB)', 'Verzw. el. (dB)'],
  usedCut: ['Att. total (dB)', 'Att. tot. (dB)', 'Verzw. tot. (dB)'],
  units: [
    'S max and S_C are in dBW/MHz, and the flux in dBW/m²/MHz. Attenuations are linear in dB between the samples of Annex 1. C numbers the rows of inputs/stations.csv.',
    "S max et S_C sont en dBW/MHz, le flux en dBW/m²/MHz. Les atténuations sont interpolées linéairement en dB entre les valeurs de l'annexe 1. C numérote les lignes de inputs/stations.csv.",
    'S max en S_C zijn in dBW/MHz, de flux in dBW/m²/MHz. De verzwakkingen zijn lineair in dB geïnterpoleerd tussen de waarden van bijlage 1. C nummert de rijen van inputs/stations.csv.',
  ],
  emission: ['Emission of the site', 'Émission du site', 'Uitstraling van de site'],
  flux: ['Flux at the radar', 'Flux au radar', 'Flux bij de radar'],
  margin: ['Margin', 'Marge', 'Marge'],
  band: ['Occupied band (MHz)', 'Bande occupée (MHz)', 'Bezette band (MHz)'],
  at: ['L taken at (MHz)', 'L prise à (MHz)', 'L bepaald bij (MHz)'],
  unknownBand: ['not known: 2700-2900', 'inconnue : 2700-2900', 'onbekend: 2700-2900'],
  channels: [
    "The radar's worst channel decides, and is the one worked out above.",
    "Le canal le plus défavorable du radar est déterminant ; c'est celui qui est détaillé ci-dessus.",
    'Het ongunstigste kanaal van de radar is bepalend; dat is hierboven uitgewerkt.',
  ],
  map: [
    'The path over the terrain. Grey is where the terrain files have no height.',
    "Le trajet sur le terrain. Le gris marque l'absence d'altitude dans les fichiers de terrain.",
    'Het pad over het terrein. Grijs betekent dat de terreinbestanden er geen hoogte hebben.',
  ],
  profile: [
    'The profile from transmitter {number}, in bold in the table, and the loss by each mechanism. Its points are in profile.csv.',
    "Le profil depuis l'émetteur {number}, en gras dans le tableau, et les pertes par mécanisme. Ses points figurent dans profile.csv.",
    'Het profiel vanaf zender {number}, vetgedrukt in de tabel, en het verlies per mechanisme. De punten staan in profile.csv.',
  ],
  intermediates: [
    'Intermediate values of P.452-{edition}, for transmitter {number}',
    "Valeurs intermédiaires de la P.452-{edition}, pour l'émetteur {number}",
    'Tussenwaarden van P.452-{edition}, voor zender {number}',
  ],
  symbol: ['Symbol', 'Symbole', 'Symbool'],
  meaning: ['Quantity', 'Grandeur', 'Grootheid'],
  unit: ['Unit', 'Unité', 'Eenheid'],
  equation: ['Equation', 'Équation', 'Vergelijking'],
  numbering: [
    'Equations are numbered as in editions 16 and 17. A distance of 500 km to the coast means that the path meets no sea.',
    'Les équations sont numérotées comme dans les éditions 16 et 17. Une distance de 500 km à la côte signifie que le trajet ne rencontre pas la mer.',
    'De vergelijkingen zijn genummerd zoals in de edities 16 en 17. Een afstand van 500 km tot de kust betekent dat het pad geen zee kruist.',
  ],
} satisfies Record<string, Phrase>;

function transmitterTable(voice: Voice, { results }: Material): Block {
  const { height, azimuth, elevation, azimuthCut, elevationCut, usedCut } = WORDS;
  return {
    kind: 'table',
    isSmall: true,
    widths: [4.5, -9.5, -9.5, -10, -8, -9, -9, -9, -10.5, -9, -9, -9.5],
    header: [
      'C',
      voice.say(height),
      'd (km)',
      ...voice.all(azimuth, elevation),
      'S max',
      ...voice.all(azimuthCut, elevationCut, usedCut),
      'S_C',
      'L_C (dB)',
      'Flux',
    ],
    rows: results.transmitters.map((part, i) =>
      [
        String(i + 1),
        voice.number(part.heightM, 1),
        voice.number(part.distanceKm, 3),
        ...[
          part.azimuthDeg,
          part.elevationDeg,
          part.spuriousDbwMhz,
          part.azimuthAttenuationDb,
          part.elevationAttenuationDb,
          part.attenuationDb,
          part.levelDbwMhz,
          part.lossDb,
          part.pfdDbwM2Mhz,
        ].map((value) => voice.db(value)),
      ].map((text) => ({ text, isBold: i + 1 === results.path.transmitter })),
    ),
  };
}

function sumTable(voice: Voice, { results: { finding }, inputs: { settings } }: Material): Block {
  const k = voice.number(settings.fluxConversionDb);
  const row = (name: Phrase, formula: string, value: number, unit: string): Cell[] => [
    voice.say(name),
    formula,
    { text: voice.db(value), isBold: true },
    unit,
  ];
  return {
    kind: 'table',
    widths: [26, 46, -12, 16],
    rows: [
      row(WORDS.emission, 'U = 10 log Σ 10^(S_C/10)', finding.uDbwMhz, 'dBW/MHz'),
      row(WORDS.flux, `F = 10 log Σ 10^((S_C + ${k} − L_C)/10)`, finding.pfdDbwM2Mhz, 'dBW/m²/MHz'),
      row(TERM.calculatedLoss, `L = U + ${k} − F`, finding.lossDb, 'dB'),
      row(TERM.neededLoss, `U + ${k} − SEL`, finding.neededLossDb, 'dB'),
      row(WORDS.margin, `SEL − F = ${voice.number(settings.limitDbwM2Mhz)} − F`, finding.marginDb, 'dB'),
    ],
  };
}

function channelTable(voice: Voice, { results: { channels } }: Material): Block {
  return {
    kind: 'table',
    widths: [26, -21, -17, -11, -14, -15],
    header: voice.all(WORDS.band, WORDS.at, TERM.u, TERM.loss, TERM.margin, TERM.verdict),
    rows: channels.map(({ channel, frequencyMhz, uDbwMhz, lossDb, marginDb, verdict }) => {
      const { lowMhz, highMhz } = bandOf(channel);
      return [
        channel === null ? voice.say(WORDS.unknownBand) : `${voice.number(lowMhz)}-${voice.number(highMhz)}`,
        voice.number(frequencyMhz),
        voice.db(uDbwMhz),
        voice.db(lossDb),
        voice.signed(marginDb),
        voice.verdict(verdict),
      ];
    }),
  };
}

function intermediateTable(voice: Voice, { path, inputs }: Material): Block {
  return {
    kind: 'table',
    isSmall: true,
    widths: [12, 51, -14, 9, -14],
    header: voice.all(WORDS.symbol, WORDS.meaning, TERM.value, WORDS.unit, WORDS.equation),
    rows: intermediatesOf(path).flatMap((entry, i, all): Cell[][] => {
      const { group, symbol, value, unit, equation } = entry;
      const decimals = unit === 'dB/km' ? 6 : ['dB', 'm', 'MHz'].includes(unit) ? 3 : 4;
      const row = [
        symbol,
        meaningOf(voice, entry, inputs.settings.edition),
        voice.number(value, decimals),
        unit,
        equation && `(${equation.replace(/ \((.*)\)/, ', $1')})`,
      ];
      return group === all[i - 1]?.group ? [row] : [[{ text: voice.say(GROUPS[group]), spans: true }], row];
    }),
  };
}

export function calculationPart(voice: Voice, material: Material): Part {
  const { inputs, results, path, map } = material;
  const { site, radar, settings } = inputs;
  const { lonsDeg = [], latsDeg = [] } = path.profile;
  const track = Array.from({ length: 33 }, (_, i) => Math.round((i * (lonsDeg.length - 1)) / 32)).map((i) => ({
    lonDeg: lonsDeg[i],
    latDeg: latsDeg[i],
  }));
  const number = results.path.transmitter;
  const caption = voice.say(WORDS.map);
  const rule = voice.say(WORDS.rule, { conversion: settings.fluxConversionDb });
  const names = { siteName: site.name, radarName: radar.name };
  return {
    title: TERM.calculation,
    blocks: [
      { kind: 'paragraph', text: `${rule} ${voice.say(WORDS[settings.siteLoss])}` },
      transmitterTable(voice, material),
      voice.paragraph(WORDS.units, {}, true),
      sumTable(voice, material),
      channelTable(voice, material),
      ...(results.channels.length > 1 ? [voice.paragraph(WORDS.channels, {}, true)] : []),
      {
        kind: 'figure',
        svg: formatTerrainMap(map, { title: caption, decimalMark: voice.decimalMark, track, ...names }),
        caption,
      },
      {
        kind: 'figure',
        svg: formatProfilePlot(path, plotOptions(voice, inputs)),
        caption: voice.say(WORDS.profile, { number }),
      },
      { kind: 'subheading', text: voice.say(WORDS.intermediates, { edition: settings.edition, number }) },
      intermediateTable(voice, material),
      voice.paragraph(WORDS.numbering, {}, true),
    ],
  };
}
