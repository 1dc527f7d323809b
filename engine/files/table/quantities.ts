/** Columns that several tables share, and the slips of unit that people make in them. */
import type { ColumnSpec, Field } from './columns.js';
import type { Table } from './table.js';

export const HEIGHT: ColumnSpec = {
  aliases: [
    ...['height', 'antenna height', 'ant height', 'height agl', 'height above ground', 'agl'],
    ...['hauteur', 'hauteur antenne', "hauteur d'antenne", "hauteur de l'antenne"],
    ...['hoogte', 'antennehoogte', 'hoogte antenne', 'hoogte van de antenne'],
  ],
  unit: 'm',
  max: 10_000,
};

export const GROUND: ColumnSpec = {
  aliases: [
    ...['ground', 'ground altitude', 'ground elevation', 'ground level', 'ground height'],
    ...['sol', 'altitude sol', 'altitude du sol', 'niveau du sol', 'maaiveld', 'maaiveldhoogte', 'terreinhoogte'],
  ],
  unit: 'm',
  optional: true,
  min: -500,
  max: 9000,
};

export const FREQUENCY: ColumnSpec = {
  aliases: [
    ...['frequency', 'freq', 'centre frequency', 'center frequency', 'carrier', 'carrier frequency'],
    ...[
      'fréquence',
      'fréquence centrale',
      'frequentie',
      'centrale frequentie',
      'middenfrequentie',
      'centrumfrequentie',
    ],
  ],
  unit: 'MHz',
};

export const BANDWIDTH: ColumnSpec = {
  aliases: [
    ...['bandwidth', 'bw', 'channel width', 'channel bandwidth', 'occupied bandwidth'],
    ...['largeur de bande', 'largeur de bande occupée', 'largeur de canal', 'largeur du canal', 'bande passante'],
    ...['bandbreedte', 'bezette bandbreedte', 'kanaalbreedte'],
  ],
  unit: 'MHz',
  max: 1000,
};

/** An antenna's height above ground. One above `usualMaxM` gets a warning. A station's may be counted from sea level. */
export function readHeightM(table: Table, field: Field, usualMaxM: number, isStation = false): number {
  const heightM = table.number(field);
  if (heightM <= 0) {
    const message = `${heightM} m is not above the ground; give the antenna's height over the ground at its foot`;
    table.fail({ code: 'out-of-range', field: field.name, message });
  } else if (heightM > usualMaxM && !table.rowIsBad) {
    const proviso = isStation ? ', unless losses are computed with --height-reference sea-level' : '';
    const message = `${heightM} m looks like an altitude; it is used as a height above the ground${proviso}`;
    table.warn({ code: 'height-like-altitude', field: field.name, message });
  }
  return heightM;
}

/** In a file of decimal commas, 2.655 is 2655 MHz with its thousands marked. */
const likelierMhz = (decimal: number, grouped: number): number => (decimal < 100 ? grouped : decimal);

/** A frequency within P.452's range, 100 MHz to 50 GHz. */
export function readFrequencyMhz(table: Table, field: Field): number {
  const value = table.number(field, likelierMhz);
  if (value >= 100 && value <= 50_000) return value;
  if (Number.isNaN(value)) return value;
  const unit = value >= 0.1 && value <= 50 ? 'GHz' : value >= 1e8 ? 'Hz' : value >= 1e5 ? 'kHz' : undefined;
  if (unit === undefined) {
    table.fail({ code: 'out-of-range', field: field.name, message: `${value} MHz is outside 100-50000 MHz` });
  } else {
    const inMhz = Number((value * { GHz: 1e3, kHz: 1e-3, Hz: 1e-6 }[unit]).toPrecision(12));
    const message = `${value} looks like ${unit}; give it in MHz (${inMhz}), with no thousands separator`;
    table.fail({ code: 'frequency-unit', field: field.name, message });
  }
  return Number.NaN;
}

export function readBandwidthMhz(table: Table, field: Field): number {
  const value = table.number(field);
  if (value <= 0) table.fail({ code: 'out-of-range', field: field.name, message: `${value} MHz is not a bandwidth` });
  else if (value < 0.1 && !table.rowIsBad) {
    const message = `${value} MHz is very narrow; if it is in GHz, give it in MHz`;
    table.warn({ code: 'narrow-bandwidth', field: field.name, message });
  }
  return value;
}
