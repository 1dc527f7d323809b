import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readPattern } from '../../../engine/inputs/antenna/msi.js';
import { readSectors, type SectorOptions } from '../../../engine/inputs/sectors/sectors.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';
import { codes, csv, errorsOf, source } from '../../support/tables.js';

const folder = scratchFolder();

/** Invented and lopsided, so that a mirrored angle shows. Its horizontal cut was taken 2 dB off the beam, which is 4° down. */
function msi(head = 'GAIN 15 dBd', sign = 1) {
  const list = (db: (deg: number) => number) =>
    Array.from({ length: 360 }, (_, deg) => `${deg} ${(sign * db(deg > 180 ? deg - 360 : deg)).toFixed(2)}`).join('\n');
  const across = list((deg) => 2 + (deg > 0 ? 0.1 * deg : -0.2 * deg));
  const down = list((deg) => Math.min(40, deg > 4 ? deg - 4 : 0.5 * (4 - deg)));
  return `NAME test\n${head}\nHORIZONTAL 360\n${across}\nVERTICAL 360\n${down}\n`;
}
writeFileSync(join(folder, 'lopsided.msi'), msi());

const SECTOR = {
  ...{ site: 'A', lon: 5.5, lat: 50.2, height_m: 30, frequency_mhz: 2655, bandwidth_mhz: 20, azimuth_deg: 125 },
  ...{ power_w: 20, loss_db: 1, spurious_dbm_mhz: -40, pattern: 'lopsided', service_date: '01/02/2027' },
};

function build(changes: Record<string, unknown> = {}, options: SectorOptions = {}) {
  const cells = Object.entries({ ...SECTOR, ...changes }).filter(([, value]) => value !== undefined);
  return readSectors(source(csv([cells.map(([name]) => name), cells.map(([, value]) => value)])), {
    patterns: folder,
    ...options,
  });
}

async function built(changes?: Record<string, unknown>, options?: SectorOptions) {
  const {
    transmitters: [t],
    warnings,
  } = await build(changes, options);
  const az = (deg: number) => t.azimuthAttenuationDb[deg / 10];
  const el = (deg: number) => t.elevationAttenuationDb[deg + 10];
  return { ...t, az, el, warnings: codes(warnings) };
}

describe('a turned, tilted antenna', () => {
  it('turns clockwise, and counts elevations upwards', async () => {
    const { az, el, warnings } = await built();
    expect([120, 130, 160, 90, 0].map(az)).toEqual([1, 0.5, 3.5, 7, 25]);
    expect([-10, -4, 0, 10].map(el)).toEqual([6, 0, 2, 7]);
    expect(warnings).toEqual([]);
  });

  it("does not add the file's own tilt a second time", async () => {
    const { el, warnings } = await built({ electrical_tilt_deg: 4 });
    expect([el(-4), el(0), warnings]).toEqual([0, 2, []]);
  });

  it('moves the beam to another electrical tilt, and says so', async () => {
    const { el, warnings } = await built({ electrical_tilt_deg: 6 });
    expect([el(-6), el(0), warnings]).toEqual([0, 3, ['pattern-retilted']]);
  });

  it('adds mechanical tilt, and says which way the cuts err', async () => {
    const plain = await built({ mechanical_tilt_deg: 3 }, { cuts: 'plain' });
    expect([plain.el(-10), plain.el(-7), plain.el(0), plain.az(310), plain.warnings]).toEqual([
      3,
      0,
      3.5,
      35,
      ['cuts-understate'],
    ]);
    const envelope = await built({ mechanical_tilt_deg: 3, azimuth_deg: 120 });
    // Behind, the beam is 1° down: at 0° it is 18 + 0.5 dB, of which the elevation cut gives 3.5.
    expect([envelope.el(-7), envelope.el(0), envelope.az(120)]).toEqual([0, 3.5, 0]);
    expect(envelope.az(290)).toBeCloseTo(17 + 0.5 * (4 - 3 * Math.cos(Math.PI / 18)) - 3.5, 1);
  });

  it('comes from beamwidths where there is no file', async () => {
    const shape = { pattern: '', gain_dbi: 17, h_beamwidth_deg: 70, v_beamwidth_deg: 8, electrical_tilt_deg: 4 };
    const { az, el } = await built(shape);
    expect([az(90), az(160), az(300), el(-8), el(-4), el(0), el(10)]).toEqual([3, 3, 25, 3, 0, 3, 18]);
    expect((await built({ ...shape, mechanical_tilt_deg: 3 })).warnings).toEqual(['cuts-overstate']);
    expect((await built({ ...shape, h_beamwidth_deg: 360 })).az(300)).toBe(0);
  });
});

// 20 W is 13.01 dBW, 15 dBd is 17.15 dBi, and the feeder loses 1 dB.
it.each([
  [{}, 29.16, -53.85],
  [{ power_w: undefined, 'Puissance (dBm)': 43 }, 29.15, -53.85],
  [{ power_w: '', power_dbw: 13, gain_dbi: 10 }, 22, -61],
  [{ gain_dbd: 10 }, 24.16, -58.85],
  [{ power_w: '', eirp_dbm: 60, spurious_dbm_mhz: '', spurious_eirp_dbw_mhz: -50 }, 30, -50],
])('works out the levels for %j', async (changes, eirpDbw, spuriousDbwMhz) => {
  expect(await built(changes)).toMatchObject({ eirpDbw, spuriousDbwMhz: new Float64Array(41).fill(spuriousDbwMhz) });
});

