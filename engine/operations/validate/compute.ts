import { fastModel } from '../../base/fast-model.js';
import type { Conditions, Edition, Link } from '../../p452/inputs.js';
import { centreLatitudeDeg } from '../../p452/latitude.js';
import type { Example, Values } from './examples.js';

const POLARISATIONS = { 1: 'horizontal', 2: 'vertical', h: 'horizontal', v: 'vertical' } as const;

function conditionsOf(given: Values, edition: Edition): Conditions {
  return {
    edition,
    timePercent: given.number('p'),
    timeBasis: 'year',
    deltaN: given.number('DN'),
    n0: given.number('N0'),
    pressureHpa: given.number('press'),
    temperatureC: given.number('temp'),
    polarisation: given.choice(given.cells.has('polarization') ? 'polarization' : 'pol', POLARISATIONS),
    txGainDbi: given.number('Gt'),
    rxGainDbi: given.number('Gr'),
  };
}

function latitudeDegOf({ layout, profile }: Example, given: Values, edition: Edition): number {
  const v = (name: string): number => given.number(name);
  if (layout === 'workbook') return centreLatitudeDeg(edition, v('phi_t'), v('phi_r'), 0, profile.lengthKm);
  if (edition !== 18) return v('phi_path');
  return centreLatitudeDeg(edition, v('phit_n'), v('phir_n'), v('phir_e') - v('phit_e'), profile.lengthKm);
}

function linkOf(example: Example, given: Values, edition: Edition): Link {
  const clutter = (end: string): Link['txClutter'] =>
    edition === 18 ? undefined : { heightM: given.number(`ha_${end}`), distanceKm: given.number(`dk_${end}`) };
  return {
    txHeightM: given.number('htg'),
    rxHeightM: given.number('hrg'),
    latitudeDeg: latitudeDegOf(example, given, edition),
    txCoastKm: given.number('dct'),
    rxCoastKm: given.number('dcr'),
    txClutter: clutter('t'),
    rxClutter: clutter('r'),
  };
}

/** One of the ITU's results, under the ITU's name for it. */
export interface Compared {
  name: string;
  unit: string;
  ours: number;
  theirs: number;
}

/** Every result that the ITU gives for a case. `path` is 1 for a trans-horizon path and 0 for line of sight. */
export function compare(example: Example, given: Values, edition: Edition): Compared[] {
  const model = fastModel(conditionsOf(given, edition));
  const path = model.analyse(example.profile, linkOf(example, given, edition));
  const { geometry, climate } = path;
  const { lossDb, lineOfSight, diffraction, troposcatter, ducting } = model.losses(path, given.number('f') * 1000);
  const numbers: [name: string, unit: string, ours: number][] = [
    ['Lb', 'dB', lossDb],
    ['Lbfsg', 'dB', lineOfSight.freeSpaceDb],
    ['Lb0p', 'dB', lineOfSight.lossDb],
    ['Lb0b', 'dB', lineOfSight.betaLossDb],
    ['Ldsph', 'dB', diffraction.median.sphericalDb],
    ['Ld50', 'dB', diffraction.median.lossDb],
    ['Ldp', 'dB', diffraction.excessDb],
    ['Lbs', 'dB', troposcatter.lossDb],
    ['Lba', 'dB', ducting.lossDb],
    ['ae', 'km', climate.effectiveRadiusKm],
    ['dtot', 'km', geometry.distanceKm],
    ['hts', 'm', geometry.txAltitudeM],
    ['hrs', 'm', geometry.rxAltitudeM],
    ['theta_t', 'mrad', geometry.txElevationMrad],
    ['theta_r', 'mrad', geometry.rxElevationMrad],
    ['theta', 'mrad', geometry.angularDistanceMrad],
    ['hm', 'm', geometry.roughnessM],
    ['hte', 'm', geometry.txEffectiveHeightM],
    ['hre', 'm', geometry.rxEffectiveHeightM],
    ['hstd', 'm', geometry.txDiffractionGroundM],
    ['hsrd', 'm', geometry.rxDiffractionGroundM],
    ['dlt', 'km', geometry.txHorizonKm],
    ['dlr', 'km', geometry.rxHorizonKm],
    ['dtm', 'km', climate.longestLandKm],
    ['dlm', 'km', climate.longestInlandKm],
    ['b0', '%', climate.beta0Percent],
    ['omega', '', climate.seaFraction],
  ];
  const kind = given.choice('path', { 'Trans-Horizon': 1, 'Line of Sight': 0 });
  return [
    ...numbers.map(([name, unit, ours]) => ({ name, unit, ours, theirs: given.number(name) })),
    { name: 'path', unit: '', ours: Number(geometry.isTransHorizon), theirs: kind },
  ];
}
