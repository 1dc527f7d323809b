import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { COLOURS } from '../svg.js';
import type { Block, PdfDocument } from './blocks.js';
import { BLANK_SEAL } from './seal.js';
import { ACCENT, PAGE, Sheet, type Style, TEXT_WIDTH, TONES } from './sheet.js';
import { prepareTable } from './table.js';

const require = createRequire(import.meta.url);
/** DejaVu covers the Latin, Greek and Cyrillic alphabets. */
const FONTS = { regular: 'DejaVuSansCondensed', bold: 'DejaVuSansCondensed-Bold' };

const BODY: Style = { size: 9.2 };
const SMALL: Style = { size: 7.8, colour: COLOURS.muted };

/** `height` must be free before `draw` is called. */
interface Prepared {
  height: number;
  /** It may run on over the page, so `height` is only its start. */
  isSplit?: boolean;
  draw(): void;
}

function prepareText(sheet: Sheet, text: string, style: Style, before: number, after: number): Prepared {
  return {
    height: before + sheet.heightOf(text, TEXT_WIDTH, style) + after,
    draw(): void {
      if (sheet.y > PAGE.top) sheet.y += before;
      sheet.y += sheet.write(text, PAGE.left, sheet.y, TEXT_WIDTH, style) + after;
    },
  };
}

const POINT_SIZES = [BODY.size, 8.6, 8, 7.5, 7];

/** In the largest type with which they fit `room`, or else the smallest. */
function preparePoints(sheet: Sheet, items: { lead: string; text: string }[], room: number): Prepared {
  const leadWidth = 96;
  const leadOf = (size: number): Style => ({ size, isBold: true, colour: ACCENT });
  const heightsAt = (size: number): number[] =>
    items.map(({ lead, text }) =>
      Math.max(
        sheet.heightOf(lead, leadWidth - 8, leadOf(size)),
        sheet.heightOf(text, TEXT_WIDTH - leadWidth, { size }),
      ),
    );
  const fits = (size: number): boolean => heightsAt(size).reduce((sum, height) => sum + height + 4, 2) <= room;
  const size = POINT_SIZES.find(fits) ?? Math.min(...POINT_SIZES);
  const heights = heightsAt(size);
  return {
    height: heights[0] ?? 0,
    draw(): void {
      for (const [i, item] of items.entries()) {
        sheet.need(heights[i]);
        sheet.write(item.lead, PAGE.left, sheet.y, leadWidth - 8, leadOf(size));
        sheet.write(item.text, PAGE.left + leadWidth, sheet.y, TEXT_WIDTH - leadWidth, { size });
        sheet.y += heights[i] + 4;
      }
      sheet.y += 2;
    },
  };
}

function prepareBanner(sheet: Sheet, { text, detail, tone }: Block & { kind: 'banner' }): Prepared {
  const width = TEXT_WIDTH - 26;
  const style: Style = { size: 12, isBold: true, colour: TONES[tone].ink };
  const headHeight = sheet.heightOf(text, width, style);
  const height = 17 + headHeight + sheet.heightOf(detail, width, BODY);
  return {
    height,
    draw(): void {
      sheet.pdf.rect(PAGE.left, sheet.y, TEXT_WIDTH, height).fill(TONES[tone].wash);
      sheet.pdf.rect(PAGE.left, sheet.y, 3, height).fill(TONES[tone].ink);
      sheet.write(text, PAGE.left + 14, sheet.y + 8, width, style);
      sheet.write(detail, PAGE.left + 14, sheet.y + 10 + headHeight, width, BODY);
      sheet.y += height + 8;
    },
  };
}

/** Equal boxes side by side. */
function prepareBoxes(sheet: Sheet, boxes: { label: string; value: string }[], height: number): Prepared {
  const width = (TEXT_WIDTH + 8) / boxes.length - 8;
  return {
    height,
    draw(): void {
      for (const [i, { label, value }] of boxes.entries()) {
        const x = PAGE.left + i * (width + 8);
        sheet.pdf.rect(x, sheet.y, width, height).lineWidth(0.7).stroke('#c3ccd4');
        sheet.write(label, x + 8, sheet.y + 6, width - 12, SMALL);
        sheet.write(value, x + 8, sheet.y + 19, width - 12, { size: 15, isBold: true });
      }
      sheet.y += height + 8;
    },
  };
}

