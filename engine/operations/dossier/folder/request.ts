// The shapes of the JSON files that `verify` computes from. They are part of the dossier's format.

import { z } from 'zod';
import { InputError } from '../../../base/problems.js';
import { CLUTTER_CATEGORIES, type ClutterCategory } from '../../../p452/clutter.js';
import { LANGUAGES } from '../assumptions.js';
import { OBSTACLE_REQUEST, OBSTACLE_SOURCES } from '../obstacles/request.js';
import { REMEDY_KINDS } from '../studies/remedies.js';

export const DOSSIER_FORMAT = 2;
const formatVersion = z.literal([1, DOSSIER_FORMAT]);

const namedFile = z.object({ name: z.string(), sha256: z.string() });
const note = z.object({ code: z.string(), message: z.string() });
const terminalClutter = z.object({ heightM: z.number(), distanceKm: z.number() }).optional();
const categories = ['none', ...Object.keys(CLUTTER_CATEGORIES)] as ('none' | ClutterCategory)[];

export const MANIFEST = z.object({
  formatVersion,
  program: z.literal('terra452'),
  programVersion: z.string(),
  kind: z.literal('dossier-manifest'),
  files: z.array(namedFile),
});

/** What was asked. */
export const REQUEST = z.object({
  lang: z.enum(LANGUAGES),
  date: z.iso.date(),
  operator: z.string().nullable(),
  /** Null for IBPT, named in the dossier's language. */
  addressee: z.string().nullable(),
  reference: z.string().nullable(),
  calibrationDb: z.number().positive().nullable(),
  reserveDb: z.number().min(0).nullable(),
  theirLossDb: z.number().nullable(),
  uncertainty: z.record(z.string(), z.number()),
  hasMeasurements: z.boolean(),
  hasSecondTerrain: z.boolean(),
  landcoverClasses: z
    .array(z.object({ code: z.number(), heightM: z.number(), category: z.enum(categories) }))
    .readonly()
    .nullable(),
  ...OBSTACLE_REQUEST,
});
export type Request = z.infer<typeof REQUEST>;

/** What was taken from files that the folder does not hold. */
export const SOURCES = z.object({
  terrain: z.array(namedFile),
  secondTerrain: z.array(namedFile),
  landcover: z.array(namedFile),
  /** Null for Natural Earth's. */
  land: namedFile.nullable(),
  /** What was added to the heights of the terrain's files. */
  heightOffsets: z.array(z.object({ name: z.string(), offsetM: z.number() })).default([]),
  /** Files that were given with the terrain, and give no value. */
  passedOver: z.array(z.object({ name: z.string(), reason: z.string() })).default([]),
  landcoverScheme: z.string().nullable().default(null),
  obstacles: OBSTACLE_SOURCES.nullable().default(null),
  /** The user's tables, as they were read. */
  tables: z
    .array(
      z.object({
        role: z.enum(['stations', 'radars', 'measurements']),
        name: z.string(),
        sheet: z.string().optional(),
        rows: z.number(),
        /** These three were passed over. */
        badRows: z.number(),
        titleRows: z.number(),
        sheets: z.number(),
        unusedColumns: z.array(z.string()),
        /** Headers that the user named and values that the user set, as KEY=VALUE. */
        given: z.array(z.string()),
      }),
    )
    .default([]),
  warnings: z.array(note),
  otherRadars: z.array(
    z.object({
      alteration: z.object({ kind: z.enum(REMEDY_KINDS), amount: z.number(), transmitters: z.array(z.number()) }),
      outcome: z.object({
        radars: z.number(),
        failing: z.number(),
        undetermined: z.number(),
        spoilt: z.number(),
        lowestMarginDb: z.number().nullable(),
        isBeyondPattern: z.boolean(),
      }),
    }),
  ),
});
export type Sources = z.infer<typeof SOURCES>;
export type NamedFile = z.infer<typeof namedFile>;

export const CUT_INDEX = z.object({
  cuts: z.array(
    z.object({
      file: z.string().nullable(),
      model: z.enum(['main', 'second']),
      lonDeg: z.number(),
      latDeg: z.number(),
      stepM: z.number().min(1),
      zones: z.enum(['auto', 'inland']),
      sampling: z.enum(['bilinear', 'nearest']).default('bilinear'),
      clutter: z.object({ tx: terminalClutter, rx: terminalClutter }).nullable(),
      voidPoints: z.number(),
      files: z.array(z.string()),
      notes: z.array(note),
    }),
  ),
});

export const CORRIDOR_FILES = z.object({ corridors: z.array(z.object({ file: z.string().nullable() })) });

export const MAP_GRID = z
  .object({
    bounds: z.object({ west: z.number(), south: z.number(), east: z.number(), north: z.number() }),
    columns: z.int().min(2).max(1000),
    rows: z.int().min(2).max(1000),
    heightsM: z.array(z.number().min(-500).max(9000).nullable()),
  })
  .refine(({ columns, rows, heightsM }) => heightsM.length === columns * rows, 'the grid has the wrong size');

/** The members that results.json has in both versions. */
export const RESULTS_HEAD = z.looseObject({
  formatVersion,
  programVersion: z.string(),
  kind: z.enum(['dossier', 'public-dossier']),
  build: z.string(),
  files: z.array(namedFile),
});

export const ANY_OBJECT = z.record(z.string(), z.unknown());

/** A dossier's files, by their names within the folder. */
export type Files = Map<string, Buffer>;

export const unreadable = (file: string, message: string): InputError =>
  new InputError({ code: 'dossier-unreadable', file, message });

export function bytesOf(files: Files, name: string): Buffer {
  const bytes = files.get(name);
  if (bytes === undefined) throw unreadable(name, 'it is needed to recompute the results, and is not there');
  return bytes;
}

export function readJson<Shape>(files: Files, name: string, shape: z.ZodType<Shape>): Shape {
  const text = bytesOf(files, name).toString('utf8');
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    throw unreadable(name, 'it is not JSON');
  }
  return shaped(name, content, shape);
}

export function shaped<Shape>(name: string, content: unknown, shape: z.ZodType<Shape>): Shape {
  const parsed = shape.safeParse(content);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw unreadable(name, `${path.join('.') || 'its content'} is not as the format has it: ${message}`);
}
