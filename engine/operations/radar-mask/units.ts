export const FREQUENCY_UNITS = ['Hz', 'kHz', 'MHz', 'GHz'] as const;
export const LEVEL_UNITS = ['dBm', 'dBW', 'dBuV', 'dBc', 'dB'] as const;
