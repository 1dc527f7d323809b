/** Stretches of a track's points, in order. Stretch k runs from `startOf(k)` up to `endOf(k)`. */
export class Spans {
  count = 0;
  /** How many points they hold. */
  points = 0;
  private readonly bounds: number[] = [];

  clear(): void {
    this.count = 0;
    this.points = 0;
  }

  /** A stretch that touches the last one joins it. */
  add(start: number, end: number): void {
    const { bounds } = this;
    if (this.count === 0 || bounds[2 * this.count - 1] !== start) bounds[2 * this.count++] = start;
    bounds[2 * this.count - 1] = end;
    this.points += end - start;
  }

  startOf(k: number): number {
    return this.bounds[2 * k];
  }

  endOf(k: number): number {
    return this.bounds[2 * k + 1];
  }
}
