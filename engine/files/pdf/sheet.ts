import { printable } from '../../base/text.js';
import { COLOURS } from '../svg.js';
import type { Tone } from './blocks.js';

/** A4, in points. */
export const PAGE = { width: 595.28, height: 841.89, left: 54, right: 541.28, top: 62, bottom: 782 } as const;
export const TEXT_WIDTH = PAGE.right - PAGE.left;
export const ACCENT = '#17456b';
export const TONES: Record<Tone, { ink: string; wash: string }> = {
  good: { ink: '#006b4f', wash: '#e6f4ef' },
  bad: { ink: '#a83200', wash: '#fbece4' },
  plain: { ink: ACCENT, wash: '#eef3f7' },
};

export interface Style {
  size: number;
  isBold?: boolean;
  colour?: string;
  align?: 'left' | 'right' | 'center';
}

/** The page being filled: a place on it, and text measured and set in one way. */
export class Sheet {
  y: number = PAGE.top;

  constructor(readonly pdf: PDFKit.PDFDocument) {}

  newPage(): void {
    this.pdf.addPage();
    this.y = PAGE.top;
  }

  /** Starts a page unless there is room on this one. */
  need(height: number): void {
    if (this.y + height > PAGE.bottom && this.y > PAGE.top) this.newPage();
  }

  heightOf(text: string, width: number, style: Style): number {
    return this.pdf.heightOfString(cleaned(text), this.options(width, style));
  }

  /** Gives the height that it took. */
  write(text: string, x: number, y: number, width: number, style: Style): number {
    const options = this.options(width, style);
    this.pdf.fillColor(style.colour ?? COLOURS.ink).text(cleaned(text), x, y, options);
    return this.pdf.y - y;
  }

  rule(y: number, colour: string, thickness: number, left: number = PAGE.left, right: number = PAGE.right): void {
    this.pdf.moveTo(left, y).lineTo(right, y).lineWidth(thickness).stroke(colour);
  }

  private options(width: number, { size, isBold, align }: Style): PDFKit.Mixins.TextOptions {
    this.pdf.font(isBold ? 'bold' : 'regular').fontSize(size);
    // With a height, the library never starts a page of its own accord.
    return { width, height: PAGE.height, align, lineGap: size * 0.17 };
  }
}

const cleaned = (text: string): string => printable(text).normalize('NFC');
