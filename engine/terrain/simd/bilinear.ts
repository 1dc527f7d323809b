import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../base/package-info.js';
import { causeOf, InputError } from '../../base/problems.js';

/** A WebAssembly memory. Its buffer is a SharedArrayBuffer, and sent to a worker it is still the same memory. */
export interface SharedMemory {
  readonly buffer: SharedArrayBuffer;
  grow(units: number): number;
}

/** `interpolate` of bilinear.as.ts. */
export type Interpolate = (
  pageStart: number,
  runAddress: number,
  recordsAddress: number,
  outAddress: number,
  count: number,
) => number;

/** The part of the global that is used here. Node's own types leave it out. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => SharedMemory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, Interpolate> };
};

const UNIT_BYTES = 65_536;
let compiled: object | undefined;

export function sharedMemory(bytes: number): SharedMemory {
  try {
    return new WebAssembly.Memory({ initial: Math.ceil(bytes / UNIT_BYTES), maximum: 65_536, shared: true });
  } catch (error) {
    const advice =
      'lower --memory, or under a limit on address space (ulimit -v) set NODE_OPTIONS=--disable-wasm-trap-handler';
    throw new InputError({
      code: 'no-memory',
      message: `cannot reserve memory for the terrain (${causeOf(error)}); ${advice}`,
    });
  }
}

/** Adds bytes at the end, which no other thread gets, and returns their address. */
export function claim(memory: SharedMemory, bytes: number): number {
  return memory.grow(Math.ceil(bytes / UNIT_BYTES)) * UNIT_BYTES;
}

export function interpolatorOn(memory: SharedMemory, isInt16: boolean): Interpolate {
  compiled ??= new WebAssembly.Module(readFileSync(join(PACKAGE_ROOT, 'dist/engine/terrain/simd/bilinear.wasm')));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports[
    isInt16 ? 'interpolateInt16' : 'interpolateFloat32'
  ];
}
