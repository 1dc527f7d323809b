// How a parameter is declared. Its flag, its member of a request, its Processing parameter and its checks follow.

import type { BoundsDeg, Place } from '../../base/place.js';
import type { Problem } from '../../base/problems.js';
import { accepts, allowedValues, type Setting } from '../../base/settings.js';
import type { TableSource } from '../../files/table/source.js';

export type Point = Place & { heightM?: number; groundM?: number };

interface ValueByKind {
  number: number;
  choice: unknown;
  text: string;
  switch: boolean;
  point: Point;
  bounds: BoundsDeg;
  table: TableSource;
  file: string;
  folder: string;
  /** A raster file, or a folder of them. */
  raster: string;
}

type Kind = keyof ValueByKind;

interface Details {
  unit?: string;
  /** The lowest and the highest. */
  range?: readonly [number, number];
  /** What the work takes where it is not given. Where it is null, null may be given too. */
  default?: unknown;
  isRequired?: boolean;
  isList?: boolean;
  /** On the command line it is given by position. */
  isArgument?: boolean;
  /** Accepted, but not offered. */
  isHidden?: boolean;
  /** It is about the process, so a request cannot have it. */
  isCommandOnly?: boolean;
  /** For a number: the command line and the library take a name in its place. */
  takesName?: boolean;
  /** For a point: an antenna, with a height above ground. */
  hasHeight?: boolean;
  /** Stands for the value in the help, where the kind or the unit would not tell enough. */
  placeholder?: string;
  /** The flags that cannot go with it. */
  conflicts?: readonly string[];
  /** Under which the help lists it. */
  heading?: string;
  /**
   * In Processing, where the name is not the flag's, and where a form starts with a value. For a file that is written,
   * `default` is its usual extension, and it is then always written.
   */
  processing?: { name?: string; default?: unknown };
}

export interface Parameter extends Details {
  kind: Kind;
  /** Without the leading dashes. */
  flag: string;
  about: string;
  values?: readonly unknown[];
  /** For a path. No path that is written may be one that is read. */
  access?: 'read' | 'write';
  /** For a file that is written. */
  extensions?: readonly string[];
}

/** Parameters that a request holds in one member. As flags they stand beside the others. */
export interface Group<Members = Readonly<Record<string, Parameter>>> {
  kind: 'group';
  members: Members;
}

/** By the name that a request and the work give them. */
export type Parameters = Readonly<Record<string, Parameter | Group>>;

type One<P> = P extends { values: readonly (infer Value)[] }
  ? Value
  : P extends Parameter
    ? ValueByKind[P['kind']]
    : never;
type ValueOf<P> = P extends Group<infer Members> ? Values<Members> : P extends { isList: true } ? One<P>[] : One<P>;

/** The values of some parameters. */
export type Values<All> = {
  [Key in keyof All as All[Key] extends { isRequired: true } ? Key : never]: ValueOf<All[Key]>;
} & {
  [Key in keyof All as All[Key] extends { isRequired: true } ? never : Key]?: ValueOf<All[Key]>;
};

type Declared<Of extends Kind, More> = { kind: Of; flag: string; about: string } & More;

const declarer =
  <Of extends Kind>(kind: Of, access?: Parameter['access']) =>
  <const More extends Details = object>(flag: string, about: string, more?: More): Declared<Of, NoInfer<More>> =>
    ({ kind, flag, about, ...(access && { access }), ...more }) as Declared<Of, More>;

export const number = declarer('number');
export const text = declarer('text');
export const toggle = declarer('switch');
export const point = declarer('point');
export const bounds = declarer('bounds');
export const table = declarer('table', 'read');
export const raster = declarer('raster', 'read');
export const inputFile = declarer('file', 'read');
export const inputFolder = declarer('folder', 'read');
export const outputFolder = declarer('folder', 'write');

export function outputFile<const More extends Details = object>(
  flag: string,
  about: string,
  extensions: readonly string[],
  more?: More,
): Declared<'file', NoInfer<More>> {
  return { ...declarer('file', 'write')<More>(flag, about, more), extensions };
}

export function choice<const Value, const More extends Details = object>(
  flag: string,
  about: string,
  values: readonly Value[],
  more?: More,
): Declared<'choice', NoInfer<More>> & { values: readonly NoInfer<Value>[] } {
  return { ...declarer('choice')<More>(flag, about, more), values };
}

export const group = <const Members>(members: Members): Group<Members> => ({ kind: 'group', members });

export function under<const Members extends Record<string, Parameter>>(heading: string, members: Members): Members {
  return Object.fromEntries(Object.entries(members).map(([key, each]) => [key, { ...each, heading }])) as Members;
}

/** A parameter, with the member that holds it: `key`, or `key` of the group `within`. */
export interface Placed extends Parameter {
  key: string;
  within?: string;
}

export function flattened(parameters: Parameters, within?: string): Placed[] {
  return Object.entries(parameters).flatMap(([key, each]) =>
    each.kind === 'group' ? flattened(each.members, key) : [{ ...each, key, ...(within && { within }) }],
  );
}

export function valueIn(values: object, { key, within }: Placed): unknown {
  const holder = within === undefined ? values : (values as Record<string, unknown>)[within];
  return (holder as Record<string, unknown> | undefined)?.[key];
}

export const asSetting = (parameter: Parameter): Setting => ({ default: undefined, ...parameter, scope: 'rule' });

/** The values that lie outside their declared range or choices. An absent one is no problem. */
export function valueProblems(parameters: Parameters, values: object): Problem[] {
  return flattened(parameters).flatMap((parameter) => {
    const value = valueIn(values, parameter);
    if (parameter.takesName && typeof value === 'string') return [];
    const setting = asSetting(parameter);
    if (value === undefined || !(setting.range ?? setting.values) || accepts(setting, value)) return [];
    const shown = typeof value === 'number' ? value : JSON.stringify(value);
    const message = `${shown} is not allowed; give ${allowedValues(setting)}`;
    return [{ code: 'bad-option', field: parameter.key, message }];
  });
}
