/** An antenna in its own frame, before it is turned and tilted on the mast. Both cuts are 0 dB at their peak. */
export interface Pattern {
  /** Attenuation at an angle clockwise from the boresight, seen from above. */
  horizontalDb(clockwiseDeg: number): number;
  /** Attenuation at an angle below the plane at right angles to the antenna's axis, from −90° to 90°. */
  verticalDb(downDeg: number): number;
  /** Where the horizontal cut peaks, from −180° to 180°. */
  peakClockwiseDeg: number;
  /** Where the vertical cut peaks: the electrical tilt. */
  peakDownDeg: number;
}

/** A cut as a file gives it: angles rising within 0° to 360°. */
export interface Samples {
  anglesDeg: number[];
  attenuationsDb: number[];
}

export interface Beamwidths {
  /** Between the 3 dB points. 360 is an omnidirectional antenna. */
  horizontalDeg: number;
  verticalDeg: number;
  frontToBackDb: number;
  sideLobeDb: number;
}

/** The same angle from −180° to 180°. */
const signed = (deg: number): number => deg - 360 * Math.round(deg / 360);

/** Linear in dB between samples, and round the circle. */
function interpolate({ anglesDeg, attenuationsDb }: Samples, deg: number): number {
  const count = anglesDeg.length;
  const angleDeg = deg - 360 * Math.floor((deg - anglesDeg[0]) / 360);
  let [low, high] = [0, count];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (anglesDeg[middle] <= angleDeg) low = middle;
    else high = middle;
  }
  const nextDeg = high < count ? anglesDeg[high] : anglesDeg[0] + 360;
  const share = (angleDeg - anglesDeg[low]) / (nextDeg - anglesDeg[low]);
  return attenuationsDb[low] + share * (attenuationsDb[high % count] - attenuationsDb[low]);
}

/** The least attenuation within ±`withinDeg`. Of several equal samples, the middle one. */
function peakOf({ anglesDeg, attenuationsDb }: Samples, withinDeg: number): { deg: number; db: number } {
  const inside = anglesDeg
    .map((deg, i) => ({ deg: signed(deg), db: attenuationsDb[i] }))
    .filter(({ deg }) => Math.abs(deg) <= withinDeg);
  const leastDb = Math.min(...inside.map(({ db }) => db));
  const peaks = inside.filter(({ db }) => db === leastDb).sort((a, b) => a.deg - b.deg);
  return peaks[(peaks.length - 1) >> 1];
}

/**
 * Each cut is lowered to 0 dB at its own peak. Makers often take the horizontal cut on the horizon, above a tilted beam,
 * and adding the two as they stand would count that loss twice. Only the front half of the vertical cut is used.
 */
export function sampledPattern(horizontal: Samples, vertical: Samples): Pattern {
  const [across, down] = [peakOf(horizontal, 180), peakOf(vertical, 90)];
  return {
    horizontalDb: (deg) => interpolate(horizontal, deg) - across.db,
    verticalDb: (deg) => Math.max(0, interpolate(vertical, deg) - down.db),
    peakClockwiseDeg: across.deg,
    peakDownDeg: down.deg,
  };
}

/** The usual parabola, 12·(angle / beamwidth)² dB, which is 3 dB at half the beamwidth, down to a floor. */
export function beamwidthPattern({ horizontalDeg, verticalDeg, frontToBackDb, sideLobeDb }: Beamwidths): Pattern {
  return {
    horizontalDb: (deg) =>
      horizontalDeg >= 360 ? 0 : Math.min(12 * (signed(deg) / horizontalDeg) ** 2, frontToBackDb),
    verticalDb: (deg) => Math.min(12 * (deg / verticalDeg) ** 2, sideLobeDb),
    peakClockwiseDeg: 0,
    peakDownDeg: 0,
  };
}

/** Electrical tilt lowers the beam by the same angle all the way round. */
export function tiltedElectrically(pattern: Pattern, byDeg: number): Pattern {
  return {
    ...pattern,
    verticalDb: (deg) => pattern.verticalDb(deg - byDeg),
    peakDownDeg: pattern.peakDownDeg + byDeg,
  };
}

/** Kraus's estimate from the two beamwidths: the square degrees of a sphere over their product. */
export function directivityDbi({ horizontalDb, verticalDb }: Pattern): number {
  const widthDeg = (cut: (deg: number) => number, fromDeg: number, count: number): number =>
    Math.max(1, Array.from({ length: count }, (_, i) => cut(fromDeg + i)).filter((db) => db <= 3).length);
  return 10 * Math.log10(41_253 / (widthDeg(horizontalDb, -180, 360) * widthDeg(verticalDb, -90, 181)));
}
