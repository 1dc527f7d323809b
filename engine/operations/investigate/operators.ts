import { parse, resolve } from 'node:path';
import { InputError, type Problem } from '../../base/problems.js';
import type { Settings } from '../../base/settings.js';
import { groupSites, hasPlace, type Site } from '../../rule/sites.js';
import type { Radar, Stations } from '../../rule/stations.js';
import { courseBetween } from '../../terrain/geodesic.js';

/** One operator's file. Without `operator` it goes by the file's name. */
export interface OperatorStations extends Stations {
  operator?: string;
}

export interface OperatorSite extends Site {
  operator: string;
}

/** The bearings, seen from the radar, within half the width of `bearingDeg`. */
export interface Sector {
  bearingDeg: number;
  widthDeg: number;
}

/** Rounding must not put a site that is on the sector's edge outside it. */
const EDGE_DEG = 1e-9;

/** A name for each file. Files of one name in different folders go by their paths. */
export function operatorNames(files: readonly OperatorStations[]): string[] {
  const short = files.map(({ operator, file }, i) => operator ?? (file ? parse(file).name : `operator ${i + 1}`));
  const isShared = (names: string[], i: number): boolean => names.indexOf(names[i]) !== names.lastIndexOf(names[i]);
  const names = short.map((name, i) => (isShared(short, i) ? (files[i].operator ?? files[i].file ?? name) : name));
  const paths = files.map(({ operator, file }, i) => (operator === undefined && file ? resolve(file) : names[i]));
  const repeated = names.find((_, i) => isShared(names, i) || isShared(paths, i));
  if (repeated === undefined) return names;
  const message = `${JSON.stringify(repeated)} is given twice, and would count twice; give one file for each operator`;
  throw new InputError({ code: 'operator-repeated', field: 'stations', message });
}

/** The decision adds up one operator's transmitters, so two operators on one mast are two sites. */
export function sitesOf(stations: Stations, operator: string, settings: Settings): OperatorSite[] {
  return groupSites(stations, settings).map((site) => ({ ...site, operator }));
}

/** Operators share masts but not carriers. One carrier at one place in two files is likely a copy. */
export function copyWarnings(sites: readonly OperatorSite[]): Problem[] {
  const owners = new Map<string, string>();
  const copies = sites.filter(({ operator, transmitters }) =>
    transmitters.some(({ lonDeg, latDeg, heightM, frequencyMhz }) => {
      const key = `${lonDeg} ${latDeg} ${heightM} ${frequencyMhz}`;
      if (!owners.has(key)) owners.set(key, operator);
      return owners.get(key) !== operator;
    }),
  );
  if (copies.length === 0) return [];
  const message = `sites with a carrier that an earlier file has at the same place and height: ${copies.length}, such as ${copies[0].name} of ${copies[0].operator}; the overall sums count both`;
  return [{ code: 'carrier-in-two-files', message }];
}

/** A site is in the sector if any of its rows is. One with no known position may be, so it stays. */
export function isInSector(site: Site, radar: Radar, { bearingDeg, widthDeg }: Sector): boolean {
  const places = [...site.transmitters, ...site.lostRows.filter(hasPlace)];
  return (
    places.length === 0 ||
    places.some((place) => {
      const { distanceKm, azimuthDeg } = courseBetween(radar, place);
      const offDeg = Math.abs(((azimuthDeg - bearingDeg + 540) % 360) - 180);
      return distanceKm === 0 || offDeg <= widthDeg / 2 + EDGE_DEG;
    })
  );
}
