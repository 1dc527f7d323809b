import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SOURCES, textOf } from './support/sources.js';

/** The project's files that one imports, either all or only those that it needs at run time. */
function importsOf(file: string, withTypes: boolean) {
  const statements = textOf(file).matchAll(/^(?:import|export) (type )?[^;=]*?from '(\.[^']*)\.js';/gm);
  return [...statements]
    .filter(([, type]) => withTypes || !type)
    .map(([, , path]) => `${posix.join(posix.dirname(file), path)}.ts`);
}

const COMMON = /^engine\/(place|problems|package-info|settings|path-list)\.ts$/;

describe('imports', () => {
  it.each([
    ['p452', /^engine\/p452\//],
    ['terrain', /^engine\/(terrain\/|p452\/|formats\/atomic)/],
    ['rule', /^engine\/(rule\/|p452\/|terrain\/geodesic)/],
    ['batch', /^engine\/(batch|rule|p452|terrain|formats|engine)\b/],
    ['evidence', /^engine\/(?!cli)/],
    ['formats', /^engine\/(?!cli)/],
  ])('of %s run one way', (folder, allowed) => {
    const imports = SOURCES.filter((file) => file.startsWith(`engine/${folder}/`)).flatMap((file) =>
      importsOf(file, true),
    );
    expect(imports.length).toBeGreaterThan(5);
    expect(imports.filter((path) => !allowed.test(path) && (folder === 'p452' || !COMMON.test(path)))).toEqual([]);
  });

  it('form no circle at run time', () => {
    const clear = new Set<string>();
    const circleFrom = (file: string, trail: string[]): string[] => {
      if (trail.includes(file)) return [[...trail, file].join(' → ')];
      if (clear.has(file)) return [];
      const circles = importsOf(file, false).flatMap((next) => circleFrom(next, [...trail, file]));
      clear.add(file);
      return circles;
    };
    expect(SOURCES.flatMap((file) => circleFrom(file, []))).toEqual([]);
  });
});
