import type { Settings } from '../../../base/settings.js';
import type { Block } from '../../../files/pdf/blocks.js';
import type { PublicSummary } from '../public.js';
import { settingsTable } from './basis.js';
import { claimBanner, letterhead, OTHER_PARAMETERS, titleOf } from './request.js';
import { MEASURED, settingValue, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  withheld: ['[confidential]', '[confidentiel]', '[vertrouwelijk]'],
  rule: [
    'The spurious emissions of the site were tested against the limit at one radar of Annex 2, by the rule of section 7, point 2. The main settings are listed below.',
    "Les rayonnements non essentiels du site ont été comparés à la limite pour un radar de l'annexe 2, selon la règle de la section 7, point 2. Les principaux paramètres figurent ci-dessous.",
    'De niet-essentiële uitstralingen van de site zijn getoetst aan de grenswaarde bij één radar van bijlage 2, volgens de regel van afdeling 7, punt 2. De belangrijkste instellingen staan hieronder.',
  ],
  asDecided: [
    "Some settings depart from the decision. With the decision's own values, the verdict is: {verdict}.",
    "Certains paramètres s'écartent de la décision. Avec les valeurs de la décision, le verdict est : {verdict}.",
    'Sommige instellingen wijken af van het besluit. Met de waarden van het besluit is het oordeel: {verdict}.',
  ],
  changes: [
    'Other answers to the questions that the decision leaves open can reverse the verdict.',
    "D'autres réponses aux questions que la décision laisse ouvertes peuvent inverser le verdict.",
    'Andere antwoorden op de vragen die het besluit openlaat, kunnen het oordeel omkeren.',
  ],
  holds: [
    'No answer examined to the questions that the decision leaves open reverses the verdict.',
    "Aucune des réponses examinées aux questions que la décision laisse ouvertes n'inverse le verdict.",
    'Geen enkel onderzocht antwoord op de vragen die het besluit openlaat, keert het oordeel om.',
  ],
  obstacles: ['Obstacles', 'Obstacles', 'Obstakels'],
  'building-entry': ['Building entry', 'Pénétration dans le bâtiment', 'Gebouwdemping'],
  supports: [
    'This evidence supports the request.',
    'Cet élément étaye la demande.',
    'Dit bewijs onderbouwt het verzoek.',
  ],
  fallsShort: [
    'This evidence supports no request.',
    "Cet élément n'étaye aucune demande.",
    'Dit bewijs onderbouwt geen verzoek.',
  ],
  names: [
    "The site's name and the reference are withheld too, since a name gives a place away.",
    'Le nom du site et la référence sont également omis, car un nom trahit un lieu.',
    'Ook de naam van de site en het kenmerk zijn weggelaten, omdat een naam een plaats verraadt.',
  ],
  matched: [
    'A combination of the open choices reproduces it. That is a possible explanation, not proof.',
    "Une combinaison des choix ouverts le reproduit. C'est une explication possible, non une preuve.",
    'Een combinatie van de open keuzes levert het op. Dat is een mogelijke verklaring, geen bewijs.',
  ],
  near: [
    'A combination of the open choices comes close to it. That is a possible explanation, not proof.',
    "Une combinaison des choix ouverts s'en approche. C'est une explication possible, non une preuve.",
    'Een combinatie van de open keuzes komt in de buurt. Dat is een mogelijke verklaring, geen bewijs.',
  ],
  unexplained: [
    'No combination of the open choices comes close to it.',
    "Aucune combinaison des choix ouverts ne s'en approche.",
    'Geen enkele combinatie van de open keuzes komt in de buurt.',
  ],
  remedy: [
    'A change to the site was found with which it meets the limit at this radar.',
    'Une modification du site qui lui fait respecter la limite pour ce radar a été trouvée.',
    'Er is een wijziging van de site gevonden waarmee ze bij deze radar aan de grenswaarde voldoet.',
  ],
  what: ['What is withheld, and why', 'Ce qui est omis, et pourquoi', 'Wat is weggelaten, en waarom'],
  why: [
    "Annex 2, the list of radars, is not published (section 7, point 3). This version therefore gives neither the radar's name, position, height or band, nor the distance, the direction, the profile, the map or the terrain files. It gives no calculated or measured figure either: a loss reveals the distance, an emission level or a remedy the direction, and a margin the loss. The confidential version holds them all, and can be recomputed.",
    "L'annexe 2, la liste des radars, n'est pas publiée (section 7, point 3). Cette version ne donne donc ni le nom, la position, la hauteur ou la bande du radar, ni la distance, la direction, le profil, la carte ou les fichiers de terrain. Elle ne donne pas non plus de chiffre calculé ou mesuré : des pertes révèlent la distance, un niveau d'émission ou une mesure corrective la direction, et une marge les pertes. La version confidentielle contient tous ces éléments et peut être recalculée.",
    'Bijlage 2, de lijst van radars, wordt niet gepubliceerd (afdeling 7, punt 3). Deze versie geeft daarom noch de naam, positie, hoogte of band van de radar, noch de afstand, de richting, het profiel, de kaart of de terreinbestanden. Ze geeft evenmin berekende of gemeten cijfers: een verlies verraadt de afstand, een uitstralingsniveau of een maatregel de richting, en een marge het verlies. De vertrouwelijke versie bevat dit alles en kan worden herberekend.',
  ],
} satisfies Record<string, Phrase>;

