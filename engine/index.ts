// The public API. What is exported here keeps working in every later release.
export { type MapQuery, type MapResult, writeMap } from './batch/map/map.js';

export type { PathProfile, PathQuery, PathResult, ProfileQuery, SolvedPath, UndeterminedPath } from './batch/path.js';
export { pathOnProfile } from './batch/path.js';
export type { BatchRow } from './batch/paths.js';
export { type JobControl, WorkerError } from './batch/pool.js';
export {
  type BatchQuery,
  type BatchResult,
  type CheckQuery,
  type CheckResult,
  Engine,
  type EngineOptions,
} from './engine.js';
export {
  type DossierQuery,
  type DossierResult,
  type UncertaintyOptions,
  type Verification,
  type VerifyOptions,
  verifyDossier,
  writeDossier,
} from './evidence/index.js';
export { type InvestigateQuery, type Investigation, investigate } from './evidence/interference/investigate.js';
export { type RadarMaskQuery, type RadarMaskResult, radarMask } from './evidence/interference/radar-mask.js';
export { formatAnnex1, readStations } from './formats/annex1.js';
export { readPaths } from './formats/paths.js';
export { readProfile } from './formats/profile.js';
export { readRadars } from './formats/radars.js';
export { readRules } from './formats/rules-file.js';
export { readSectors, type SectorOptions } from './formats/sectors.js';
export type { ReadOptions, TableSource } from './formats/table/source.js';
export type { Mechanism } from './p452/blend.js';
export { type ProfilePoints, Zone } from './p452/zone.js';
export { VERSION } from './package-info.js';
export type { PathRequest, Place, Terminal } from './place.js';
export { describeProblem, InputError, type Problem } from './problems.js';
export type { SiteResult } from './rule/site-result.js';
export { groupSites, type Site } from './rule/sites.js';
export type { Radar, RadarChannel, Stations, Transmitter } from './rule/stations.js';
export type { Assessment, Contribution, PairResult, Verdict } from './rule/verdict.js';
export { DEFAULT_SETTINGS, type Settings } from './settings.js';
export { type FetchedTiles, type FetchOptions, type FetchProgress, fetchTiles } from './terrain/download/fetch.js';
export { type Tile, tilesOfBounds, tilesOfPaths } from './terrain/download/tiles.js';
export type { LandClass } from './terrain/land-classes.js';
export type { TerrainInfo } from './terrain/open.js';
