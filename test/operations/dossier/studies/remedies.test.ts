import { describe, expect, it } from 'vitest';
import { Solver } from '../../../../engine/batch/solver.js';
import type { Radar, Site } from '../../../../engine/index.js';
import { Pace } from '../../../../engine/operations/dossier/studies/case.js';
import {
  type Alteration,
  alteredSite,
  checkerElsewhere,
  REMEDY_KINDS,
  type Remedy,
  remediesOf,
} from '../../../../engine/operations/dossier/studies/remedies.js';
import { placeAt } from '../../../../engine/terrain/geodesic.js';
import { caseOn, openDemo } from '../../../support/dossiers.js';

const { engine, radars, siteNamed } = await openDemo();
const [radar] = radars;
const ridge = siteNamed('Ridge');

function remedies(site: Site, at: Radar, others: Radar[] = [], settings = {}) {
  const subject = caseOn(engine, site, at, settings);
  return remediesOf(subject, checkerElsewhere(new Solver(engine.sampler, subject.settings), site, others), new Pace());
}

describe.each(REMEDY_KINDS)('%s', (kind) => {
  it('passes, and one step less does not, nor any smaller change either way', async () => {
    const { found, step, from } = (await remedies(ridge, radar, radars.slice(1)))[REMEDY_KINDS.indexOf(kind)];
    if (found === null) throw new Error('no remedy');
    const verdictAt = (amount: number) => engine.assess(alteredSite(ridge, { ...found, amount }), radar).pair.verdict;
    expect(found.transmitters).toEqual([2]);
    expect(verdictAt(found.amount)).toBe('pass');
    for (let size = 0; size < Math.round(Math.abs(found.amount) / step); size++) {
      expect(verdictAt(size * step)).toBe('fail');
      if (from < 0) expect(verdictAt(-size * step)).toBe('fail');
    }
    const atOther = engine.assess(alteredSite(ridge, found), radars[1]).pair.marginDb;
    expect(found.elsewhere).toMatchObject({ radars: 1, failing: 0, lowestMarginDb: atOther });
  });
});

it('turns clockwise, tilts down, and leaves the other sectors alone', () => {
  const before = ridge.transmitters[1];
  const after = (kind: 'turn' | 'tilt', amount: number) =>
    alteredSite(ridge, { kind, amount, transmitters: [2] }).transmitters;
  // The beam points at 120°.
  expect(after('turn', 20)[1].azimuthAttenuationDb.indexOf(0)).toBe(14);
  expect(after('tilt', 2)[1].elevationAttenuationDb.slice(0, 19)).toEqual(before.elevationAttenuationDb.slice(2));
  expect(after('turn', 20)[0]).toBe(ridge.transmitters[0]);
});

it('filters a lone antenna, with all its carriers, by the shortfall rounded up', async () => {
  const site = { ...ridge, transmitters: [ridge.transmitters[1], { ...ridge.transmitters[1], frequencyMhz: 2680 }] };
  const shortfallDb = -(engine.assess(site, radar).pair.marginDb as number);
  const [{ found }] = await remedies(site, radar);
  expect(found).toMatchObject({ amount: Math.ceil(10 * shortfallDb) / 10, transmitters: [1, 2] });
});

it('turns to the whole site where one sector cannot be enough', async () => {
  const [{ found }] = await remedies(ridge, radar, [], { limitDbwM2Mhz: -180 });
  expect(found?.transmitters).toEqual([1, 2, 3]);
});

it('sets aside a turn that would make another radar fail', async () => {
  const site = { ...ridge, transmitters: [ridge.transmitters[1]] };
  const alone = (await remedies(site, radar))[3].found;
  expect(alone?.amount).toBeLessThan(0);
  const other = { ...radar, name: 'Other', ...placeAt(site.transmitters[0], 50, 3), heightM: 120 };
  const limited = engine.assess(site, other).pair;
  expect(limited.verdict).toBe('pass');
  expect(engine.assess(alteredSite(site, alone as NonNullable<typeof alone>), other).pair.verdict).toBe('fail');
  const turn = (await remedies(site, radar, [other]))[3];
  expect(turn.rejected).toBeGreaterThan(0);
  expect(turn.found?.amount).toBeGreaterThan(0);
});

it('claims no downtilt that needs the pattern beyond 10°', async () => {
  const high = { ...radar, ...placeAt(ridge.transmitters[0], 120, 0.5), heightM: 150 };
  expect(engine.assess(ridge, high).pair.elevationDeg).toBeGreaterThan(10);
  expect((await remedies(ridge, high))[2]).toMatchObject({ kind: 'tilt', found: null, to: 0, isBeyondPattern: true });
});

it('keeps a reserve under both readings of S_C, where the least remedy fails over the whole band', async () => {
  // 8 dB more at 2700 MHz, outside the radar's channels.
  const transmitters = ridge.transmitters.map((each) => ({
    ...each,
    spuriousDbwMhz: each.spuriousDbwMhz.map((db, i, all) => (i === 0 ? Math.max(...all) + 8 : db)),
  }));
  const site = { ...ridge, transmitters };
  const subject = caseOn(engine, site, radar);
  const elsewhere = checkerElsewhere(new Solver(engine.sampler, subject.settings), site, []);
  const marginOf = ({ found }: Remedy, spuriousBand: 'radar' | 'whole') =>
    engine.assess(alteredSite(site, found as Alteration), radar, { spuriousBand }).pair.marginDb as number;
  expect(marginOf((await remedies(site, radar))[0], 'whole')).toBeLessThan(-7);
  const firm = (await remediesOf(subject, elsewhere, new Pace(), 1)).filter(({ found }) => found !== null);
  for (const remedy of firm) expect(Math.min(marginOf(remedy, 'radar'), marginOf(remedy, 'whole'))).toBeGreaterThan(1);
  expect(marginOf(firm[0], 'whole')).toBeLessThanOrEqual(1.1);
});

it('offers none to a site that passes', async () => {
  expect(await remedies(siteNamed('Valley'), radar)).toEqual([]);
});
