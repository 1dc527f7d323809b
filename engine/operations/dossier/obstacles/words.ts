// The words in the figures and tables of obstacles, and their warnings.

import type { ObstacleKind } from '../../../obstacles/assumptions.js';
import type { ObstacleFigures } from '../../../obstacles/figures.js';
import type { Phrase } from '../document/voice.js';
import type { Move } from './study.js';

export const FIGURE: Record<keyof ObstacleFigures, Phrase> = {
  profileDb: ['Profile', 'Profil', 'Profiel'],
  opaqueDb: ['Opaque', 'Opaque', 'Massief'],
  screenDb: ['Screen', 'Écran', 'Scherm'],
  claimDb: ['Retained', 'Retenu', 'Aangehouden'],
};

export const KIND: Record<ObstacleKind, Phrase> = {
  trees: ['foliage', 'végétation', 'begroeiing'],
  building: ['building', 'bâtiment', 'gebouw'],
};

export const MOVE: Record<Move, Phrase> = {
  higher: ['1 m higher', '1 m plus haut', '1 m hoger'],
  lower: ['1 m lower', '1 m plus bas', '1 m lager'],
  left: ['2 m to the left', '2 m à gauche', '2 m naar links'],
  right: ['2 m to the right', '2 m à droite', '2 m naar rechts'],
  nearer: ['2 m towards the radar', '2 m vers le radar', '2 m naar de radar toe'],
  farther: ['2 m away from the radar', "2 m à l'opposé du radar", '2 m van de radar weg'],
};

export const DRAWN = {
  foliage: KIND.trees,
  solid: ['buildings', 'bâtiments', 'gebouwen'],
  ground: ['ground', 'sol', 'maaiveld'],
  obstacles: ['Obstacles', 'Obstacles', 'Obstakels'],
  supported: ['supported loss', 'pertes étayées', 'onderbouwd verlies'],
  caveat: [
    'not an ITU method, not compared with measurements',
    'méthode non UIT, non comparée à des mesures',
    'geen ITU-methode, niet met metingen vergeleken',
  ],
  across: [
    'To the right of the ray, in radii of the first Fresnel zone',
    'À droite du rayon direct, en rayons de la première zone de Fresnel',
    'Rechts van de zichtlijn, in stralen van de eerste fresnelzone',
  ],
  up: ['Above the ray, in radii', 'Au-dessus, en rayons', 'Erboven, in fresnelstralen'],
  thin: ['foliage under {depth} m deep', 'végétation sur moins de {depth} m', 'begroeiing minder dan {depth} m diep'],
  deep: ['{depth} m or more', '{depth} m ou plus', '{depth} m of meer'],
  firstZone: ['first Fresnel zone', 'première zone de Fresnel', 'eerste fresnelzone'],
  radar: ['radar', 'radar', 'radar'],
  along: ['Distance from the antenna (km)', "Distance depuis l'antenne (km)", 'Afstand vanaf de antenne (km)'],
  aside: ['To the right (m)', 'Vers la droite (m)', 'Naar rechts (m)'],
  belowZone: ['top under the first zone', 'sommet sous la première zone', 'top onder de eerste zone'],
  inZone: ['at its height', 'à sa hauteur', 'op haar hoogte'],
  overRay: ['above the ray', 'au-dessus du rayon direct', 'boven de zichtlijn'],
  added: ['Added loss (dB)', 'Pertes ajoutées (dB)', 'Extra verlies (dB)'],
  ofAntenna: ['For this antenna', 'Pour cette antenne', 'Voor deze antenne'],
  rate: ['For the site, by γ (dB/m)', 'Pour le site, selon γ (dB/m)', 'Voor de site, volgens γ (dB/m)'],
  cap: ['cap, {db} dB', 'plafond, {db} dB', 'plafond, {db} dB'],
  shortfall: ['shortfall, {db} dB', 'déficit, {db} dB', 'tekort, {db} dB'],
  assumed: ['the γ that is assumed', 'le γ retenu', 'de aangenomen γ'],
} satisfies Record<string, Phrase>;

const OVER_CANOPY: Phrase = [
  'The ground under the obstacles seems to be SRTM, Copernicus or the like, which already hold part of the trees and buildings. Their heights, and so the added loss, are unsure.',
  'Le sol sous les obstacles semble provenir de SRTM, de Copernicus ou d’un modèle semblable, qui contient déjà une partie des arbres et des bâtiments. Leurs hauteurs, et donc les pertes ajoutées, sont incertaines.',
  'Het maaiveld onder de obstakels lijkt uit SRTM, Copernicus of een dergelijk model te komen, dat al een deel van de bomen en gebouwen bevat. Hun hoogten, en dus het extra verlies, zijn onzeker.',
];

