// Words that several parts of the dossier use.

import type { SettingKey } from '../../../base/settings.js';
import type { Mechanism } from '../../../p452/blend.js';
import type { MeasuredConclusion } from '../studies/measurements.js';
import type { Phrase, Voice } from './voice.js';

export const TERM = {
  title: ['Propagation dossier', 'Dossier de propagation', 'Propagatiedossier'],
  subtitle: [
    'Spurious emissions of a 4G site at an aeronautical radar',
    "Rayonnements non essentiels d'un site 4G au niveau d'un radar aéronautique",
    'Niet-essentiële uitstralingen van een 4G-site bij een luchtvaartradar',
  ],
  page: ['Page {page} of {pages}', 'Page {page} sur {pages}', 'Pagina {page} van {pages}'],
  site: ['Site', 'Site', 'Site'],
  radar: ['Radar', 'Radar', 'Radar'],
  date: ['Date', 'Date', 'Datum'],
  text: ['Text applied', 'Texte appliqué', 'Toegepaste tekst'],
  finding: ['Finding', 'Constat', 'Bevinding'],
  calculation: ['Calculation', 'Calcul', 'Berekening'],
  sensitivity: ['Sensitivity', 'Sensibilité', 'Gevoeligheid'],
  theirFigure: ["IBPT's figure", "Chiffre de l'IBPT", 'Cijfer van het BIPT'],
  clutter: ['Clutter', 'Sursol', 'Clutter'],
  measurements: ['Measurements', 'Mesures', 'Metingen'],
  remedies: ['Remedies', 'Mesures correctives', 'Corrigerende maatregelen'],
  basis: ['Assumptions and sources', 'Hypothèses et sources', 'Aannames en bronnen'],
  supports: ['What the evidence supports', 'Ce que les éléments étayent', 'Wat de gegevens onderbouwen'],
  verdict: ['Verdict', 'Verdict', 'Oordeel'],
  loss: ['L (dB)', 'L (dB)', 'L (dB)'],
  u: ['U (dBW/MHz)', 'U (dBW/MHz)', 'U (dBW/MHz)'],
  margin: ['Margin (dB)', 'Marge (dB)', 'Marge (dB)'],
  value: ['Value', 'Valeur', 'Waarde'],
  setting: ['Setting', 'Paramètre', 'Instelling'],
  calculatedLoss: ['Calculated loss', 'Pertes calculées', 'Berekend verlies'],
  neededLoss: ['Loss needed to pass', 'Pertes requises', 'Vereist verlies'],
  signatory: ['Name and position', 'Nom et fonction', 'Naam en functie'],
  signature: ['Date and signature', 'Date et signature', 'Datum en handtekening'],
  secondTerrain: ['Second terrain model', 'Second modèle de terrain', 'Tweede terreinmodel'],
  passes: [
    'As calculated, the site meets the limit',
    "D'après le calcul, le site respecte la limite",
    'Volgens de berekening voldoet de site aan de grenswaarde',
  ],
  fails: [
    'As calculated, the site exceeds the limit',
    "D'après le calcul, le site dépasse la limite",
    'Volgens de berekening overschrijdt de site de grenswaarde',
  ],
  draft: [
    'The reference is section 7, point 2 of the 2016 draft decision (consultation CONSULT-2016-D9), which lets an operator ask IBPT to examine a case where it believes the real loss is higher than the calculated one. A final decision may differ from that draft.',
    "La référence est la section 7, point 2, du projet de décision de 2016 (consultation CONSULT-2016-D9), qui permet à un opérateur de demander à l'IBPT d'examiner un cas où il estime les pertes réelles supérieures aux pertes calculées. La décision définitive peut différer de ce projet.",
    'De referentie is afdeling 7, punt 2, van het ontwerpbesluit van 2016 (raadpleging CONSULT-2016-D9), op grond waarvan een operator het BIPT kan vragen een geval te onderzoeken waarin hij het werkelijke verlies hoger acht dan het berekende. Het definitieve besluit kan van dat ontwerp afwijken.',
  ],
  synthetic: [
    'The terrain is synthetic: this dossier says nothing about any real place.',
    "Le terrain est synthétique : ce dossier ne dit rien d'un lieu réel.",
    'Het terrein is synthetisch: dit dossier zegt niets over een bestaande plaats.',
  ],
  shortCampaign: [
    'The campaign does not cover every season and every hour of the day.',
    'La campagne ne couvre pas toutes les saisons et toutes les heures de la journée.',
    'De campagne bestrijkt niet alle seizoenen en alle uren van de dag.',
  ],
  edition14: [
    "Edition 14 was checked against other programs, not against the ITU's data.",
    "L'édition 14 a été vérifiée par rapport à d'autres programmes, et non aux données de l'UIT.",
    "Editie 14 is getoetst aan andere programma's, niet aan de gegevens van de ITU.",
  ],
  notProof: [
    'These are possible explanations, not proof.',
    'Ce sont des explications possibles, non des preuves.',
    'Dit zijn mogelijke verklaringen, geen bewijs.',
  ],
} satisfies Record<string, Phrase>;

