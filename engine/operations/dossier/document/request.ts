// Who asks whom for what. Both versions of the first page share these words.

import type { Block, Cell, Tone } from '../../../files/pdf/blocks.js';
import type { Claim, EvidenceKind } from '../studies/claim.js';
import { TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  title: ['Request to examine a case', "Demande d'examen d'un cas", 'Verzoek om onderzoek van een geval'],
  from: ['Operator', 'Opérateur', 'Operator'],
  to: ['Addressee', 'Destinataire', 'Geadresseerde'],
  reference: ['Reference', 'Référence', 'Kenmerk'],
  ibpt: [
    'Belgian Institute for Postal Services and Telecommunications (IBPT)',
    'Institut belge des services postaux et des télécommunications (IBPT)',
    'Belgisch Instituut voor postdiensten en telecommunicatie (BIPT)',
  ],
  asks: [
    'The operator asks IBPT to examine this case',
    "L'opérateur demande à l'IBPT d'examiner ce cas",
    'De operator vraagt het BIPT dit geval te onderzoeken',
  ],
  claims: [
    'As calculated, the site exceeds the limit. Under section 7, point 2, the operator submits that the real loss is at least {loss} dB, on the evidence of {evidence}. With that loss the site meets the limit by {margin} dB.',
    "D'après le calcul, le site dépasse la limite. En application de la section 7, point 2, l'opérateur fait valoir que les pertes réelles sont d'au moins {loss} dB, en se fondant sur {evidence}. Avec ces pertes, le site respecte la limite avec une marge de {margin} dB.",
    'Volgens de berekening overschrijdt de site de grenswaarde. Op grond van afdeling 7, punt 2, voert de operator aan dat het werkelijke verlies minstens {loss} dB bedraagt, op basis van {evidence}. Met dat verlies voldoet de site aan de grenswaarde, met een marge van {margin} dB.',
  ],
  claimsInPublic: [
    'As calculated, the site exceeds the limit. Under section 7, point 2, the operator submits that the real loss is high enough to meet it, on the evidence of {evidence}.',
    "D'après le calcul, le site dépasse la limite. En application de la section 7, point 2, l'opérateur fait valoir que les pertes réelles suffisent pour la respecter, en se fondant sur {evidence}.",
    'Volgens de berekening overschrijdt de site de grenswaarde. Op grond van afdeling 7, punt 2, voert de operator aan dat het werkelijke verlies hoog genoeg is om eraan te voldoen, op basis van {evidence}.',
  ],
  and: [' and of ', ' et sur ', ' en van '],
  noEvidence: [
    'No evidence is submitted that the real loss reaches the loss needed, so this dossier claims no higher loss.',
    "Aucun élément n'est apporté pour établir que les pertes réelles atteignent les pertes requises : ce dossier ne fait donc pas valoir de pertes plus élevées.",
    'Er wordt geen bewijs aangevoerd dat het werkelijke verlies het vereiste verlies haalt; dit dossier maakt dus geen aanspraak op een hoger verlies.',
  ],
  tooLittle: [
    'The evidence does not establish that the real loss reaches the loss needed, so this dossier claims no higher loss.',
    "Les éléments apportés n'établissent pas que les pertes réelles atteignent les pertes requises : ce dossier ne fait donc pas valoir de pertes plus élevées.",
    'Het bewijs toont niet aan dat het werkelijke verlies het vereiste verlies haalt; dit dossier maakt dus geen aanspraak op een hoger verlies.',
  ],
  unneeded: [
    'The calculated loss is enough, so this dossier claims no higher loss.',
    'Les pertes calculées suffisent : ce dossier ne fait donc pas valoir de pertes plus élevées.',
    'Het berekende verlies volstaat; dit dossier maakt dus geen aanspraak op een hoger verlies.',
  ],
  exceeded: [
    'The measurements show the limit exceeded',
    'Les mesures montrent un dépassement de la limite',
    'De metingen tonen aan dat de grenswaarde wordt overschreden',
  ],
  below: [
    'The measurements point to the limit being exceeded',
    'Les mesures laissent présumer un dépassement de la limite',
    'De metingen wijzen op een overschrijding van de grenswaarde',
  ],
  contradicted: [
    'Over the time that was measured, the loss was too often below the loss needed. That prevails over any calculation, so this dossier claims nothing.',
    'Sur la période mesurée, les pertes ont trop souvent été inférieures aux pertes requises. Ce constat prime sur tout calcul : ce dossier ne fait donc rien valoir.',
    'Over de gemeten periode lag het verlies te vaak onder het vereiste verlies. Dat gaat voor op elke berekening; dit dossier maakt dus nergens aanspraak op.',
  ],
} satisfies Record<string, Phrase>;

