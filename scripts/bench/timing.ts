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

// Node reads these certificates before anything else, which would hide our own start behind its own.
const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;

/** Whole Node processes, from start to exit, taking turns: each one's fastest run, and its highest peak if it tells it. */
export function timeInTurn(runs: number, processes: readonly (readonly string[])[]): Run[] {
  const best = processes.map(() => ({ seconds: Number.POSITIVE_INFINITY, peakMb: 0 }));
  for (let run = 0; run < runs; run++) {
    for (const [i, words] of processes.entries()) {
      const startMs = performance.now();
      const { status, stderr } = spawnSync(process.execPath, words, {
        env,
        encoding: 'utf8',
        stdio: ['ignore', 'ignore', 'pipe'],
        maxBuffer: 2 ** 28,
      });
      best[i].seconds = Math.min(best[i].seconds, (performance.now() - startMs) / 1000);
      if (status !== 0 && status !== 3) throw new Error(`node ${words.join(' ')} failed:\n${stderr}`);
      best[i].peakMb = Math.max(best[i].peakMb, (Number(/peak-kb (\d+)\s*$/.exec(stderr)?.[1]) * 1024) / 1e6);
    }
  }
  return best;
}

export const mainOf = (root: string): string => join(root, 'dist/engine/cli/main.js');

/** Node's arguments for a command of the package at `root`, which then tells its peak. */
export const weighed = (root: string, words: readonly string[]): string[] => [
  ...['--import', REPORT_PEAK, mainOf(root)],
  ...words,
];

export const timeCommand = async (runs: number, words: readonly string[]): Promise<Run> =>
  timeInTurn(runs, [weighed(PACKAGE_ROOT, words)])[0];
