import { VERSION } from '../base/package-info.js';
import { chunkedLines } from './table/write.js';

export const FORMAT_VERSION = 1;

/** The first members of every JSON result. */
export function stamp(kind: string): { formatVersion: number; program: string; programVersion: string; kind: string } {
  return { formatVersion: FORMAT_VERSION, program: 'terra452', programVersion: VERSION, kind };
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
