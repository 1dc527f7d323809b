import { existsSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { writeFileAtomically } from '../../base/atomic.js';
import { InputError, type Problem } from '../../base/problems.js';
import { cannotWrite, faultOf, keepIfSound } from './cache.js';
import { holdsLand } from './land.js';
import { defaultCacheDir, SOURCES, type TileSource } from './sources.js';
import { type Tile, tileName } from './tiles.js';

export interface FetchProgress {
  tile: Tile;
  /** `downloading` and `retrying` may come many times; any other state is a tile's last. */
  state: 'downloading' | 'retrying' | 'downloaded' | 'cached' | 'sea' | 'failed';
  /** Why it is retried, or failed. */
  cause?: string;
  /** Counts the part received of each tile under way. */
  tilesDone: number;
  tiles: number;
}

export interface FetchOptions {
  /** By default `srtm`. */
  source?: TileSource;
  cacheDir?: string;
  /** A mirror that lays its files out as the source does. By default `TERRA452_MIRROR`, then the public host. */
  baseUrl?: string;
  /** Decodes the cached tiles in full, and replaces those that are damaged. */
  recheck?: boolean;
  /** The wait before the first retry, doubled for each further one. By default 1 s. */
  retryDelayMs?: number;
  /** How long nothing may arrive before an attempt is given up. By default 30 s. */
  stallMs?: number;
  onProgress?(progress: FetchProgress): void;
  signal?: AbortSignal;
}

export interface FetchedTiles {
  /** The source's folder in the cache. */
  folder: string;
  /** The tiles' files, in the order asked for. */
  paths: string[];
  /** The tiles that the source does not have, and in which the coastline shows no land. */
  sea: Tile[];
  /** A warning for each tile that holds land and that the source does not have. Paths across it are undetermined. */
  absent: Problem[];
}

const MAX_TILES = 500;
const MAX_TILE_BYTES = 128 * 2 ** 20;
const ATTEMPTS = 4;
const MAX_WAIT_MS = 60_000;
const AT_ONCE = 3;
/** After this many failures the network is at fault, and further tiles would only fail as slowly. */
const MAX_FAILURES = 3;

type Report = (state: FetchProgress['state'], done: number, cause?: string) => void;

export function baseUrlOf(source: TileSource, mirror: string | undefined): string {
  const url = URL.parse(mirror || process.env.TERRA452_MIRROR || SOURCES[source].baseUrl);
  if (url !== null && /^https?:$/.test(url.protocol) && url.search + url.hash === '')
    return url.href.replace(/\/$/, '');
  const message = 'the mirror (--mirror or TERRA452_MIRROR) must be an address such as https://host/folder';
  throw new InputError({ code: 'download-setting', message });
}

function checkRequest(tiles: readonly Tile[], source: string): void {
  const isTile = ({ west, south }: Tile): boolean =>
    Number.isInteger(west) && Number.isInteger(south) && west >= -180 && west < 180 && south >= -90 && south < 90;
  if (!Object.hasOwn(SOURCES, source) || !tiles.every(isTile)) {
    const message = 'the source must be srtm or copernicus, and a tile the whole degrees of its south-west corner';
    throw new InputError({ code: 'download-setting', message });
  }
  if (tiles.length > MAX_TILES) {
    const message = `${tiles.length} tiles would be needed, and the limit is ${MAX_TILES}. Check the coordinates, or fetch the area in parts`;
    throw new InputError({ code: 'download-too-large', message });
  }
}

/** Downloads one tile to `path`, with retries. Gives `kept`, `absent` or the last failure. */
async function download(
  url: URL,
  path: string,
  tile: Tile,
  options: FetchOptions,
  report: Report,
): Promise<'kept' | 'absent' | Error> {
  const { signal, stallMs = 30_000, retryDelayMs = 1000 } = options;
  const { transfer, TransferError } = await import('./transfer.js');
  const onBytes = (received: number, total = Infinity): void => report('downloading', received / total);
  for (let attempt = 1; ; attempt++) {
    try {
      const parts = await transfer(url, { stallMs, maxBytes: MAX_TILE_BYTES, signal, onBytes });
      if (parts === undefined) return 'absent';
      const fault = await keepIfSound(path, tile, parts);
      if (fault === undefined) return 'kept';
      throw new TransferError(`what arrived was not kept: ${fault}`, true);
    } catch (error) {
      if (!(error instanceof TransferError)) throw error;
      if (!error.mayPass || attempt === ATTEMPTS) return error;
      report('retrying', 0, error.message);
      const waitMs = Math.max(retryDelayMs * 2 ** (attempt - 1), error.retryAfterMs);
      await delay(Math.min(waitMs, MAX_WAIT_MS), undefined, { signal });
    }
  }
}

function failureOf(tile: Tile, url: URL, outcome: 'absent' | Error): Problem {
  // The origin leaves out a mirror's password.
  const [name, address] = [tileName(tile), url.origin + url.pathname];
  if (outcome === 'absent') {
    const message = `tile ${name} holds land, but ${address} does not exist. Check the mirror, or try the other source`;
    return { code: 'download-absent', message };
  }
  return { code: 'download-failed', message: `tile ${name} could not be fetched from ${address}: ${outcome.message}` };
}

/**
 * Brings these tiles into the cache. Only those that are not there yet go on the network. If a transfer fails, or the
 * source has none of the land, it throws an `InputError`; what was fetched stays in the cache.
 */
export async function fetchTiles(wanted: readonly Tile[], options: FetchOptions = {}): Promise<FetchedTiles> {
  const { source = 'srtm', cacheDir = defaultCacheDir(), recheck = false } = options;
  const tiles = [...new Map(wanted.map((tile) => [tileName(tile), tile])).values()];
  checkRequest(tiles, source);
  const baseUrl = baseUrlOf(source, options.baseUrl);
  const folder = join(cacheDir, source);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw cannotWrite(folder, error);
  }
  const pathOf = (tile: Tile): string => join(folder, basename(SOURCES[source].pathOf(tile)));
  const seaMarkOf = (tile: Tile): string => join(folder, `${tileName(tile)}.sea`);

  const sea = new Set<Tile>();
  const failures = new Map<Tile, Problem>();
  let broken = 0;
  const progress = new Map<Tile, number>();
  const stop = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;

  const fetchOne = async (tile: Tile): Promise<void> => {
    const report: Report = (state, done, cause) => {
      progress.set(tile, done);
      const tilesDone = [...progress.values()].reduce((sum, part) => sum + part);
      options.onProgress?.({ tile, state, cause, tilesDone, tiles: tiles.length });
    };
    const path = pathOf(tile);
    if (existsSync(path) && (await faultOf(path, tile, recheck)) === undefined) return report('cached', 1);
    const url = new URL(`${baseUrl}/${SOURCES[source].pathOf(tile)}`);
    const isKnownSea = !recheck && existsSync(seaMarkOf(tile));
    const outcome = isKnownSea ? 'absent' : await download(url, path, tile, { ...options, signal }, report);
    if (outcome === 'kept') return report('downloaded', 1);
    if (outcome === 'absent' && (isKnownSea || !holdsLand(tile))) {
      sea.add(tile);
      return report('sea', 1);
    }
    if (outcome !== 'absent') broken++;
    failures.set(tile, failureOf(tile, url, outcome));
    report('failed', 1, outcome === 'absent' ? 'the source does not have it' : outcome.message);
  };

  let next = 0;
  const work = async (): Promise<void> => {
    while (next < tiles.length && broken < MAX_FAILURES && !signal.aborted) await fetchOne(tiles[next++]);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, () => work().catch((error) => stop.abort(error))));
  signal.throwIfAborted();
  const problems = tiles.flatMap((tile) => failures.get(tile) ?? []);
  const paths = tiles.filter((tile) => !sea.has(tile) && !failures.has(tile)).map(pathOf);
  if (broken > 0) {
    const untried = next < tiles.length ? `${tiles.length - next} more tiles were not tried. ` : '';
    const message = `${untried}What was fetched stays in ${folder}, and the same command goes on from there. Behind a proxy, set HTTPS_PROXY`;
    throw new InputError([...problems, { code: 'download-incomplete', message }]);
  }
  // A wrong mirror has no tile at all, and its answers must not be remembered.
  if (paths.length === 0 && problems.length > 0) throw new InputError(problems);
  for (const tile of sea) if (!existsSync(seaMarkOf(tile))) writeFileAtomically(seaMarkOf(tile), '');
  return {
    folder,
    paths,
    absent: problems,
    sea: tiles.filter((tile) => sea.has(tile)),
  };
}
