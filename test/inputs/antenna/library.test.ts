import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readSectors, type SectorOptions } from '../../../engine/inputs/sectors/sectors.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';
import { codes, csv, errorsOf, sheetRows, source, workbook } from '../../support/tables.js';

interface Invented {
  name: string;
  mhz: number;
  tilt: number;
  dbi: number;
  /** Where the cut peaks, if not at `tilt`. */
  peak?: number;
  /** dB a degree, clockwise of the boresight. It is 0.2 on the other side, so that a mirrored cut shows. */
  slope?: number;
  type?: string;
}

const ANGLES = Array.from({ length: 360 }, (_, i) => i - 180);
const across = ({ slope = 0.1 }: Invented, deg: number) => (deg > 0 ? slope * deg : -0.2 * deg).toFixed(2);
const down = ({ tilt, peak = tilt }: Invented, deg: number) => Math.min(40, deg > peak ? deg - peak : 2 * (peak - deg));

function pafx(patterns: Invented[]) {
  const tags = (values: object) =>
    Object.entries(values)
      .map(([tag, value]) => `<${tag}>${value}</${tag}>`)
      .join('');
  const cut = (db: (deg: number) => unknown) =>
    tags({ StartAngle: -180, EndAngle: 179, Step: 1, Gains: ANGLES.map((deg) => `-${db(deg)}`).join(';') });
  const described = patterns.map(({ name, mhz, tilt, dbi, type = 'Co' }, i) =>
    tags({
      Pattern: tags({
        ...{ Name: name, MinimumFrequencyMHz: 1710, MaximumFrequencyMHz: 2690, MeasurementFrequencyMHz: mhz },
        ...{ PolarizationType: type, ElectricalTiltDegrees: tilt, AntennaPatternsEntryName: `${i}.pap` },
        ...{ BoresightGain: (dbi - 2.15).toFixed(2), BoresightGainUnit: 'dBd' },
      }),
    }),
  );
  const parts = patterns.map((each, i) => {
    const cuts = { HorizontalPattern: cut((deg) => across(each, deg)), VerticalPattern: cut((deg) => down(each, deg)) };
    return [`${i}.pap`, strToU8(tags({ AntennaPatterns: tags(cuts) }))];
  });
  const index = tags({ AntennaModel: tags({ Name: 'PANEL', Patterns: described.join('') }) });
  return source(zipSync({ 'antenna.paf': strToU8(index), ...Object.fromEntries(parts) }), 'PANEL.pafx');
}

function atollRows(patterns: Invented[]) {
  const cut = (db: (deg: number) => unknown) => ANGLES.map((deg) => `${(deg + 360) % 360} ${db(deg)}`).join(' ');
  return [
    ['Name', 'Gain (dBi)', 'Manufacturer', 'Pattern', 'Pattern Electrical Tilt (°)', 'Physical Antenna', 'Frequency'],
    ...patterns.map((each) => {
      const cuts = `2 0 0 360 ${cut((deg) => across(each, deg))} 1 0 360 ${cut((deg) => down(each, deg))} 0`;
      return [each.name, each.dbi, 'Invented', cuts, each.tilt, 'PANEL', each.mhz];
    }),
  ];
}
const atollText = (patterns: Invented[]) => csv(atollRows(patterns), '\t');
const atoll = (patterns: Invented[]) => source(atollText(patterns), 'atoll.txt');

const PANEL: Invented[] = [
  { name: 'PANEL_1800_T3', mhz: 1800, tilt: 3, dbi: 15 },
  { name: 'PANEL_2500_T2', mhz: 2500, tilt: 2, dbi: 16 },
  { name: 'PANEL_2650_T2', mhz: 2650, tilt: 2, dbi: 17 },
  { name: 'PANEL_2650_T6', mhz: 2650, tilt: 6, dbi: 18 },
];
const SECTOR = {
  ...{ site: 'A', lon: 5.5, lat: 50.2, height_m: 30, frequency_mhz: 2655, bandwidth_mhz: 20, azimuth_deg: 0 },
  ...{
    power_dbw: 10,
    spurious_dbm_mhz: -40,
    service_date: '01/02/2027',
    antenna_model: 'Panel',
    electrical_tilt_deg: 6,
  },
};

function build(changes: object, options: SectorOptions) {
  const cells = Object.entries({ ...SECTOR, ...changes }).filter(([, value]) => value !== undefined);
  return readSectors(source(csv([cells.map(([name]) => name), cells.map(([, value]) => value)])), options);
}

