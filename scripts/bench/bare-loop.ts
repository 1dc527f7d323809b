// The yardstick: bilinear samples along straight lines in one plain array. No geodesic, tiles, voids, zones or P.452.

import type { PathRequest } from '../../engine/base/place.js';
import { courseBetween } from '../../engine/terrain/geodesic.js';
import { findRasters } from '../../engine/terrain/raster/find.js';
import { prepareReading, readWindow } from '../../engine/terrain/raster/read.js';

function sampleLine(heights: Int16Array, width: number, line: Float64Array, out: Float64Array): void {
  const [x0, y0, x1, y1, parts] = line;
  const dx = (x1 - x0) / parts;
  const dy = (y1 - y0) / parts;
  for (let i = 0; i <= parts; i++) {
    const x = x0 + i * dx;
    const y = y0 + i * dy;
    const column = Math.floor(x);
    const row = Math.floor(y);
    const at = row * width + column;
    const upper = heights[at] + (x - column) * (heights[at + 1] - heights[at]);
    const lower = heights[at + width] + (x - column) * (heights[at + width + 1] - heights[at + width]);
    out[i] = upper + (y - row) * (lower - upper);
  }
}

/** Decodes tiles of one geographic grid beforehand, and returns the loop over these paths, in their order, at a 30 m step. */
export async function bareLoop(dem: string, paths: readonly PathRequest[]): Promise<() => void> {
  const rasters = await findRasters([dem]);
  await prepareReading(rasters);
  const { dx, dy } = rasters[0];
  const x0 = Math.min(...rasters.map((raster) => raster.x0));
  const y0 = Math.max(...rasters.map((raster) => raster.y0));
  const tiles = rasters.map((raster) => ({
    raster,
    left: Math.round((raster.x0 - x0) / dx),
    top: Math.round((raster.y0 - y0) / dy),
  }));
  const width = Math.max(...tiles.map(({ raster, left }) => left + raster.width));
  const heights = new Int16Array(width * Math.max(...tiles.map(({ raster, top }) => top + raster.height)));
  for (const { raster, left, top } of tiles) {
    const values = readWindow(raster, { column: 0, row: 0, width: raster.width, height: raster.height });
    for (let row = 0; row < raster.height; row++) {
      heights.set(values.subarray(row * raster.width, (row + 1) * raster.width), (top + row) * width + left);
    }
  }
  const lines = paths.map(({ from, to }) => {
    const parts = Math.ceil(courseBetween(from, to).distanceKm / 0.03);
    return Float64Array.of(
      (from.lonDeg - x0) / dx,
      (from.latDeg - y0) / dy,
      (to.lonDeg - x0) / dx,
      (to.latDeg - y0) / dy,
      parts,
    );
  });
  const out = new Float64Array(10_000);
  return () => {
    for (const line of lines) sampleLine(heights, width, line, out);
  };
}
