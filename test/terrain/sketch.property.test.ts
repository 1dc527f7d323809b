import { expect, it } from 'vitest';
import type { Sketch } from '../../engine/p452/floor.js';
import type { Profile } from '../../engine/p452/profile.js';
import { Zone } from '../../engine/p452/zone.js';
import { seededRandom } from '../../scripts/random.js';
import { BARE_CORNER, patchwork, placeInPatchwork } from '../support/patchwork.js';
import { scratchFolder } from '../support/shared.js';

const folder = scratchFolder();

/** What a sketch says that is untrue of the profile. */
function untruthsOf(sketch: Sketch, profile: Profile | undefined): string[] {
  if (profile === undefined) return ['there is no profile'];
  const { runCount, runZones, runEnds, last, lengthKm } = profile;
  const points = [...sketch.points.subarray(0, sketch.count)];
  const runs = runZones
    .slice(0, runCount)
    .map((zone, k) => ({ zone, km: ((runEnds[k] - (runEnds[k - 1] ?? 0)) * lengthKm) / last }));
  const claims = {
    length: sketch.last === last && sketch.lengthKm === lengthKm,
    points: points[0] === 0 && points.at(-1) === last && points.every((point, k) => k === 0 || point > points[k - 1]),
    heights: points.every(
      (point, k) => !(Math.abs(sketch.heightsM[k] - profile.ground.heightsM[point]) > sketch.errorM),
    ),
    ends: Number.isFinite(sketch.heightsM[0] + sketch.heightsM[sketch.count - 1]),
    land: runs.every(({ zone }) => zone !== Zone.sea),
    inland: sketch.inlandKm <= Math.max(0, ...runs.map(({ zone, km }) => (zone === Zone.inland ? km : 0))),
  };
  return Object.keys(claims).filter((name) => !claims[name as keyof typeof claims]);
}

it.each([true, false])('a sketch is true of the cut, which is never refused (whole numbers: %s)', async (isWhole) => {
  const terrain = await patchwork(folder, isWhole);
  const random = seededRandom(452);
  const seen: Record<string, number> = {};
  const see = (what: string) => {
    seen[what] = (seen[what] ?? 0) + 1;
  };
  for (let trial = 0; trial < 5000; trial++) {
    const from = { ...placeInPatchwork(random), heightM: 30, groundM: random() < 0.1 ? 55 : undefined };
    const to = { ...placeInPatchwork(random), heightM: 30, groundM: random() < 0.2 ? 77 : undefined };
    const aim = random();
    if (aim < 0.1) to.lonDeg = from.lonDeg;
    else if (aim < 0.2) {
      // It may cut the bare corner by a point or two, which is no long void but is refused all the same.
      Object.assign(from, { lonDeg: BARE_CORNER.lonDeg - 0.15, latDeg: BARE_CORNER.latDeg - 0.1 - 0.012 * random() });
      Object.assign(to, { lonDeg: BARE_CORNER.lonDeg + 0.15, latDeg: BARE_CORNER.latDeg + 0.1 });
    }
    const stepM = [10, 30, 30, 100, 260, 510][trial % 6];
    const settings = { stepM, zones: random() < 0.7 ? 'auto' : 'inland', clutter: 'never', edition: 18 } as const;
    // The cut comes first, since a sketch must leave it as it is.
    const { profile, notes } = terrain.cut(from, to, settings);
    const sketch = terrain.sketcher.sketch(from, to, settings, 8);
    see(`${sketch ? 'proved' : 'not proved'}: ${notes[0]?.code ?? 'plain'}`);
    if (profile?.runZones.slice(0, profile.runCount).includes(Zone.sea)) see('sea');
    if (sketch === undefined) continue;
    const untruths = untruthsOf(sketch, profile);
    terrain.sketcher.redraw([32, 96, 200][trial % 3]);
    untruths.push(...untruthsOf(sketch, profile));
    if (untruths.length > 0) expect({ from, to, settings, untruths }).toBeUndefined();
    if (sketch.inlandKm > 10 && settings.zones === 'auto') see('inland run');
  }
  for (const what of [
    'not proved: long-void',
    'not proved: missing-terrain',
    'proved: voids-filled',
    'sea',
    'inland run',
  ])
    expect(seen[what], what).toBeGreaterThan(50);
  expect(seen['proved: plain']).toBeGreaterThan(1500);
});
