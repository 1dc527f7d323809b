export const FREQUENCY_UNITS = ['Hz', 'kHz', 'MHz', 'GHz'] as const;
export const LEVEL_UNITS = ['dBm', 'dBW', 'dBuV', 'dBc', 'dB'] as const;
export const TRACE_MODES = ['max-hold', 'clear-write', 'average', 'min-hold'] as const;
