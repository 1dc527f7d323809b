// Q(t) = [(½ − C(t)) − j(½ − S(t))]/(1 − j): the share of the field that comes from beyond t.
// Q(0) = ½, Q(−t) = 1 − Q(t), and Q′(t) = −e^(−jφ)/(1 − j) with φ = πt²/2.

/** Up to here Q is interpolated in a table, and beyond it expanded. Both are within 1e-8. */
const TABLE_END = 16;
const NODES_PER_UNIT = 512;
const STEP = 1 / NODES_PER_UNIT;

const phaseAt = (t: number): number => (Math.PI / 2) * t * t;
const slopeRe = (t: number): number => -(Math.cos(phaseAt(t)) + Math.sin(phaseAt(t))) / 2;
const slopeIm = (t: number): number => (Math.sin(phaseAt(t)) - Math.cos(phaseAt(t))) / 2;

/** For each node Re Q, Im Q, and the step times each one's slope. Q′ is integrated by Simpson's rule. */
function makeTable(): Float64Array {
  const nodes = new Float64Array(4 * (TABLE_END * NODES_PER_UNIT + 1));
  nodes.set([0.5, 0, STEP * slopeRe(0), STEP * slopeIm(0)]);
  for (let at = 4; at < nodes.length; at += 4) {
    const t = (at / 4) * STEP;
    nodes[at + 2] = STEP * slopeRe(t);
    nodes[at + 3] = STEP * slopeIm(t);
    nodes[at] = nodes[at - 4] + (nodes[at - 2] + 4 * STEP * slopeRe(t - STEP / 2) + nodes[at + 2]) / 6;
    nodes[at + 1] = nodes[at - 3] + (nodes[at - 1] + 4 * STEP * slopeIm(t - STEP / 2) + nodes[at + 3]) / 6;
  }
  return nodes;
}

let table: Float64Array | undefined;

/** A field relative to that of free space, summed term by term. */
export class Field {
  re = 0;
  im = 0;

  /** Adds weight·Q(t). `t` may be infinite. */
  addBeyond(t: number, weight: number): this {
    if (t < 0) this.re += weight;
    const signed = t < 0 ? -weight : weight;
    const size = Math.abs(t);
    if (size < TABLE_END) {
      table ??= makeTable();
      // Cubic Hermite interpolation between two nodes.
      const node = (size * NODES_PER_UNIT) | 0;
      const u = size * NODES_PER_UNIT - node;
      const v = 1 - u;
      const far = u * u * (3 - 2 * u);
      const at = 4 * node;
      this.re +=
        signed * ((1 - far) * table[at] + far * table[at + 4] + u * v * (v * table[at + 2] - u * table[at + 6]));
      this.im +=
        signed * ((1 - far) * table[at + 1] + far * table[at + 5] + u * v * (v * table[at + 3] - u * table[at + 7]));
    } else if (size < Number.POSITIVE_INFINITY) {
      // Q = (g − jf)·e^(−jφ)/(1 − j), with the auxiliary functions f and g (Abramowitz and Stegun 7.3.27, 7.3.28).
      const z = 1 / (Math.PI * size * size);
      const f = (1 - 3 * z * z) / (Math.PI * size);
      const g = (z * (1 - 15 * z * z)) / (Math.PI * size);
      const cos = Math.cos(phaseAt(size));
      const sin = Math.sin(phaseAt(size));
      this.re += (signed * ((g + f) * cos + (g - f) * sin)) / 2;
      this.im += (signed * ((g - f) * cos - (g + f) * sin)) / 2;
    }
    return this;
  }

  addProduct(a: Field, b: Field): void {
    this.re += a.re * b.re - a.im * b.im;
    this.im += a.re * b.im + a.im * b.re;
  }

  /** −20 log |field| */
  get lossDb(): number {
    return -10 * Math.log10(this.re * this.re + this.im * this.im);
  }
}
