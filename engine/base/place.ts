/** A position in WGS84 degrees. */
export interface Place {
  lonDeg: number;
  latDeg: number;
}

/** An antenna at one end of a path. */
export interface Terminal extends Place {
  /** Above ground. */
  heightM: number;
  /** Surveyed ground altitude, used in place of the terrain model's. */
  groundM?: number;
}

export interface BoundsDeg {
  west: number;
  south: number;
  east: number;
  north: number;
}

/** One row of a `batch` file. */
export interface PathRequest {
  id: string;
  /** The transmitter. */
  from: Terminal;
  to: Terminal;
  frequencyMhz: number;
}

const AROUND_BELGIUM: BoundsDeg = { west: 1, south: 48.5, east: 8, north: 52.5 };

export function nearBelgium(lonDeg: number, latDeg: number): boolean {
  const { west, south, east, north } = AROUND_BELGIUM;
  return lonDeg >= west && lonDeg <= east && latDeg >= south && latDeg <= north;
}
