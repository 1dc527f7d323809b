import { LIMITS, tooLarge } from './source.js';

/** Text in a typed grid's form. */
export const textCell = (text: string): string => (text === '' ? '' : `"${text.replaceAll('"', '""')}"`);

/** Gathers the text of a typed grid as bytes, within the limit on a file's size. */
export class GridBuilder {
  private readonly parts: Buffer[] = [];
  private pending = '';

  /** `budget` is shared by the sheets of a workbook. */
  constructor(
    private readonly file: string,
    private readonly budget: { bytes: number } = { bytes: LIMITS.fileBytes },
  ) {}

  add(text: string): void {
    this.pending += text;
    if (this.pending.length > 65_536) this.flush();
  }

  private flush(): void {
    const part = Buffer.from(this.pending);
    this.pending = '';
    this.budget.bytes -= part.length;
    if (this.budget.bytes < 0) throw tooLarge(this.file, 'the content of the cells', LIMITS.fileBytes);
    this.parts.push(part);
  }

  bytes(): Buffer {
    this.flush();
    return Buffer.concat(this.parts);
  }
}
