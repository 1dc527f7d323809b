import { resolve } from 'node:path';
import { InputError, type Problem } from '../../base/problems.js';
import { OutsideMethod } from '../../p452/inputs.js';
import { type Compared, compare } from './compute.js';
import { type Example, readExample, type Values } from './examples.js';
import { findExamples } from './find.js';

/** The rows of the sets published with versions 16.2, 17.1 and 18.0 of the ITU's reference code. */
const PUBLISHED_ROWS = { 16: 280, 17: 280, 18: 595 } as const;
type Edition = keyof typeof PUBLISHED_ROWS;

/** The ITU rounds the other values, and some inputs, to six decimals. */
const toleranceOf = (name: string): number => (name === 'Lb' ? 1e-6 : 1e-4);

/** The case in which one value differs most. */
export interface Difference extends Compared {
  difference: number;
  tolerance: number;
  file: string;
  row: number;
}

export interface EditionValidation {
  edition: Edition;
  /** Those that were computed. */
  rows: number;
  publishedRows: number;
  /** Rows with any value beyond its tolerance. */
  differingRows: number;
  files: string[];
  /** One for each value, Lb first. */
  largest: Difference[];
}

export interface Validation {
  /** Every example was read and computed, and every value is within its tolerance. */
  agrees: boolean;
  editions: EditionValidation[];
  /** Examples and rows that could not be read or computed. */
  unreadable: Problem[];
  passedOver: string[];
}

/** The layout tells the edition, but for CSV of edition 16, which only the user or a folder named `p452-16` can. */
function editionOf({ layout, cases: [first] }: Example, csvEdition: 16 | 17 | undefined): Edition {
  if (layout === 'workbook') return 16;
  if (first.cells.has('phit_n')) return 18;
  return csvEdition ?? (/[\\/]p452-16[\\/]/i.test(resolve(first.file)) ? 16 : 17);
}

function tally(into: EditionValidation, { file, row }: Values, values: readonly Compared[]): void {
  const differences = values.map((value) => ({
    ...value,
    difference: Math.abs(value.ours - value.theirs),
    tolerance: toleranceOf(value.name),
    file,
    row,
  }));
  into.rows++;
  if (!differences.every(({ difference, tolerance }) => difference <= tolerance)) into.differingRows++;
  if (into.files.at(-1) !== file) into.files.push(file);
  into.largest = differences.map((next, i) =>
    into.largest[i]?.difference >= next.difference ? into.largest[i] : next,
  );
}

function problemsOf(error: unknown, given?: Values): readonly Problem[] {
  if (error instanceof InputError) return error.problems;
  if (!(error instanceof OutsideMethod)) throw error;
  return [{ code: 'outside-method', file: given?.file, row: given?.row, message: error.message }];
}

/** Runs every example in and under a folder. */
export async function validate(folder: string, csvEdition?: 16 | 17): Promise<Validation> {
  const { examples, passedOver, problems: unreadable } = findExamples(folder);
  if (examples.length === 0) {
    const message =
      "it holds none of the ITU's examples: profiles/test_profile_*.csv with results/test_result_*.csv, or test_profile_*.xlsx; unpack the ITU's download and give that folder";
    throw new InputError([...unreadable, { code: 'no-examples', file: folder, message }]);
  }
  const editions = ([16, 17, 18] as const).map(
    (edition): EditionValidation => ({
      edition,
      rows: 0,
      publishedRows: PUBLISHED_ROWS[edition],
      differingRows: 0,
      files: [],
      largest: [],
    }),
  );
  for (const files of examples) {
    const example = await readExample(files).catch((error: unknown) => void unreadable.push(...problemsOf(error)));
    if (example === undefined) continue;
    const edition = editionOf(example, csvEdition);
    for (const given of example.cases) {
      try {
        tally(editions[edition - 16], given, compare(example, given, edition));
      } catch (error) {
        unreadable.push(...problemsOf(error, given));
      }
    }
  }
  const agrees = unreadable.length === 0 && editions.every(({ differingRows }) => differingRows === 0);
  return { agrees, editions: editions.filter(({ rows }) => rows > 0), unreadable, passedOver };
}
