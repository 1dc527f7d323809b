// Where the ITU puts its examples: for edition 16 a workbook each, and later a file in `profiles` and one in `results`.

import { type Dirent, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf, type Problem } from '../../base/problems.js';

export type ExampleFiles = { workbook: string } | { profile: string; results: string };

export interface Found {
  examples: ExampleFiles[];
  /** Tables that are not named as examples are. */
  passedOver: string[];
  /** Folders that could not be listed. */
  problems: Problem[];
}

/** From a folder of downloads, through the ITU's own folders, to `results`. */
const MOST_DEPTH = 5;

function filesIn(folder: string, depth: number, problems: Problem[]): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    problems.push({ code: 'cannot-read', file: folder, message: `cannot list the folder: ${causeOf(error)}` });
    return [];
  }
  return entries
    .filter(({ name }) => !/^(\.|~\$|node_modules$)/.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return [path];
      return depth < MOST_DEPTH ? filesIn(path, depth + 1, problems) : [];
    });
}

/** Either half of a pair makes an example, so that the other is missed if it is not there. */
export function findExamples(folder: string): Found {
  const problems: Problem[] = [];
  const examples = new Map<string, ExampleFiles>();
  const passedOver: string[] = [];
  for (const file of filesIn(folder, 0, problems).sort()) {
    const name = /^test_(?:profile|result)_(.+\.csv)$/i.exec(basename(file))?.[1];
    if (name !== undefined) {
      const isApart = /^(profiles|results)$/.test(basename(dirname(file)));
      const beside = (kind: string): string =>
        join(dirname(file), isApart ? `../${kind}s` : '', `test_${kind}_${name}`);
      examples.set(beside('result'), { profile: beside('profile'), results: beside('result') });
    } else if (/^test_profile_.+\.xlsx$/i.test(basename(file))) examples.set(file, { workbook: file });
    else if (/\.(csv|xlsx?)$/i.test(file)) passedOver.push(file);
  }
  return { examples: [...examples.values()], passedOver, problems };
}
