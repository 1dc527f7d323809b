import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PathRequest } from '../../engine/base/place.js';
import type { KernelCase } from './kernel.js';
import { cost, rate, report, times } from './report.js';
import { pathsCsv } from './workload.js';

/** What a peer's program prints, as JSON on its last line. It leaves out what it did not time. */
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

export type OurFigures = Pick<PeerFigures, 'kernelCallsPerS' | 'pathsPerS' | 'mapSeconds'>;

export function comparePeer(program: string, folder: string, ours: OurFigures): void {
  const output = execFileSync(program, [folder], { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  const peer = JSON.parse(output.trim().split('\n').pop() as string) as PeerFigures;
  const { name, kernelCallsPerS, kernelMeanDb, pathsPerS, mapSeconds, mapPeakMb = Number.NaN } = peer;
  if (kernelCallsPerS && ours.kernelCallsPerS) {
    const theirs = `${rate(kernelCallsPerS, 'calls')}, mean Lb ${kernelMeanDb?.toFixed(4)} dB`;
    report(`${name}: kernel`, `${theirs}; ours ${times(ours.kernelCallsPerS / kernelCallsPerS)}`);
  }
  if (pathsPerS && ours.pathsPerS) {
    report(`${name}: profile and loss`, `${rate(pathsPerS, 'paths')}; ours ${times(ours.pathsPerS / pathsPerS)}`);
  }
  if (mapSeconds && ours.mapSeconds) {
    const theirs = cost({ seconds: mapSeconds, peakMb: mapPeakMb });
    report(`${name}: map`, `${theirs}; ours ${times(mapSeconds / ours.mapSeconds)}`);
  }
}
