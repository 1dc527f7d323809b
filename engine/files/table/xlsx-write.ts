import { InputError } from '../../base/problems.js';
import { escapeMarkup } from '../xml.js';
import { type Column, chunkedLines } from './write.js';

export interface Sheet<Row = unknown> {
  name: string;
  columns: readonly Column<Row>[];
  rows: Iterable<Row>;
}

const EXCEL_ROWS = 1_048_576;
const EXCEL_CELL_LENGTH = 32_767;
const MAX_DECIMALS = 9;
const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Tints of Okabe and Ito's blue, vermilion and yellow, which differ in lightness too. */
const VERDICT_FILLS = new Map([
  ['pass', 'BFE0F5'],
  ['fail', 'EB9560'],
  ['undetermined', 'F9F4B3'],
]);

/** Indices into the `cellXfs` of `styles`. */
const STYLE = { text: 1, header: 2, firstVerdict: 3, firstDecimals: 3 + VERDICT_FILLS.size } as const;

function styles(): string {
  const formats = Array.from({ length: MAX_DECIMALS + 1 }, (_, decimals) => (0).toFixed(decimals));
  const fills = [...VERDICT_FILLS.values()];
  const list = (tag: string, items: string[]): string => `<${tag} count="${items.length}">${items.join('')}</${tag}>`;
  const style = (format: number, font: number, fill: number): string =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="${fill}" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"/>`;
  // Number format 49 is Text: the cell stays text even after it is edited.
  const cellStyles = [style(0, 0, 0), style(49, 0, 0), style(49, 1, 0)];
  return [
    `${XML}<styleSheet xmlns="${MAIN}">`,
    list(
      'numFmts',
      formats.map((format, i) => `<numFmt numFmtId="${164 + i}" formatCode="${format}"/>`),
    ),
    list(
      'fonts',
      ['', '<b/>'].map((bold) => `<font>${bold}<sz val="11"/><name val="Calibri"/></font>`),
    ),
    list('fills', [
      ...['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
      ...fills.map((rgb) => `<fill><patternFill patternType="solid"><fgColor rgb="FF${rgb}"/></patternFill></fill>`),
    ]),
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list('cellXfs', [
      ...cellStyles,
      ...fills.map((_, i) => style(49, 0, 2 + i)),
      ...formats.map((_, i) => style(164 + i, 0, 0)),
    ]),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    '</styleSheet>',
  ].join('');
}

/** What XML cannot hold is written _xHHHH_, and so is the underscore of text that already looks like that. */
function xmlText(text: string): string {
  return escapeMarkup(text, 'named').replace(
    /[\ufffe\uffff]|(?![\t\n])\p{Cc}|_(?=x[0-9a-fA-F]{4}_)/gu,
    (char) => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

function columnLetters(index: number): string {
  return (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function textXml(reference: string, text: string, style: number): string {
  const content = xmlText(text.slice(0, EXCEL_CELL_LENGTH));
  return `<c r="${reference}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${content}</t></is></c>`;
}

function cellXml(reference: string, column: Column<unknown>, row: unknown): string {
  const value = column.value(row);
  if (value === null || value === '') return '';
  if (typeof value === 'boolean') return `<c r="${reference}" t="b"><v>${Number(value)}</v></c>`;
  if (typeof value === 'string') {
    const verdict = column.name === 'verdict' ? [...VERDICT_FILLS.keys()].indexOf(value) : -1;
    return textXml(reference, value, verdict < 0 ? STYLE.text : STYLE.firstVerdict + verdict);
  }
  if (!Number.isFinite(value)) return '';
  const style = column.decimals === undefined ? 0 : STYLE.firstDecimals + Math.min(column.decimals, MAX_DECIMALS);
  return `<c r="${reference}" s="${style}"><v>${value}</v></c>`;
}

function columnWidth(column: Column<unknown>, sample: unknown[]): number {
  const lengths = sample.map((row) => {
    const value = column.value(row);
    return typeof value === 'string' ? value.length : 10;
  });
  // The header's filter button takes about three characters.
  return Math.min(80, Math.max(column.name.length + 3, ...lengths) + 2);
}

function* sheetXml({ columns, rows: given }: Sheet): Iterable<string> {
  const rows = Array.isArray(given) ? given : [...given];
  if (rows.length >= EXCEL_ROWS) {
    const message = `${rows.length} rows are more than the ${EXCEL_ROWS - 1} that an Excel sheet holds; write CSV instead`;
    throw new InputError({ code: 'too-many-rows-for-xlsx', message });
  }
  const letters = columns.map((_, i) => columnLetters(i));
  const range = `A1:${letters.at(-1)}${rows.length + 1}`;
  const sample = rows.slice(0, 1000);
  const head = [
    `${XML}<worksheet xmlns="${MAIN}"><dimension ref="${range}"/><sheetViews><sheetView workbookViewId="0">`,
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>',
    ...columns.map(
      (column, i) => `<col min="${i + 1}" max="${i + 1}" width="${columnWidth(column, sample)}" customWidth="1"/>`,
    ),
    '</cols><sheetData><row r="1">',
    ...columns.map(({ name }, i) => textXml(`${letters[i]}1`, name, STYLE.header)),
    '</row>',
  ];
  let number = 1;
  yield* chunkedLines(head.join(''), rows, (row) => {
    number++;
    return `<row r="${number}">${columns.map((column, i) => cellXml(letters[i] + number, column, row)).join('')}</row>`;
  });
  yield `</sheetData><autoFilter ref="${range}"/></worksheet>`;
}

function relationships(targets: [type: string, target: string][]): string {
  const items = targets.map(
    ([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `${XML}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

function parts(sheets: readonly Sheet[]): [path: string, content: Iterable<string>][] {
  const paths = sheets.map((_, i) => `worksheets/sheet${i + 1}.xml`);
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const types = [
    `${XML}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('workbook.xml', 'sheet.main'),
    override('styles.xml', 'styles'),
    ...paths.map((path) => override(path, 'worksheet')),
    '</Types>',
  ];
  const workbook = [
    `${XML}<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>`,
    ...sheets.map(({ name }, i) => {
      const allowed = name.replace(/[\\/?*[\]:]/g, ' ').slice(0, 31);
      return `<sheet name="${xmlText(allowed)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`;
    }),
    '</sheets></workbook>',
  ];
  const targets = paths.map((path): [string, string] => ['worksheet', path]);
  return [
    ['[Content_Types].xml', types],
    ['_rels/.rels', [relationships([['officeDocument', 'xl/workbook.xml']])]],
    ['xl/workbook.xml', workbook],
    ['xl/_rels/workbook.xml.rels', [relationships([...targets, ['styles', 'styles.xml']])]],
    ['xl/styles.xml', [styles()]],
    ...sheets.map((sheet, i): [string, Iterable<string>] => [`xl/${paths[i]}`, sheetXml(sheet)]),
  ];
}

/** A workbook with number cells, frozen headers and coloured verdicts. The same sheets always give the same bytes. */
export async function formatXlsx(sheets: readonly Sheet[]): Promise<Uint8Array> {
  const { Zip, ZipDeflate } = await import('fflate');
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [path, content] of parts(sheets)) {
    const entry = new ZipDeflate(path, { level: 3 });
    // A zip file holds local time, so this is the same in every time zone.
    entry.mtime = new Date(2000, 0, 1);
    zip.add(entry);
    for (const text of content) entry.push(Buffer.from(text));
    entry.push(new Uint8Array(0), true);
  }
  zip.end();
  return Buffer.concat(chunks);
}
