// Runs an operation for a request.

import type { FileContent } from '../../engine/base/atomic.js';
import type { Problem } from '../../engine/base/problems.js';
import type { Settings } from '../../engine/base/settings.js';
import type { JobControl } from '../../engine/batch/pool.js';
import type { Operation } from '../../engine/operations/common/operation.js';
import { perform, type SharedArguments } from '../../engine/operations/common/perform.js';
import type { TerrainValues } from '../../engine/operations/common/terrain-parameters.js';
import { type Collection, packCollection } from './collection.js';
import type { Engines } from './engines.js';
import type { Body } from './requests.js';

/** What `serve` was started with. */
export interface Defaults extends SharedArguments {
  terrain: TerrainValues;
  settings: Settings;
}

export interface Answer {
  result: object;
  /** To be shown from now on. */
  collections?: Collection[];
}

export interface Control extends JobControl {
  /** Throws if the job was cancelled meanwhile. */
  checkpoint?(): Promise<void>;
}

function textOf(content: FileContent): string {
  const parts = typeof content === 'string' || content instanceof Uint8Array ? [content] : [...content];
  return Buffer.concat(parts.map((part) => Buffer.from(part))).toString();
}

/** A table that came as text is read from its bytes. */
function withSources({ parameters }: Operation, body: Body): Body {
  const sourceOf = (table: unknown): unknown => {
    if (Array.isArray(table)) return table.map(sourceOf);
    const { name, text } = table as { name: string; text?: string };
    return text === undefined ? table : { name, bytes: Buffer.from(text) };
  };
  return Object.fromEntries(
    Object.entries(body).map(([key, value]) => [key, parameters[key]?.kind === 'table' ? sourceOf(value) : value]),
  );
}

export async function answer(
  operation: Operation,
  body: Body,
  engines: Engines,
  defaults: Defaults,
  control: Control = {},
): Promise<Answer> {
  const { checkpoint, ...jobControl } = control;
  const early: Problem[] = [];
  let collections: Collection[] | undefined;
  const outcome = await perform(operation, withSources(operation, body), {
    defaults,
    checkpoint,
    control: () => jobControl,
    open: (options) => engines.open(options),
    tell: () => undefined,
    warn: (problems) => early.push(...problems),
    async computed({ layers }) {
      if (layers === undefined) return;
      await checkpoint?.();
      collections = layers().map(packCollection);
      await checkpoint?.();
    },
  });
  if (outcome.refusal !== undefined) throw outcome.refusal;
  const result: Record<string, unknown> = { ...outcome.answer() };
  if (early.length > 0) result.warnings = [...early, ...((result.warnings ?? []) as Problem[])];
  const format =
    body.format ??
    (operation.printsRows && body.out === undefined && !('format' in operation.parameters) ? 'csv' : undefined);
  if (typeof format === 'string') result.text = textOf(await outcome.formats[format]());
  return { result, collections };
}
