// P.452 with its searches in WebAssembly. The file is read here, since p452/ reads none.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Conditions } from '../p452/inputs.js';
import { plainMaxima, type Surveyor } from '../p452/maxima.js';
import { Model } from '../p452/model.js';
import { type MaximaModule, simdSurveyor } from '../p452/simd/maxima.js';
import { PACKAGE_ROOT } from './package-info.js';

/** The part of the global that is used here. Node's own types leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: MaximaModule };
};

let surveyor: Surveyor | undefined;

/** This thread's. Under a limit on address space there may be no room for it, and the plain loops then do the work. */
export function fastSurveyor(): Surveyor {
  if (surveyor !== undefined) return surveyor;
  const compiled = new WebAssembly.Module(readFileSync(join(PACKAGE_ROOT, 'dist/engine/p452/simd/maxima.wasm')));
  try {
    surveyor = simdSurveyor(new WebAssembly.Instance(compiled).exports);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    surveyor = plainMaxima;
  }
  return surveyor;
}

export const fastModel = (conditions: Conditions): Model => new Model(conditions, fastSurveyor());
