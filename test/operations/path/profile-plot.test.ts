import { describe, expect, it } from 'vitest';
import { pathOnProfile, type SolvedPath } from '../../../engine/batch/path.js';
import { formatProfilePlot } from '../../../engine/operations/path/profile-plot.js';
import { profileSceneOf } from '../../../engine/operations/path/profile-scene.js';

function pathOver(heightsM: number[]) {
  const profile = {
    heightsM,
    distancesKm: heightsM.map((_, i) => (10 * i) / (heightsM.length - 1)),
    zones: heightsM.map(() => 2),
  };
  return pathOnProfile({
    profile,
    frequencyMhz: 2998,
    txHeightM: 20,
    rxHeightM: 20,
    latitudeDeg: 50,
    settings: { deltaN: 0 },
  }) as SolvedPath;
}

describe('the profile plot', () => {
  it('puts the horizons, the crossing of their rays and the Fresnel zone where geometry does', () => {
    const scene = profileSceneOf(pathOver([0, 0, 60, 0, 0, 0, 0, 0, 60, 0, 0]));
    // The bulge at km 2 is 500·2·8/6371 = 1.256 m, so each ray climbs 20.628 m a kilometre. With λ = 0.1 m the zone is √250 m high.
    expect(scene.obstacles).toEqual([2, 8].map((km) => [km, expect.closeTo(61.256, 3)]));
    expect(scene.edge).toEqual([expect.closeTo(5, 9), expect.closeTo(123.139, 3)]);
    expect(Math.max(...scene.fresnelZone.map(([, heightM]) => heightM))).toBeCloseTo(35.811, 3);
  });

  it('keeps a one-point summit when it thins a long profile', () => {
    const { ground } = profileSceneOf(pathOver(Array.from({ length: 20_001 }, (_, i) => (i === 12_345 ? 900 : 0))));
    expect(ground.length).toBeLessThan(2100);
    expect(Math.max(...ground.map(([, heightM]) => heightM))).toBeGreaterThan(900);
  });

  it("keeps users' text as text, and shows the clearance of a clear path", () => {
    const svg = formatProfilePlot(pathOver([0, 0, 0, 0, 0]), { txName: '<b>=1+1</b>' });
    expect(svg).toContain('&#60;b&#62;=1+1');
    expect(svg).toContain('clearance 18.0 m'); // 20 − 500·25/6371
    expect(svg).not.toMatch(/<b>|NaN|undefined/);
  });
});
