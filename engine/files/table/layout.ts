// How a table's columns are declared, and where they are found.

import type { Problem } from '../../base/problems.js';
import type { Choice } from './choices.js';
import type { Cursor } from './cursor.js';

export interface ColumnSpec {
  /** Other headers for it. Case, accents, spaces and punctuation do not count. The column's key is always accepted. */
  aliases?: readonly string[];
  /** For headers too varied to list; tested on their `headerKey`. */
  pattern?: RegExp;
  /** May follow the header, as in "Hauteur (m)", and the numbers. A header with another unit does not match. */
  unit?: string;
  /** The table may lack the column. */
  optional?: boolean;
  /** Numbers outside these are errors. They also help to tell 1,234 from 1234. */
  min?: number;
  max?: number;
  /** For degrees: the letters of the positive and the negative hemisphere. */
  hemispheres?: 'EW' | 'NS';
  /** It holds instants, so its header or the line of units may name a time zone. */
  isTime?: boolean;
}

/** A column of an open table. */
export interface Field {
  /** For messages. */
  readonly name: string;
  /** Its place in a row, or -1 where the table lacks it. */
  readonly cell: number;
  readonly min: number;
  readonly max: number;
  readonly unit: string | undefined;
  readonly hemispheres?: ColumnSpec['hemispheres'];
  readonly isTime?: boolean;
  /** The user's value for every row. */
  readonly constant?: string;
}

/** Where the data starts, and which cell of a row holds which column. */
export interface Layout<Key extends string = string> {
  /** Data is in the rows after this one. */
  headerRow: number;
  /** Empty where the table has no header. */
  header: string[];
  cells: Partial<Record<Key, number>>;
  /** Cells in a full row. */
  width: number;
  /** Why the table cannot be read with this header. */
  problems: Problem[];
  /** The first row does not look like this table's, so another delimiter or sheet is to be preferred. */
  doubtful?: boolean;
  /** The header was found by its names, wherever it stood, so the rows above it have yet to be looked at. */
  wasSearched?: boolean;
  /** The user's choices that it follows. */
  taken?: readonly Choice[];
}

export interface TableSpec<Key extends string> {
  /** For messages, in the plural: "radars". */
  what: string;
  /** Before the key in `--column` and `--set`, where it is not the first word of `what`. */
  name?: string;
  /** By the name that messages and the docs use. */
  columns: Record<Key, ColumnSpec>;
  maxRows?: number;
  /** Groups of optional columns, of each of which the table must have at least one. */
  oneOf?: readonly (readonly NoInfer<Key>[])[];
  /** Columns that the spec does not know get a warning, since one may be a misspelt optional column, unless this is set. */
  ignoreOtherColumns?: boolean;
  /** Rows must have every cell, because they are told apart by position. `advice` ends the message. */
  exactWidth?: { advice: string };
  /** Accept GeoJSON points too. Their position arrives in columns `lon` and `lat`. */
  geoJson?: boolean;
  /** Replaces the search for a header, for tables that may have none. */
  locate?(cursor: Cursor, choices: readonly Choice[]): Layout<Key> | undefined;
}
