// The Recommendation's quantities and the profile plot's words, in French and Dutch.

import { EDITION_14_CAVEAT } from '../../../base/settings.js';
import { MECHANISMS } from '../../../p452/blend.js';
import type { Intermediate } from '../../path/intermediates.js';
import { PROFILE_WORDS, type ProfilePlotOptions } from '../../path/profile-captions.js';
import type { Material } from './part.js';
import { MECHANISM } from './terms.js';
import type { Phrase, Voice } from './voice.js';

type Translation = readonly [fr: string, nl: string];

export const GROUPS: Record<Intermediate['group'], Phrase> = {
  path: ['Path', 'Trajet', 'Pad'],
  climate: ['Radio climate', 'Radioclimat', 'Radioklimaat'],
  geometry: ['Geometry', 'Géométrie', 'Geometrie'],
  ...MECHANISM,
  troposcatter: ['Troposcatter', 'Diffusion troposphérique', 'Troposferische verstrooiing'],
  blend: ['Overall prediction', 'Prévision globale', 'Totale voorspelling'],
};

export const MEANINGS: Record<string, Translation> = {
  f: ['fréquence', 'frequentie'],
  d: ['longueur du trajet', 'padlengte'],
  htg: ['émetteur au-dessus du sol', 'zender boven het maaiveld'],
  hrg: ['récepteur au-dessus du sol', 'ontvanger boven het maaiveld'],
  φ: ['latitude du milieu du trajet', 'breedtegraad van het midden van het pad'],
  dct: ["distance de l'émetteur à la côte", 'afstand van de zender tot de kust'],
  dcr: ['distance du récepteur à la côte', 'afstand van de ontvanger tot de kust'],
  p: ["part d'une année moyenne", 'deel van een gemiddeld jaar'],
  dtm: ['plus longue section terrestre', 'langste stuk over land'],
  dlm: ["plus longue section à l'intérieur des terres", 'langste stuk over binnenland'],
  ω: ['part du trajet au-dessus de la mer', 'deel van het pad over zee'],
  τ: ["facteur d'intérieur des terres", 'binnenlandfactor'],
  β0: ['temps à fort gradient du coïndice', 'tijd met een sterke refractiviteitsgradiënt'],
  ae: ['rayon terrestre équivalent médian', 'mediane effectieve aardstraal'],
  hts: ["altitude de l'émetteur", 'zender boven zeeniveau'],
  hrs: ['altitude du récepteur', 'ontvanger boven zeeniveau'],
  θt: ["élévation de l'horizon à l'émetteur", 'horizonelevatie bij de zender'],
  θr: ["élévation de l'horizon au récepteur", 'horizonelevatie bij de ontvanger'],
  θ: ['distance angulaire', 'hoekafstand'],
  dlt: ["distance de l'émetteur à son horizon", 'afstand van de zender tot zijn horizon'],
  dlr: ['distance du récepteur à son horizon', 'afstand van de ontvanger tot zijn horizon'],
  'Stim − Str': ["rayon d'horizon au-dessus du rayon direct", 'horizonstraal boven de directe straal'],
  hst: ["sol lissé à l'émetteur (moindres carrés)", 'vereffend terrein bij de zender (kleinste kwadraten)'],
  hsr: ['sol lissé au récepteur (moindres carrés)', 'vereffend terrein bij de ontvanger (kleinste kwadraten)'],
  hstd: ["surface de diffraction à l'émetteur", 'diffractieoppervlak bij de zender'],
  hsrd: ['surface de diffraction au récepteur', 'diffractieoppervlak bij de ontvanger'],
  hte: ["hauteur équivalente de l'émetteur", 'effectieve hoogte van de zender'],
  hre: ['hauteur équivalente du récepteur', 'effectieve hoogte van de ontvanger'],
  hm: ['irrégularité du terrain', 'terreinruwheid'],
  γ: ['absorption par les gaz', 'absorptie door gassen'],
  Lbfsg: ['espace libre et gaz', 'vrije ruimte met gassen'],
  Lb0p: ['visibilité directe, p % du temps', 'direct zicht, p% van de tijd'],
  Lb0β: ['visibilité directe, β0 % du temps', 'direct zicht, β0% van de tijd'],
  ν: ["paramètre de diffraction de l'arête, ae", 'diffractieparameter van de terreinrand, ae'],
  Lbulla: ['pertes de Bullington du terrain, ae', 'Bullington-verlies van het terrein, ae'],
  Lbulls: ['pertes de Bullington de la Terre lisse, ae', 'Bullington-verlies van de gladde aarde, ae'],
  Ldsph: ['pertes de la Terre sphérique, ae', 'verlies van de bolvormige aarde, ae'],
  Ld50: ['pertes de diffraction médianes', 'mediaan diffractieverlies'],
  Ldβ: ['pertes de diffraction, β0 % du temps', 'diffractieverlies, β0% van de tijd'],
  Fi: ['interpolation dans le temps', 'interpolatie in de tijd'],
  Ldp: ['pertes de diffraction, p % du temps', 'diffractieverlies, p% van de tijd'],
  Lbd50: ['pertes totales médianes par diffraction', 'mediaan totaal verlies via diffractie'],
  Lbd: ['pertes totales par diffraction', 'totaal verlies via diffractie'],
  Lf: ['terme de fréquence', 'frequentieterm'],
  Lc: ['couplage ouverture-milieu', 'koppeling tussen apertuur en medium'],
  Ag: ['gaz, à 3 g/m³', 'gassen, bij 3 g/m³'],
  Lbs: ['pertes par diffusion troposphérique', 'verlies via troposferische verstrooiing'],
  Ast: ["effet d'écran du terrain à l'émetteur", 'terreinafscherming van de zender'],
  Asr: ["effet d'écran du terrain au récepteur", 'terreinafscherming van de ontvanger'],
  Act: ["couplage maritime de l'émetteur", 'koppeling over zee van de zender'],
  Acr: ['couplage maritime du récepteur', 'koppeling over zee van de ontvanger'],
  Af: ['pertes fixes de couplage', 'vaste koppelverliezen'],
  'θ′': ['distance angulaire corrigée', 'gecorrigeerde hoekafstand'],
  β: ['temps avec conduits sur ce trajet', 'tijd met ducting op dit pad'],
  Γ: ['exposant du terme de temps', 'exponent van de tijdsterm'],
  'A(p)': ['terme de temps', 'tijdsterm'],
  Lba: ['pertes par conduits et réflexion sur les couches', 'verlies via ducting en reflectie aan lagen'],
  Fj: ["pondération selon l'angle", 'weging naar de hoek'],
  Fk: ['pondération selon la distance', 'weging naar de afstand'],
  Lminb0p: ['minimum, visibilité et diffraction sur un sous-trajet', 'minimum, direct zicht en deelpaddiffractie'],
  Lminbap: ['minimum, visibilité et conduits', 'minimum, direct zicht en ducting'],
  Lbda: ['diffraction et conduits réunis', 'diffractie en ducting samen'],
  Lbam: ['tout sauf la diffusion troposphérique', 'alles behalve troposferische verstrooiing'],
  Aht: ["sursol à l'émetteur", 'clutter bij de zender'],
  Ahr: ['sursol au récepteur', 'clutter bij de ontvanger'],
  Lb: ['affaiblissement de transmission de base', 'basistransmissieverlies'],
};