/** Warnings that put the added loss itself in doubt. */
export const DOUBTS: Record<string, Phrase> = {
  'surface-over-surface-model': OVER_CANOPY,
  'obstacles-over-surface-model': OVER_CANOPY,
  'surface-below-ground': [
    'The surface lies below the ground: the two models seem swapped.',
    'La surface se trouve sous le sol : les deux modèles semblent intervertis.',
    'Het oppervlak ligt onder het maaiveld: de twee modellen lijken verwisseld.',
  ],
  'surface-offset': [
    'The surface does not meet the ground in the open: the two models seem offset, or do not overlap.',
    'La surface ne rejoint pas le sol en terrain découvert : les deux modèles semblent décalés, ou ne se recouvrent pas.',
    'Het oppervlak valt in open terrein niet samen met het maaiveld: de twee modellen lijken verschoven of overlappen niet.',
  ],
  'antenna-below-surface': [
    'An antenna is lower than what stands at its own position. If its height was given from the roof, the added loss is overstated.',
    'Une antenne est plus basse que ce qui se dresse à son propre emplacement. Si sa hauteur a été donnée depuis le toit, les pertes ajoutées sont surestimées.',
    'Een antenne is lager dan wat er op haar eigen positie staat. Als haar hoogte vanaf het dak is opgegeven, is het extra verlies overschat.',
  ],
  'obstacle-above-surface': [
    'A polygon on the path is given a height well above what the surface model measured there.',
    'Un polygone situé sur le trajet a une hauteur nettement supérieure à celle que le modèle de surface y a mesurée.',
    'Een polygoon op het pad heeft een hoogte die ruim boven de meting van het oppervlaktemodel op die plaats ligt.',
  ],
  'obstacle-wide': [
    'Some polygons are too large for buildings, yet all that stands in them is taken for solid.',
    "Certains polygones sont trop vastes pour être des bâtiments ; tout ce qui s'y dresse est pourtant supposé plein.",
    'Sommige polygonen zijn te groot voor een gebouw; toch geldt alles wat erin staat als massief.',
  ],
  'obstacle-assumptions-raised': [
    "The operator has set γ or the cap above the method's own 0.3 dB/m and 25 dB.",
    "L'opérateur a fixé γ ou le plafond au-delà des 0,3 dB/m et 25 dB de la méthode.",
    'De operator heeft γ of het plafond hoger ingesteld dan de 0,3 dB/m en 25 dB van de methode.',
  ],
  'obstacle-step-coarse': [
    "The step along the path is longer than the method's 1 m. That can move the added loss by several decibels either way.",
    "Le pas le long du trajet dépasse celui de la méthode, 1 m. Les pertes ajoutées peuvent s'en trouver modifiées de plusieurs décibels, dans un sens ou dans l'autre.",
    'De stap langs het pad is groter dan de 1 m van de methode. Het extra verlies kan daardoor meerdere decibel te hoog of te laag uitvallen.',
  ],
  'obstacle-tall': [
    'Some polygons are so tall that their heights may be altitudes.',
    'Certains polygones sont si hauts que leurs hauteurs pourraient être des altitudes.',
    'Sommige polygonen zijn zo hoog dat hun hoogten mogelijk vanaf de zeespiegel zijn gemeten.',
  ],
};

const GROUND_IN_DOUBT: Phrase = [
  'Caution: the ground may already hold part of them.',
  'Réserve : le sol en contient peut-être déjà une partie.',
  'Voorbehoud: het maaiveld bevat ze mogelijk al deels.',
];
const HEIGHTS_IN_DOUBT: Phrase = [
  'Caution: their heights may be wrong.',
  'Réserve : leurs hauteurs sont peut-être fausses.',
  'Voorbehoud: hun hoogten zijn mogelijk fout.',
];
const IN_BRIEF: Record<string, Phrase> = {
  'surface-over-surface-model': GROUND_IN_DOUBT,
  'obstacles-over-surface-model': GROUND_IN_DOUBT,
  'antenna-below-surface': [
    'Caution: an antenna may be higher than stated.',
    "Réserve : une antenne est peut-être plus haute qu'indiqué.",
    'Voorbehoud: een antenne hangt mogelijk hoger dan opgegeven.',
  ],
  'obstacle-step-coarse': [
    "Caution: the step is coarser than the method's.",
    'Réserve : le pas est plus grossier que celui de la méthode.',
    'Voorbehoud: de stap is grover dan die van de methode.',
  ],
  'obstacle-wide': [
    'Caution: trees may be counted as buildings.',
    'Réserve : des arbres sont peut-être comptés comme bâtiments.',
    'Voorbehoud: bomen tellen mogelijk als gebouwen.',
  ],
  'obstacle-assumptions-raised': [
    "Caution: the assumptions are more favourable than the method's.",
    'Réserve : les hypothèses sont plus favorables que celles de la méthode.',
    'Voorbehoud: de aannames zijn gunstiger dan die van de methode.',
  ],
};

/** One of the `DOUBTS`, for the first page. */
export const doubtInBrief = (code: string): Phrase => IN_BRIEF[code] ?? HEIGHTS_IN_DOUBT;

export const OBSTACLE_NOTES: Record<string, Phrase> = {
  ...DOUBTS,
  'obstacles-without-height': [
    'Some polygons have no height, and with no surface model they add nothing.',
    "Certains polygones n'ont pas de hauteur ; faute de modèle de surface, ils n'ajoutent rien.",
    'Sommige polygonen hebben geen hoogte; zonder oppervlaktemodel voegen ze niets toe.',
  ],
  'obstacles-off-terrain': [
    'No polygon lies on the terrain.',
    'Aucun polygone ne se trouve sur le terrain.',
    'Geen enkele polygoon ligt op het terrein.',
  ],
  'obstacle-left-out': [
    'Some features of the obstacle files could not be used.',
    "Certains objets des fichiers d'obstacles n'ont pas pu être utilisés.",
    'Sommige objecten uit de obstakelbestanden waren niet bruikbaar.',
  ],
  'obstacle-height-unused': [
    'An obstacle file has a field that looks like a height, and is not used.',
    "Un fichier d'obstacles contient un champ qui ressemble à une hauteur et n'est pas utilisé.",
    'Een obstakelbestand heeft een veld dat op een hoogte lijkt en niet is gebruikt.',
  ],
  'obstacle-layers': [
    'An obstacle file has several layers; all those with polygons are used.',
    "Un fichier d'obstacles compte plusieurs couches ; toutes celles qui contiennent des polygones sont utilisées.",
    'Een obstakelbestand heeft meerdere lagen; alle lagen met polygonen zijn gebruikt.',
  ],
  'no-obstacles': ['An obstacle file is empty.', "Un fichier d'obstacles est vide.", 'Een obstakelbestand is leeg.'],
};
