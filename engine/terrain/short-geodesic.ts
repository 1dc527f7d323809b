// Vincenty's inverse solution (Survey Review 23, 1975), for lines far too short to meet its trouble near the antipode.
// GeographicLib gives the same to a tenth of a millimetre, but took a tenth of a map's time.

const RADIANS = Math.PI / 180;
const A_KM = 6378.137;
const F = 1 / 298.257223563;
const B_KM = A_KM * (1 - F);
const E2 = F * (2 - F);

/** In km and in degrees from north. `endAzimuthDeg` is the direction of travel at the far end. */
export interface Line {
  distanceKm: number;
  azimuthDeg: number;
  endAzimuthDeg: number;
}

/** For two different places, off the poles and no more than some 1,000 km apart. */
export function shortLine(lat1Deg: number, lat2Deg: number, eastwardDeg: number): Line {
  const tanU1 = (1 - F) * Math.tan(lat1Deg * RADIANS);
  const tanU2 = (1 - F) * Math.tan(lat2Deg * RADIANS);
  const cosU1 = 1 / Math.sqrt(1 + tanU1 * tanU1);
  const cosU2 = 1 / Math.sqrt(1 + tanU2 * tanU2);
  const sinU1 = tanU1 * cosU1;
  const sinU2 = tanU2 * cosU2;
  const l = eastwardDeg * RADIANS;

  // Along any geodesic dL/dλ = √(1 − e²·cos²U), which gives a first λ so near that two rounds usually do.
  let lambda = l / Math.sqrt(1 - E2 * cosU1 * cosU2);
  for (;;) {
    const sinLambda = Math.sin(lambda);
    const cosLambda = Math.cos(lambda);
    const east = cosU2 * sinLambda;
    const north = cosU1 * sinU2 - sinU1 * cosU2 * cosLambda;
    const sinSigma = Math.sqrt(east * east + north * north);
    const cosSigma = sinU1 * sinU2 + cosU1 * cosU2 * cosLambda;
    const sigma = Math.atan(sinSigma / cosSigma);
    const sinAlpha = (cosU1 * east) / sinSigma;
    const cos2Alpha = 1 - sinAlpha * sinAlpha;
    const cos2SigmaM = cos2Alpha > 0 ? cosSigma - (2 * sinU1 * sinU2) / cos2Alpha : 0;
    const bend = cosSigma * (2 * cos2SigmaM * cos2SigmaM - 1);
    const c = (F / 16) * cos2Alpha * (4 + F * (4 - 3 * cos2Alpha));
    const next = l + (1 - c) * F * sinAlpha * (sigma + c * sinSigma * (cos2SigmaM + c * bend));
    if (Math.abs(next - lambda) > 1e-12) {
      lambda = next;
      continue;
    }
    const u2 = (cos2Alpha * E2) / (1 - E2);
    const a = 1 + (u2 / 16384) * (4096 + u2 * (-768 + u2 * (320 - 175 * u2)));
    const b = (u2 / 1024) * (256 + u2 * (-128 + u2 * (74 - 47 * u2)));
    const third = (b / 6) * cos2SigmaM * (4 * sinSigma * sinSigma - 3) * (4 * cos2SigmaM * cos2SigmaM - 3);
    return {
      distanceKm: B_KM * a * (sigma - b * sinSigma * (cos2SigmaM + (b / 4) * (bend - third))),
      azimuthDeg: Math.atan2(east, north) / RADIANS,
      endAzimuthDeg: Math.atan2(cosU1 * sinLambda, cosU1 * sinU2 * cosLambda - sinU1 * cosU2) / RADIANS,
    };
  }
}
