import type { Problem } from '../base/problems.js';
import { quoted } from '../base/text.js';
import { openTable, type ReadOptions, type TableSource } from '../files/table/read.js';
import type { TableRead } from '../files/table/summary.js';
import { CLUTTER_CATEGORIES } from '../p452/clutter.js';
import type { LandClass } from '../terrain/land-classes.js';

const CATEGORIES = ['none', ...Object.keys(CLUTTER_CATEGORIES)];

const COLUMNS = {
  code: { aliases: ['class', 'value', 'classe', 'valeur', 'klasse', 'waarde'], min: 0, max: 9000 },
  height_m: { aliases: ['height', 'hauteur', 'hoogte'], unit: 'm', min: 0, max: 200 },
  category: { aliases: ['catégorie', 'categorie'] },
};

/** A table of the clutter that each land-cover value stands for. */
export async function readLandClasses(
  source: TableSource,
  options: ReadOptions = {},
  report?: (read: TableRead, warnings: Problem[]) => void,
): Promise<LandClass[]> {
  // The sheet is that of the command's main table, and a class that was skipped would have no clutter.
  const reading = { ...options, sheet: undefined, skipInvalid: false };
  const table = await openTable(source, { what: 'land-cover classes', name: 'classes', columns: COLUMNS }, reading);
  const classes = new Map<number, LandClass>();
  while (table.next()) {
    const code = table.number(table.fields.code);
    const heightM = table.number(table.fields.height_m);
    const category = table
      .text(table.fields.category)
      .toLowerCase()
      .replace(/[\s_]+/g, '-');
    if (category !== '' && !CATEGORIES.includes(category)) {
      table.fail({
        code: 'bad-land-class',
        field: 'category',
        message: `${quoted(category)} is none of ${CATEGORIES.join(', ')}`,
      });
    }
    if (classes.has(code)) table.fail({ code: 'bad-land-class', field: 'code', message: `${code} is given twice` });
    if (!table.rowIsBad) classes.set(code, { code, heightM, category: category as LandClass['category'] });
  }
  const warnings = table.finish();
  report?.(table.summary(), warnings);
  return [...classes.values()];
}