export const MEASURED: Record<MeasuredConclusion, Phrase> = {
  enough: [
    'The measurements support a loss with which the site meets the limit.',
    'Les mesures étayent des pertes avec lesquelles le site respecte la limite.',
    'De metingen onderbouwen een verlies waarmee de site aan de grenswaarde voldoet.',
  ],
  unproven: [
    'The readings lie above the loss needed, but do not establish it.',
    'Les relevés se situent au-dessus des pertes requises, mais ne suffisent pas à les établir.',
    'De meetwaarden liggen boven het vereiste verlies, maar volstaan niet om het aan te tonen.',
  ],
  exceeded: [
    'The measurements show the limit exceeded over the time that they cover.',
    "Les mesures montrent un dépassement de la limite sur la période qu'elles couvrent.",
    'De metingen tonen aan dat de grenswaarde in de gemeten periode is overschreden.',
  ],
  below: [
    'The readings lie below the loss needed, though not beyond doubt.',
    'Les relevés se situent sous les pertes requises, sans toutefois lever tout doute.',
    'De meetwaarden liggen onder het vereiste verlies, al blijft er twijfel.',
  ],
  inconclusive: [
    'The measurements do not settle whether the real loss reaches the loss needed.',
    'Les mesures ne permettent pas de dire si les pertes réelles atteignent les pertes requises.',
    'De metingen geven geen uitsluitsel of het werkelijke verlies het vereiste verlies haalt.',
  ],
};

export const MECHANISM: Record<Mechanism, Phrase> = {
  'line-of-sight': ['Line of sight', 'Visibilité directe', 'Direct zicht'],
  diffraction: ['Diffraction', 'Diffraction', 'Diffractie'],
  ducting: ['Ducting', 'Conduits', 'Ducting'],
  troposcatter: ['Troposcatter', 'Diffusion troposphérique', 'Troposcatter'],
};

const SETTING_NAMES: Partial<Record<SettingKey | 'terrain', Phrase>> = {
  edition: ['Edition of ITU-R P.452', "Édition de l'UIT-R P.452", 'Editie van ITU-R P.452'],
  timePercent: ['Time percentage p', 'Pourcentage de temps p', 'Tijdspercentage p'],
  timeBasis: ['Reference period', 'Période de référence', 'Referentieperiode'],
  deltaN: ['Refractivity lapse rate ΔN', 'Gradient du coïndice ΔN', 'Refractiviteitsgradiënt ΔN'],
  n0: ['Sea-level refractivity N0', 'Coïndice au niveau de la mer N0', 'Refractiviteit op zeeniveau N0'],
  pressureHpa: ['Dry-air pressure', "Pression de l'air sec", 'Druk van droge lucht'],
  temperatureC: ['Temperature', 'Température', 'Temperatuur'],
  polarisation: ['Polarisation', 'Polarisation', 'Polarisatie'],
  txGainDbi: ['Gain Gt, for troposcatter', 'Gain Gt (diffusion troposphérique)', 'Antennewinst Gt (troposcatter)'],
  rxGainDbi: ['Gain Gr, for troposcatter', 'Gain Gr (diffusion troposphérique)', 'Antennewinst Gr (troposcatter)'],
  stepM: ['Profile step', 'Pas du profil', 'Profielstap'],
  sampling: ['Terrain sampling', 'Échantillonnage du terrain', 'Bemonstering van het terrein'],
  zones: ['Radio-climatic zones', 'Zones radioclimatiques', 'Radioklimaatzones'],
  clutter: TERM.clutter,
  terrain: ['Terrain model', 'Modèle de terrain', 'Terreinmodel'],
  txClutter: ['Clutter at the site', 'Sursol autour du site', 'Clutter rond de site'],
  rxClutter: ['Clutter at the radar', 'Sursol autour du radar', 'Clutter rond de radar'],
  ruleText: TERM.text,
  limitDbwM2Mhz: ['Limit SEL', 'Limite SEL', 'Grenswaarde SEL'],
  fluxConversionDb: ['Conversion to flux', 'Conversion en flux', 'Omrekening naar flux'],
  coordinationKm: ['Coordination distance', 'Distance de coordination', 'Coördinatieafstand'],
  heightReference: ['Heights measured from', 'Origine des hauteurs', 'Hoogten gemeten vanaf'],
  lossFrequency: ['Frequency for L', 'Fréquence pour L', 'Frequentie voor L'],
  spuriousBand: ['Band for S_C', 'Bande pour S_C', 'Band voor S_C'],
  elevation: ['Elevation for the pattern', 'Élévation pour le diagramme', 'Elevatie voor het diagram'],
  antennaCuts: ['Antenna cuts', 'Coupes du diagramme', 'Antennediagrammen'],
  attenuationCapDb: ['Cap on the attenuation', "Plafond de l'atténuation", 'Maximale verzwakking'],
  siteRadiusM: ['Radius of a site', "Rayon d'un site", 'Straal van een site'],
  siteSpanM: ['Greatest span of a site', "Étendue maximale d'un site", 'Grootste omvang van een site'],
  siteLoss: ['Loss within a site', "Pertes au sein d'un site", 'Verlies binnen een site'],
};

