// The sentences of the section on trees and buildings.

import type { Phrase } from '../document/voice.js';

export const WORDS = {
  title: ['Trees and buildings', 'Arbres et bâtiments', 'Bomen en gebouwen'],
  result: [
    'They support {added} dB more loss, for a margin of {margin} dB ({caveat}).',
    'Ils étayent {added} dB de pertes en plus, soit une marge de {margin} dB ({caveat}).',
    'Ze onderbouwen {added} dB extra verlies, wat de marge op {margin} dB brengt ({caveat}).',
  ],
  holds: [
    'With the antennas moved by 1 to 2 m, the margin is {moved} dB at worst.',
    'Si les antennes bougent de 1 à 2 m, la marge est au pire de {moved} dB.',
    'Als de antennes 1 à 2 m verschuiven, is de marge in het slechtste geval {moved} dB.',
  ],
  fragile: [
    'Moving the antennas by 1 to 2 m can make the site fail, with a margin of {moved} dB.',
    'Déplacer les antennes de 1 à 2 m peut rendre le site non conforme, avec une marge de {moved} dB.',
    'Als de antennes 1 à 2 m verschuiven, kan de marge tot {moved} dB dalen, en voldoet de site niet meer.',
  ],
  onFoliage: [
    'The loss in foliage is assumed to be {rate} dB/m; at {failing} dB/m the site would fail.',
    'Les pertes dans la végétation sont supposées de {rate} dB/m ; à {failing} dB/m, le site ne serait pas conforme.',
    'Het verlies in de begroeiing is op {rate} dB/m gesteld; bij {failing} dB/m zou de site niet voldoen.',
  ],
  drawn: [
    "The outlines and heights are the operator's, and no surface model confirms them.",
    "Les contours et les hauteurs sont ceux de l'opérateur ; aucun modèle de surface ne les confirme.",
    'De omtrekken en hoogten komen van de operator; geen oppervlaktemodel bevestigt ze.',
  ],
  partlyDrawn: [
    "Beside the surface model, they include polygons whose heights are the operator's.",
    "Outre le modèle de surface, ils comprennent des polygones dont l'opérateur a indiqué la hauteur.",
    'Naast het oppervlaktemodel tellen polygonen mee waarvan de operator de hoogte heeft opgegeven.',
  ],
  lead: [
    'What stands between the site and the radar supports {added} dB beyond the calculated loss. The loss is then {loss} dB, against the {needed} dB needed, and the margin {margin} dB. This is not an ITU method, and it has not been compared with measurements.',
    "Ce qui se dresse entre le site et le radar étaye {added} dB au-delà des pertes calculées. Les pertes sont alors de {loss} dB, pour {needed} dB requis, et la marge de {margin} dB. Cette méthode n'est pas une méthode de l'UIT et n'a pas été comparée à des mesures.",
    'Wat tussen de site en de radar staat, onderbouwt {added} dB boven op het berekende verlies. Het verlies is dan {loss} dB, tegenover de vereiste {needed} dB, en de marge {margin} dB. Dit is geen ITU-methode, en ze is niet met metingen vergeleken.',
  ],
  surveyed: ['The survey dates from {date}.', 'Date du levé : {date}.', 'De opmeting dateert van {date}.'],
  undated: [
    'The date of the survey was not given.',
    "La date du levé n'a pas été indiquée.",
    'De datum van de opmeting is niet opgegeven.',
  ],
  trees: [
    'Trees can be felled or lose their leaves, and buildings can be pulled down: this loss holds only while they stand as surveyed.',
    "Les arbres peuvent être abattus ou perdre leurs feuilles, et les bâtiments être démolis : ces pertes ne valent que tant qu'ils restent dans l'état relevé.",
    'Bomen kunnen worden gekapt of hun blad verliezen, en gebouwen kunnen worden gesloopt: dit verlies geldt alleen zolang ze er staan zoals opgemeten.',
  ],
  surface: [
    'The surface model covers {share}% of the path.',
    'Le modèle de surface couvre {share} % du trajet.',
    'Het oppervlaktemodel dekt {share}% van het pad.',
  ],
  allFoliage: [
    'What no polygon marks as a building is taken for foliage.',
    "Ce qu'aucun polygone ne désigne comme bâtiment est compté comme végétation.",
    'Wat geen polygoon als gebouw aanduidt, telt als begroeiing.',
  ],
  polygons: [
    'The operator supplied polygons, {buildings} for buildings and {trees} for trees, and gave the height of {own} of them.',
    "L'opérateur a fourni des polygones, {buildings} pour les bâtiments et {trees} pour les arbres, et a indiqué la hauteur de {own} d'entre eux.",
    'De operator heeft polygonen aangeleverd, {buildings} voor gebouwen en {trees} voor bomen, en bij {own} ervan de hoogte opgegeven.',
  ],
  noCorridor: [
    'The terrain gives no corridor for some antennas, and nothing is added for those.',
    "Le terrain ne fournit pas de couloir pour certaines antennes ; rien n'est ajouté pour celles-ci.",
    'Voor sommige antennes levert het terrein geen corridor op; daarvoor is niets toegevoegd.',
  ],
  profile: [
    'The centre line from transmitter {number}, whose path weighs most once the obstacles count. Nothing counts within 50 m of either end. The marked point and the losses in the boxes are those without trees and buildings.',
    "L'axe du trajet depuis l'émetteur {number}, qui pèse le plus compte tenu des obstacles. Rien n'est compté à moins de 50 m des extrémités. Le point marqué et les pertes des encadrés s'entendent sans arbres ni bâtiments.",
    'De hartlijn vanaf zender {number}, waarvan het pad met de obstakels het zwaarst weegt. Binnen 50 m van de uiteinden telt niets mee. Het gemarkeerde punt en de verliezen in de kaders gelden zonder bomen en gebouwen.',
  ],
  skyline: [
    'The view from the antenna towards the radar. Each obstacle is scaled to the Fresnel zone at its own distance; the dashed circles are zones 2 to 4. The darker the green, the more foliage a ray crosses.',
    "La vue depuis l'antenne vers le radar. Chaque obstacle est rapporté à la zone de Fresnel à sa propre distance ; les cercles en tirets sont les zones 2 à 4. Plus le vert est foncé, plus un rayon traverse de végétation.",
    'Het zicht vanaf de antenne naar de radar. Elk obstakel is geschaald naar de fresnelzone op zijn eigen afstand; de gestreepte cirkels zijn de zones 2 tot 4. Hoe donkerder het groen, hoe meer begroeiing een straal doorkruist.',
  ],
  plan: [
    'The corridor from above, much widened, with the site on the left. The dashed line is its edge. Things under {least} m are left out unless they reach the first zone.',
    "Le couloir vu d'en haut, très élargi, avec le site à gauche. La ligne en tirets en marque le bord. Ce qui fait moins de {least} m est omis, sauf s'il atteint la première zone.",
    'De corridor van boven gezien, sterk verbreed, met de site links. De streepjeslijn is de rand. Wat lager is dan {least} m is weggelaten, tenzij het de eerste zone bereikt.',
  ],
  counted: [
    'These reach farthest into the first Fresnel zone. The position and heights are those of the point nearest to the ray; the depth is the length of path on which the obstacle is in that zone.',
    "Ces obstacles pénètrent le plus dans la première zone de Fresnel. La position et les hauteurs sont celles du point le plus proche du rayon direct ; la profondeur est la longueur de trajet sur laquelle l'obstacle est dans cette zone.",
    'Deze obstakels reiken het verst in de eerste fresnelzone. Positie en hoogten zijn die van het punt het dichtst bij de zichtlijn; de diepte is de padlengte waarover het obstakel in die zone staat.',
  ],
  noneCounted: [
    'No tree or building reaches the first Fresnel zone.',
    "Aucun arbre ni bâtiment n'atteint la première zone de Fresnel.",
    'Geen boom of gebouw bereikt de eerste fresnelzone.',
  ],
  kind: ['Kind', 'Nature', 'Soort'],
  distance: ['Distance (m)', 'Distance (m)', 'Afstand (m)'],
  latitude: ['Latitude (°)', 'Latitude (°)', 'Breedte (°)'],
  longitude: ['Longitude (°)', 'Longitude (°)', 'Lengte (°)'],
  height: ['Height (m)', 'Hauteur (m)', 'Hoogte (m)'],
  overRay: ['Above the ray (m)', 'Au-dessus du rayon (m)', 'Boven de zichtlijn (m)'],
  depth: ['Depth (m)', 'Profondeur (m)', 'Diepte (m)'],
  figures: [
    'Three figures, and the least of them',
    'Trois chiffres, et le plus faible des trois',
    'Drie cijfers, en het laagste ervan',
  ],
  method: [
    'P.452 takes every point for an opaque wall of endless width, but a wave goes round a tower and through a row of trees. So the added loss is worked out in three ways, every {step} m along the path. “Profile” is P.452-18 with the obstacles as clutter on the centre line. “Opaque” is the Fresnel-Kirchhoff sum over 129 strips across the path, with everything taken for solid. “Screen” is the same sum, where a ray loses γ = {rate} dB for each metre of foliage. The least is retained, and never over {cap} dB. γ and that cap are assumptions.',
    "La P.452 traite chaque point comme un mur opaque de largeur infinie, alors qu'une onde contourne une tour et traverse une rangée d'arbres. Les pertes ajoutées sont donc calculées de trois façons, avec un pas de {step} m. « Profil » est la P.452-18, avec les obstacles comme sursol sur l'axe. « Opaque » est la somme de Fresnel-Kirchhoff sur 129 bandes en travers du trajet, où tout est supposé plein. « Écran » est la même somme, où un rayon perd γ = {rate} dB par mètre de végétation. Le plus faible est retenu, sans dépasser {cap} dB. γ et ce plafond sont des hypothèses.",
    'P.452 beschouwt elk punt als een dichte muur van oneindige breedte, maar een golf gaat om een toren heen en door een bomenrij. Het extra verlies is daarom op drie manieren berekend, met een stap van {step} m. “Profiel” is P.452-18 met de obstakels als clutter op de hartlijn. “Massief” is de Fresnel-Kirchhoff-som over 129 stroken dwars op het pad, waarbij alles als massief geldt. “Scherm” is dezelfde som, waarbij een straal γ = {rate} dB verliest per meter begroeiing. Het laagste wordt aangehouden, en nooit meer dan {cap} dB. γ en dat plafond zijn aannames.',
  ],
  transmitters: ['Transmitters', 'Émetteurs', 'Zenders'],
  antennas: [
    "In dB, at {mhz} MHz. The site's {added} dB is the drop in its summed flux, on the channel that then decides.",
    'En dB, à {mhz} MHz. Les {added} dB du site sont la baisse de son flux total, sur le canal qui devient déterminant.',
    'In dB, bij {mhz} MHz. De {added} dB van de site is de daling van haar totale flux, op het kanaal dat dan bepalend is.',
  ],
  clutter: [
    'The calculated loss already holds clutter, which stands for the same obstacles: only the excess is added.',
    "Les pertes calculées comprennent déjà du sursol, qui représente les mêmes obstacles : seul l'excédent est ajouté.",
    'Het berekende verlies bevat al clutter, die voor dezelfde obstakels staat: alleen het meerdere wordt toegevoegd.',
  ],
  chart: [
    'Left, the three figures for transmitter {number}. Right, what remains for the site as the loss in foliage falls to 0.',
    "À gauche, les trois chiffres pour l'émetteur {number}. À droite, ce qui reste pour le site lorsque les pertes dans la végétation tombent à 0.",
    'Links de drie cijfers voor zender {number}. Rechts wat er voor de site overblijft als het verlies in de begroeiing tot 0 daalt.',
  ],
  firmness: ['How firm the result is', 'Solidité du résultat', 'Hoe stevig het resultaat is'],
  rate: ['γ (dB/m)', 'γ (dB/m)', 'γ (dB/m)'],
  moved: ['Antennas', 'Antennes', 'Antennes'],
  moves: [
    'Trees without leaves have a lower γ. When the antennas are moved, as seen facing the radar, only the obstacle loss is worked out again, on the deciding channel.',
    'Des arbres sans feuilles ont un γ plus faible. Lorsque les antennes sont déplacées, face au radar, seules les pertes dues aux obstacles sont recalculées, sur le canal déterminant.',
    'Bomen zonder blad hebben een lagere γ. Bij het verschuiven van de antennes, gezien in de richting van de radar, is alleen het obstakelverlies opnieuw berekend, op het bepalende kanaal.',
  ],
} satisfies Record<string, Phrase>;
