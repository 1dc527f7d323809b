import type { Layer } from './layer.js';

const BLOCK_BITS = 7;

/** The first and last column and row of a block's void samples. With none, the first is beyond the last. */
type VoidBox = [left: number, top: number, right: number, bottom: number];

/** Where a layer's voids are, more closely than its pages tell: most are a few samples in an otherwise whole page. */
export class VoidBoxes {
  private readonly boxes = new Map<number, VoidBox>();

  constructor(private readonly layer: Layer) {}

  /** False only if no cell from the first column and row to the last has a void corner. */
  mayMeet(left: number, top: number, right: number, bottom: number): boolean {
    if (!this.layer.mayHaveVoid(left, top, right, bottom)) return false;
    for (let row = top >> BLOCK_BITS; row <= bottom >> BLOCK_BITS; row++) {
      for (let column = left >> BLOCK_BITS; column <= right >> BLOCK_BITS; column++) {
        const box = this.boxOf(column, row);
        if (box[0] <= right + 1 && box[2] >= left && box[1] <= bottom + 1 && box[3] >= top) return true;
      }
    }
    return false;
  }

  private boxOf(column: number, row: number): VoidBox {
    const key = row * ((this.layer.raster.width >> BLOCK_BITS) + 1) + column;
    let box = this.boxes.get(key);
    if (box === undefined) {
      box = this.survey(column << BLOCK_BITS, row << BLOCK_BITS);
      this.boxes.set(key, box);
    }
    return box;
  }

  private survey(left: number, top: number): VoidBox {
    const { layer } = this;
    const { width, height } = layer.raster;
    const right = Math.min(left + (1 << BLOCK_BITS), width - 1);
    const bottom = Math.min(top + (1 << BLOCK_BITS), height - 1);
    const box: VoidBox = [width + 1, height + 1, -1, -1];
    if (!layer.mayHaveVoid(left, top, right - 1, bottom - 1)) return box;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        if (!Number.isNaN(layer.sample(column, row))) continue;
        box[0] = Math.min(box[0], column);
        box[1] = Math.min(box[1], row);
        box[2] = Math.max(box[2], column);
        box[3] = row;
      }
    }
    return box;
  }
}