const VALUE_NAMES: Record<string, Phrase> = {
  year: ['average year', 'année moyenne', 'gemiddeld jaar'],
  'worst-month': ['worst month', 'mois le plus défavorable', 'ongunstigste maand'],
  vertical: ['vertical', 'verticale', 'verticaal'],
  horizontal: ['horizontal', 'horizontale', 'horizontaal'],
  auto: ['from the coastline', "d'après le littoral", 'volgens de kustlijn'],
  inland: ['all inland', 'intérieur des terres', 'overal binnenland'],
  none: ['none', 'aucun', 'geen'],
  landcover: ['from the land cover', "d'après l'occupation du sol", 'volgens de bodembedekking'],
  second: ['second model', 'second modèle', 'tweede model'],
  ground: ['the ground', 'le sol', 'het maaiveld'],
  'lower-edge': ['lower edge', 'bord inférieur', 'onderrand'],
  centre: ['centre', 'centre', 'midden'],
  'upper-edge': ['upper edge', 'bord supérieur', 'bovenrand'],
  radar: ["the radar's", 'celle du radar', 'die van de radar'],
  whole: ['2700-2900 MHz', '2700-2900 MHz', '2700-2900 MHz'],
  horizon: ['to the horizon', "vers l'horizon", 'naar de horizon'],
  direct: ['straight at the radar', 'droit vers le radar', 'recht naar de radar'],
  bilinear: ['bilinear', 'bilinéaire', 'bilineair'],
  nearest: ['nearest sample', 'point le plus proche', 'dichtstbijzijnde punt'],
  'sea-level': ['sea level', 'le niveau de la mer', 'de zeespiegel'],
  'highest-antenna': ["the highest antenna's", "celles de l'antenne la plus haute", 'dat van de hoogste antenne'],
  sum: ['azimuth + elevation', 'azimut + élévation', 'azimut + elevatie'],
  'azimuth-only': ['azimuth only', 'azimut seul', 'alleen azimut'],
  'per-transmitter': ['per transmitter', 'par émetteur', 'per zender'],
  fields: ['fields', 'champs', 'velden'],
  'village-centre': ['village centre', 'centre de village', 'dorpskern'],
  'deciduous-trees': ['deciduous trees', 'feuillus', 'loofbomen'],
  conifers: ['conifers', 'conifères', 'naaldbomen'],
  'rain-forest': ['rain forest', 'forêt tropicale', 'regenwoud'],
  suburban: ['suburban', 'suburbain', 'voorstedelijk'],
  'dense-suburban': ['dense suburban', 'suburbain dense', 'dicht voorstedelijk'],
  urban: ['urban', 'urbain', 'stedelijk'],
  'dense-urban': ['dense urban', 'urbain dense', 'dicht stedelijk'],
  'high-rise-urban': ['high-rise urban', 'immeubles élevés', 'hoogbouw'],
  industrial: ['industrial', 'zone industrielle', 'industriegebied'],
  'IBPT/BIPT draft decision CONSULT-2016-D9': [
    'IBPT/BIPT draft decision CONSULT-2016-D9',
    "Projet de décision de l'IBPT CONSULT-2016-D9",
    'Ontwerpbesluit van het BIPT CONSULT-2016-D9',
  ],
};

export function settingName(voice: Voice, key: SettingKey | 'terrain'): string {
  const phrase = SETTING_NAMES[key];
  return phrase === undefined ? key : voice.say(phrase);
}

export function settingValue(voice: Voice, value: string | number | null, unit?: string): string {
  if (typeof value === 'number') return voice.number(value) + (unit === undefined ? '' : `\u00a0${unit}`);
  const name = value ?? 'none';
  return Object.hasOwn(VALUE_NAMES, name) ? voice.say(VALUE_NAMES[name]) : name;
}
