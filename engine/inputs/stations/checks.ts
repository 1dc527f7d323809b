/** What Annex 1 and the sector table share: a row's first fields, and what is implausible in a transmitter. */

import type { PlaceReader } from '../../files/table/places.js';
import { readBandwidthMhz, readFrequencyMhz, readHeightM } from '../../files/table/quantities.js';
import type { Table } from '../../files/table/read.js';
import type { Transmitter } from '../../rule/stations.js';

const USUAL_MAX_HEIGHT_M = 150;
const CARRIERS_MHZ = [2500, 2690] as const;
/** 32 kW. A macro cell radiates 25 to 38 dBW, which is 55 to 68 dBm. */
const USUAL_MAX_EIRP_DBW = 45;
/** The usual limit of −30 dBm/MHz behind a 17 dBi antenna is −43 dBW/MHz, which is −13 dBm/MHz. */
const USUAL_MAX_SPURIOUS_DBW_MHZ = -20;

type Carrier = Pick<Transmitter, 'site' | 'lonDeg' | 'latDeg' | 'heightM' | 'frequencyMhz' | 'bandwidthMhz'>;

export function readCarrier(table: Table, readPlace: PlaceReader): Carrier {
  const { fields } = table;
  const site = table.text(fields.site);
  const { lonDeg, latDeg } = readPlace(fields.lon, fields.lat);
  return {
    site,
    lonDeg,
    latDeg,
    heightM: readHeightM(table, fields.height_m, USUAL_MAX_HEIGHT_M, true),
    frequencyMhz: readFrequencyMhz(table, fields.frequency_mhz),
    bandwidthMhz: readBandwidthMhz(table, fields.bandwidth_mhz),
  };
}

function highest(values: Float64Array): number {
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

export function lowest(values: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] < least) least = values[i];
  return least;
}

export function warnOfImplausible(table: Table, { frequencyMhz, eirpDbw, spuriousDbwMhz }: Transmitter): void {
  if (frequencyMhz < CARRIERS_MHZ[0] || frequencyMhz > CARRIERS_MHZ[1]) {
    const message = `${frequencyMhz} MHz is outside ${CARRIERS_MHZ.join('-')} MHz, the band that the decision covers; the row still counts`;
    table.warn({ code: 'carrier-outside-band', field: 'frequency_mhz', message });
  }
  if (eirpDbw > USUAL_MAX_EIRP_DBW) {
    const message = `an EIRP of ${eirpDbw} dBW looks like dBm; if so, subtract 30`;
    table.warn({ code: 'level-like-dbm', field: 'eirp_dbw', message });
  }
  const peakDbwMhz = highest(spuriousDbwMhz);
  if (peakDbwMhz > USUAL_MAX_SPURIOUS_DBW_MHZ) {
    const cause = peakDbwMhz > 20 ? 'seems to have lost its minus sign' : 'looks like dBm/MHz; if so, subtract 30';
    const message = `a spurious EIRP density of ${peakDbwMhz} dBW/MHz ${cause}`;
    table.warn({ code: 'level-like-dbm', field: 'spurious levels', message });
  }
}

function numbersOf(t: Transmitter): ArrayLike<number>[] {
  const single = [t.lonDeg, t.latDeg, t.heightM, t.frequencyMhz, t.bandwidthMhz, t.eirpDbw];
  return [single, t.azimuthAttenuationDb, t.elevationAttenuationDb, t.spuriousDbwMhz];
}

/** Bounds the work on rows that differ only past the sixth decimal, which the hash leaves out. */
const MOST_TRIES = 4;

function hashOn(earlier: number, values: Float64Array): number {
  let hash = earlier;
  for (let i = 0; i < values.length; i++) {
    hash = Math.imul(hash ^ ((values[i] * 1e6) | 0), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Returns a check to call on each good row in turn. It warns of one that repeats an earlier row's name and numbers. */
export function duplicateCheck(table: Table): (transmitter: Transmitter) => void {
  const seen = new Map<number, Transmitter>();
  const single = new Float64Array(6);
  const spelt = (t: Transmitter): string => JSON.stringify([t.site, numbersOf(t)]);
  return (t) => {
    single.set([t.lonDeg, t.latDeg, t.heightM, t.frequencyMhz, t.bandwidthMhz, t.eirpDbw]);
    let hash = hashOn(hashOn(0, single), t.azimuthAttenuationDb);
    hash = hashOn(hashOn(hash, t.elevationAttenuationDb), t.spuriousDbwMhz);
    for (let i = 0; i < t.site.length; i++) hash = Math.imul(hash ^ t.site.charCodeAt(i), 16_777_619);
    // Unlike rows with one hash take the next free keys.
    for (let key = hash >> 2, tries = 0; tries < MOST_TRIES; key++, tries++) {
      const earlier = seen.get(key);
      if (earlier === undefined) seen.set(key, t);
      else if (spelt(earlier) !== spelt(t)) continue;
      else {
        const message = `the row repeats row ${earlier.row}; both count, which raises the site's U`;
        table.warn({ code: 'duplicate-row', message });
      }
      return;
    }
  };
}
