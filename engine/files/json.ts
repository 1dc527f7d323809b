import { VERSION } from '../base/package-info.js';
import { editionCaveatOf, type Settings } from '../base/settings.js';
import { chunkedLines } from './table/write.js';

export const FORMAT_VERSION = 1;

interface Stamp {
  formatVersion: number;
  program: string;
  programVersion: string;
  kind: string;
  editionCaveat?: string;
}

/** The first members of every JSON result. One that holds losses gives the settings that made them. */
export function stamp(kind: string, settings?: Settings): Stamp {
  const editionCaveat = settings && editionCaveatOf(settings);
  const made = { formatVersion: FORMAT_VERSION, program: 'terra452', programVersion: VERSION, kind };
  return editionCaveat === undefined ? made : { ...made, editionCaveat };
}

/** JSON with a member on each line, and a line for each item of `lists`, which may be too long for one string. */
export function* formatJson(members: object, lists: Record<string, Iterable<unknown>> = {}): Iterable<string> {
  const defined = Object.entries(members).filter(([, value]) => value !== undefined);
  yield `{\n${defined.map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)}`).join(',\n')}`;
  for (const [key, items] of Object.entries(lists)) {
    let count = 0;
    yield* chunkedLines(
      `,\n  ${JSON.stringify(key)}: [\n`,
      items,
      (item) => `${count++ === 0 ? '    ' : '   ,'}${JSON.stringify(item)}`,
    );
    yield '  ]';
  }
  yield '\n}\n';
}