/** The EIRP, the attenuation on the horizon, and that 30° either side of the boresight. */
async function outcome(changes: object, options: SectorOptions) {
  const { transmitters, patterns, warnings } = await build(changes, options);
  const [{ eirpDbw, elevationAttenuationDb: el, azimuthAttenuationDb: az }] = transmitters;
  return { names: patterns[0].names, figures: [eirpDbw, el[10], az[3], az[33]], warnings: codes(warnings) };
}

describe.each([
  ['PAFX', pafx],
  ['an Atoll table', atoll],
  ['an Atoll table with decimal commas', (all: Invented[]) => source(atollText(all).replaceAll('.', ','))],
  ['an Atoll workbook', (all: Invented[]) => source(workbook({ Antennas: sheetRows(atollRows(all)) }))],
])('a pattern from %s', (_, library) => {
  const antennas = [library(PANEL)];

  it.each([
    [{}, 'PANEL_2650_T6', [28, 12, 3, 6], []],
    [{ electrical_tilt_deg: 2 }, 'PANEL_2650_T2', [27, 4, 3, 6], []],
    [{ electrical_tilt_deg: 2, frequency_mhz: 2520 }, 'PANEL_2500_T2', [26, 4, 3, 6], []],
    [{ electrical_tilt_deg: 3 }, 'PANEL_2650_T2', [27, 6, 3, 6], ['pattern-retilted']],
    [
      { electrical_tilt_deg: '', antenna_model: 'PANEL_1800_T3' },
      'PANEL_1800_T3',
      [25, 6, 3, 6],
      ['pattern-frequency'],
    ],
    [{ antenna_model: undefined, Antenne: 'PANEL' }, 'PANEL_2650_T6', [28, 12, 3, 6], []],
    [{ antenna_model: undefined, pattern: 'PANEL' }, 'PANEL_2650_T6', [28, 12, 3, 6], []],
  ])('is picked for %j, and its own tilt counts once', async (changes, name, figures, warnings) => {
    expect(await outcome(changes, { antennas })).toEqual({ names: [name], figures, warnings });
  });

  it.each([
    [{ electrical_tilt_deg: '' }, 'which-pattern', 'fill electrical_tilt_deg'],
    [{ electrical_tilt_deg: 9 }, 'which-pattern', 'none near 9°'],
    [{ electrical_tilt_deg: -6 }, 'which-pattern', '--downtilt'],
    [{ frequency_mhz: 2140 }, 'which-pattern', 'none near 2140 MHz'],
    [{ antenna_model: 'PANE' }, 'pattern-unusable', 'there is no "PANE"'],
  ])('is refused for %j', async (changes, code, words) => {
    expect(await errorsOf(build(changes, { antennas }))).toMatchObject([
      { code, row: 2, message: expect.stringContaining(words) },
    ]);
  });

  it('is the stronger of two polarisations, and neither of two that differ', async () => {
    const pair = (other: Partial<Invented>) => ({
      antennas: [library([PANEL[3], { ...PANEL[3], name: 'M45', ...other }])],
    });
    expect(await outcome({}, pair({ dbi: 17.5, slope: 0.08 }))).toMatchObject({
      names: ['PANEL_2650_T6', 'M45'],
      figures: [28, 12, 2.4, 6],
    });
    for (const other of [{ dbi: 15 }, { slope: 0.5 }]) {
      expect(codes(await errorsOf(build({}, pair(other))))).toEqual(['which-pattern']);
    }
  });

  it("goes by the cut's own tilt, whatever is declared", async () => {
    const declared = (tilt: number, peak: number) =>
      outcome({}, { antennas: [library([{ ...PANEL[3], tilt, peak }])] });
    expect(await declared(0, 6)).toMatchObject({ figures: [28, 12, 3, 6], warnings: [] });
    expect(await declared(-6, 6)).toMatchObject({ figures: [28, 12, 3, 6], warnings: [] });
    expect(await declared(6, -6)).toMatchObject({ figures: [28, 6, 3, 6], warnings: ['pattern-mirrored'] });
  });
});

