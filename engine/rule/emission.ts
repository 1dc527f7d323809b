import type { Settings } from '../base/settings.js';
import type { Band } from './radars.js';
import { AZIMUTH_CUT, ELEVATION_CUT, SPURIOUS_BAND, type Transmitter } from './stations.js';

interface Series {
  first: number;
  step: number;
  count: number;
}

/** A transmitter's attenuation in one direction. */
export interface Attenuation {
  azimuthAttenuationDb: number;
  elevationAttenuationDb: number;
  /** Their sum, after any cap. */
  attenuationDb: number;
}

export const HIGHEST_CUT_DEG = -ELEVATION_CUT.first;

/** Linear in dB between samples, and the edge value beyond them. */
function valueAt(valuesDb: ArrayLike<number>, series: Series, position: number): number {
  const at = Math.max(0, Math.min(series.count - 1, (position - series.first) / series.step));
  const low = Math.min(Math.floor(at), series.count - 2);
  return valuesDb[low] + (at - low) * (valuesDb[low + 1] - valuesDb[low]);
}

function azimuthValueAt(valuesDb: ArrayLike<number>, azimuthDeg: number): number {
  // The remainder of a fraction is slow. Within one turn, adding and subtracting 360 rounds just as it does.
  const isInTurn = azimuthDeg >= 0 && azimuthDeg + 360 < 720;
  const at = (isInTurn ? azimuthDeg + 360 - 360 : ((azimuthDeg % 360) + 360) % 360) / AZIMUTH_CUT.step;
  const low = Math.floor(at);
  return valuesDb[low] + (at - low) * (valuesDb[(low + 1) % AZIMUTH_CUT.count] - valuesDb[low]);
}

export function attenuationOf(
  transmitter: Transmitter,
  azimuthDeg: number,
  elevationDeg: number,
  settings: Pick<Settings, 'antennaCuts' | 'attenuationCapDb'>,
): Attenuation {
  const azimuthAttenuationDb = azimuthValueAt(transmitter.azimuthAttenuationDb, azimuthDeg);
  const elevationAttenuationDb =
    settings.antennaCuts === 'sum' ? valueAt(transmitter.elevationAttenuationDb, ELEVATION_CUT, elevationDeg) : 0;
  const attenuationDb = Math.min(
    azimuthAttenuationDb + elevationAttenuationDb,
    settings.attenuationCapDb ?? Number.POSITIVE_INFINITY,
  );
  return { azimuthAttenuationDb, elevationAttenuationDb, attenuationDb };
}

/** The highest spurious density over a band, in the main direction: at one of its edges or at a sample between them. */
export function highestSpuriousDbwMhz({ spuriousDbwMhz }: Transmitter, band: Band): number {
  let highest = Math.max(
    valueAt(spuriousDbwMhz, SPURIOUS_BAND, band.lowMhz),
    valueAt(spuriousDbwMhz, SPURIOUS_BAND, band.highMhz),
  );
  const { first, step, count } = SPURIOUS_BAND;
  for (
    let i = Math.max(0, Math.ceil((band.lowMhz - first) / step));
    i < count && first + i * step < band.highMhz;
    i++
  ) {
    highest = Math.max(highest, spuriousDbwMhz[i]);
  }
  return highest;
}

/** 10 log Σ 10^(x/10), with the largest taken out of the sum so that nothing underflows. */
export function powerSumDb(levelsDb: readonly number[]): number {
  let highestDb = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < levelsDb.length; i++) highestDb = Math.max(highestDb, levelsDb[i]);
  let sum = 0;
  for (let i = 0; i < levelsDb.length; i++) sum += Math.exp(((levelsDb[i] - highestDb) * Math.LN10) / 10);
  return highestDb + 10 * Math.log10(sum);
}
