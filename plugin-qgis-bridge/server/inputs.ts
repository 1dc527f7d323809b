import type { z } from 'zod';
import type { JobControl } from '../../engine/batch/pool.js';
import { requireOutput } from '../../engine/cli/output.js';
import type { Engine } from '../../engine/engine.js';
import { readRules } from '../../engine/formats/rules-file.js';
import type { ReadOptions, TableSource } from '../../engine/formats/table/source.js';
import { InputError } from '../../engine/problems.js';
import { resolveSettings, type Settings } from '../../engine/settings.js';
import type { Collection } from './collection.js';
import type { Engines } from './engines.js';
import type { SharedMembers, Table, TerrainMembers } from './requests.js';

/** What `serve` was started with. */
export interface Defaults {
  stations?: string;
  radars?: string;
  rules?: string;
  terrain: TerrainMembers;
  settings: Settings;
  read: ReadOptions;
  memory?: number;
  threads?: number;
}

/** A route that is answered at once. */
export interface Question<Body = SharedMembers> {
  summary: string;
  body: z.ZodType<Body>;
  answer(body: Body, inputs: Inputs): Promise<object>;
}

export interface Outcome {
  result: object;
  /** To be shown from now on. */
  collections?: Collection[];
}

export interface TaskControl extends Required<JobControl> {
  /** Throws if the job was cancelled meanwhile. A task calls it last before it writes. */
  checkpoint(): Promise<void>;
}

/** A route that starts a job. */
export interface Task<Body = SharedMembers> {
  summary: string;
  body: z.ZodType<Body>;
  run(body: Body, inputs: Inputs, control: TaskControl): Promise<Outcome>;
}

export const task = <Body>(described: Task<Body>): Task => described as unknown as Task;

export function sourceOf(table: Table): TableSource {
  return typeof table === 'string' ? table : { name: table.name, bytes: Buffer.from(table.text) };
}

/** A request's shared members, laid over the defaults. */
export class Inputs {
  constructor(
    private readonly body: SharedMembers,
    private readonly defaults: Defaults,
    private readonly engines: Engines,
  ) {}

  get read(): ReadOptions {
    return this.body.read ?? this.defaults.read;
  }

  get terrain(): TerrainMembers {
    return this.body.terrain ?? this.defaults.terrain;
  }

  settings(): Settings {
    const { rules, settings } = this.body;
    return resolveSettings({ ...this.defaults.settings, ...(rules && readRules(rules)), ...settings });
  }

  engine(): Promise<Engine> {
    const { memory, threads } = this.defaults;
    const { landcover, ...rest } = this.terrain;
    return this.engines.open({ ...rest, landcover: landcover?.length ? landcover : undefined, memory, threads });
  }

  table(member: 'stations' | 'radars'): TableSource {
    return this.tables(member)[0];
  }

  /** At least one. */
  tables(member: 'stations' | 'radars'): TableSource[] {
    const given = this.body[member] ?? this.defaults[member];
    if (given !== undefined) return [given].flat().map(sourceOf);
    throw new InputError({
      code: 'bad-request',
      field: member,
      message: 'give it, since the bridge was started with none',
    });
  }

  /** Refuses a file that could not be written, or that the request or the bridge reads. */
  requireOutput(file: string | undefined, extensions: string[], others: readonly (Table | undefined)[] = []): void {
    const { dem = [], landcover = [], land, landcoverClasses } = this.terrain;
    const tables = [this.body, this.defaults].flatMap(({ stations, radars, rules }) => [stations, radars, rules]);
    const inputs = [...tables.flat(), ...dem, ...landcover, land, landcoverClasses, ...others];
    requireOutput(
      file,
      extensions,
      inputs.filter((input) => typeof input === 'string'),
    );
  }
}