function prepareFigure(sheet: Sheet, svg: string, caption: string): Prepared {
  const [, across, down] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) as RegExpExecArray;
  const height = (TEXT_WIDTH * Number(down)) / Number(across);
  return {
    height: height + 3 + sheet.heightOf(caption, TEXT_WIDTH, SMALL),
    draw(): void {
      sheet.pdf.save().translate(PAGE.left, sheet.y);
      sheet.pdf.scale(TEXT_WIDTH / Number(across));
      drawSvg(sheet.pdf, svg.normalize('NFC'), 0, 0, {
        width: Number(across),
        height: Number(down),
        assumePt: true,
        fontCallback: (_, isBold) => (isBold ? 'bold' : 'regular'),
      });
      sheet.pdf.restore();
      sheet.y += height + 3;
      sheet.y += sheet.write(caption, PAGE.left, sheet.y, TEXT_WIDTH, SMALL) + 10;
    },
  };
}

function prepare(sheet: Sheet, block: Block): Prepared {
  switch (block.kind) {
    case 'title': {
      const title = prepareText(sheet, block.text, { size: 19, isBold: true, colour: ACCENT }, 0, 1);
      const subtitle = prepareText(sheet, block.subtitle, { size: 10, colour: COLOURS.muted }, 0, 10);
      return {
        height: title.height + subtitle.height,
        draw(): void {
          title.draw();
          subtitle.draw();
        },
      };
    }
    case 'heading':
      return prepareText(sheet, block.text, { size: 13, isBold: true, colour: ACCENT }, 8, 5);
    case 'subheading':
      return prepareText(sheet, block.text, { size: 10, isBold: true }, 3, 4);
    case 'paragraph':
      return prepareText(sheet, block.text, block.isSmall ? SMALL : BODY, 0, 6);
    case 'points':
      return preparePoints(sheet, block.items, Number.POSITIVE_INFINITY);
    case 'banner':
      return prepareBanner(sheet, block);
    case 'cards':
      return prepareBoxes(sheet, block.cards, 43);
    case 'signature':
      return prepareBoxes(
        sheet,
        block.labels.map((label) => ({ label, value: '' })),
        50,
      );
    case 'figure':
      return prepareFigure(sheet, block.svg, block.caption);
    case 'table':
      return prepareTable(sheet, block);
  }
}

function addMargins(sheet: Sheet, { marking, footer, pageLabel }: PdfDocument): void {
  const { count } = sheet.pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    sheet.pdf.switchToPage(page);
    sheet.write(marking.text, PAGE.left, 32, TEXT_WIDTH, { size: 8, isBold: true, colour: TONES[marking.tone].ink });
    sheet.rule(46, TONES[marking.tone].ink, 0.7);
    sheet.rule(796, COLOURS.grid, 0.7);
    sheet.write(footer, PAGE.left, 802, TEXT_WIDTH - 62, { ...SMALL, size: 6.5 });
    sheet.write(pageLabel(page + 1, count), PAGE.right - 70, 801, 70, { ...SMALL, align: 'right' });
  }
}

/** A heading stays with what follows it, and a table with the text that leads to it and the note under it. */
function staysWithNext(block: Block, next: Block): boolean {
  if (block.kind === 'heading' || block.kind === 'subheading') return true;
  if (block.kind === 'paragraph') return next.kind === 'table' && !block.isSmall;
  return block.kind === 'table' && next.kind === 'paragraph' && next.isSmall === true;
}

/** The same document always gives the same bytes: nothing is taken from the clock or the machine. */
export async function formatPdf(document: PdfDocument): Promise<Buffer> {
  const fontOf = (name: string): string => require.resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
  const info = { Title: document.title, Creator: 'terra452', CreationDate: new Date(document.date), Seal: BLANK_SEAL };
  const pdf = new PDFDocument({
    size: 'A4',
    margin: 0,
    bufferPages: true,
    displayTitle: true,
    lang: document.lang,
    pdfVersion: '1.7',
    info,
  });
  for (const [name, file] of Object.entries(FONTS)) pdf.registerFont(name, fontOf(file));
  const sheet = new Sheet(pdf);
  const { blocks } = document;
  const prepared = blocks.map((block) => prepare(sheet, block));
  for (const [i, block] of blocks.entries()) {
    let height = prepared[i].height;
    for (let k = i + 1; k < blocks.length && !prepared[k - 1].isSplit && staysWithNext(blocks[k - 1], blocks[k]); k++) {
      height += prepared[k].height;
    }
    sheet.need(block.kind === 'heading' && block.startsPage ? PAGE.height : height);
    if (block.kind === 'heading') pdf.outline.addItem(block.text);
    if (block.kind === 'points') {
      // They make room for the rest of their page, so that a signature is not left alone on the next.
      const end = blocks.findIndex((each, k) => k > i && each.kind === 'heading' && each.startsPage);
      const rest = prepared.slice(i + 1, end < 0 ? i : end).reduce((sum, each) => sum + each.height, 0);
      prepared[i] = preparePoints(sheet, block.items, PAGE.bottom - sheet.y - rest);
    }
    prepared[i].draw();
    await setImmediate();
  }
  addMargins(sheet, document);
  pdf.end();
  return buffer(pdf);
}
