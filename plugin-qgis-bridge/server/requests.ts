// The members that request bodies share. Only their shape is checked here: the engine judges their values.

import { z } from 'zod';
import type { CommandOption } from '../../engine/evidence/interference/options.js';
import { InputError } from '../../engine/problems.js';
import { settingsIn } from '../../engine/settings.js';

function declaredSchema({
  about,
  unit,
  values,
  range,
  default: fallback,
}: CommandOption & { default?: unknown }): Record<string, unknown> {
  return {
    description: unit === undefined ? about : `${about} (${unit})`,
    type: range !== undefined || typeof values?.[0] === 'number' ? 'number' : 'string',
    ...(values && { enum: values }),
    ...(range && { minimum: range[0], maximum: range[1] }),
    ...(fallback === null && { nullable: true }),
    ...(fallback !== undefined && { default: fallback }),
  };
}

/** A member for each option that a command declares. Parsing a body with it picks them out. */
export function declaredMembers(options: Readonly<Record<string, CommandOption>>): z.ZodObject<Record<never, never>> {
  const members = Object.entries(options).map(([key, option]) => [
    key,
    z.unknown().meta(declaredSchema(option)).optional(),
  ]);
  return z.object(Object.fromEntries(members));
}

export const filePath = z
  .string()
  .min(1)
  .refine((text) => !text.includes('\0'), 'a path cannot hold a null character');

export const table = z
  .union([filePath, z.strictObject({ name: z.string().min(1), text: z.string() })], 'give a path, or { name, text }')
  .describe('A path, or the text of a table under the name that messages should give it.');

export const terminal = z.strictObject({
  lonDeg: z.number(),
  latDeg: z.number(),
  heightM: z.number().describe('Above ground.'),
  groundM: z.number().optional().describe("Surveyed ground altitude, in place of the terrain's."),
});

export const terrain = z.strictObject({
  dem: z.array(filePath).optional(),
  demCrs: z.string().optional(),
  land: filePath.optional(),
  landcover: z.array(filePath).optional(),
  landcoverClasses: filePath.optional().describe('corine, worldcover or the path of a table.'),
});

export const read = z.strictObject({
  crs: z.string().optional(),
  skipInvalid: z.boolean().optional(),
  sheet: z.string().optional(),
  encoding: z.string().optional(),
  decimal: z.enum(['point', 'comma']).optional(),
});

const settings = z.record(z.string(), z.unknown()).meta({
  properties: Object.fromEntries(settingsIn('rule').map(([key, setting]) => [key, declaredSchema(setting)])),
  additionalProperties: false,
});

/** For whatever stands on terrain and settings. */
export const onTerrain = z.strictObject({
  terrain: terrain.optional(),
  settings: settings.optional(),
  rules: filePath.optional().describe('A rules file. `settings` override it.'),
});

export const withRadars = onTerrain.extend({ radars: table.optional(), read: read.optional() });

export type Table = z.infer<typeof table>;
export type TerrainMembers = z.infer<typeof terrain>;
export type SharedMembers = z.infer<typeof withRadars> & { stations?: Table | Table[] };

export function parseBody<Body>(schema: z.ZodType<Body>, body: unknown): Body {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.map(({ path, message }) => ({ code: 'bad-request', field: path.join('.') || 'body', message })),
  );
}
