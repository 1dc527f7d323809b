// Every operation: its declaration, and its work.

import { ANNEX1_BUILD, ANNEX1_EXPORT } from './annex1/declaration.js';
import { ASSESS } from './assess/declaration.js';
import { BATCH } from './batch/declaration.js';
import { CHECK } from './check/declaration.js';
import { COLUMNS } from './columns/declaration.js';
import { type Operation, operation } from './common/operation.js';
import { DEM_FETCH, DEM_INFO, DEM_SAMPLE } from './dem/declaration.js';
import { DOSSIER } from './dossier/declaration.js';
import { VERIFY } from './dossier/verify/declaration.js';
import { INVESTIGATE } from './investigate/declaration.js';
import { MAP, MAP_ESTIMATE } from './map/declaration.js';
import { PATH } from './path/declaration.js';
import { PROBE } from './probe/declaration.js';
import { RADAR_MASK } from './radar-mask/declaration.js';
import { VALIDATE } from './validate/declaration.js';

export const OPERATIONS: readonly Operation[] = [
  operation(CHECK, async () => (await import('./check/run.js')).run),
  operation(PATH, async () => (await import('./path/run.js')).run),
  operation(BATCH, async () => (await import('./batch/run.js')).run),
  operation(PROBE, async () => (await import('./probe/run.js')).run),
  operation(ASSESS, async () => (await import('./assess/run.js')).run),
  operation(DEM_SAMPLE, async () => (await import('./dem/run.js')).sample),
  operation(DEM_INFO, async () => (await import('./dem/info.js')).info),
  operation(DEM_FETCH, async () => (await import('./dem/run.js')).fetch),
  operation(ANNEX1_EXPORT, async () => (await import('./annex1/run.js')).exportStations),
  operation(ANNEX1_BUILD, async () => (await import('./annex1/run.js')).build),
  operation(COLUMNS, async () => (await import('./columns/run.js')).run),
  operation(DOSSIER, async () => (await import('./dossier/run.js')).run),
  operation(VERIFY, async () => (await import('./dossier/verify/run.js')).run),
  operation(MAP, async () => (await import('./map/run.js')).run),
  operation(MAP_ESTIMATE, async () => (await import('./map/run.js')).estimate),
  operation(INVESTIGATE, async () => (await import('./investigate/run.js')).run),
  operation(RADAR_MASK, async () => (await import('./radar-mask/run.js')).run),
  operation(VALIDATE, async () => (await import('./validate/run.js')).run),
];
