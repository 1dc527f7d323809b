import type { FeatureLayer } from '../features.js';
import type { Column } from '../table/write.js';

export type FieldType = 'string' | 'number' | 'integer' | 'boolean';

/** Columns whose type must be known even where no row has a value. */
const YES_OR_NO = new Set(['coordination']);

function typeOf<Row>(column: Column<Row>, rows: readonly Row[]): FieldType {
  if (column.decimals !== undefined) return column.decimals === 0 ? 'integer' : 'number';
  const example = rows.find((row) => column.value(row) !== null);
  if (example !== undefined) return typeof column.value(example) as FieldType;
  return YES_OR_NO.has(column.name) ? 'boolean' : 'string';
}

/** The type of each column, for formats that declare them. */
export function fieldTypes({ columns, rows }: FeatureLayer): FieldType[] {
  return columns.map((column) => typeOf(column, rows));
}
