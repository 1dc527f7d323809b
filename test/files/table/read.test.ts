import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openTable, type ReadOptions, type TableSource } from '../../../engine/files/table/read.js';
import { LIMITS } from '../../../engine/files/table/source.js';
import { scratchFolder } from '../../support/shared.js';
import { codes, errorsOf, source } from '../../support/tables.js';

const folder = scratchFolder();
const columns = {
  name: { aliases: ['nom', 'naam'] },
  level: { aliases: ['élévation'], unit: 'm', min: -5000, max: 5000 },
  note: { optional: true },
};

async function read(content: string | Uint8Array | { from: TableSource }, options?: ReadOptions, maxRows?: number) {
  const from = typeof content === 'object' && 'from' in content ? content.from : source(content);
  const table = await openTable(from, { what: 'levels', columns, maxRows }, options);
  const rows = [];
  while (table.next()) {
    const row = [table.text(table.fields.name), table.number(table.fields.level)];
    if (!table.rowIsBad) rows.push(row);
  }
  return { rows, warnings: table.finish() };
}

const CLEAN = 'name,level\nLiège,-1.5\nCœur €,2842.25\n';
const ROWS = [
  ['Liège', -1.5],
  ['Cœur €', 2842.25],
];

describe('ordinary spellings give the same rows as a clean file, and no warning', () => {
  it.each<[string, string | Uint8Array]>([
    ['clean', CLEAN],
    ['semicolons', CLEAN.replaceAll(',', ';')],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['bars', CLEAN.replaceAll(',', '|')],
    ['decimal commas', 'name;level\nLiège;-1,5\nCœur €;2842,25'],
    ['quoted decimal commas', 'name,level\nLiège,"-1,5"\n"Cœur €","2842,25"\n'],
    ['decimal commas and tabs', 'name\tlevel\nLiège\t-1,5\nCœur €\t2842,25'],
    ['everything quoted, with spaces', '"name" ; "level"\n"Liège"; "-1,5"\n"Cœur €" ;"2842,25" \n'],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16 LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
    ['Windows-1252', Buffer.from('name,level\nLi\xe8ge,-1.5\nC\x9cur \x80,2842.25\n', 'latin1')],
    ['CR LF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['a closing Ctrl-Z', `${CLEAN}\x1a`],
    ['a sep= line', `sep=;\r\n${CLEAN.replaceAll(',', ';')}`],
    ['a title with other separators in it', `Levels; draft, 2027\n\n${CLEAN}`],
    ['empty rows', `\n,,\n${CLEAN.replaceAll('\n', '\n , \n\n')}`],
    ['trailing separators', CLEAN.replaceAll('\n', ',,\n')],
    ['French headers with a unit', CLEAN.replace('name,level', 'NOM,Élévation (m)')],
    ['Dutch headers in another order', 'Level in meter,Naam\n-1.5,Liège\n2842.25,Cœur €'],
    ['the Unicode minus', CLEAN.replace('-', '\u2212')],
    ['non-breaking spaces', 'name;level\n\u00a0Liège\u00a0;\u00a0-1,5\nCœur €;2\u202f842,25\u00a0'],
    ['thousands points', 'name;level\nLiège;-1,5\nCœur €;2.842,25'],
    ['thousands commas', 'name,level\nLiège,-1.5\nCœur €,"2,842.25"'],
    ['exponents and a plus', 'name,level\nLiège,-15E-1\nCœur €,+2.84225e3'],
    ['the unit in the cell', 'name,level\nLiège,-1.5 m\nCœur €,2842.25m'],
    ['a line of units', CLEAN.replace('\n', '\n-,[m]\n')],
    ['each whole line quoted', CLEAN.replace(/.+/g, '"$&"')],
    ['two files joined', 'name,level\nLiège,-1.5\nname,level\nCœur €,2842.25'],
  ])('%s', async (_, content) => {
    expect(await read(content)).toEqual({ rows: ROWS, warnings: [] });
  });

  it('keeps quotes, separators and line breaks that belong to a name', async () => {
    const { rows } = await read('name,level\n"a, ""b""",1\n"c\nd",2\n5" dish,3\n"Le" Mont,4\n');
    expect(rows.map(([name]) => name)).toEqual(['a, "b"', 'c\nd', '5" dish', '"Le" Mont']);
  });

  it('gives the rows above the header', async () => {
    const table = await openTable(source('RBW;1;MHz\n\nname;level\na;1'), { what: 'levels', columns });
    expect(table.preamble()).toEqual([['RBW', '1', 'MHz']]);
  });
});

describe('1,234', () => {
  it.each([
    ['name;level\na;1,234\nb;2,5', 1.234],
    ['name;level\na;1.234\nb;2.5', 1.234],
    ['name,level\na,1.234', 1.234],
    ['name;level\na;7,234', 7.234], // 7234 is out of range
    ['name;level\na;0,234', 0.234],
  ])('is a decimal in %j', async (content, expected) => {
    expect((await read(content)).rows[0][1]).toBe(expected);
  });

  it.each(['name;level\na;1.234\nb;2,5', 'name,level\na,"1,234"\nb,2.5', 'name;level\na;1,234', 'name;level\na;1.234'])(
    'is not guessed in %j',
    async (content) => {
      expect(await errorsOf(read(content))).toMatchObject([{ code: 'ambiguous-number', row: 2, field: 'level' }]);
    },
  );

  it('follows the decimal option', async () => {
    const content = 'name;level\na;1,234';
    expect((await read(content, { decimal: 'comma' })).rows[0][1]).toBe(1.234);
    expect((await read(content, { decimal: 'point' })).rows[0][1]).toBe(1234);
  });
});

describe('mistakes', () => {
  it('names the file, row and field of every bad row at once, counting lines as an editor does', async () => {
    const errors = await errorsOf(read('sep=,\nTitle\nname,level\r\n"a\nb",x\n\nc,\n,1\nd,9000\ne,1,5\n#N/A,1\n'));
    expect(errors.map(({ file, row, field, code }) => [file, row, field, code])).toEqual([
      ['table.csv', 4, 'level', 'not-a-number'],
      ['table.csv', 7, 'level', 'missing-value'],
      ['table.csv', 8, 'name', 'missing-value'],
      ['table.csv', 9, 'level', 'out-of-range'],
      ['table.csv', 10, undefined, 'wrong-field-count'],
      ['table.csv', 11, 'name', 'missing-value'],
    ]);
    expect(errors[4].message).toContain('decimal comma');
  });

  it.each(['NaN', 'Infinity', '1e999', '0x10', '1.2.3', '12 34', '-', '.', '1-', '3 ft', '1_0'])(
    'refuses %s',
    async (cell) => {
      expect(codes(await errorsOf(read(`name;level\na;${cell}`)))).toEqual(['not-a-number']);
    },
  );

  it.each<[string, string | Uint8Array, string]>([
    ['an empty file', '', 'empty-table'],
    ['a header alone', 'name,level\n', 'empty-table'],
    ['no header', 'a,1\n', 'no-header'],
    ['a column in another unit', 'name,level (ft)\na,1', 'missing-column'],
    ['a line of other units', 'name,level\n,ft\na,1', 'missing-value,not-a-number'],
    ['a footer', `${CLEAN}End of report`, 'wrong-field-count'],
    ['a column given twice', 'name,level,élévation\na,1,2', 'duplicate-column'],
    ['a quote left open', 'name,level\n"a,1\nb,2\n"c",3', 'unclosed-quote'],
    ['two stray quotes that swallow a row', 'name,level\n"a,1\nb",2', 'unclosed-quote'],
    ['an .xls file', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'not-a-table'],
    ['zero bytes', `${CLEAN}\0\0\0`, 'not-a-table'],
    ['UTF-16 cut short', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').subarray(0, -1), 'bad-encoding'],
  ])('names %s', async (_, content, code) => {
    expect(codes(await errorsOf(read(content))).join()).toBe(code);
  });

  it('names a file that is missing, or a folder', async () => {
    expect(codes(await errorsOf(read({ from: join(folder, 'none.csv') })))).toEqual(['cannot-read']);
    expect(codes(await errorsOf(read({ from: folder })))).toEqual(['cannot-read']);
  });

  it('warns of a column that may be a misspelt optional one', async () => {
    const { warnings } = await read('name,level,nota\na,1,x');
    expect(warnings).toMatchObject([{ code: 'unknown-column', message: expect.stringContaining('"nota"') }]);
  });

  it('doubts Macintosh text read as Windows-1252, and takes the encoding', async () => {
    const bytes = Buffer.from('name,level\nLi\x8fge,1', 'latin1');
    expect(codes((await read(bytes)).warnings)).toEqual(['doubtful-encoding']);
    expect(await read(bytes, { encoding: 'macintosh' })).toEqual({ rows: [['Liège', 1]], warnings: [] });
    expect(codes(await errorsOf(read(bytes, { encoding: 'klingon' })))).toEqual(['bad-encoding']);
  });

  it('reads a file that is partly UTF-8 and partly Windows-1252, and says so', async () => {
    const { rows, warnings } = await read(Buffer.concat([Buffer.from(CLEAN), Buffer.from('Li\xe8ge,1', 'latin1')]));
    expect([rows, codes(warnings)]).toEqual([[...ROWS, ['Liège', 1]], ['doubtful-encoding']]);
  });

  it('keeps terminal escapes out of messages', async () => {
    expect((await errorsOf(read('name,level\na,\x1b[2J')))[0].message).not.toContain('\x1b');
  });

  it('goes on past bad rows when asked, but not when none is left', async () => {
    const { rows, warnings } = await read('name,level\na,x\nb,2', { skipInvalid: true });
    expect(rows).toEqual([['b', 2]]);
    expect(warnings).toMatchObject([{ code: 'row-skipped', row: 2, field: 'level' }]);
    expect(codes(await errorsOf(read('name,level\na,x', { skipInvalid: true })))).toEqual(['not-a-number']);
  });
});

describe('limits', () => {
  it('refuses a large file by its size alone', async () => {
    const path = join(folder, 'large.csv');
    writeFileSync(path, CLEAN);
    truncateSync(path, LIMITS.fileBytes + 1);
    expect(codes(await errorsOf(read({ from: path })))).toEqual(['file-too-large']);
  });

  it('refuses long cells, wide rows and too many rows', async () => {
    expect(codes(await errorsOf(read(`${CLEAN}${'x'.repeat(40_000)},1`)))).toEqual(['row-too-large']);
    expect(codes(await errorsOf(read(`${CLEAN}${','.repeat(20_000)}`)))).toEqual(['row-too-large']);
    expect(codes(await errorsOf(read(CLEAN, {}, 1)))).toEqual(['too-many-rows']);
  });

  it('does not count empty rows against the limit', async () => {
    expect((await read(CLEAN + ',\n'.repeat(10), {}, 2)).rows).toEqual(ROWS);
  });

  // Guards against decoding megabytes of noise, which once aborted the process.
  it('refuses noise without decoding it', async () => {
    expect(codes(await errorsOf(read(Buffer.alloc(1e6, 0x92))))).toEqual(['not-a-table']);
  });

  it('stops collecting errors, and says so', async () => {
    const errors = await errorsOf(read(CLEAN + 'a,x\n'.repeat(20_000)));
    expect([errors.length, errors.at(-1)?.code]).toEqual([LIMITS.problems + 1, 'too-many-problems']);
  });
});