/** Those that edition 14 adds or means otherwise. */
export const DEYGOUT_MEANINGS: Record<string, Translation> = {
  dm: ["distance de l'émetteur à l'arête principale", 'afstand van de zender tot de hoofdrand'],
  ν: ["paramètre de diffraction de l'arête principale, ae", 'diffractieparameter van de hoofdrand, ae'],
  Lm: ["pertes de l'arête principale, ae", 'verlies van de hoofdrand, ae'],
  Lt: ["pertes de l'arête côté émetteur, ae", 'verlies van de rand aan de zenderzijde, ae'],
  Lr: ["pertes de l'arête côté récepteur, ae", 'verlies van de rand aan de ontvangerzijde, ae'],
};

const PLOT: Partial<Record<keyof typeof PROFILE_WORDS, Translation>> = {
  aboveGround: ['au-dessus du sol', 'boven het maaiveld'],
  distanceAxis: ["Distance depuis l'émetteur (km)", 'Afstand vanaf de zender (km)'],
  heightAxis: ['Altitude (m)', 'Hoogte boven zeeniveau (m)'],
  transHorizon: ['trajet transhorizon', 'pad voorbij de horizon'],
  lineOfSightPath: ['trajet en visibilité directe', 'pad met direct zicht'],
  year: ["d'une année moyenne", 'van een gemiddeld jaar'],
  'worst-month': ['du mois le plus défavorable', 'van de ongunstigste maand'],
  directRay: ['rayon direct', 'directe straal'],
  horizonRays: ["rayons d'horizon", 'horizonstralen'],
  fresnelZone: ['première zone de Fresnel', 'eerste fresnelzone'],
  obstacle: ['obstacle déterminant', 'bepalend obstakel'],
  clutter: ['sursol', 'clutter'],
  sea: ['mer', 'zee'],
  clearance: ['dégagement', 'vrije hoogte'],
  total: ['Pertes globales', 'Totaal verlies'],
  earthRadius: ['rayon terrestre équivalent', 'effectieve aardstraal'],
  points: ['points', 'punten'],
};

const translated = (voice: Voice, english: string, others: Translation | undefined): string =>
  others === undefined ? english : voice.say([english, ...others]);

export const meaningOf = (voice: Voice, { symbol, meaning }: Intermediate, edition: number): string =>
  translated(voice, meaning, (edition === 14 ? DEYGOUT_MEANINGS[symbol] : undefined) ?? MEANINGS[symbol]);

/** The names and words of the profile plot. */
export function plotOptions(voice: Voice, { site, radar }: Material['inputs']): ProfilePlotOptions {
  const edition14Caveat = voice.say([
    EDITION_14_CAVEAT,
    "vérifiée par rapport à d'autres programmes, non aux données de l'UIT",
    "getoetst aan andere programma's, niet aan de gegevens van de ITU",
  ]);
  return { txName: site.name, rxName: radar.name, words: profileWords(voice), edition14Caveat };
}

function profileWords(voice: Voice): typeof PROFILE_WORDS {
  const words = { ...PROFILE_WORDS, decimalMark: voice.decimalMark };
  for (const key of Object.keys(PLOT) as (keyof typeof PLOT)[]) words[key] = translated(voice, words[key], PLOT[key]);
  for (const mechanism of MECHANISMS) words[mechanism] = voice.say(MECHANISM[mechanism]);
  return words;
}
