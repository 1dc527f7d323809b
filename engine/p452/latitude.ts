import { EARTH_RADIUS_KM, type Edition } from './inputs.js';

const RADIANS = Math.PI / 180;

/** φ. Editions 14 and 16 take the mean of the terminals' latitudes, later ones the point d/2 along their great circle. */
export function centreLatitudeDeg(
  edition: Edition,
  txLatDeg: number,
  rxLatDeg: number,
  eastwardDeg: number,
  distanceKm: number,
): number {
  if (edition <= 16) return (txLatDeg + rxLatDeg) / 2;
  const sinTx = Math.sin(txLatDeg * RADIANS);
  const cosTx = Math.cos(txLatDeg * RADIANS);
  const cosRx = Math.cos(rxLatDeg * RADIANS);
  const east = cosRx * Math.sin(eastwardDeg * RADIANS);
  const north = cosTx * Math.sin(rxLatDeg * RADIANS) - sinTx * cosRx * Math.cos(eastwardDeg * RADIANS);
  const cosBearing = north / Math.sqrt(east * east + north * north);
  const arc = distanceKm / 2 / EARTH_RADIUS_KM;
  return Math.asin(sinTx * Math.cos(arc) + cosTx * Math.sin(arc) * cosBearing) / RADIANS;
}
