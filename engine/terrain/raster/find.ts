import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, type Problem } from '../../base/problems.js';
import { resolveCrs } from './crs.js';
import { Holding, OpenFile, unreadable } from './file.js';
import { FORMATS, type Opening, type PassedOver, rastersIn, triageFile } from './formats.js';
import type { Reading } from './meaning.js';
import { NotHeights, type Raster } from './raster.js';
import { readVrt } from './vrt.js';

export type { Raster } from './raster.js';

/** A raster, and how it came to be read. */
export interface Found extends Raster {
  /** The file or folder that the user gave. */
  given: string;
  /** Whether the user gave this very file. */
  isNamed: boolean;
  /** The folder or archive in which only its name decided its turn. */
  sortedIn: string | undefined;
  /** The user's height offset, which `offset` includes. */
  addedM?: number;
}

const isVrt = (path: string): boolean => /\.vrt$/i.test(path);

function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

function requireOrdinary(path: string): void {
  if (!statOf(path).isFile()) throw unreadable(path, 'it is not an ordinary file');
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw unreadable(folder, error);
  }
}

/** `visited` ends a loop of links. Hidden names are left out: macOS leaves a `._` twin beside each file. */
function* filesIn(folder: string, visited: Set<string>): Generator<string> {
  const real = realpathSync(folder);
  if (visited.has(real)) return;
  visited.add(real);
  for (const name of namesIn(folder)) {
    if (name.startsWith('.')) continue;
    const path = join(folder, name);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) yield* filesIn(path, visited);
    else yield path;
  }
}

class Search {
  /** By each file's real path. */
  readonly found = new Map<string, Found[]>();
  readonly problems: Problem[] = [];
  readonly passedOver: PassedOver[] = [];
  private readonly opening: Opening;

  constructor(reading: Reading) {
    this.opening = { ...reading, holding: new Holding(), passOver: (file) => this.passedOver.push(file) };
  }

  async add(given: string): Promise<void> {
    const [earlierProblems, earlierPassed] = [this.problems.length, this.passedOver.length];
    let count = 0;
    await this.collecting(async () => {
      if (!statOf(given).isDirectory()) {
        count = await this.addFile(given, given);
        return;
      }
      // A VRT comes first, since it may say more of a file than the file does.
      for (const file of [...filesIn(given, new Set())].sort((a, b) => Number(isVrt(b)) - Number(isVrt(a)))) {
        await this.collecting(async () => {
          count += await this.addFromFolder(file, given);
        });
      }
    });
    if (count > 0 || this.problems.length > earlierProblems) return;
    const first = this.passedOver[earlierPassed];
    const instead = first === undefined ? '' : `. ${basename(first.file)} is passed over: ${first.reason}`;
    this.problems.push({
      code: 'no-rasters',
      file: given,
      message: `holds no raster that can be used: ${FORMATS}${instead}`,
    });
  }

  private async addFromFolder(file: string, given: string): Promise<number> {
    const fate = triageFile(file);
    if (typeof fate === 'object') this.passedOver.push({ file, ...fate });
    if (fate !== 'read') return 0;
    const earlier = this.passedOver.length;
    try {
      const count = await this.addFile(file, given);
      if (count === 0 && this.passedOver.length === earlier) {
        this.passedOver.push({ file, reason: 'it holds no raster', isHarmless: true });
      }
      return count;
    } catch (error) {
      if (error instanceof NotHeights) this.passedOver.push({ file, reason: error.reason });
      else if (error instanceof InputError && isVrt(file))
        this.passedOver.push({ file, reason: error.message.replace(`${file}: `, '') });
      else throw error;
      return 0;
    }
  }

  /** Returns how many rasters the file gives. */
  private async addFile(path: string, given: string): Promise<number> {
    requireOrdinary(path);
    if (isVrt(path)) return this.addVrt(path, given);
    const real = realpathSync(path);
    const rasters =
      this.found.get(real) ??
      (await this.open(path, this.opening)).map((raster, _, all) => {
        const isNamed = path === given && all.length === 1;
        return { ...raster, given, isNamed, sortedIn: isNamed ? undefined : given };
      });
    if (path === given && rasters.length === 1) rasters[0].isNamed = true;
    this.found.set(real, rasters);
    return rasters.length;
  }

  private async addVrt(path: string, given: string): Promise<number> {
    const { system = this.opening.crs, sources } = readVrt(path);
    const listed: [real: string, Found][] = [];
    for (const source of sources) {
      const [raster] = await this.open(source.path, { ...this.opening, crs: system });
      const sortedIn = path === given ? undefined : given;
      listed.push([realpathSync(source.path), { ...source.placed(raster), given, isNamed: false, sortedIn }]);
    }
    for (const [real, raster] of listed) if (!this.found.has(real)) this.found.set(real, [raster]);
    return listed.length;
  }

  private async open(path: string, opening: Opening): Promise<Raster[]> {
    requireOrdinary(path);
    const file = new OpenFile(path);
    try {
      return await rastersIn(file, opening);
    } finally {
      file.close();
    }
  }

  private async collecting(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const failedPath = (error as NodeJS.ErrnoException).path;
      if (error instanceof InputError) this.problems.push(...error.problems);
      else if (failedPath !== undefined) this.problems.push(...unreadable(failedPath, error).problems);
      else throw error;
    }
  }
}

/**
 * Reads the headers of these files, and of the rasters in these folders and their subfolders. The order is that of
 * `paths`, and by name within a folder; a file met twice counts once. What a folder holds and is of no use is added to
 * `passedOver`.
 */
export async function findRasters(
  paths: readonly string[],
  reading: Reading = {},
  passedOver: PassedOver[] = [],
): Promise<Found[]> {
  if (reading.crs !== undefined) resolveCrs(reading.crs);
  const search = new Search(reading);
  for (const path of paths) await search.add(path);
  if (search.problems.length > 0) throw new InputError(search.problems);
  const rasters = [...search.found.values()].flat();
  const named = new Set(rasters.map(({ path }) => path));
  for (const each of search.passedOver) if (!named.has(each.file)) passedOver.push(each);
  return rasters;
}
