import { describe, expect, it } from 'vitest';
import { readStations } from '../../../engine/inputs/stations/annex1.js';
import { KEYS } from '../../../engine/inputs/stations/fields.js';
import { AZIMUTH_DB, annex1Row, codes, csv, errorsOf, SPURIOUS_DBW_MHZ, source } from '../../support/tables.js';

const [HEIGHT, EIRP, AZ, EL, SPURIOUS] = [
  [3, 1],
  [6, 1],
  [7, 36],
  [43, 21],
  [64, 41],
];
type Case = [string, number[], (i: number) => string];

function read([start, count]: number[], name: (i: number) => string) {
  const header = KEYS.map((key, cell) => (cell >= start && cell < start + count ? name(cell - start) : key));
  return readStations(source(csv([header, annex1Row()])));
}

describe("Annex 1's header", () => {
  it.each<Case>([
    ['azimuths from the south', AZ, (i) => `az_${10 * i - 180}`],
    ['azimuths between the samples', AZ, (i) => `az_${10 * i + 5}`],
    ['gains', AZ, (i) => `az_${10 * i} (dBi)`],
    ['elevations in steps of 2', EL, (i) => `el_${2 * i - 20}`],
    ['elevations from -15', EL, (i) => `el_${i - 15}`],
    ['angles from the zenith', EL, (i) => `el_${i + 80}`],
    ['another band', SPURIOUS, (i) => `spurious_${2690 + 5 * i}`],
    ['levels in 1 Hz', SPURIOUS, (i) => `${2700 + 5 * i} (dBW/Hz)`],
    ['levels in 5 MHz', SPURIOUS, (i) => `${2700 + 5 * i} (dBW/5MHz)`],
    ['watts', EIRP, () => 'PIRE (W)'],
    ['feet', HEIGHT, () => 'Hauteur (pieds)'],
  ])('is refused with %s', async (_, where, name) => {
    expect(codes(await errorsOf(read(where, name)))).toEqual(['header-mismatch']);
  });

  it.each<Case>([
    ['numbered azimuths', AZ, (i) => `az${i + 1}`],
    ['hyphens', AZ, (i) => `att-${10 * i}`],
    ['numbered elevations', EL, (i) => `V${i + 1}`],
    ['levels in 1 MHz', SPURIOUS, (i) => `${2700 + 5 * i} (dBW/1MHz)`],
    ['thousands marked', SPURIOUS, (i) => `2 ${700 + 5 * i} MHz`],
  ])('keeps the order with %s', async (_, where, name) => {
    expect(await read(where, name)).toEqual(await read(AZ, (i) => `az_${10 * i}`));
  });

  it('takes 360 degrees for north', async () => {
    const [{ azimuthAttenuationDb }] = (await read(AZ, (i) => `az_${10 * i + 10}`)).transmitters;
    expect([...azimuthAttenuationDb]).toEqual([AZIMUTH_DB[35], ...AZIMUTH_DB.slice(0, 35)]);
  });

  it('follows falling frequencies with a decimal point', async () => {
    const [{ spuriousDbwMhz }] = (await read(SPURIOUS, (i) => `f ${(2900 - 5 * i) / 1000}`)).transmitters;
    expect([...spuriousDbwMhz]).toEqual(SPURIOUS_DBW_MHZ.toReversed());
  });

  it('warns of an altitude in the place of the height', async () => {
    expect(codes((await read(HEIGHT, () => 'Altitude (m)')).warnings)).toEqual(['height-like-altitude']);
  });

  it('warns of levels between the samples', async () => {
    const rows = [
      [...KEYS, 'spurious_2702'],
      [...annex1Row(), -30],
    ];
    expect(codes((await readStations(source(csv(rows)))).warnings)).toEqual(['unknown-column']);
  });
});
