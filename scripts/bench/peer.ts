import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PathRequest } from '../../engine/base/place.js';
import type { KernelCase } from './kernel.js';
import { cost, rate, report, times } from './report.js';
import { pathsCsv } from './workload.js';

/**
 * A peer's program is given the folder of work and what to time now: `kernel`, `paths` or `map`. It prints this, as JSON on
 * its last line, and leaves out what it did not time.
 */
interface PeerFigures {
  name: string;
  kernelCallsPerS?: number;
  /** The mean Lb of the kernel's cases, to show that both did the same work. */
  kernelMeanDb?: number;
  pathsPerS?: number;
  mapSeconds?: number;
  mapPeakMb?: number;
}

/** `kernel.csv` has a line a profile: MHz, then lon, lat and height of each end, the length in km, and the heights. */
export function writePeerWork(
  folder: string,
  kernel: readonly KernelCase[],
  paths: readonly PathRequest[],
  map: object,
): void {
  const lines = kernel.map(({ frequencyMhz, from, to, distanceKm, heightsM }) =>
    [
      frequencyMhz,
      from.lonDeg,
      from.latDeg,
      from.heightM,
      to.lonDeg,
      to.latDeg,
      to.heightM,
      distanceKm,
      ...heightsM,
    ].join(','),
  );
  writeFileSync(join(folder, 'kernel.csv'), `${lines.join('\n')}\n`);
  writeFileSync(join(folder, 'peer-paths.csv'), pathsCsv(paths));
  writeFileSync(join(folder, 'map.json'), JSON.stringify(map));
}

/** Other programs. Each is timed in turn with ours, since a machine's speed can halve from one minute to the next. */
export class Peers {
  private readonly results: PeerFigures[] = [];

  constructor(
    private readonly programs: readonly string[],
    private readonly folder: string,
  ) {}

  takeTurn(work: 'kernel' | 'paths' | 'map'): void {
    for (const program of this.programs) {
      const output = execFileSync(program, [this.folder, work], {
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      this.results.push(JSON.parse(output.trim().split('\n').pop() as string) as PeerFigures);
    }
  }

  compareKernel(ourCallsPerS: number): void {
    for (const [{ name, kernelMeanDb }, perS] of this.fastest((each) => each.kernelCallsPerS)) {
      const theirs = `${rate(perS, 'calls')}, mean Lb ${kernelMeanDb?.toFixed(4)} dB`;
      report(`${name}: kernel`, `${theirs}; ours ${times(ourCallsPerS / perS)}`);
    }
  }

  comparePaths(ourPathsPerS: number): void {
    for (const [{ name }, perS] of this.fastest((each) => each.pathsPerS))
      report(`${name}: profile and loss`, `${rate(perS, 'paths')}; ours ${times(ourPathsPerS / perS)}`);
  }

  compareMap(ourSeconds: number): void {
    for (const [{ name, mapPeakMb = Number.NaN }, perS] of this.fastest((each) => 1 / (each.mapSeconds ?? Number.NaN)))
      report(`${name}: map`, `${cost({ seconds: 1 / perS, peakMb: mapPeakMb })}; ours ${times(1 / perS / ourSeconds)}`);
  }

  /** Each peer's turn with the highest rate. */
  private fastest(rateOf: (figures: PeerFigures) => number | undefined): Iterable<[PeerFigures, number]> {
    const best = new Map<string, [PeerFigures, number]>();
    for (const figures of this.results) {
      const perS = rateOf(figures) ?? 0;
      if (perS > (best.get(figures.name)?.[1] ?? 0)) best.set(figures.name, [figures, perS]);
    }
    return best.values();
  }
}
