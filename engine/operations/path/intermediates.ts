import type { SolvedPath } from '../../batch/path.js';

/** One value of the calculation, as the Recommendation names it. */
export interface Intermediate {
  group: 'path' | 'climate' | 'geometry' | 'line-of-sight' | 'diffraction' | 'troposcatter' | 'ducting' | 'blend';
  symbol: string;
  meaning: string;
  value: number;
  unit: string;
  /** In the numbering of editions 16 and 17, unless it names another. Empty for an input. */
  equation: string;
}

type Entry = [symbol: string, meaning: string, value: number, unit: string, equation?: string];

function edgeEntries({ diffraction: { median, beta }, deygoutEdges }: SolvedPath): Entry[] {
  const totals = (equation: string): Entry[] => [
    ['Ld50', 'median diffraction loss', median.lossDb, 'dB', equation],
    ['Ldβ', 'diffraction loss, β0% of the time', beta.lossDb, 'dB', equation],
  ];
  if (median.deygout === undefined || deygoutEdges === undefined) {
    return [
      ['ν', 'diffraction parameter of the terrain edge, ae', median.nu, '', '16, 20'],
      ['Lbulla', 'Bullington loss of the terrain, ae', median.terrainDb, 'dB', '22'],
      ['Lbulls', 'Bullington loss of the smooth Earth, ae', median.smoothDb, 'dB', '22'],
      ['Ldsph', 'spherical-Earth loss, ae', median.sphericalDb, 'dB', '23-37'],
      ...totals('40'),
    ];
  }
  return [
    ['dm', 'transmitter to the main edge', deygoutEdges.main.distanceKm, 'km', '14 (ed. 14)'],
    ['ν', 'diffraction parameter of the main edge, ae', median.nu, '', '14 (ed. 14)'],
    ['Lm', 'loss of the main edge, ae', median.deygout.mainDb, 'dB', '13'],
    ['Lt', "loss of the edge on the transmitter's side, ae", median.deygout.txSideDb, 'dB', '13'],
    ['Lr', "loss of the edge on the receiver's side, ae", median.deygout.rxSideDb, 'dB', '13'],
    ...totals('23 (ed. 14)'),
  ];
}

