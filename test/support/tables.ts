import { strToU8, zipSync } from 'fflate';
import { InputError, type Problem } from '../../engine/base/problems.js';

export const source = (content: string | Uint8Array, name = 'table.csv') => ({
  name,
  bytes: typeof content === 'string' ? Buffer.from(content) : content,
});

export const csv = (rows: unknown[][], delimiter = ',') => rows.map((row) => `${row.join(delimiter)}\n`).join('');

/** The errors of a read that must fail. */
export async function errorsOf(reading: Promise<unknown>): Promise<readonly Problem[]> {
  const outcome = await reading.catch((error) => error);
  if (outcome instanceof InputError) return outcome.problems;
  throw outcome instanceof Error ? outcome : new Error('the file was accepted');
}

export const codes = (problems: readonly Problem[] = []) => problems.map(({ code }) => code);

const run = (count: number, value: (i: number) => number) => Array.from({ length: count }, (_, i) => value(i));

/** An invented transmitter. Within each series no two numbers are equal, so a shifted column shows. */
export const AZIMUTH_DB = run(36, (i) => i * 0.5);
export const ELEVATION_DB = run(21, (i) => 0.25 + i);
export const SPURIOUS_DBW_MHZ = run(41, (i) => -40.5 - i);

/** Its 106 fields, with some replaced. Fields are numbered from 1, as in the decision. */
export function annex1Row(changes: Record<number, unknown> = {}): string[] {
  const first = ['Liège 1', 5.5714, 50.6326, 30.5, 2655, 20, 32.5];
  const fields = [...first, ...AZIMUTH_DB, ...ELEVATION_DB, ...SPURIOUS_DBW_MHZ, '01/02/2027'];
  return fields.map((field, i) => String(changes[i + 1] ?? field));
}

export interface WorkbookParts {
  strings?: string[];
  date1904?: boolean;
  hidden?: string[];
  /** Ranges such as A2:A4, in every sheet. */
  merged?: string[];
}

/** A workbook from the XML of its sheets' rows. Style 1 is a built-in date, 2 a custom one, 3 a number with a unit. */
export function workbook(
  sheets: Record<string, string>,
  { strings = [], date1904, hidden = [], merged = [] }: WorkbookParts = {},
) {
  const names = Object.keys(sheets);
  const relation = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const contentType = (part: string, type: string) =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const parts: Record<string, string> = {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${[
      contentType('workbook', 'sheet.main'),
      contentType('sharedStrings', 'sharedStrings'),
      contentType('styles', 'styles'),
      ...names.map((_, i) => contentType(`worksheets/${i}`, 'worksheet')),
    ].join('')}</Types>`,
    '_rels/.rels': `<Relationships>${relation('a', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><workbookPr date1904="${date1904 ? 1 : 0}"/><sheets>${names
      .map((name, i) => `<sheet name="${name}" r:id="s${i}"${hidden.includes(name) ? ' state="hidden"' : ''}/>`)
      .join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${[
      ...names.map((_, i) => relation(`s${i}`, 'worksheet', `/xl/worksheets/${i}.xml`)),
      relation('t', 'sharedStrings', 'sharedStrings.xml'),
      relation('u', 'styles', 'styles.xml'),
    ].join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-80C]d\\ mmmm\\ yyyy;@"/>' +
      '<numFmt numFmtId="165" formatCode="[Red]0.0&quot; dBm&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
  };
  names.forEach((name, i) => {
    parts[`xl/worksheets/${i}.xml`] =
      `<worksheet><sheetData>${sheets[name]}</sheetData><mergeCells>${merged.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

/** Rows for `workbook`: numbers as number cells, text as text, and text that starts with `<` as the cell's own XML. */
export function sheetRows(rows: (string | number)[][]): string {
  const cell = (value: string | number) => {
    if (typeof value === 'number') return `<c><v>${value}</v></c>`;
    return value.startsWith('<') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  return rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
}
