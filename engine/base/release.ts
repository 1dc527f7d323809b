// V8 lets some 64 MB of dead buffers pile up in each thread before it collects them, and an idle thread keeps them for good.

import { MessageChannel, type MessagePort } from 'node:worker_threads';

/** Smaller ones are not worth a call. */
const LEAST_BYTES = 32_768;

let nowhere: MessagePort | undefined;

/**
 * Frees an array's memory at once, by sending it to a closed port. Nothing may use its buffer afterwards.
 * An array that is the lesser part of its buffer, as those from Node's pool are, is left alone.
 */
export function release({ buffer, byteLength }: ArrayBufferView): void {
  if (byteLength < LEAST_BYTES || 2 * byteLength <= buffer.byteLength || !(buffer instanceof ArrayBuffer)) return;
  if (nowhere === undefined) {
    nowhere = new MessageChannel().port1;
    nowhere.close();
  }
  nowhere.postMessage(undefined, [buffer]);
}
