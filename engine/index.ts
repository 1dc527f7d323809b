// The public API. What is exported here keeps working in every later release.

export { VERSION } from './base/package-info.js';
export type { PathRequest, Place, Terminal } from './base/place.js';
export { describeProblem, InputError, type Problem } from './base/problems.js';
export { DEFAULT_SETTINGS, type Settings } from './base/settings.js';
export {
  type BatchQuery,
  type BatchResult,
  type CheckQuery,
  type CheckResult,
  Engine,
  type EngineOptions,
} from './batch/engine.js';
export type { PathProfile, PathQuery, PathResult, ProfileQuery, SolvedPath, UndeterminedPath } from './batch/path.js';
export { pathOnProfile } from './batch/path.js';
export type { BatchRow } from './batch/paths.js';
export { type JobControl, WorkerError } from './batch/pool.js';
export type { ReadOptions, TableSource } from './files/table/source.js';
export { readPaths } from './inputs/paths.js';
export { readProfile } from './inputs/profile.js';
export { readRadars } from './inputs/radars.js';
export { readRules } from './inputs/rules-file.js';
export { readSectors, type SectorOptions } from './inputs/sectors/sectors.js';
export { formatAnnex1, readStations } from './inputs/stations/annex1.js';
export {
  type DossierQuery,
  type DossierResult,
  type UncertaintyOptions,
  type Verification,
  type VerifyOptions,
  verifyDossier,
  writeDossier,
} from './operations/dossier/index.js';
export { type InvestigateQuery, type Investigation, investigate } from './operations/investigate/investigate.js';
export { type MapQuery, type MapResult, writeMap } from './operations/map/map.js';
export { type RadarMaskQuery, type RadarMaskResult, radarMask } from './operations/radar-mask/radar-mask.js';
export type { Mechanism } from './p452/blend.js';
export { type ProfilePoints, Zone } from './p452/zone.js';
export type { SiteResult } from './rule/site-result.js';
export { groupSites, type Site } from './rule/sites.js';
export type { Radar, RadarChannel, Stations, Transmitter } from './rule/stations.js';
export type { Assessment, Contribution, PairResult, Verdict } from './rule/verdict.js';
export { type FetchedTiles, type FetchOptions, type FetchProgress, fetchTiles } from './terrain/download/fetch.js';
export { type Tile, tilesOfBounds, tilesOfPaths } from './terrain/download/tiles.js';
export type { LandClass } from './terrain/land-classes.js';
export type { TerrainInfo } from './terrain/open.js';
