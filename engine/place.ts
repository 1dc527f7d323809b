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
