import { CoastIndex, Side } from '../coast-index.js';
import { naturalEarth } from '../coastline.js';
import type { Tile } from './tiles.js';

/** Half the diagonal of a degree square, at most. */
const RADIUS_KM_PER_DEG = 79;
/** About 100 m: finer than the coastline. */
const SMALLEST_DEG = 1 / 1024;

let index: CoastIndex | undefined;

function squareHoldsLand(coast: CoastIndex, west: number, south: number, sideDeg: number): boolean {
  const half = sideDeg / 2;
  if (coast.sideAt({ lonDeg: west + half, latDeg: south + half }) !== Side.sea) return true;
  if (coast.holdsKm >= sideDeg * RADIUS_KM_PER_DEG || sideDeg <= SMALLEST_DEG) return false;
  return [0, half].some((up) => [0, half].some((across) => squareHoldsLand(coast, west + across, south + up, half)));
}

/** Whether Natural Earth shows any land in a tile. */
export function holdsLand({ west, south }: Tile): boolean {
  index ??= new CoastIndex(naturalEarth());
  return squareHoldsLand(index, west, south, 1);
}
