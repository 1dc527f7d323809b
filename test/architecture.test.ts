import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SOURCES, textOf } from './support/sources.js';

/** From the top. Each imports only from itself and from those after it. */
const LAYERS = [
  'engine/index.ts',
  'engine/cli/',
  'plugin-qgis-bridge/server/',
  ...['operations', 'inputs', 'batch', 'rule', 'obstacles', 'files', 'terrain', 'base', 'p452'].map(
    (name) => `engine/${name}/`,
  ),
];

const layerOf = (file: string) => LAYERS.findIndex((layer) => file.startsWith(layer));

/** The project's files that one imports in any way: for values or for types, at once or on demand. */
const importsOf = (file: string) =>
  [...textOf(file).matchAll(/(?:from |import\(\s*|^import )'(\.[^']*)\.js'/gm)].map(
    ([, path]) => `${posix.join(posix.dirname(file), path)}.ts`,
  );

describe('imports', () => {
  it('run only down the layers', () => {
    expect(SOURCES.filter((file) => layerOf(file) < 0)).toEqual([]);
    const all = SOURCES.flatMap((file) => importsOf(file).map((target) => [file, target]));
    expect(all.length).toBeGreaterThan(500);
    expect(all.filter(([file, target]) => layerOf(target) < layerOf(file))).toEqual([]);
  });

  it('form no circle', () => {
    const clear = new Set<string>();
    const circleFrom = (file: string, trail: string[]): string[] => {
      if (trail.includes(file)) return [[...trail.slice(trail.indexOf(file)), file].join(' → ')];
      if (clear.has(file)) return [];
      const circles = importsOf(file).flatMap((next) => circleFrom(next, [...trail, file]));
      clear.add(file);
      return circles;
    };
    expect(SOURCES.flatMap((file) => circleFrom(file, []))).toEqual([]);
  });

  it('bring no library but the parser into --help', () => {
    const loaded = new Set<string>();
    const load = (file: string) => {
      for (const [, path] of textOf(file).matchAll(/^(?:import|export) (?!type )[^;=]*?from '([^']*)';/gm)) {
        const target = path.startsWith('.') ? posix.join(posix.dirname(file), path).replace(/js$/, 'ts') : path;
        if (!loaded.has(target) && loaded.add(target) && target.endsWith('.ts')) load(target);
      }
    };
    load('engine/cli/main.ts');
    expect([...loaded].filter((name) => !/^node:|\.ts$/.test(name))).toEqual(['commander']);
  });
});
