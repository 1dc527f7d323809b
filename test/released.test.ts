// What was released keeps working. The files in fixtures/released were taken from the release itself: only add to them.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { describe, expect, it } from 'vitest';
import { DEMO_COMMAND } from '../engine/cli/demo.js';
import { SERVE } from '../engine/cli/serve.js';
import { flattened } from '../engine/operations/common/parameters.js';
import { OPERATIONS } from '../engine/operations/index.js';
import { openApiDocument } from '../plugin-qgis-bridge/server/openapi.js';
import { projectRoot, scratchFolder } from './support/shared.js';
import { textOf } from './support/sources.js';
import { routeLines } from './support/surface.js';

const folder = scratchFolder();
const isDemand = (line: string) => line.startsWith('required: ');

/** Nothing is gone, and nothing that existed has come to demand more. */
function expectKept(file: string, now: string[]) {
  const released = textOf(`test/fixtures/released/${file}`).trim().split('\n');
  expect(released.length).toBeGreaterThan(400);
  expect(released.filter((line) => !isDemand(line) && !now.includes(line))).toEqual([]);
  const existed = (demand: string) => {
    const holder = demand.slice('required: '.length).replace(/ \S+$/, '');
    return released.some((line) => line.startsWith(`${holder} `) || line.startsWith(`${holder}:`));
  };
  expect(now.filter((line) => isDemand(line) && existed(line) && !released.includes(line))).toEqual([]);
}

/** Gives the path of each member of `Old` that `New` has lost, or that no longer takes one of its values. */
const LOST = `
type Lost<Old, New, At extends string, Depth extends 0[] = []> = Depth['length'] extends 9 ? never
  : Old extends null | undefined ? never
  : Old extends string | number | boolean | ArrayBufferView | AbortSignal ? (Old extends New ? never : At)
  : Old extends Promise<infer Value> ? Lost<Value, Awaited<New>, At, [0, ...Depth]>
  : Old extends (...given: any) => infer Result
    ? Lost<Result, ReturnType<Extract<New, (...given: any) => unknown>>, \`\${At}()\`, [0, ...Depth]>
  : Old extends readonly (infer Item)[] ? Lost<Item, Extract<New, readonly unknown[]>[number], \`\${At}[]\`, [0, ...Depth]>
  : { [Key in keyof Old & string]-?: [Member<New, Key>] extends [never] ? \`\${At}.\${Key}\`
      : Lost<Old[Key], Member<New, Key>, \`\${At}.\${Key}\`, [0, ...Depth]> }[keyof Old & string];
type Member<Of, Key> = Of extends unknown ? (Key extends keyof Of ? Of[Key] : never) : never;
type None<Paths extends never> = Paths;
/** An engine comes from the library itself, so a program always holds one of the current release. */
type Given<All> = { [I in keyof All]: All[I] extends Old.Engine ? New.Engine : All[I] };
`;

describe('the released surface', () => {
  it('keeps every command, argument and flag', () => {
    const lines = [...OPERATIONS, DEMO_COMMAND, SERVE].flatMap(({ name, parameters }) => {
      const all = flattened(parameters);
      return [
        ...all
          .filter((each) => each.isArgument)
          .map((each, i) => `${name} argument ${i + 1}${each.isList ? ' repeated' : ''}`),
        ...all
          .filter((each) => !each.isArgument)
          .flatMap(({ flag, kind, isRequired }) => [
            `${name} --${flag} ${kind === 'switch' ? 'alone' : 'VALUE'}`,
            ...(isRequired ? [`required: ${name} --${flag}`] : []),
          ]),
      ];
    });
    expectKept('commands.txt', lines);
  });

  it('keeps every route and its members', () => {
    expectKept('routes.txt', routeLines(openApiDocument('http://127.0.0.1/', []) as never));
  });

  it("keeps the library's functions, classes and types, and takes the same arguments", () => {
    const released = textOf('test/fixtures/released/library.d.ts');
    const names = (kinds: string) =>
      [...released.matchAll(new RegExp(`^export declare (?:${kinds}) (\\w+)`, 'gm'))].map(([, name]) => name);
    const takes = (path: string) => `declare const take$: (...given: Parameters<typeof New.${path}>) => void;
      take$(...([] as unknown as Given<Parameters<typeof Old.${path}>>));`;
    const methods = ['check', 'batch', 'path', 'assess', 'heightM'].map((name) => `Engine.prototype.${name}`);
    const checks = [
      ...names('interface|type|class').map((name) => `type T$ = None<Lost<Old.${name}, New.${name}, '${name}'>>;`),
      ...names('function|const').map(
        (name) => `type T$ = None<Lost<typeof Old.${name}, typeof New.${name}, '${name}'>>;`,
      ),
      ...[...names('function'), 'Engine.open', ...methods].map(takes),
    ].map((check, i) => check.replaceAll('$', String(i)));
    expect(checks.length).toBeGreaterThan(70);
    const from = (path: string) => JSON.stringify(join(projectRoot, path));
    const imports = `import * as Old from ${from('test/fixtures/released/library.js')};
      import * as New from ${from('dist/engine/index.js')};`;
    writeFileSync(join(folder, 'kept.mts'), [imports, LOST, ...checks].join('\n'));
    const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023'];
    const types = ['--typeRoots', join(projectRoot, 'node_modules/@types'), '--types', 'node'];
    const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
    const { stdout, status } = spawnSync(process.execPath, [tsc, ...flags, ...types, 'kept.mts'], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(stdout).toBe('');
    expect(status).toBe(0);
  });
});

it('exports every type that a public signature mentions', () => {
  const entry = join(projectRoot, 'dist/engine/index.d.ts');
  const compilerOptions = { module: 'nodenext', target: 'es2023', types: ['node'], skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: projectRoot,
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      messages: { extractorMessageReporting: { 'ae-forgotten-export': { logLevel: 'warning' as never } } },
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: join(projectRoot, 'package.json'),
  });
  const unexported: string[] = [];
  Extractor.invoke(config, {
    messageCallback(message) {
      message.handled = true;
      if (message.messageId === 'ae-forgotten-export') unexported.push(message.text.split('"')[1]);
    },
  });
  // Names in capitals are constants from which a type is derived, not types.
  expect(unexported).toContain('SETTINGS');
  expect(unexported.filter((name) => name !== name.toUpperCase())).toEqual([]);
});
