// The section on the walls round an indoor site.

import type { BuildingType } from '../../../obstacles/building-entry.js';
import type { Material, Part } from '../document/part.js';
import { TERM } from '../document/terms.js';
import type { Phrase, Voice } from '../document/voice.js';
import { supportCells } from './part.js';
import { DRAWN } from './words.js';

const WORDS = {
  title: ['Indoor station', "Station à l'intérieur", 'Binnenstation'],
  result: [
    'By ITU-R P.2109 the walls support {added} dB more loss, for a margin of {margin} dB. That describes buildings in general, not this one: {percent}% of them lose less.',
    "D'après l'UIT-R P.2109, les murs étayent {added} dB de pertes en plus, soit une marge de {margin} dB. Cela décrit les bâtiments en général, non celui-ci : {percent} % d'entre eux causent moins de pertes.",
    'Volgens ITU-R P.2109 onderbouwen de muren {added} dB extra verlies, wat de marge op {margin} dB brengt. Dat beschrijft gebouwen in het algemeen, niet dit gebouw: {percent}% ervan dempt minder.',
  ],
  method: [
    "The operator states that all the site's transmitters are inside {building}. The loss taken is that which only {percent}% of such buildings fall short of, at {mhz} MHz and an elevation of {elevation}°.",
    "L'opérateur déclare que tous les émetteurs du site se trouvent dans {building}. Les pertes retenues sont celles que seuls {percent} % de ces bâtiments n'atteignent pas, à {mhz} MHz et pour une élévation de {elevation}°.",
    'De operator verklaart dat alle zenders van de site zich in {building} bevinden. Aangehouden is het verlies dat slechts {percent}% van zulke gebouwen niet haalt, bij {mhz} MHz en een elevatie van {elevation}°.',
  ],
  apart: [
    'It is not added to the loss from trees and buildings, which may hold part of the same building.',
    'Elles ne sont pas ajoutées aux pertes dues aux arbres et aux bâtiments, qui peuvent comprendre une partie du même bâtiment.',
    'Het wordt niet opgeteld bij het verlies door bomen en gebouwen, dat een deel van hetzelfde gebouw kan omvatten.',
  ],
  share: ['Buildings that lose less (%)', 'Bâtiments aux pertes moindres (%)', 'Gebouwen met minder verlies (%)'],
} satisfies Record<string, Phrase>;

const BUILDING: Record<BuildingType, Phrase> = {
  traditional: ['a traditional building', 'un bâtiment traditionnel', 'een traditioneel gebouw'],
  efficient: ['a thermally efficient building', 'un bâtiment thermiquement efficace', 'een thermisch efficiënt gebouw'],
};

export function entryPart(voice: Voice, { results, inputs }: Material): Part | undefined {
  const { buildingEntry: entry, obstacles } = results;
  if (entry === null || inputs.request.buildingEntry === null) return undefined;
  const { building, percent } = inputs.request.buildingEntry;
  const summary = voice.say(WORDS.result, {
    added: voice.db(entry.addedDb),
    margin: voice.signed(entry.marginDb),
    percent,
  });
  const method = voice.say(WORDS.method, {
    building: voice.say(BUILDING[building]),
    percent,
    mhz: entry.frequencyMhz,
    elevation: voice.number(entry.elevationDeg, 2),
  });
  const rows = entry.byPercent.map((row) => {
    const isBold = row.percent === percent;
    return [{ text: voice.number(row.percent), isBold }, ...supportCells(voice, row, isBold)];
  });
  return {
    title: WORDS.title,
    summary,
    blocks: [
      { kind: 'paragraph', text: [summary, method, ...(obstacles === null ? [] : [voice.say(WORDS.apart)])].join(' ') },
      {
        kind: 'table',
        isSmall: true,
        widths: [40, -30, -30],
        header: voice.all(WORDS.share, DRAWN.added, TERM.margin),
        rows,
      },
    ],
  };
}
