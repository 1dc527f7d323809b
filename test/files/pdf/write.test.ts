import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import type { Block, PdfDocument } from '../../../engine/files/pdf/blocks.js';
import { hasSameContent, isSealedTo, sealPdf } from '../../../engine/files/pdf/seal.js';
import { formatPdf } from '../../../engine/files/pdf/write.js';
import { hasPoppler, pdfText } from '../../support/dossiers.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const frame: Omit<PdfDocument, 'blocks'> = {
  title: 'Title',
  lang: 'en',
  date: '2025-01-01',
  marking: { text: 'Marking', tone: 'plain' },
  footer: 'Footer',
  pageLabel: (page, pages) => `${page}/${pages}`,
};
const pdf = await formatPdf({
  ...frame,
  blocks: [
    { kind: 'table', widths: [1], header: ['Header'], rows: Array.from({ length: 100 }, (_, i) => [`row${i}`]) },
  ],
});

it.skipIf(!hasPoppler)('carries a long table over pages with its header, and loses no row', () => {
  writeFileSync(join(folder, 'table.pdf'), pdf);
  const text = pdfText(join(folder, 'table.pdf'));
  expect(new Set(text.match(/row\d+/g)).size).toBe(100);
  expect(text.match(/Header/g)).toHaveLength(3);
  expect(text).toContain('3/3');
});

it('seals a PDF to one other file, without moving a byte', () => {
  const sealed = sealPdf(pdf, Buffer.from('a'));
  expect(sealed).toHaveLength(pdf.length);
  expect([sealed, pdf, Buffer.from('%PDF')].map((each) => isSealedTo(each, Buffer.from('a')))).toEqual([
    true,
    false,
    false,
  ]);
  expect(isSealedTo(sealed, Buffer.from('b'))).toBe(false);
});

it('compares what streams hold, however they were packed', () => {
  const holding = (text: string, level: number) => {
    const data = deflateSync(text.repeat(50), { level });
    return Buffer.concat([Buffer.from(`<< /Length ${data.length} >>\nstream\n`), data, Buffer.from('\nendstream\n')]);
  };
  expect(hasSameContent(holding('118.05', 0), holding('118.05', 9))).toBe(true);
  expect(hasSameContent(holding('118.05', 9), holding('128.05', 9))).toBe(false);
});

async function pagesOf(blocks: Block[]) {
  const file = join(folder, 'pages.pdf');
  writeFileSync(file, await formatPdf({ ...frame, blocks }));
  return pdfText(file).split(/\d\/\d/);
}

const filler = (count: number) => Array.from({ length: count }, (): Block => ({ kind: 'paragraph', text: 'filler' }));

it.skipIf(!hasPoppler)('keeps a table with the text that leads to it', async () => {
  const table: Block = { kind: 'table', widths: [1], rows: Array.from({ length: 15 }, () => ['row']) };
  const [first, second] = await pagesOf([...filler(32), { kind: 'paragraph', text: 'Leading' }, table]);
  expect(first).not.toMatch(/Leading|row/);
  expect(second).toMatch(/Leading( row){15}/);
});

it.skipIf(!hasPoppler)('sets points smaller so that the signature stays on their page', async () => {
  const items = Array.from({ length: 42 }, () => ({ lead: 'Lead', text: 'text' }));
  const [first] = await pagesOf([
    { kind: 'points', items },
    { kind: 'signature', labels: ['Signature'] },
    { kind: 'heading', text: 'Next', startsPage: true },
  ]);
  expect(first).toContain('Signature');
});
