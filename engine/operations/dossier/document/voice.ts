import type { Block, Cell } from '../../../files/pdf/blocks.js';
import type { Verdict } from '../../../rule/verdict.js';
import { LANGUAGES, type Language } from '../assumptions.js';

/** English, French and Dutch. `{name}` stands for a value. */
export type Phrase = readonly [en: string, fr: string, nl: string];

const VERDICTS: Record<Verdict, Phrase> = {
  pass: ['passes', 'conforme', 'voldoet'],
  fail: ['fails', 'non conforme', 'voldoet niet'],
  undetermined: ['undetermined', 'indéterminé', 'onbepaald'],
};

/** Words and numbers in one language. */
export class Voice {
  readonly decimalMark: string;

  constructor(readonly lang: Language) {
    this.decimalMark = lang === 'en' ? '.' : ',';
  }

  /** Values are put in last and once, so that a user's text stays as it is. */
  say(phrase: Phrase, values: Record<string, string | number> = {}): string {
    return phrase[LANGUAGES.indexOf(this.lang)]
      .replaceAll("'", '’')
      .replace(
        / (?=[:;%»])|(?<=[«§]) |(?<=[Aa]nnexe?|ijlage) (?=\d)|(?<=[\d}]) (?=dB|dBi\b|dBm\b|k?m\b|MHz)/g,
        '\u00a0',
      )
      .replace(/\{(\w+)\}/g, (_, name: string) => {
        const value = values[name];
        if (value === undefined) throw new Error(`no value for {${name}} in "${phrase[0]}"`);
        return typeof value === 'number' ? this.number(value) : value;
      });
  }

  all(...phrases: Phrase[]): string[] {
    return phrases.map((phrase) => this.say(phrase));
  }

  paragraph(phrase: Phrase, values?: Record<string, string | number>, isSmall = false): Block {
    return { kind: 'paragraph', text: this.say(phrase, values), isSmall };
  }

  /** With no `decimals`, as many as it has, up to 8. */
  number(value: number | null, decimals?: number): string {
    if (value === null) return '–';
    const digits = decimals === undefined ? String(Number(value.toFixed(8))) : value.toFixed(decimals);
    return digits
      .replace(/^-(?=[0.]*$)/, '')
      .replace('-', '−')
      .replace('.', this.decimalMark);
  }

  /** Decibels, without the unit. */
  db(value: number | null): string {
    return this.number(value, 2);
  }

  signed(value: number | null, decimals = 2): string {
    const digits = this.number(value, decimals);
    return value !== null && value > 0 && /[1-9]/.test(digits) ? `+${digits}` : digits;
  }

  /** From YYYY-MM-DD. */
  date(day: string): string {
    return day.slice(0, 10).split('-').reverse().join('/');
  }

  verdict(verdict: Verdict): Exclude<Cell, string> {
    const tone = ({ pass: 'good', fail: 'bad', undetermined: 'plain' } as const)[verdict];
    return { text: this.say(VERDICTS[verdict]), tone };
  }
}
