/** The corners of a closed ring, as [column, row] of pixel corners. */
export type Ring = [column: number, row: number][];

export interface Patch {
  /** The outline, then the holes. With rows running south, the outline turns anticlockwise and the holes clockwise. */
  rings: Ring[];
  pixels: number;
}

/** South, east, north, west: each is a left turn from the one before. */
const STEPS = [
  [0, 1],
  [1, 0],
  [0, -1],
  [-1, 0],
] as const;
/** From the corner where a step starts to the pixel on its left. The one on its right is the previous direction's. */
const LEFT_PIXEL = [
  [0, 0],
  [0, -1],
  [-1, -1],
  [-1, 0],
] as const;

/** The exact outlines of the patches of chosen pixels in a square tile. Pixels that share a side are one patch. */
export function patchesOf(size: number, isChosen: (column: number, row: number) => boolean): Patch[] {
  const labels = new Int32Array(size * size);
  const labelAt = (column: number, row: number): number =>
    column < 0 || row < 0 || column >= size || row >= size ? -1 : labels[row * size + column];
  const patches: Patch[] = [];
  /** The west sides of pixels that a ring has already passed. Every ring has one. */
  const isTraced = new Uint8Array(size * size);

  const flood = (firstColumn: number, firstRow: number): void => {
    const patch: Patch = { rings: [], pixels: 0 };
    const label = patches.push(patch);
    const waiting = [[firstColumn, firstRow]];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const [column, row] = next;
      if (labelAt(column, row) !== 0 || !isChosen(column, row)) continue;
      labels[row * size + column] = label;
      patch.pixels++;
      for (const [across, down] of STEPS) waiting.push([column + across, row + down]);
    }
  };

  // Keeps the patch on its left. Turning right first hugs one outside pixel at a time, so no ring touches itself.
  const trace = (startColumn: number, startRow: number, label: number): Ring => {
    const ring: Ring = [];
    let [column, row, direction] = [startColumn, startRow, 0];
    do {
      if (direction === 0) isTraced[row * size + column] = 1;
      column += STEPS[direction][0];
      row += STEPS[direction][1];
      const hasLeft = (way: number): boolean =>
        labelAt(column + LEFT_PIXEL[way][0], row + LEFT_PIXEL[way][1]) === label;
      const next = [(direction + 3) % 4, direction].find(hasLeft) ?? (direction + 1) % 4;
      if (next !== direction) ring.push([column, row]);
      direction = next;
    } while (column !== startColumn || row !== startRow || direction !== 0);
    return [...ring, ring[0]];
  };

  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      if (labelAt(column, row) === 0 && isChosen(column, row)) flood(column, row);
      const label = labelAt(column, row);
      if (label > 0 && labelAt(column - 1, row) !== label && isTraced[row * size + column] === 0) {
        patches[label - 1].rings.push(trace(column, row, label));
      }
    }
  }
  return patches;
}
