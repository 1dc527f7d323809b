// Invented paths and stations over Belgium, the same in every run.

import type { PathRequest, Place } from '../../engine/base/place.js';
import { AZIMUTH_CUT, ELEVATION_CUT, type Radar, SPURIOUS_BAND, type Transmitter } from '../../engine/rule/stations.js';
import { placeAt } from '../../engine/terrain/geodesic.js';
import { seededRandom } from '../random.js';

export const BELGIUM = { west: 2.5, south: 49.5, east: 6.4, north: 51.5 } as const;

export const MAP = {
  ...{ west: 5, south: 50, east: 6, north: 51, resolutionArcsec: 3, heightM: 30 },
  radar: { name: 'R', lonDeg: 5.5, latDeg: 50.5, heightM: 25, channels: [{ frequencyMhz: 2805, bandwidthMhz: 10 }] },
};

const rounded = ({ lonDeg, latDeg }: Place): Place => ({
  lonDeg: Number(lonDeg.toFixed(6)),
  latDeg: Number(latDeg.toFixed(6)),
});

function placeIn(random: () => number): Place {
  const { west, south, east, north } = BELGIUM;
  return rounded({ lonDeg: west + (east - west) * random(), latDeg: south + (north - south) * random() });
}

/** In random order and directions, with lengths spread evenly from 5 to 145 km. */
export function randomPaths(count: number): PathRequest[] {
  const random = seededRandom(1);
  return Array.from({ length: count }, (_, i) => {
    const distanceKm = 5 + 140 * random();
    for (;;) {
      const from = placeIn(random);
      const to = rounded(placeAt(from, 360 * random(), distanceKm));
      if (
        to.lonDeg < BELGIUM.west ||
        to.lonDeg > BELGIUM.east ||
        to.latDeg < BELGIUM.south ||
        to.latDeg > BELGIUM.north
      )
        continue;
      return {
        id: `P${i + 1}`,
        from: { ...from, heightM: Math.round(15 + 45 * random()) },
        to: { ...to, heightM: Math.round(10 + 30 * random()) },
        frequencyMhz: 2700 + 100 * Math.floor(3 * random()),
      };
    }
  });
}

export function pathsCsv(paths: readonly PathRequest[]): string {
  const rows = paths.map(({ id, from, to, frequencyMhz }) => [
    id,
    from.lonDeg,
    from.latDeg,
    from.heightM,
    to.lonDeg,
    to.latDeg,
    to.heightM,
    frequencyMhz,
  ]);
  return `id,tx_lon,tx_lat,tx_height_m,rx_lon,rx_lat,rx_height_m,frequency_mhz\n${rows.join('\n')}\n`;
}

export function randomPlaces(count: number): Place[] {
  const random = seededRandom(2);
  return Array.from({ length: count }, () => placeIn(random));
}

/** Three sectors a site, each at its own height. */
export function sitesAt(places: readonly Place[]): Transmitter[] {
  const random = seededRandom(4);
  const series = (count: number, valueAt: (i: number) => number): Float64Array =>
    Float64Array.from({ length: count }, (_, i) => Math.round(10 * valueAt(i)) / 10);
  return places.flatMap((place, site) =>
    [0, 1, 2].map((sector) => ({
      site: `S${site + 1}`,
      ...place,
      heightM: 20 + (site % 25) + 3 * sector,
      frequencyMhz: 2655,
      bandwidthMhz: 20,
      eirpDbw: 33,
      azimuthAttenuationDb: series(AZIMUTH_CUT.count, (i) =>
        Math.min(27, 0.28 * (((i - 12 * sector + 54) % 36) - 18) ** 2),
      ),
      elevationAttenuationDb: series(ELEVATION_CUT.count, (i) => Math.min(18, 0.25 * (i - 6) ** 2)),
      spuriousDbwMhz: series(SPURIOUS_BAND.count, (i) => -42 - 0.2 * i - 2 * random()),
      serviceDate: '2027-01-01',
    })),
  );
}

export function randomRadars(count: number): Radar[] {
  const random = seededRandom(3);
  return Array.from({ length: count }, (_, i) => ({
    name: `R${i + 1}`,
    ...placeIn(random),
    heightM: 25,
    channels: [{ frequencyMhz: 2720 + 15 * i, bandwidthMhz: 10 }],
  }));
}

export function radarsCsv(radars: readonly Radar[]): string {
  const rows = radars.map(({ name, lonDeg, latDeg, heightM, channels }) => [
    name,
    lonDeg,
    latDeg,
    heightM,
    channels[0].frequencyMhz,
    channels[0].bandwidthMhz,
  ]);
  return `name,lon,lat,height_m,frequency_mhz,bandwidth_mhz\n${rows.join('\n')}\n`;
}