it.each([
  [{ power_w: undefined, power: 20 }, 'missing-column'],
  [{ power_w: '' }, 'missing-value'],
  [{ eirp_dbw: 30 }, 'given-twice'],
  [{ pattern: 'absent.msi' }, 'pattern-unusable'],
  [{ pattern: '' }, 'missing-value'],
  [{ pattern: '', h_beamwidth_deg: 65, v_beamwidth_deg: 7 }, 'missing-value'],
  [{ mechanical_tilt_deg: 90 }, 'out-of-range'],
])('refuses %j, even when asked to skip bad rows', async (changes, code) => {
  expect(codes(await errorsOf(build(changes, { skipInvalid: true })))).toEqual([code]);
});

it('warns of a negative tilt', async () => {
  expect((await built({ mechanical_tilt_deg: -2 })).warnings).toContain('tilted-up');
});

describe('pattern files', () => {
  it.each([
    ['GAIN 17.15 dBi', []],
    ['gain\t15,0dBd', []],
    ['GAIN (dBi) 17.15', []],
    ['GAIN 15', ['pattern-gain-unit']],
  ])('reads %j', async (line, warnings) => {
    const file = await readPattern(source(msi(line)));
    expect([file.gainDbi, codes(file.warnings)]).toEqual([17.15, warnings]);
  });

  it('reads relative gains, and says so', async () => {
    const { pattern, warnings } = await readPattern(source(msi(undefined, -1)));
    expect([pattern.verticalDb(0), codes(warnings)[0]]).toEqual([2, 'pattern-negative']);
  });

  it('believes a declared tilt only where the cut bears it out', async () => {
    expect((await readPattern(source(msi('ELECTRICAL_TILT 3.5')))).tiltDeg).toBe(3.5);
    expect((await readPattern(source(msi('ELECTRICAL_TILT 0')))).tiltDeg).toBe(4);
  });

  it.each([
    ['cut short', msi().slice(0, -200)],
    ['with one list', msi().split('VERTICAL')[0]],
    ['with both signs', msi().replace('\n1 2.10', '\n1 -2.10')],
    ['with half a circle', msi().replace(/VERTICAL 360([\s\S]*)\n181 [\s\S]*/, 'VERTICAL 181$1')],
    ['with a gain that is no number', msi('GAIN high')],
    ['with two patterns', msi() + msi()],
  ])('refuses a file %s', async (_, text) => {
    expect(new Set(codes(await errorsOf(readPattern(source(text)))))).toEqual(new Set(['bad-pattern']));
  });
});

// The expected values are read off the files' own lines, less each cut's least value.
it.skipIf(!hasShared).each([
  ['AMB4520R8v06_1845_M45_04T_y1.msi', 16.87 + 2.15, 3.96, ['pattern-frequency', 'pattern-off-axis']],
  ['B800A065-18-4E.pln', 13.6 + 2.15, 0.9, ['pattern-frequency']],
  ['LTE-L_1960MHz_P1.txt', 3.43, 2.968 - 2.05, ['pattern-frequency']],
  ['anonymous_2450.msi', 7.69 + 2.15, 0.17 - 0.17, []],
])('builds from %s', async (pattern, gainDbi, horizonDb, warnings) => {
  const sector = await built({ pattern, power_w: 1, loss_db: 0 }, { patterns: shared('antennas') });
  expect(sector.eirpDbw).toBeCloseTo(gainDbi, 9);
  expect(sector.el(0)).toBeCloseTo(horizonDb, 2);
  expect(sector.warnings).toEqual(warnings);
});

describe('cells that would lower the emission unseen', () => {
  it.each([
    ['spurious_eirp_dbw_mhz', 'Spurious ERP', { spurious_dbm_mhz: undefined }, -50],
    ['eirp_dbw', 'P.A.R. (dBW)', { power_w: undefined }, 30],
    ['spurious_dbm_mhz', 'Spurious per port', { spurious_dbm_mhz: undefined }, -36],
    ['electrical_tilt_deg', 'Additional Electrical Downtilt (°)', {}, 2],
  ])('refuses for %s the header %s', async (key, header, changes, value) => {
    const problems = await errorsOf(build({ ...changes, [header]: value }, { columns: { [key]: header } }));
    expect(problems).toMatchObject([{ code: 'header-mismatch', field: key }]);
  });

  it('takes the French "par" for no dipole', async () => {
    const header = 'PIRE par secteur';
    const { eirpDbw } = await built({ power_w: undefined, [header]: 30 }, { columns: { eirp_dbw: header } });
    expect(eirpDbw).toBe(30);
  });

  it('warns of a loss that looks like a power', async () => {
    expect((await built({ loss_db: 43 })).warnings).toEqual(['high-loss']);
  });

  it('counts the rows whose beamwidths gave way to a pattern, with no warning', async () => {
    expect(await build({ h_beamwidth_deg: 360 })).toMatchObject({ unusedBeamwidthRows: 1, warnings: [] });
  });

  it('gives advice that works where the antennas are under another header', async () => {
    const changes = { pattern: undefined, Antenne: 'lopsided' };
    expect((await errorsOf(build(changes)))[0].message).toContain('--column pattern=HEADER');
    expect((await built(changes, { columns: { pattern: 'Antenne' } })).el(-4)).toBe(0);
  });

  it('names a pattern file that contradicts itself', async () => {
    const upwards = msi('GAIN 15 dBd\nELECTRICAL_TILT 4').replace(/(?<=VERTICAL 360\n).*/s, (list) =>
      list.replace(/^\d+/gm, (deg) => `${(360 - Number(deg)) % 360}`),
    );
    expect(codes((await readPattern(source(upwards))).warnings)).toEqual(['pattern-points-up']);
    expect(codes((await readPattern(source(msi('GAIN 15 dBd\nGAIN 9 dBd')))).warnings)).toEqual(['pattern-gain-twice']);
  });
});
