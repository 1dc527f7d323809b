import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../engine/base/package-info.js';

export interface Run {
  seconds: number;
  peakMb: number;
}

/** The fastest of some runs, since other work on the machine can only slow one down. */
export async function fastestSeconds(runs: number, work: () => unknown): Promise<number> {
  let fastest = Number.POSITIVE_INFINITY;
  for (let run = 0; run < runs; run++) {
    const startMs = performance.now();
    await work();
    fastest = Math.min(fastest, (performance.now() - startMs) / 1000);
  }
  return fastest;
}

const REPORT_PEAK = `data:text/javascript,process.on('exit',()=>console.error('\\npeak-kb',process.resourceUsage().maxRSS))`;

/** The whole process of a terra452 command, from start to exit: its fastest run, and its highest peak. */
export async function timeCommand(runs: number, words: readonly string[]): Promise<Run> {
  let peakMb = 0;
  const seconds = await fastestSeconds(runs, () => {
    const main = join(PACKAGE_ROOT, 'dist/engine/cli/main.js');
    const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, main, ...words], {
      encoding: 'utf8',
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (status !== 0 && status !== 3) throw new Error(`terra452 ${words.join(' ')} failed:\n${stderr}`);
    peakMb = Math.max(peakMb, (Number(/peak-kb (\d+)\s*$/.exec(stderr)?.[1]) * 1024) / 1e6);
  });
  return { seconds, peakMb };
}
