// P.452 with its searches in WebAssembly. The file is read here, since p452/ reads none.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Conditions } from '../p452/inputs.js';
import { plainMaxima, ResidentProfile, type Surveyor } from '../p452/maxima.js';
import { Model } from '../p452/model.js';
import type { Profile } from '../p452/profile.js';
import { type MaximaModule, type Memory, simdSurveyor } from '../p452/simd/maxima.js';
import { PACKAGE_ROOT } from './package-info.js';

/** The part of the global that is used here. Node's own types leave it out. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: MaximaModule };
};

let compiled: object | undefined;
let own: Surveyor | undefined;

function surveyorOn(memory: Memory): Surveyor {
  compiled ??= new WebAssembly.Module(readFileSync(join(PACKAGE_ROOT, 'dist/engine/p452/simd/maxima.wasm')));
  return simdSurveyor(new WebAssembly.Instance(compiled, { env: { memory } }).exports, memory);
}

/** Under a limit on address space there may be no room for another memory. The plain loops then do the work. */
function ownSurveyor(): Surveyor {
  try {
    return surveyorOn(new WebAssembly.Memory({ initial: 0, maximum: 65_536, shared: true }));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return plainMaxima;
  }
}

/** Copies a profile to a memory of this thread's own, and searches it there. */
export const fastMaxima: Surveyor = (profile, relief) => {
  own ??= ownSurveyor();
  return own(profile, relief);
};

export const fastModel = (conditions: Conditions): Model => new Model(conditions, fastMaxima);

/**
 * A profile that every `Model` searches where it lies, with no copy. `heightsM` is a view of `memory`, a shared
 * WebAssembly memory, which is grown for the searches' own arrays. Up to 16 numbers after the last point are overwritten.
 */
export function profileIn(memory: Memory, heightsM: Float64Array): Profile {
  return new ResidentProfile(heightsM, memory, surveyorOn(memory));
}
