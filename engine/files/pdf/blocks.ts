/** The colour of a verdict or a warning. Words always say the same. */
export type Tone = 'good' | 'bad' | 'plain';

export type Cell = string | { text: string; tone?: Tone; isBold?: boolean; spans?: boolean };

export interface TableBlock {
  kind: 'table';
  /** Relative widths. A negative one aligns its column to the right. */
  widths: number[];
  header?: string[];
  /** A row whose first cell `spans` is a subheading. */
  rows: Cell[][];
  isSmall?: boolean;
}

/** What a document is made of, from top to bottom. All text is plain, never markup. */
export type Block =
  | { kind: 'title'; text: string; subtitle: string }
  | { kind: 'heading'; text: string; startsPage?: boolean }
  | { kind: 'subheading'; text: string }
  | { kind: 'paragraph'; text: string; isSmall?: boolean }
  | { kind: 'points'; items: { lead: string; text: string }[] }
  | { kind: 'banner'; text: string; detail: string; tone: Tone }
  | { kind: 'cards'; cards: { label: string; value: string }[] }
  | { kind: 'figure'; svg: string; caption: string }
  | { kind: 'signature'; labels: string[] }
  | TableBlock;

export interface PdfDocument {
  title: string;
  lang: string;
  /** YYYY-MM-DD */
  date: string;
  /** At the top of every page. */
  marking: { text: string; tone: Tone };
  footer: string;
  pageLabel(page: number, pages: number): string;
  blocks: Block[];
}
