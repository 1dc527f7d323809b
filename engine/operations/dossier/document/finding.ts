import type { Place } from '../../../base/place.js';
import { SETTINGS, type Setting } from '../../../base/settings.js';
import type { Block } from '../../../files/pdf/blocks.js';
import { choicesChangeVerdict } from '../public.js';
import type { Results } from '../studies/study.js';
import { notesOf } from './basis.js';
import type { Material } from './part.js';
import { settingName, settingValue, TERM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

const WORDS = {
  site: ['{place} · transmitters: {count}', '{place} · émetteurs : {count}', '{place} · zenders: {count}'],
  radar: ['{place} · {km} km away', '{place} · à {km} km', '{place} · op {km} km'],
  flux: [
    'The spurious flux density at the radar is {pfd} dBW/m²/MHz, against a limit of {limit}. The loss, not exceeded for {percent}% of the time, is that of ITU-R P.452-{edition}.',
    "La densité spectrale de puissance surfacique au radar est de {pfd} dBW/m²/MHz, pour une limite de {limit}. Les pertes de propagation, non dépassées pendant {percent} % du temps, sont celles de l'UIT-R P.452-{edition}.",
    'De spectrale vermogensfluxdichtheid bij de radar bedraagt {pfd} dBW/m²/MHz, bij een grenswaarde van {limit}. Het verlies, niet overschreden gedurende {percent}% van de tijd, is dat van ITU-R P.452-{edition}.',
  ],
  shortfall: ['Shortfall', 'Déficit', 'Tekort'],
  margin: ['Margin', 'Marge', 'Marge'],
  departs: [
    "These are not the decision's parameters",
    'Ces paramètres ne sont pas ceux de la décision',
    'Dit zijn niet de parameters van het besluit',
  ],
  asDecided: [
    "Changed here: {changes}. With the decision's own values the margin is {margin} dB: {verdict}.",
    'Modifié ici : {changes}. Avec les valeurs de la décision, la marge est de {margin} dB : {verdict}.',
    'Hier gewijzigd: {changes}. Met de waarden van het besluit is de marge {margin} dB: {verdict}.',
  ],
  coordination: [
    'The site is less than {km} km from the radar, so it must be coordinated with IBPT whatever the verdict (section 7, point 1).',
    "Le site est à moins de {km} km du radar : il doit être coordonné avec l'IBPT quel que soit le verdict (section 7, point 1).",
    'De site ligt op minder dan {km} km van de radar en moet dus met het BIPT worden gecoördineerd, ongeacht het oordeel (afdeling 7, punt 1).',
  ],
  conclusion: ['Conclusion', 'Conclusion', 'Conclusie'],
  measured: [
    'The measurements support a real loss with which the site meets the limit.',
    'Les mesures étayent des pertes réelles avec lesquelles le site respecte la limite.',
    'De metingen ondersteunen een werkelijk verlies waarmee de site aan de grenswaarde voldoet.',
  ],
  measuredBriefly: [
    'While they lasted, the measurements showed a loss with which the site meets the limit. They do not establish it for the whole reference period.',
    "Pendant leur durée, les mesures ont montré des pertes avec lesquelles le site respecte la limite. Elles ne l'établissent pas pour toute la période de référence.",
    'Zolang ze liepen, toonden de metingen een verlies waarmee de site aan de grenswaarde voldoet. Voor de hele referentieperiode tonen ze dat niet aan.',
  ],
  onChoices: [
    'The verdict is not robust: it turns on choices that the decision leaves open. That does not by itself show what the real loss is.',
    "Le verdict n'est pas robuste : il dépend de choix que la décision laisse ouverts. Cela n'établit pas en soi les pertes réelles.",
    'Het oordeel is niet robuust: het hangt af van keuzes die het besluit openlaat. Dat toont op zich niet aan wat het werkelijke verlies is.',
  ],
  onErrors: [
    'No choice examined reverses the verdict, but errors of the assumed size in terrain, position and height leave it in doubt. That does not by itself show what the real loss is.',
    "Aucun choix examiné n'inverse le verdict, mais des erreurs de terrain, de position et de hauteur de l'ampleur supposée le rendent incertain. Cela n'établit pas en soi les pertes réelles.",
    'Geen enkele onderzochte keuze keert het oordeel om, maar fouten van de aangenomen grootte in terrein, positie en hoogte maken het onzeker. Dat toont op zich niet aan wat het werkelijke verlies is.',
  ],
  robust: [
    'No choice examined reverses the calculated verdict, and it holds in at least 95% of the draws.',
    "Aucun choix examiné n'inverse le verdict calculé, qui se maintient dans au moins 95 % des tirages.",
    'Geen enkele onderzochte keuze keert het berekende oordeel om, en het blijft overeind in minstens 95% van de trekkingen.',
  ],
} satisfies Record<string, Phrase>;

function conclusionOf(results: Results, isAnnual: boolean): Phrase {
  const { finding, measurements, uncertainty } = results;
  if (measurements?.conclusion === 'enough') {
    return measurements.coversYear && isAnnual ? WORDS.measured : WORDS.measuredBriefly;
  }
  const failing = uncertainty.draws - uncertainty.passing - uncertainty.undetermined;
  const agreeing = finding.verdict === 'pass' ? uncertainty.passing : failing;
  if (choicesChangeVerdict(results)) return WORDS.onChoices;
  return agreeing < 0.95 * uncertainty.draws ? WORDS.onErrors : WORDS.robust;
}

function departures(voice: Voice, { results: { asDecided }, inputs: { settings } }: Material): Block[] {
  if (asDecided === null) return [];
  const changes = asDecided.departures.map(
    (key) =>
      `${settingName(voice, key)} = ${settingValue(voice, settings[key] ?? null, (SETTINGS[key] as Setting).unit)}`,
  );
  const detail = voice.say(WORDS.asDecided, {
    changes: changes.join(' · '),
    margin: voice.signed(asDecided.marginDb),
    verdict: voice.verdict(asDecided.verdict).text,
  });
  return [{ kind: 'banner', tone: 'plain', text: voice.say(WORDS.departs), detail }];
}

/** The first page. `summaries` has a line for each later section that has one. */
export function findingPage(voice: Voice, material: Material, summaries: { lead: string; text: string }[]): Block[] {
  const { results, inputs } = material;
  const { site, radar, settings, request } = inputs;
  const { finding } = results;
  const isPass = finding.verdict === 'pass';
  const placeOf = ({ lonDeg, latDeg }: Place): string =>
    `${voice.number(Math.abs(latDeg), 5)}°${latDeg < 0 ? 'S' : 'N'} ${voice.number(Math.abs(lonDeg), 5)}°${lonDeg < 0 ? 'W' : 'E'}`;
  const card = (label: Phrase, db: number): { label: string; value: string } => ({
    label: voice.say(label),
    value: `${voice.db(db)} dB`,
  });
  const siteFacts = voice.say(WORDS.site, { place: placeOf(site.transmitters[0]), count: site.transmitters.length });
  const radarFacts = voice.say(WORDS.radar, { place: placeOf(radar), km: voice.number(finding.distanceKm, 3) });
  const conclusion = voice.say(conclusionOf(results, settings.timeBasis === 'year'));
  const cautions = notesOf(voice, material, (code) => ['synthetic-terrain', 'beyond-elevation-cut'].includes(code));
  return [
    { kind: 'title', text: voice.say(TERM.title), subtitle: voice.say(TERM.subtitle) },
    {
      kind: 'table',
      widths: [19, 39, 47],
      rows: [
        [voice.say(TERM.site), { text: site.name, isBold: true }, siteFacts],
        [voice.say(TERM.radar), { text: radar.name, isBold: true }, radarFacts],
        [voice.say(TERM.date), voice.date(request.date), settingValue(voice, settings.ruleText)],
      ],
    },
    { kind: 'heading', text: `1. ${voice.say(TERM.finding)}` },
    {
      kind: 'banner',
      tone: isPass ? 'good' : 'bad',
      text: voice.say(isPass ? TERM.passes : TERM.fails),
      detail: voice.say(WORDS.flux, {
        pfd: voice.db(finding.pfdDbwM2Mhz),
        limit: settings.limitDbwM2Mhz,
        edition: settings.edition,
        percent: settings.timePercent,
      }),
    },
    {
      kind: 'cards',
      cards: [
        card(TERM.calculatedLoss, finding.lossDb),
        card(TERM.neededLoss, finding.neededLossDb),
        isPass ? card(WORDS.margin, finding.marginDb) : card(WORDS.shortfall, finding.shortfallDb),
      ],
    },
    ...departures(voice, material),
    ...(finding.coordination ? [voice.paragraph(WORDS.coordination, { km: settings.coordinationKm })] : []),
    ...cautions.map((text): Block => ({ kind: 'paragraph', text })),
    { kind: 'subheading', text: voice.say(TERM.supports) },
    { kind: 'points', items: [{ lead: voice.say(WORDS.conclusion), text: conclusion }, ...summaries] },
    voice.paragraph(TERM.draft, {}, true),
    { kind: 'signature', labels: voice.all(TERM.signatory, TERM.signature) },
  ];
}
