import { describe, expect, it } from 'vitest';
import type { Terminal } from '../../../engine/base/place.js';
import { resolveSettings, type Settings } from '../../../engine/base/settings.js';
import { type Solution, Solver } from '../../../engine/batch/solver.js';
import { readRadars } from '../../../engine/inputs/radars.js';
import { WorstRadar } from '../../../engine/operations/map/worst-radar.js';
import { channelPlans } from '../../../engine/rule/radars.js';
import type { Radar } from '../../../engine/rule/stations.js';
import { shareTerrain } from '../../../engine/terrain/open.js';
import { Terrain } from '../../../engine/terrain/terrain.js';
import { seededRandom } from '../../../scripts/random.js';
import { radar } from '../../support/ground.js';
import { patchwork, placeInPatchwork } from '../../support/patchwork.js';
import { hasShared, scratchFolder, shared } from '../../support/shared.js';

const folder = scratchFolder();
const random = seededRandom(452);
const oneOf = <Value>(...values: Value[]) => values[Math.floor(random() * values.length)];

function anySettings(): Settings {
  const edition = oneOf(18, 18, 17, 16, 14);
  const timePercent = oneOf(0.001, 0.1, 1, 20, 20, 50);
  return resolveSettings({
    edition,
    timePercent,
    timeBasis: timePercent < 0.1 ? 'year' : oneOf('year', 'worst-month'),
    deltaN: oneOf(-100, 20, 45, 45, 120),
    polarisation: oneOf('vertical', 'horizontal'),
    txGainDbi: oneOf(0, 18),
    stepM: oneOf(30, 30, 100),
    zones: oneOf('auto', 'auto', 'inland'),
    sampling: random() < 0.1 ? 'nearest' : 'bilinear',
    heightReference: random() < 0.2 ? 'sea-level' : 'ground',
    txClutter: edition < 18 && random() < 0.2 ? 'urban' : 'none',
  } as Partial<Settings>);
}

class CountingSolver extends Solver {
  paths = 0;

  override solveWorst(from: Terminal, to: Terminal, frequenciesMhz: readonly number[]): Solution {
    this.paths++;
    return super.solveWorst(from, to, frequenciesMhz);
  }
}

/** Holds each station's worst radar to that of solving them all, and returns how many paths that took a station. */
function pathsPerStation(terrain: Terrain, settings: Settings, radars: readonly Radar[], stations: Terminal[]): number {
  const [plain, counting] = [new Solver(terrain, settings), new CountingSolver(terrain, settings)];
  const search = new WorstRadar(counting, terrain, radars);
  const factsOf = ({ losses, notes, frequencyMhz }: Solution) => ({ lossDb: losses?.lossDb, notes, frequencyMhz });
  for (const station of stations) {
    const all = radars.map((each) => {
      const frequenciesMhz = channelPlans(each, settings).map(({ frequencyMhz }) => frequencyMhz);
      return factsOf(plain.solveWorst(station, each, frequenciesMhz));
    });
    const lossesDb = all.map(({ lossDb }) => lossDb ?? Number.NEGATIVE_INFINITY);
    const index = lossesDb.indexOf(Math.min(...lossesDb));
    search.start();
    const found = { ...factsOf(search.finish(station)), index: search.index };
    expect(found, JSON.stringify({ station, settings })).toEqual({ ...all[index], index });
  }
  return counting.paths / stations.length;
}

describe('the worst radar is that of solving them all', () => {
  it('among voids, missing files and sea, with twins and a frequency outside the method', async () => {
    const terrain = await patchwork(folder, false);
    const shares = Array.from({ length: 80 }, () => {
      const radars = Array.from({ length: 4 }, () => {
        const frequenciesMhz = [random() < 0.01 ? 60_000 : oneOf(1300, 2750, 9000), 2850].slice(0, oneOf(1, 2));
        const channels = frequenciesMhz.map((frequencyMhz) => ({ frequencyMhz, bandwidthMhz: 2 }));
        return radar({ ...placeInPatchwork(random), heightM: oneOf(5, 30), groundM: oneOf(undefined, 90), channels });
      });
      const stations = Array.from({ length: 20 }, () => ({ ...placeInPatchwork(random), heightM: oneOf(3, 30, 120) }));
      return pathsPerStation(terrain, anySettings(), [...radars, oneOf(...radars)], stations) / 5;
    });
    expect(shares.filter((share) => share < 0.7).length).toBeGreaterThan(10);
  });

  it.skipIf(!hasShared)('on real terrain, where by default most are left out', async () => {
    const open = async (landcover?: string) =>
      Terrain.attach((await shareTerrain({ dem: shared('terrain/belgium-srtm3'), landcover }, 1)).shared);
    const terrain = await open();
    const { radars } = await readRadars(shared('cases/radars.csv'));
    const stations = (count: number) =>
      Array.from({ length: count }, () => ({
        lonDeg: 2.5 + 3.8 * random(),
        latDeg: 49.6 + 1.9 * random(),
        heightM: oneOf(10, 30, 60, 300),
      }));
    expect(pathsPerStation(terrain, resolveSettings({}), radars, stations(400))).toBeLessThan(4.5);
    for (let round = 0; round < 40; round++) pathsPerStation(terrain, anySettings(), radars, stations(15));
    const covered = await open(shared('terrain/landcover'));
    for (const edition of [18, 17] as const)
      pathsPerStation(covered, resolveSettings({ edition }), radars, stations(40));
  });
});