/** Every value that leads to Lb, in the order in which a reader would work them out. */
export function intermediatesOf(path: SolvedPath): Intermediate[] {
  const { link, climate, geometry, lineOfSight, diffraction, troposcatter, ducting, blend } = path;
  const groups: Record<Intermediate['group'], Entry[]> = {
    path: [
      ['f', 'frequency', path.frequencyMhz, 'MHz'],
      ['d', 'path length', geometry.distanceKm, 'km'],
      ['htg', 'transmitter above ground', link.txHeightM, 'm'],
      ['hrg', 'receiver above ground', link.rxHeightM, 'm'],
      ['φ', 'latitude of the path centre', climate.latitudeDeg, '°'],
      ['dct', 'transmitter to the coast', link.txCoastKm, 'km'],
      ['dcr', 'receiver to the coast', link.rxCoastKm, 'km'],
    ],
    climate: [
      ['p', 'share of an average year', climate.annualPercent, '%', '1'],
      ['dtm', 'longest run of land', climate.longestLandKm, 'km', '3'],
      ['dlm', 'longest run of inland', climate.longestInlandKm, 'km', '3a'],
      ['ω', 'share of the path over sea', climate.seaFraction, '', '7'],
      ['τ', 'inland factor', climate.tau, '', '3a'],
      ['β0', 'time with a steep lapse rate', climate.beta0Percent, '%', '2'],
      ['ae', 'median effective Earth radius', climate.effectiveRadiusKm, 'km', '6a'],
    ],
    geometry: [
      ['hts', 'transmitter above sea level', geometry.txAltitudeM, 'm'],
      ['hrs', 'receiver above sea level', geometry.rxAltitudeM, 'm'],
      ['θt', 'horizon elevation at the transmitter', geometry.txElevationMrad, 'mrad', '154'],
      ['θr', 'horizon elevation at the receiver', geometry.rxElevationMrad, 'mrad', '156'],
      ['θ', 'angular distance', geometry.angularDistanceMrad, 'mrad', '159'],
      ['dlt', 'transmitter to its horizon', geometry.txHorizonKm, 'km', '155'],
      ['dlr', 'receiver to its horizon', geometry.rxHorizonKm, 'km', '158'],
      ['Stim − Str', 'horizon ray above the direct ray', geometry.excessSlopeMPerKm, 'm/km', '14, 15'],
      ['hst', 'least-squares ground at the transmitter', geometry.txSmoothGroundM, 'm', '163'],
      ['hsr', 'least-squares ground at the receiver', geometry.rxSmoothGroundM, 'm', '164'],
      ['hstd', 'diffraction surface at the transmitter', geometry.txDiffractionGroundM, 'm', '167'],
      ['hsrd', 'diffraction surface at the receiver', geometry.rxDiffractionGroundM, 'm', '167'],
      ['hte', 'effective transmitter height', geometry.txEffectiveHeightM, 'm', '170'],
      ['hre', 'effective receiver height', geometry.rxEffectiveHeightM, 'm', '170'],
      ['hm', 'terrain roughness', geometry.roughnessM, 'm', '171'],
    ],
    'line-of-sight': [
      ['γ', 'absorption by gases', lineOfSight.gasDbPerKm, 'dB/km', '9'],
      ['Lbfsg', 'free space with gases', lineOfSight.freeSpaceDb, 'dB', '8'],
      ['Lb0p', 'line of sight, p% of the time', lineOfSight.lossDb, 'dB', '11'],
      ['Lb0β', 'line of sight, β0% of the time', lineOfSight.betaLossDb, 'dB', '12'],
    ],
    diffraction: [
      ...edgeEntries(path),
      ['Fi', 'interpolation in time', diffraction.timeFactor, '', '41'],
      ['Ldp', 'diffraction loss, p% of the time', diffraction.excessDb, 'dB', '42'],
      ['Lbd50', 'median loss by diffraction', diffraction.medianLossDb, 'dB', '43'],
      ['Lbd', 'loss by diffraction', diffraction.lossDb, 'dB', '44'],
    ],
    troposcatter: [
      ['Lf', 'frequency term', troposcatter.frequencyTermDb, 'dB', '45a'],
      ['Lc', 'aperture-to-medium coupling', troposcatter.couplingDb, 'dB', '45b'],
      ['Ag', 'gases, at 3 g/m³', troposcatter.gasDb, 'dB', '9'],
      ['Lbs', 'loss by troposcatter', troposcatter.lossDb, 'dB', '45'],
    ],
    ducting: [
      ['Ast', 'site shielding of the transmitter', ducting.txShieldingDb, 'dB', '48'],
      ['Asr', 'site shielding of the receiver', ducting.rxShieldingDb, 'dB', '48'],
      ['Act', 'sea coupling of the transmitter', ducting.txSeaCouplingDb, 'dB', '49'],
      ['Acr', 'sea coupling of the receiver', ducting.rxSeaCouplingDb, 'dB', '49'],
      ['Af', 'fixed coupling losses', ducting.couplingDb, 'dB', '47'],
      ['θ′', 'corrected angular distance', ducting.angularDistanceMrad, 'mrad', '52'],
      ['β', 'time with ducting on this path', ducting.betaPercent, '%', '54'],
      ['Γ', 'exponent of the time term', ducting.gamma, '', '53a'],
      ['A(p)', 'time term', ducting.timeTermDb, 'dB', '53'],
      ['Lba', 'loss by ducting and layer reflection', ducting.lossDb, 'dB', '46'],
    ],
    blend: [
      ['Fj', 'blend by angle', blend.angleFactor, '', '58'],
      ['Fk', 'blend by distance', blend.distanceFactor, '', '59'],
      ['Lminb0p', 'least loss, line of sight and sub-path diffraction', blend.lineOfSightFloorDb, 'dB', '60'],
      ['Lminbap', 'least loss, line of sight and ducting', blend.enhancementFloorDb, 'dB', '61'],
      ['Lbda', 'diffraction and ducting together', blend.diffractionDuctingDb, 'dB', '62'],
      ['Lbam', 'all but troposcatter', blend.lossDb, 'dB', '63'],
      ['Aht', 'clutter at the transmitter', path.txClutterDb, 'dB', '57'],
      ['Ahr', 'clutter at the receiver', path.rxClutterDb, 'dB', '57'],
      ['Lb', 'basic transmission loss', path.lossDb, 'dB', '64'],
    ],
  };
  return (Object.entries(groups) as [Intermediate['group'], Entry[]][]).flatMap(([group, entries]) =>
    entries.map(([symbol, meaning, value, unit, equation = '']) => ({ group, symbol, meaning, value, unit, equation })),
  );
}
