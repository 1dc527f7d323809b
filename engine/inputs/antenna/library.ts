import { loadSource, nameOf, type ReadOptions, type TableSource } from '../../files/table/source.js';
import { readAtollTable } from './atoll.js';
import type { Library } from './entry.js';

/** A PAFX file, or else Atoll's table of antennas. */
export async function readLibrary(source: TableSource, options: ReadOptions): Promise<Library> {
  const [name, bytes] = [nameOf(source), await loadSource(source)];
  // A workbook is a zip archive too.
  const isPafx = /\.pafx$/i.test(name) || (bytes.toString('latin1', 0, 2) === 'PK' && bytes.includes('antenna.paf'));
  return isPafx ? (await import('./pafx.js')).readPafx(bytes, name) : readAtollTable({ name, bytes }, options);
}
