import { InputError } from '../base/problems.js';
import type { Settings } from '../base/settings.js';
import { nameKey, type Radar, type RadarChannel } from './stations.js';

/** A stretch of spectrum. */
export interface Band {
  lowMhz: number;
  highMhz: number;
}

const WHOLE_BAND: Band = { lowMhz: 2700, highMhz: 2900 };

/** How the rule treats one of a radar's channels. */
export interface ChannelPlan {
  /** Null for a radar whose band is not known. */
  channel: RadarChannel | null;
  /** For L. */
  frequencyMhz: number;
  /** For S_C. */
  spuriousBand: Band;
}

export function bandOf(channel: RadarChannel | null): Band {
  if (channel === null) return WHOLE_BAND;
  return {
    lowMhz: channel.frequencyMhz - channel.bandwidthMhz / 2,
    highMhz: channel.frequencyMhz + channel.bandwidthMhz / 2,
  };
}

export function channelPlans(radar: Radar, settings: Pick<Settings, 'lossFrequency' | 'spuriousBand'>): ChannelPlan[] {
  return (radar.channels.length === 0 ? [null] : radar.channels).map((channel) => {
    const band = bandOf(channel);
    const choices = { 'lower-edge': band.lowMhz, centre: (band.lowMhz + band.highMhz) / 2, 'upper-edge': band.highMhz };
    return {
      channel,
      frequencyMhz: choices[settings.lossFrequency],
      spuriousBand: settings.spuriousBand === 'radar' ? band : WHOLE_BAND,
    };
  });
}

export function findRadar(radars: readonly Radar[], name: string): Radar {
  const radar = radars.find((each) => nameKey(each.name) === nameKey(name));
  if (radar !== undefined) return radar;
  const known = radars.slice(0, 20).map((each) => each.name);
  const message = `no radar is called ${JSON.stringify(name)}; there are ${known.join(', ')}${radars.length > known.length ? ' …' : ''}`;
  throw new InputError({ code: 'unknown-name', field: 'radar', message });
}

/** A site passes with any U strictly below this: U + 30 − L < SEL, solved for U. */
export function allowedUDbwMhz(lossDb: number, settings: Pick<Settings, 'limitDbwM2Mhz' | 'fluxConversionDb'>): number {
  return settings.limitDbwM2Mhz - settings.fluxConversionDb + lossDb;
}
