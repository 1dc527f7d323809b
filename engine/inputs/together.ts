import { InputError } from '../base/problems.js';
import { Ledger, parseChoices } from '../files/table/choices.js';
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
  const { stations, ...rest } = await readOperatorsAndRadars([stationsFile], radarsFile, options);
  return { stations: stations[0], ...rest };
}

/** The same for a file of each operator, of which there is at least one. The radars' warnings join the first's. */
export async function readOperatorsAndRadars(
  stationsFiles: readonly TableSource[],
  radarsFile: TableSource,
  options: ReadOptions = {},
): Promise<{ stations: Stations[]; radars: Radar[]; tables?: TableRead[] }> {
  const ledger = Ledger.in(options) ?? new Ledger(parseChoices(options), stationsFiles.length + 1);
  const shared = ledger.attachedTo(options);
  const [[first, ...others], { radars, warnings, read }] = await readAll([
    readAll(stationsFiles.map((file) => readStations(file, shared))),
    readRadars(radarsFile, shared),
  ]);
  const stations = [{ ...first, warnings: [...(first.warnings ?? []), ...warnings] }, ...others];
  return {
    stations,
    radars,
    tables: [...stations.map((each) => each.read), read].filter((each) => each !== undefined),
  };
}
