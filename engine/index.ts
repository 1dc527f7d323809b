// The public API. What is exported here keeps working in every later release.

export { VERSION } from './base/package-info.js';
export type { BoundsDeg, PathRequest, Place, Terminal } from './base/place.js';
export { describeProblem, InputError, type Problem } from './base/problems.js';
export { DEFAULT_SETTINGS, type Settings } from './base/settings.js';
export type { Basis, InputsRead } from './batch/engine.js';
export {
  type BatchQuery,
  type BatchResult,
  type CheckQuery,
  type CheckResult,
  Engine,
  type EngineOptions,
} from './batch/engine.js';
export type { ObstacleInfo, ObstacleLoss, ObstacleOptions } from './batch/obstacles.js';
export type {
  PathFacts,
  PathObstacles,
  PathProfile,
  PathQuery,
  PathResult,
  ProfileQuery,
  SolvedPath,
  UndeterminedPath,
} from './batch/path.js';
export { pathOnProfile } from './batch/path.js';
export type { BatchRow } from './batch/paths.js';
export { type JobControl, WorkerError } from './batch/pool.js';
export type { Assignments, ReadOptions, TableSource } from './files/table/source.js';
export type { TableRead } from './files/table/summary.js';
export type { CutMethod } from './inputs/antenna/cuts.js';
export { readObstacles } from './inputs/obstacles/read.js';
export type { LostPath } from './inputs/paths.js';
export { readPaths } from './inputs/paths.js';
export type { ProfileOptions } from './inputs/profile.js';
export { readProfile } from './inputs/profile.js';
export { readRadars } from './inputs/radars.js';
export { readRules } from './inputs/rules-file.js';
export type { PatternPick } from './inputs/sectors/antenna.js';
export type { BuiltStations } from './inputs/sectors/sectors.js';
export { readSectors, type SectorOptions } from './inputs/sectors/sectors.js';
export type { DowntiltSign } from './inputs/sectors/tilts.js';
export { formatAnnex1, readStations } from './inputs/stations/annex1.js';
export type { ObstacleAssumptions, ObstacleKind } from './obstacles/assumptions.js';
export type { ObstacleFigures } from './obstacles/figures.js';
export type { ObstacleCounts, ObstacleReadOptions, Obstacles } from './obstacles/polygons.js';
export type { CountedObstacle, ObstacleProfile } from './obstacles/views.js';
export type { BestPlaces, PlaceToLook } from './obstacles/where-to-look.js';
export type { Language } from './operations/dossier/assumptions.js';
export {
  type DossierQuery,
  type DossierResult,
  type UncertaintyOptions,
  type Verification,
  type VerifyOptions,
  verifyDossier,
  writeDossier,
} from './operations/dossier/index.js';
export type { Claim, Evidence, EvidenceKind } from './operations/dossier/studies/claim.js';
export type { Finding } from './operations/dossier/studies/study.js';
export type { OutsideFiles } from './operations/dossier/verify/recut.js';
export type { CarrierFlux, Judgement } from './operations/investigate/carriers.js';
export { type InvestigateQuery, type Investigation, investigate } from './operations/investigate/investigate.js';
export type { OperatorStations, Sector } from './operations/investigate/operators.js';
export type { CarrierGroup, Product } from './operations/investigate/products.js';
export type { FluxAtTime, FluxSum, Suspect } from './operations/investigate/suspects.js';
export { type MapQuery, type MapResult, writeMap } from './operations/map/map.js';
export type { Category, Mask, MaskOptions, MaskParameter } from './operations/radar-mask/mask.js';
export type { SweepOptions } from './operations/radar-mask/measurement.js';
export { type RadarMaskQuery, type RadarMaskResult, radarMask } from './operations/radar-mask/radar-mask.js';
export type { SpectrumOptions, SpectrumReading } from './operations/radar-mask/spectrum.js';
export type { MaskOutcome, MaskPoint, MaskStretch, Reading } from './operations/radar-mask/verdict.js';
export type { Blend, Mechanism } from './p452/blend.js';
export type { Edge } from './p452/bullington.js';
export type { Climate } from './p452/climate.js';
export type { ClutterCategory, ShelteredTerminal } from './p452/clutter.js';
export type { DeygoutEdge, DeygoutEdges, DeygoutLosses } from './p452/deygout.js';
export type { DeltaBullington, Diffraction, Edges } from './p452/diffraction.js';
export type { Ducting } from './p452/ducting.js';
export type { Geometry } from './p452/geometry.js';
export type { Link, TerminalClutter } from './p452/inputs.js';
export type { LineOfSight } from './p452/line-of-sight.js';
export type { Losses, PathAnalysis } from './p452/model.js';
export type { Troposcatter } from './p452/troposcatter.js';
export { type ProfilePoints, Zone } from './p452/zone.js';
export type { Attenuation } from './rule/emission.js';
export type { PathLoss } from './rule/path-loss.js';
export type { Band } from './rule/radars.js';
export type { SiteResult } from './rule/site-result.js';
export { groupSites, type Site } from './rule/sites.js';
export type { LostRow, Radar, RadarChannel, Stations, Transmitter } from './rule/stations.js';
export type { Assessment, Contribution, PairResult, Verdict } from './rule/verdict.js';
export { type FetchedTiles, type FetchOptions, type FetchProgress, fetchTiles } from './terrain/download/fetch.js';
export type { TileSource } from './terrain/download/sources.js';
export { type Tile, tilesOfBounds, tilesOfPaths } from './terrain/download/tiles.js';
export type { LandClass, LandScheme } from './terrain/land-classes.js';
export type { TerrainInfo, TerrainOptions } from './terrain/open.js';
export type { HeightOffset } from './terrain/vetting/sources.js';
