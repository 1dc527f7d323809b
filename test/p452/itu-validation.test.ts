import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { Edition } from '../../engine/p452/inputs.js';
import { centreLatitudeDeg } from '../../engine/p452/latitude.js';
import { Model } from '../../engine/p452/model.js';
import { Profile } from '../../engine/p452/profile.js';
import { hasShared, shared } from '../support/shared.js';

const cells = (path: string) =>
  readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(',').map((cell) => cell.trim()));

function profileOf(path: string, edition: Edition) {
  const rows = cells(path).slice(1);
  const column = (index: number) => rows.map((row) => Number(row[index]));
  return new Profile().setPoints({
    distancesKm: column(0),
    heightsM: column(1),
    zones: rows.map((row) => ['A1', 'A2', 'B'].indexOf(row[edition === 18 ? 3 : 2]) + 1),
    clutterM: edition === 18 ? column(2) : undefined,
  });
}

function compute(profile: Profile, edition: Edition, v: (name: string) => number) {
  const model = new Model({
    edition,
    timePercent: v('p'),
    timeBasis: 'year',
    deltaN: v('DN'),
    n0: v('N0'),
    pressureHpa: v('press'),
    temperatureC: v('temp'),
    polarisation: v('pol') === 1 ? 'horizontal' : 'vertical',
    txGainDbi: v('Gt'),
    rxGainDbi: v('Gr'),
  });
  const path = model.analyse(profile, {
    txHeightM: v('htg'),
    rxHeightM: v('hrg'),
    latitudeDeg:
      edition === 18
        ? centreLatitudeDeg(18, v('phit_n'), v('phir_n'), v('phir_e') - v('phit_e'), profile.lengthKm)
        : v('phi_path'),
    txCoastKm: v('dct'),
    rxCoastKm: v('dcr'),
    txClutter: edition === 18 ? undefined : { heightM: v('ha_t'), distanceKm: v('dk_t') },
    rxClutter: edition === 18 ? undefined : { heightM: v('ha_r'), distanceKm: v('dk_r') },
  });
  const { geometry: g, climate: c } = path;
  const l = model.losses(path, v('f') * 1000);
  const values = {
    ae: c.effectiveRadiusKm,
    dtot: g.distanceKm,
    hts: g.txAltitudeM,
    hrs: g.rxAltitudeM,
    theta_t: g.txElevationMrad,
    theta_r: g.rxElevationMrad,
    theta: g.angularDistanceMrad,
    hm: g.roughnessM,
    hte: g.txEffectiveHeightM,
    hre: g.rxEffectiveHeightM,
    hstd: g.txDiffractionGroundM,
    hsrd: g.rxDiffractionGroundM,
    dlt: g.txHorizonKm,
    dlr: g.rxHorizonKm,
    dtm: c.longestLandKm,
    dlm: c.longestInlandKm,
    b0: c.beta0Percent,
    omega: c.seaFraction,
    Lb: l.lossDb,
    Lbfsg: l.lineOfSight.freeSpaceDb,
    Lb0p: l.lineOfSight.lossDb,
    Lb0b: l.lineOfSight.betaLossDb,
    Ldsph: l.diffraction.median.sphericalDb,
    Ld50: l.diffraction.median.lossDb,
    Ldp: l.diffraction.excessDb,
    Lbs: l.troposcatter.lossDb,
    Lba: l.ducting.lossDb,
  };
  return { values, kind: g.isTransHorizon ? 'Trans-Horizon' : 'Line of Sight' };
}

describe.skipIf(!hasShared)("the ITU's validation examples", () => {
  it.each([
    [16, 280],
    [17, 280],
    [18, 595],
  ] as const)('edition %i: all %i rows, Lb within 1e-6 dB and the rest within 1e-4', (edition, count) => {
    const folder = shared('itu-validation', `p452-${edition}`);
    const misses: string[] = [];
    let seen = 0;
    for (const name of readdirSync(`${folder}/results`)) {
      const profile = profileOf(`${folder}/profiles/${name.replace('result', 'profile')}`, edition);
      const [header, ...rows] = cells(`${folder}/results/${name}`);
      const names = header.map((title) => title.split(' ')[0]);
      for (const [index, row] of rows.entries()) {
        const v = (column: string) => Number(row[names.indexOf(column)]);
        const { values, kind } = compute(profile, edition, v);
        expect(kind).toBe(row[names.indexOf('path')]);
        for (const [column, value] of Object.entries(values)) {
          const isClose = Math.abs(value - v(column)) <= (column === 'Lb' ? 1e-6 : 1e-4);
          if (!isClose) misses.push(`${name} row ${index + 2} ${column}: ${value}, not ${v(column)}`);
        }
        seen++;
      }
    }
    expect(misses.slice(0, 20)).toEqual([]);
    expect(seen).toBe(count);
  });
});
