import { InvalidArgumentError } from 'commander';
import type { BoundsDeg, Place } from '../base/place.js';
import { nearBelgium } from '../base/place.js';

/** The parser would take a word like -27.9,39 for an option. A true minus sign gets it through. */
export function shieldNegativePoints(argv: readonly string[]): string[] {
  return argv.map((word) => word.replace(/^-(?=[\d.]+,[-\d.,]+$)/, '−'));
}

export function parseNumber(text: string): number {
  const plain = text.trim().replace('−', '-');
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(plain))
    throw new InvalidArgumentError('Give a number, with a point as decimal mark.');
  return Number(plain);
}

/** Belgium with its coordinates swapped is open ocean, which needs no terrain and so would give a loss. */
function refuseSwapped(lonDeg: number, latDeg: number): void {
  if (nearBelgium(latDeg, lonDeg))
    throw new InvalidArgumentError('Longitude and latitude look swapped: give the longitude first.');
}

/** `LON,LAT` or `LON,LAT,HEIGHT_ABOVE_GROUND`. */
export function parsePoint(text: string): Place & { heightM?: number } {
  const [lonDeg, latDeg, heightM, ...rest] = text.split(',').map(parseNumber);
  if (latDeg === undefined || rest.length > 0 || Math.abs(lonDeg) > 180 || Math.abs(latDeg) > 90) {
    throw new InvalidArgumentError(
      'Give LON,LAT or LON,LAT,HEIGHT in WGS84 degrees and metres, such as 5.44,50.03,25.',
    );
  }
  refuseSwapped(lonDeg, latDeg);
  return heightM === undefined ? { lonDeg, latDeg } : { lonDeg, latDeg, heightM };
}

/** `W,S,E,N`. */
export function parseBounds(text: string): BoundsDeg {
  const [west, south, east, north, ...rest] = text.split(',').map(parseNumber);
  if (
    !(rest.length === 0 && west >= -180 && west < east && east <= 180 && south >= -90 && south < north && north <= 90)
  ) {
    throw new InvalidArgumentError('Give WEST,SOUTH,EAST,NORTH in WGS84 degrees, such as 5,50,6,51.');
  }
  refuseSwapped((west + east) / 2, (south + north) / 2);
  return { west, south, east, north };
}
