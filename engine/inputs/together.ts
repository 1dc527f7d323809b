import { InputError } from '../base/problems.js';
import type { ReadOptions, TableSource } from '../files/table/source.js';
import type { TableRead } from '../files/table/summary.js';
import type { Radar, Stations } from '../rule/stations.js';
import { readRadars } from './radars.js';
import { readStations } from './stations/annex1.js';

/** Waits for all of some readings, so that the faults of every file are reported at once. */
async function readAll<const Readings extends readonly Promise<unknown>[]>(
  readings: Readings,
): Promise<{ -readonly [I in keyof Readings]: Awaited<Readings[I]> }> {
  const errors: unknown[] = (await Promise.allSettled(readings)).flatMap((outcome) =>
    outcome.status === 'rejected' ? [outcome.reason] : [],
  );
  if (errors.length === 0) return Promise.all(readings);
  throw (
    errors.find((error) => !(error instanceof InputError)) ??
    new InputError((errors as InputError[]).flatMap(({ problems }) => problems))
  );
}

/** The radars' warnings join the stations'. */
export async function readStationsAndRadars(
  stationsFile: TableSource,
  radarsFile: TableSource,
  options: ReadOptions = {},
): Promise<{ stations: Stations; radars: Radar[]; tables?: TableRead[] }> {
  const [stations, { radars, warnings, read }] = await readAll([
    readStations(stationsFile, options),
    readRadars(radarsFile, options),
  ]);
  return {
    stations: { ...stations, warnings: [...(stations.warnings ?? []), ...warnings] },
    radars,
    tables: [stations.read, read].flatMap((each) => each ?? []),
  };
}

/** The same for a file of each operator, of which there is at least one. The radars' warnings join the first's. */
export async function readOperatorsAndRadars(
  stationsFiles: readonly TableSource[],
  radarsFile: TableSource,
  options: ReadOptions = {},
): Promise<{ stations: Stations[]; radars: Radar[]; tables?: TableRead[] }> {
  const [{ stations: first, radars, tables = [] }, ...others] = await readAll([
    readStationsAndRadars(stationsFiles[0], radarsFile, options),
    ...stationsFiles.slice(1).map((file) => readStations(file, options)),
  ]);
  return { stations: [first, ...others], radars, tables: [...tables, ...others.flatMap(({ read }) => read ?? [])] };
}
