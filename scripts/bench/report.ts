import type { Run } from './timing.js';

export const report = (work: string, figure: string): void => console.log(`${work.padEnd(58)} ${figure}`);
export const rate = (perS: number, noun: string): string => `${Math.round(perS).toLocaleString('en')} ${noun}/s`;
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 1)} ×`;
export const cost = ({ seconds, peakMb }: Run): string =>
  `${seconds.toFixed(seconds < 1 ? 3 : 2)} s, ${Math.round(peakMb)} MB`;
