import type { SolvedPath } from '../../batch/path.js';
import type { Point } from '../../files/svg.js';
import type { ObstacleProfile } from '../../obstacles/views.js';
import type { WhereToLook } from '../../obstacles/where-to-look.js';
import { bulgeFactor } from '../../p452/maxima.js';
import { isNearTerminal } from '../../p452/profile.js';
import { Zone } from '../../p452/zone.js';

/**
 * What a picture of a path shows, as [km from the transmitter, m]. Heights include the bulge of the effective Earth,
 * so rays are straight. The SVG plot and the QGIS plugin both draw this.
 */
export interface ProfileScene {
  ground: Point[];
  /** The top of the clutter, where there is any. */
  clutter: Point[] | null;
  /** From and to, in km. */
  seaStretches: Point[];
  seaLevel: Point[];
  /** Each from the ground to the antenna. */
  txMast: [Point, Point];
  rxMast: [Point, Point];
  directRay: [Point, Point];
  /** From one antenna over both horizons to the other; null where nothing obstructs the direct ray. */
  horizonRays: Point[] | null;
  /** The first Fresnel zone of the direct ray, as a ring. */
  fresnelZone: Point[];
  /** Bullington's equivalent edge, or the point nearest to obstructing the ray. */
  edge: Point;
  /** The ground that governs: the one or two points that the horizon rays touch, or the edge itself. In edition 14, Deygout's edges. */
  obstacles: Point[];
  /** Trees and buildings on the centre line, where they were given. The three have their points at the same distances. */
  cover?: { ground: Point[]; solid: Point[]; top: Point[] };
  /** Where it was asked for: the top of the least obstacle that would cover a shortfall, and the best places for one. */
  needed?: { shortfallDb: number; curves: Point[][]; places: { top: Point; heightM: number }[] };
}

const CURVE_PARTS = 64;

/** At most about `most` points, keeping each stretch's lowest and highest so that no summit is lost. */
function thinned(points: Point[], most: number): Point[] {
  const size = Math.ceil((2 * points.length) / most);
  if (size <= 2) return points;
  const kept = [points[0]];
  for (let start = 1; start < points.length - 1; start += size) {
    const stretch = points.slice(start, Math.min(start + size, points.length - 1)).sort((a, b) => a[1] - b[1]);
    kept.push(...[stretch[0], stretch[stretch.length - 1]].sort((a, b) => a[0] - b[0]));
  }
  return [...kept, points[points.length - 1]];
}

/** The height that the Earth's bulge adds at each distance. */
export function bulgeOf(path: SolvedPath): (km: number) => number {
  const c = bulgeFactor(path.climate.effectiveRadiusKm);
  return (km) => c * km * (path.distanceKm - km);
}

/** Edition 14's edges that cost anything, from the transmitter on. */
function deygoutObstacles(path: SolvedPath, at: (km: number, heightM: number) => Point): Point[] | undefined {
  const { deygoutEdges: edges, diffraction, startKm } = path;
  const { deygout } = diffraction.median;
  if (edges === undefined || deygout === undefined) return undefined;
  return [deygout.txSideDb > 0 && edges.txSide, edges.main, deygout.rxSideDb > 0 && edges.rxSide].flatMap((edge) =>
    edge ? [at(startKm + edge.distanceKm, edge.groundM)] : [],
  );
}

function coverOf(profile: ObstacleProfile, at: (km: number, heightM: number) => Point): ProfileScene['cover'] {
  const pointsOf = (heightsM: number[]): Point[] => heightsM.map((heightM, i) => at(profile.distancesKm[i], heightM));
  return { ground: pointsOf(profile.groundM), solid: pointsOf(profile.solidM), top: pointsOf(profile.topM) };
}