/** The non-confidential version. It must be given nothing but the summary. */
export function publicBlocks(voice: Voice, summary: PublicSummary): Block[] {
  const { claim, verdictAsDecided, theirFigure, measurements, ruleText } = summary;
  const withheld = voice.say(WORDS.withheld);
  const points: [Phrase, string][] = [
    ...claim.evidence.flatMap(({ kind }): [Phrase, string][] =>
      kind === 'measurements'
        ? []
        : [[WORDS[kind], voice.say(claim.restsOn.includes(kind) ? WORDS.supports : WORDS.fallsShort)]],
    ),
    [TERM.sensitivity, voice.say(summary.choicesChangeVerdict ? WORDS.changes : WORDS.holds)],
  ];
  if (theirFigure !== null) points.push([TERM.theirFigure, voice.say(WORDS[theirFigure])]);
  if (measurements !== null) {
    const caution = measurements.coversYear ? [] : [TERM.shortCampaign];
    points.push([TERM.measurements, voice.all(MEASURED[measurements.conclusion], ...caution).join(' ')]);
  }
  if (summary.hasRemedy) points.push([TERM.remedies, voice.say(WORDS.remedy)]);
  const [operator, addressee, reference] = [summary.operator, summary.addressee, summary.reference].map(
    (text) => text ?? withheld,
  );
  return [
    titleOf(voice, claim.outcome),
    letterhead(voice, { operator, addressee, reference, date: summary.date }, [
      [voice.say(TERM.site), summary.site ?? withheld],
      [voice.say(TERM.radar), withheld],
      [voice.say(TERM.text), ruleText === null ? withheld : settingValue(voice, ruleText)],
    ]),
    claimBanner(voice, claim, measurements?.conclusion === 'exceeded'),
    voice.paragraph(WORDS.rule),
    ...(verdictAsDecided === null
      ? []
      : [voice.paragraph(WORDS.asDecided, { verdict: voice.verdict(verdictAsDecided).text })]),
    ...(verdictAsDecided !== null && claim.outcome === 'claimed' ? [voice.paragraph(OTHER_PARAMETERS)] : []),
    ...(summary.settings.edition === 14 ? [voice.paragraph(TERM.edition14)] : []),
    ...(summary.isSynthetic ? [voice.paragraph(TERM.synthetic)] : []),
    { kind: 'subheading', text: voice.say(TERM.supports) },
    { kind: 'points', items: points.map(([lead, text]) => ({ lead: voice.say(lead), text })) },
    { kind: 'subheading', text: voice.say(WORDS.what) },
    { kind: 'paragraph', text: voice.all(WORDS.why, ...(summary.site === null ? [WORDS.names] : [])).join(' ') },
    settingsTable(voice, summary.settings as Partial<Settings>),
    voice.paragraph(TERM.draft, {}, true),
    { kind: 'signature', labels: voice.all(TERM.signatory, TERM.signature) },
  ];
}
