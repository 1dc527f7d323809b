import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEMO } from '../../../../engine/base/demo.js';
import { Engine } from '../../../../engine/index.js';
import { Pace } from '../../../../engine/operations/dossier/studies/case.js';
import { combinationsOf, sensitivityOf } from '../../../../engine/operations/dossier/studies/sensitivity.js';
import { explainFigure } from '../../../../engine/operations/dossier/studies/their-figure.js';
import { caseOn, openDemo } from '../../../support/dossiers.js';
import { geoTiffOf } from '../../../support/raster-files.js';
import { scratchFolder } from '../../../support/shared.js';

const folder = scratchFolder();
const { engine, radars, siteNamed } = await openDemo();
const [radar] = radars;
// An obstructed path, and sectors that differ in height and position.
const chapel = siteNamed('Chapel');
const site = {
  ...chapel,
  transmitters: chapel.transmitters.map((each, i) => ({
    ...each,
    heightM: 15 - 2 * i,
    lonDeg: each.lonDeg + 0.0002 * i,
  })),
};
const subject = caseOn(engine, site, radar);
const combinations = await combinationsOf(subject, new Pace());

describe('sensitivity', () => {
  const { rows, combined } = sensitivityOf(subject, combinations);

  it('gives each alternative the margin that the engine gives with that setting', () => {
    const base = engine.assess(site, radar).pair.marginDb as number;
    expect(rows).toHaveLength(21);
    expect(rows.find(({ value }) => value === 'sea-level')?.verdict).toBe('undetermined');
    for (const { choice, value, marginDb, changeDb } of rows.filter(({ value }) => value !== 'sea-level')) {
      const expected = engine.assess(site, radar, { [choice]: value }).pair.marginDb as number;
      expect(marginDb).toBeCloseTo(expected, 8);
      expect(changeDb).toBeCloseTo(expected - base, 8);
    }
  });

  it("gives combinations that share their paths the engine's margins", () => {
    for (const { alternatives, marginDb } of combinations.filter((_, i) => i % 37 === 0)) {
      const settings = Object.fromEntries(alternatives.map(({ choice, value }) => [choice, value]));
      expect(marginDb).toBeCloseTo(engine.assess(site, radar, settings).pair.marginDb as number, 8);
    }
  });

  it('shows what hurts as well as what helps', () => {
    const changeOf = (wanted: unknown) => rows.find(({ value }) => value === wanted)?.changeDb;
    expect(changeOf('worst-month')).toBeLessThan(0);
    expect(changeOf(16)).toBeGreaterThan(0);
    // 10 log(4π/λ²) at 2760 MHz is 30.27 dB.
    expect(changeOf(30.27)).toBeCloseTo(-0.27, 9);
    expect(combined.count).toBe(4 * 7 * 2 * 2 * 3 * 2 * 2 * 2 * 2);
  });

  it.each([18, 16] as const)('takes clutter from the land cover as the engine does in edition %i', async (edition) => {
    const landcover = join(folder, 'cover.tif');
    writeFileSync(
      landcover,
      geoTiffOf({ x0: 5.3, y0: 50.35, sampleType: 'int16' }, () => 1),
    );
    const covered = await Engine.open({ dem: DEMO.dem, landcover, landcoverClasses: 'corine', threads: 1 });
    const own = caseOn(covered, site, radar, { edition, clutter: 'never' });
    const row = sensitivityOf(own, combinations).rows.find(({ choice }) => choice === 'clutter');
    expect(row?.marginDb).toBeCloseTo(covered.assess(site, radar, { edition }).pair.marginDb as number, 8);
    expect(Math.abs(row?.changeDb ?? 0)).toBeGreaterThan(0.01);
  });
});

describe('their figure', () => {
  const lossWith = (settings: object, decimals = 3) =>
    Number(engine.assess(site, radar, settings).pair.lossDb?.toFixed(decimals));

  it('traces a figure made with a 250 m step and edition 16 back to them', () => {
    const { conclusion, explanations } = explainFigure(lossWith({ stepM: 250, edition: 16 }), combinations);
    expect(conclusion).toBe('matched');
    expect(explanations[0].alternatives).toEqual([
      { choice: 'edition', value: 16 },
      { choice: 'stepM', value: 250 },
    ]);
  });

  it('lists the true combination among the matches of a figure with fewer decimals', () => {
    const { explanations } = explainFigure(lossWith({ stepM: 250, edition: 16 }, 2), combinations);
    const matches = explanations.filter(({ isMatch }) => isMatch);
    expect(matches.map(({ alternatives }) => alternatives.map(({ value }) => value))).toContainEqual([16, 250]);
  });

  it.each([{ edition: 14 }, { sampling: 'nearest' }, { siteLoss: 'highest-antenna' }])('traces %o', (settings) => {
    const [[choice, value]] = Object.entries(settings);
    expect(explainFigure(lossWith(settings), combinations).explanations[0].alternatives).toEqual([{ choice, value }]);
  });

  it('needs no change to explain our own figure', () => {
    expect(explainFigure(lossWith({}), combinations).explanations[0].alternatives).toEqual([]);
  });

  it('leaves out choices that change nothing', () => {
    const { explanations } = explainFigure(lossWith({ edition: 16 }), combinations);
    expect(explanations.flatMap(({ alternatives }) => alternatives.map(({ choice }) => choice))).not.toContain('zones');
  });

  it('tells a figure that is only near from one that nothing comes near', () => {
    const only = [{ ...combinations[0], lossDb: 140 }];
    expect(explainFigure(140.3, only).conclusion).toBe('near');
    expect(explainFigure(140.6, only)).toMatchObject({ conclusion: 'unexplained', matches: 0 });
  });
});