describe('PAFX', () => {
  it('is found beside the table by its model, without its cross-polar patterns', async () => {
    const patterns = scratchFolder();
    writeFileSync(
      join(patterns, 'Panel.pafx'),
      pafx([...PANEL, { ...PANEL[3], name: 'X', dbi: 1, type: 'Cross' }]).bytes,
    );
    expect(await build({}, { patterns })).toMatchObject({
      antennaFiles: [join(patterns, 'Panel.pafx')],
      patterns: [{ names: ['PANEL_2650_T6'], frequencyMhz: 2650, tiltDeg: 6, rows: [2] }],
    });
  });

  it('is refused when cut short', async () => {
    const antennas = [source(pafx(PANEL).bytes.subarray(0, 900), 'a.pafx')];
    expect(codes(await errorsOf(build({}, { antennas })))).toEqual(['bad-pattern']);
  });

  it.skipIf(!hasShared)("gives what another program's MSI file of the same pattern gives", async () => {
    const [fromPafx, fromMsi] = await Promise.all(
      ['SV460-SF2SNM.pafx', 'SV460-SF2SNM_0920_00T.msi'].map((pattern) => {
        const changes = {
          pattern,
          antenna_model: '',
          frequency_mhz: 925,
          electrical_tilt_deg: 0,
          mechanical_tilt_deg: 3,
        };
        return build(changes, { patterns: shared('antennas') });
      }),
    );
    expect(fromPafx.transmitters).toEqual(fromMsi.transmitters);
    expect(fromPafx.patterns[0].names).toEqual(['SV460-SF2SNM_0920']);
  });
});

describe('an Atoll table', () => {
  const changed = (from: string | RegExp, to: string) => [source(atollText(PANEL).replace(from, to))];

  it('needs the unit of its gain', async () => {
    const antennas = changed('Gain (dBi)', 'Gain');
    expect(codes(await errorsOf(build({}, { antennas })))).toEqual(['missing-column']);
    expect(await outcome({}, { antennas, columns: ['library_gain_dbd=Gain'] })).toMatchObject({
      figures: [30.15, 12, 3, 6],
      warnings: [],
    });
  });

  it('warns of a gain of 0 that the pattern belies', async () => {
    const antennas = [atoll([{ ...PANEL[3], dbi: 0 }])];
    expect((await outcome({}, { antennas })).warnings).toEqual(['low-gain']);
    expect((await outcome({ gain_dbi: 18 }, { antennas })).warnings).toEqual([]);
  });

  it('is refused where its two gains disagree', async () => {
    const withDbd = (dbd: number) => [
      source(csv(atollRows([PANEL[3]]).map((row, i) => [...row, i ? dbd : 'Gain (dBd)']))),
    ];
    expect((await errorsOf(build({}, { antennas: withDbd(20) })))[0].message).toContain('disagree');
    expect((await outcome({}, { antennas: withDbd(15.9) })).warnings).toEqual([]);
  });

  it('gives models by the start of its names', async () => {
    expect((await outcome({}, { antennas: changed(/\tPANEL\t/g, '\t\t') })).names).toEqual(['PANEL_2650_T6']);
  });

  it('is refused for a pattern that is cut short, unless that is in another band', async () => {
    expect((await outcome({}, { antennas: changed(/ 1 0 360 [^\t]*/, '') })).names).toEqual(['PANEL_2650_T6']);
    const errors = await errorsOf(build({}, { antennas: changed(/ 1 0 360 [^\t]*/g, ' 1 0 360 0 1') }));
    expect(errors[0].message).toContain('cut short');
  });
});

describe('downtilt that is negative', () => {
  const antennas = [atoll(PANEL)];
  const tilts = { electrical_tilt_deg: -6, mechanical_tilt_deg: -2 };

  it.each<[object, SectorOptions]>([
    [{}, { downtilt: 'negative' }],
    [{}, { set: { downtilt_sign: 'negative' } }],
    [{}, { set: { downtilt_sign: 'positive' }, downtilt: 'negative' }],
    [{ downtilt_sign: 'Négatif' }, {}],
  ])('is declared by %j and %j', async (changes, options) => {
    const built = await build({ ...tilts, ...changes }, { antennas, cuts: 'plain', ...options });
    const elevationsDb = built.transmitters[0].elevationAttenuationDb;
    expect([elevationsDb[2], elevationsDb[10], built.negativeDowntiltRows]).toEqual([0, 16, 1]);
    expect(codes(built.warnings)).not.toContain('tilted-up');
  });

  it('is never taken from another word', async () => {
    expect(codes(await errorsOf(build({ downtilt_sign: 'down' }, { antennas })))).toEqual(['not-a-sign']);
  });
});