const EVIDENCE: Record<EvidenceKind, Phrase> = {
  obstacles: [
    'the trees and buildings on the path',
    'les arbres et les bâtiments présents sur le trajet',
    'de bomen en gebouwen op het pad',
  ],
  'building-entry': [
    'the walls of the building that houses the station',
    'les murs du bâtiment qui abrite la station',
    'de muren van het gebouw waarin het station staat',
  ],
  measurements: ['a year of measurements', 'une année de mesures', 'een jaar metingen'],
};

/** Goes with a claim where the settings depart from the decision. */
export const OTHER_PARAMETERS: Phrase = [
  "The claim is made for this dossier's parameters, and not for the decision's.",
  'Les pertes invoquées valent pour les paramètres de ce dossier, et non pour ceux de la décision.',
  'Het aangevoerde verlies geldt voor de parameters van dit dossier, niet voor die van het besluit.',
];

/** Left to be filled in by hand. */
const BLANK = '…'.repeat(14);

export function titleOf(voice: Voice, outcome: Claim['outcome']): Block & { kind: 'title' } {
  const text = voice.say(outcome === 'claimed' ? WORDS.title : TERM.title);
  return { kind: 'title', text, subtitle: voice.say(TERM.subtitle) };
}

/** `rows` follow those of the parties. An empty text is one that was not given. */
export function letterhead(
  voice: Voice,
  { operator, addressee, reference, date }: Record<'operator' | 'addressee' | 'reference' | 'date', string>,
  rows: Cell[][],
): Block {
  return {
    kind: 'table',
    widths: [17, 83],
    isSmall: true,
    rows: [
      [voice.say(WORDS.from), { text: operator || BLANK, isBold: operator !== '' }],
      [voice.say(WORDS.to), addressee || voice.say(WORDS.ibpt)],
      [voice.say(WORDS.reference), reference || BLANK],
      [voice.say(TERM.date), voice.date(date)],
      ...rows,
    ],
  };
}

/** The public version's claim has no figures. */
type Stated = Pick<Claim, 'outcome' | 'restsOn'> &
  Partial<Pick<Claim, 'lossDb' | 'marginDb'>> & { evidence: readonly object[] };

/** What is claimed, on what evidence, and what is asked. `isExceeded`: the measurements leave no doubt. */
export function claimBanner(voice: Voice, claim: Stated, isExceeded: boolean): Block {
  const banner = (tone: Tone, text: Phrase, detail: string): Block => ({
    kind: 'banner',
    tone,
    text: voice.say(text),
    detail,
  });
  const { outcome, lossDb = null, marginDb = null } = claim;
  switch (outcome) {
    case 'claimed': {
      const evidence = claim.restsOn.map((kind) => voice.say(EVIDENCE[kind])).join(voice.say(WORDS.and));
      const values = { evidence, loss: voice.db(lossDb), margin: voice.db(marginDb) };
      return banner('plain', WORDS.asks, voice.say(lossDb === null ? WORDS.claimsInPublic : WORDS.claims, values));
    }
    case 'insufficient':
      return banner('bad', TERM.fails, voice.say(claim.evidence.length === 0 ? WORDS.noEvidence : WORDS.tooLittle));
    case 'contradicted':
      return banner('bad', isExceeded ? WORDS.exceeded : WORDS.below, voice.say(WORDS.contradicted));
    case 'unneeded':
      return banner('good', TERM.passes, voice.say(WORDS.unneeded));
  }
}
