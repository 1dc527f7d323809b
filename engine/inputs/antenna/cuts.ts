/** From an antenna on its mast to Annex 1's two cuts, which a reader adds to get the attenuation in any direction. */
import { AZIMUTH_CUT, ELEVATION_CUT } from '../../rule/stations.js';
import type { Pattern } from './pattern.js';

export interface Mounting {
  /** Of the boresight, clockwise from north. */
  azimuthDeg: number;
  /** Positive down. */
  mechanicalTiltDeg: number;
}

/**
 * Mechanical tilt lowers the front of the beam, leaves its sides and lifts its back, which two added cuts cannot show.
 * `envelope` gives cuts whose sum is never above the antenna's attenuation. `plain` gives the antenna's own two cuts,
 * turned and lowered: right in the main direction, but too hopeful at the sides and behind.
 */
export type CutMethod = 'envelope' | 'plain';

export interface Cuts {
  azimuthDb: Float64Array;
  elevationDb: Float64Array;
  /** The most by which their sum is above the antenna's attenuation at any sample, so that the emission is understated. */
  understatedDb: number;
  /** The most by which their sum is below it on the horizon. */
  overstatedOnHorizonDb: number;
}

const RAD = Math.PI / 180;

const anglesOf = ({ first, step, count }: { first: number; step: number; count: number }): Float64Array =>
  Float64Array.from({ length: count }, (_, i) => first + i * step);
const AZIMUTHS_DEG = anglesOf(AZIMUTH_CUT);
const ELEVATIONS_DEG = anglesOf(ELEVATION_CUT);

/** Towards an azimuth from north and an elevation, positive up: the direction is rotated into the antenna's frame. */
export function attenuationDb(pattern: Pattern, mounting: Mounting, azimuthDeg: number, elevationDeg: number): number {
  const offDeg = azimuthDeg - mounting.azimuthDeg;
  if (mounting.mechanicalTiltDeg === 0) return pattern.horizontalDb(offDeg) + pattern.verticalDb(-elevationDeg);
  const tilt = mounting.mechanicalTiltDeg * RAD;
  const level = Math.cos(elevationDeg * RAD);
  const [ahead, right, up] = [
    level * Math.cos(offDeg * RAD),
    level * Math.sin(offDeg * RAD),
    Math.sin(elevationDeg * RAD),
  ];
  const ownAhead = ahead * Math.cos(tilt) - up * Math.sin(tilt);
  const ownUp = Math.min(1, Math.max(-1, ahead * Math.sin(tilt) + up * Math.cos(tilt)));
  return pattern.horizontalDb(Math.atan2(right, ownAhead) / RAD) + pattern.verticalDb(-Math.asin(ownUp) / RAD);
}

export function annex1Cuts(pattern: Pattern, mounting: Mounting, method: CutMethod): Cuts {
  const towards = (azimuthDeg: number): Float64Array =>
    ELEVATIONS_DEG.map((elevationDeg) => attenuationDb(pattern, mounting, azimuthDeg, elevationDeg));
  const actualDb = Array.from(AZIMUTHS_DEG, towards);
  const elevationDb = towards(mounting.azimuthDeg + pattern.peakClockwiseDeg);
  let azimuthDb: Float64Array;
  if (method === 'plain') azimuthDb = AZIMUTHS_DEG.map((deg) => pattern.horizontalDb(deg - mounting.azimuthDeg));
  else {
    // Each elevation takes its strongest azimuth; each azimuth then takes the most that is true at every elevation.
    for (const column of actualDb)
      for (let e = 0; e < column.length; e++) elevationDb[e] = Math.min(elevationDb[e], column[e]);
    azimuthDb = Float64Array.from(actualDb, (column) =>
      column.reduce((least, db, e) => Math.min(least, db - elevationDb[e]), Infinity),
    );
  }

  const cuts = { azimuthDb, elevationDb, understatedDb: 0, overstatedOnHorizonDb: 0 };
  actualDb.forEach((column, a) => {
    for (let e = 0; e < column.length; e++) {
      const excessDb = azimuthDb[a] + elevationDb[e] - column[e];
      cuts.understatedDb = Math.max(cuts.understatedDb, excessDb);
      if (ELEVATIONS_DEG[e] === 0) cuts.overstatedOnHorizonDb = Math.max(cuts.overstatedOnHorizonDb, -excessDb);
    }
  });
  return cuts;
}
