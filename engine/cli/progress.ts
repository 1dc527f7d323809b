const QUIET_MS = 500;
const LOG_EVERY_MS = 5000;
const BAR_WIDTH = 30;

function duration(seconds: number): string {
  return seconds < 90
    ? `${Math.ceil(seconds)} s`
    : seconds < 5400
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar with the time left, on standard error. Short work shows nothing; a log gets a line every five seconds. */
export function progressBar(
  noun: string,
  stream: Pick<NodeJS.WriteStream, 'isTTY' | 'write'> = process.stderr,
): (done: number, total: number) => void {
  let first: { done: number; atMs: number } | undefined;
  let nextMs = performance.now() + (stream.isTTY ? QUIET_MS : LOG_EVERY_MS);
  let isShown = false;
  return (done, total) => {
    const nowMs = performance.now();
    first ??= { done, atMs: nowMs };
    if (done >= total && isShown && stream.isTTY) stream.write('\r\x1b[K');
    if (done >= total || nowMs < nextMs || done === first.done) return;
    nextMs = nowMs + (stream.isTTY ? 100 : LOG_EVERY_MS);
    isShown = true;
    const left = duration((((nowMs - first.atMs) / 1000) * (total - done)) / (done - first.done));
    const text = `${Math.floor((100 * done) / total)}% of ${total.toLocaleString('en')} ${noun}, ${left} left`;
    const bar = '█'.repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
    stream.write(stream.isTTY ? `\r${bar} ${text}\x1b[K` : `${text}\n`);
  };
}
