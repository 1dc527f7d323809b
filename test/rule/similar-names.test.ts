import { expect, it } from 'vitest';
import { readStations } from '../../engine/inputs/stations/annex1.js';
import { similarNameWarnings } from '../../engine/rule/similar-names.js';
import { groupSites } from '../../engine/rule/sites.js';
import { annex1Row, csv, source } from '../support/tables.js';

const SETTINGS = { siteRadiusM: 10, siteSpanM: 200 };

/** A thousandth of a degree of latitude is 111 m. */
async function warningsFor(...sites: [name: string, thousandths: number][]) {
  const rows = sites.map(([name, north]) => annex1Row({ 1: name, 3: (50 + north / 1000).toFixed(5) }));
  return similarNameWarnings(groupSites(await readStations(source(csv(rows))), SETTINGS), SETTINGS);
}

it.each(['LIEGE-1', 'Liège_1.', 'Lie\u0300ge\u200b 1', 'Li\u00adège 1'])(
  'warns of %j beside "Liège 1"',
  async (name) => {
    const message = expect.stringContaining('111 m from "Liège 1" in row 1');
    expect(await warningsFor(['Liège 1', 0], [name, 1])).toMatchObject([{ code: 'similar-names', row: 2, message }]);
  },
);

it('shows an invisible character', async () => {
  expect((await warningsFor(['Ans', 0], ['Ans\u200b', 1]))[0].message).toContain('"Ans<U+200B>"');
});

it.each<[string, number]>([
  ['Liège 2', 1],
  ['LIEGE-1', 2],
  ['LIEGE-1', 0.05],
  ['liège1', 1],
])('says nothing of %j at %d: another name, too far, or one site already', async (name, north) => {
  expect(await warningsFor(['Liège 1', 0], [name, north])).toEqual([]);
});

it('counts what it does not list', async () => {
  const pairs = Array.from({ length: 25 }, (_, i): [string, number][] => [
    [`A-${i}`, 10 * i],
    [`A_${i}`, 10 * i + 1],
  ]);
  expect((await warningsFor(...pairs.flat())).slice(20)).toMatchObject([
    { message: expect.stringContaining('5 more') },
  ]);
});
