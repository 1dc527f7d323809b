// Files and folders that are still being written, so that Ctrl-C leaves none of them behind.

import { randomBytes } from 'node:crypto';
import { removeTree } from './files.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const unfinished = new Set<string>();
let ownsProcess = false;
let isListening = false;

function leave(signal: NodeJS.Signals): void {
  for (const path of unfinished) removeTree(path);
  listen(false);
  // Windows cannot raise these. 130 is how a shell reports Ctrl-C.
  if (process.platform === 'win32') process.exit(130);
  process.kill(process.pid, signal);
}

/** Only while something is unfinished: a listener makes a signal wait until the thread is idle. */
function listen(isOn: boolean): void {
  if (isOn !== isListening) for (const signal of SIGNALS) process[isOn ? 'on' : 'off'](signal, leave);
  isListening = isOn;
}

/** For the command. A program that uses the library keeps its signals to itself. */
export function removePartialsOnSignal(): void {
  ownsProcess = true;
}

/** A new name beside `target`. `discard` removes whatever still has that name, and must be called in the end. */
export function partialBeside(target: string): { path: string; discard(): void } {
  const path = `${target}.${randomBytes(4).toString('hex')}.partial`;
  unfinished.add(path);
  listen(ownsProcess);
  return {
    path,
    discard() {
      unfinished.delete(path);
      // Two turns of the event loop, so that a signal that came meanwhile is still heard.
      if (isListening) setImmediate(() => setImmediate(() => listen(unfinished.size > 0)));
      removeTree(path);
    },
  };
}
