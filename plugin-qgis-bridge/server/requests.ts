// A request's body, from an operation's declaration. Only its shape is checked here: the engine judges the values.

import { z } from 'zod';
import { InputError } from '../../engine/base/problems.js';
import { type Operation, routeOf } from '../../engine/operations/common/operation.js';
import type { Parameter, Parameters } from '../../engine/operations/common/parameters.js';
import { settingsOf } from '../../engine/operations/common/shared-parameters.js';
import { OPERATIONS } from '../../engine/operations/index.js';

export type Body = Record<string, unknown>;

const filePath = z
  .string()
  .min(1)
  .refine((text) => !text.includes('\0'), 'a path cannot hold a null character');

const place = z.strictObject({ lonDeg: z.number(), latDeg: z.number() });

const antenna = place.extend({
  heightM: z.number().describe('Above ground.'),
  groundM: z.number().optional().describe("Surveyed ground altitude, in place of the terrain's."),
});

const SHAPES: Record<Parameter['kind'], z.ZodType> = {
  number: z.number(),
  choice: z.string(),
  text: z.string(),
  switch: z.boolean(),
  point: place,
  bounds: z.strictObject({ west: z.number(), south: z.number(), east: z.number(), north: z.number() }),
  table: z.union(
    [filePath, z.strictObject({ name: z.string().min(1), text: z.string() })],
    'give a path, or { name, text }',
  ),
  file: filePath,
  folder: filePath,
  raster: filePath,
};

function described({ about, unit, values, range, extensions, default: fallback }: Parameter): Record<string, unknown> {
  const more = unit ?? extensions?.map((each) => `.${each}`).join(', ');
  return {
    description: more === undefined ? about : `${about} (${more})`,
    ...(values && { enum: values }),
    ...(range && { type: 'number', minimum: range[0], maximum: range[1] }),
    ...(fallback === null && { nullable: true }),
    ...(fallback !== undefined && { default: fallback }),
  };
}

function shapeOf(parameter: Parameter, isInGroup: boolean): z.ZodType {
  if (parameter.range) return z.unknown();
  if (parameter.values) return z.enum(parameter.values as string[]);
  const one = parameter.hasHeight ? antenna : SHAPES[parameter.kind];
  if (!parameter.isList) return one;
  const list = parameter.isRequired ? z.array(one).min(1) : z.array(one);
  if (parameter.kind !== 'raster' || isInGroup) return list;
  return z.union([filePath.transform((path) => [path]), list], 'give a path, or a list of paths');
}

/** Their values are left to `resolveSettings`, which names what is allowed. */
function settingsShape(): z.ZodType {
  const properties = Object.entries(settingsOf('rule').settings.members).map(([key, setting]) => [
    key,
    { type: typeof setting.default === 'number' ? 'number' : 'string', ...described(setting) },
  ]);
  return z
    .record(z.string(), z.unknown())
    .meta({ properties: Object.fromEntries(properties), additionalProperties: false });
}

function membersOf(parameters: Parameters, isInGroup = false): z.ZodType<Body> {
  const members = Object.entries(parameters).flatMap(([key, each]) => {
    if (each.kind === 'group')
      return [[key, (key === 'settings' ? settingsShape() : membersOf(each.members, true)).optional()]];
    if (each.isCommandOnly) return [];
    const shape = shapeOf(each, isInGroup).meta(described(each));
    // The bridge may have been started with these.
    return [[key, each.isRequired && key !== 'stations' && key !== 'radars' ? shape : shape.optional()]];
  });
  return z.strictObject(Object.fromEntries(members));
}

export interface Route {
  operation: Operation;
  body: z.ZodType<Body>;
}

/** By their names under `jobs/`. */
export const ROUTES: ReadonlyMap<string, Route> = new Map(
  OPERATIONS.map((operation) => [routeOf(operation), { operation, body: membersOf(operation.parameters) }]),
);

export function parseBody({ body: schema }: Route, body: unknown): Body {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.map(({ path, message }) => ({ code: 'bad-request', field: path.join('.') || 'body', message })),
  );
}