function neededOf(look: WhereToLook, at: (km: number, heightM: number) => Point): ProfileScene['needed'] {
  const curves: Point[][] = [];
  for (const [i, heightM] of look.heightsM.entries()) {
    if (heightM === null) continue;
    if (typeof look.heightsM[i - 1] !== 'number') curves.push([]);
    curves[curves.length - 1].push(at(look.distancesKm[i], look.groundM[i] + heightM));
  }
  const places = look.places.map(({ distanceKm, groundM, heightM }) => ({
    top: at(distanceKm, groundM + heightM),
    heightM,
  }));
  return { shortfallDb: look.shortfallDb, curves, places };
}

export function profileSceneOf(path: SolvedPath, mostPoints = 2000, look?: WhereToLook): ProfileScene {
  const { distancesKm, heightsM, zones, clutterM } = path.profile;
  const { geometry, distanceKm: d, startKm } = path;
  const bulgeM = bulgeOf(path);
  const at = (km: number, heightM: number): Point => [km, heightM + bulgeM(km)];
  const ground = distancesKm.map((km, i) => at(km, heightsM[i]));
  const clutter =
    clutterM && distancesKm.map((km, i) => at(km, heightsM[i] + (isNearTerminal(km, d) ? 0 : clutterM[i])));

  const tx = at(startKm, geometry.txAltitudeM);
  const rx = at(startKm + geometry.distanceKm, geometry.rxAltitudeM);
  const rayAt = (km: number): number => tx[1] + ((rx[1] - tx[1]) * (km - tx[0])) / (rx[0] - tx[0]);
  const { distanceKm: edgeKm, heightM: edgeM } = path.medianEdges.terrain;
  const edge: Point = [startKm + edgeKm, rayAt(startKm + edgeKm) + edgeM];
  const between = (clutter ?? ground).filter(([km]) => km > tx[0] + 1e-9 && km < rx[0] - 1e-9);
  const horizonOf = ([km, heightM]: Point): Point => {
    const slopeTo = (point: Point): number => (point[1] - heightM) / Math.abs(point[0] - km);
    return between.reduce((best, point) => (slopeTo(point) > slopeTo(best) ? point : best));
  };
  const isObstructed = edgeM >= 0;

  const wavelengthM = 299.8 / path.frequencyMhz;
  const fresnelZone = Array.from({ length: 2 * CURVE_PARTS + 1 }, (_, i): Point => {
    const angle = (Math.PI * i) / CURVE_PARTS;
    const km = tx[0] + (geometry.distanceKm * (1 - Math.cos(angle))) / 2;
    return [km, rayAt(km) + 0.5 * Math.sqrt(1000 * wavelengthM * geometry.distanceKm) * Math.sin(angle)];
  });

  const seaStretches: [number, number][] = [];
  for (const [i, zone] of zones.entries()) {
    if (zone !== Zone.sea) continue;
    if (zones[i - 1] !== Zone.sea) seaStretches.push([distancesKm[i], distancesKm[i]]);
    seaStretches[seaStretches.length - 1][1] = distancesKm[i];
  }
  const mast = (foot: Point, heightM: number): [Point, Point] => [foot, [foot[0], foot[1] + heightM]];
  return {
    ground: thinned(ground, mostPoints),
    clutter: clutter === undefined ? null : thinned(clutter, mostPoints),
    seaStretches,
    seaLevel: Array.from({ length: CURVE_PARTS + 1 }, (_, i) => at((d * i) / CURVE_PARTS, 0)),
    txMast: mast(ground[0], path.link.txHeightM),
    rxMast: mast(ground[ground.length - 1], path.link.rxHeightM),
    directRay: [tx, rx],
    horizonRays: isObstructed ? [tx, edge, rx] : null,
    fresnelZone,
    edge,
    obstacles: !isObstructed ? [edge] : (deygoutObstacles(path, at) ?? [...new Set([horizonOf(tx), horizonOf(rx)])]),
    ...(path.obstacles && { cover: coverOf(path.obstacles.profile, at) }),
    ...(look && { needed: neededOf(look, at) }),
  };
}
