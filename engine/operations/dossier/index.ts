// The library's way in. The PDF writer and its fonts are loaded at the first call.

import type { Engine } from '../../batch/engine.js';
import type { DossierResult } from './dossier.js';
import type { DossierQuery } from './query.js';
import type { Verification } from './verify/recut.js';
import type { VerifyOptions } from './verify/verify.js';

export type { UncertaintyOptions } from './assumptions.js';
export type { DossierQuery, DossierResult, Verification, VerifyOptions };

/** Writes the evidence on one site and one radar to a folder: a PDF, and all that is needed to recompute it. */
export async function writeDossier(engine: Engine, query: DossierQuery): Promise<DossierResult> {
  return (await import('./dossier.js')).writeDossier(engine, query);
}

/** Checks a dossier's hashes and recomputes its results. It throws only where `folder` or an option is unusable. */
export async function verifyDossier(folder: string, options?: VerifyOptions): Promise<Verification> {
  return (await import('./verify/verify.js')).verifyDossier(folder, options);
}
