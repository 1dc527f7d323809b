/** Annex 1 rows from a plain table of sectors. */
import { dirname } from 'node:path';
import { Ledger, parseChoices } from '../../files/table/choices.js';
import { placeReader } from '../../files/table/places.js';
import { openTable, type ReadOptions, type Table, type TableSource } from '../../files/table/read.js';
import { nameOf } from '../../files/table/source.js';
import type { TableRead } from '../../files/table/summary.js';
import { SPURIOUS_BAND, type Stations, type Transmitter } from '../../rule/stations.js';
import { annex1Cuts, type CutMethod, type Cuts } from '../antenna/cuts.js';
import type { Library } from '../antenna/entry.js';
import { readLibrary } from '../antenna/library.js';
import { directivityDbi, type Pattern } from '../antenna/pattern.js';
import { DBD_TO_DBI } from '../antenna/samples.js';
import { duplicateCheck, readCarrier, warnOfImplausible } from '../stations/checks.js';
import { type Antenna, Antennas, type PatternPick } from './antenna.js';
import { POWERS, SECTOR_TABLE, SECTOR_TABLE_WITH_LIBRARY, type SectorKey, SPURIOUS_LEVELS } from './columns.js';
import { refuseLookalikes } from './lookalikes.js';
import { type DowntiltSign, readTilts } from './tilts.js';

export interface SectorOptions extends ReadOptions {
  /** The folder of the pattern files. By default the table's own. */
  patterns?: string;
  /** How a mechanically tilted antenna becomes two cuts. By default `envelope`. */
  cuts?: CutMethod;
  /** Libraries in which to find `antenna_model`: PAFX files, or Atoll's table of antennas. */
  antennas?: readonly TableSource[];
  /** The sign that the table gives a downward tilt. By default `positive`. */
  downtilt?: DowntiltSign;
}

export interface BuiltStations extends Stations {
  /** Each pattern that was used, with its rows. */
  patterns: PatternPick[];
  /** Every pattern file and library that was read. */
  antennaFiles: string[];
  /** Those of them that are tables. */
  antennaTables: TableRead[];
  /** How many rows had their tilts read with downtilt negative. */
  negativeDowntiltRows: number;
  /** How many rows have beamwidths that gave way to their pattern. */
  unusedBeamwidthRows: number;
}

type SectorTable = Table<SectorKey>;

const GAINS = ['gain_dbi', 'gain_dbd'] as const;

/** Far beyond a feeder's, and less than a usual power in W or dBm. */
const USUAL_MAX_LOSS_DB = 15;
/** A gain is doubted where it is this low, and this far short of what its pattern implies. */
const LOW_GAIN = { dbi: 5, shortfallDb: 8 };

const hundredths = (value: number): number => Math.round(value * 100) / 100 + 0;

/** The one of these columns that the row fills. */
function oneOf<Key extends SectorKey>(
  table: SectorTable,
  keys: readonly Key[],
): { key: Key; value: number } | undefined {
  const filled = keys.filter((key) => table.has(table.fields[key]));
  if (filled.length > 1) {
    table.fail({ code: 'given-twice', field: filled.join(' and '), message: 'these may disagree; fill only one' });
  }
  return filled.length === 0 ? undefined : { key: filled[0], value: table.number(table.fields[filled[0]]) };
}

/** In dBW or dBW/MHz in the main direction. A level at the transmitter gains the antenna's gain less the loss on the way. */
function radiated(table: SectorTable, keys: readonly SectorKey[], netGainDb: number | undefined): number {
  const given = oneOf(table, keys);
  if (given === undefined) {
    table.fail({ code: 'missing-value', field: keys[0], message: `fill one of ${keys.join(', ')}` });
    return Number.NaN;
  }
  const { key, value } = given;
  const levelDbw = key === 'power_w' ? 10 * Math.log10(value) : key.includes('dbm') ? value - 30 : value;
  if (key.includes('eirp')) return hundredths(levelDbw);
  if (netGainDb === undefined && !table.rowIsBad) {
    table.fail({
      code: 'missing-value',
      field: 'gain_dbi',
      message: `${key} needs the antenna's gain, and no pattern file gives it`,
    });
  }
  return hundredths(levelDbw + (netGainDb ?? Number.NaN));
}

/** Libraries and tables write 0 for a gain that nobody filled in. */
function warnOfLowGain(table: SectorTable, gainDbi: number, pattern: Pattern): void {
  if (gainDbi > LOW_GAIN.dbi) return;
  const impliedDbi = directivityDbi(pattern);
  if (impliedDbi - gainDbi <= LOW_GAIN.shortfallDb) return;
  const message = `the gain is ${hundredths(gainDbi)} dBi, but a beam this narrow has about ${impliedDbi.toFixed(0)} dBi; give the right one in gain_dbi`;
  table.warn({ code: 'low-gain', field: 'gain_dbi', message });
}

function netGainDb(table: SectorTable, antenna: Antenna | undefined): number | undefined {
  const given = oneOf(table, GAINS);
  const gainDbi = given === undefined ? antenna?.gainDbi : given.value + (given.key === 'gain_dbd' ? DBD_TO_DBI : 0);
  if (antenna && gainDbi !== undefined) warnOfLowGain(table, gainDbi, antenna.pattern);
  const lossDb = table.optionalNumber(table.fields.loss_db) ?? 0;
  if (lossDb > USUAL_MAX_LOSS_DB) {
    const message = `${lossDb} dB is far more than a feeder loses, and lowers the emission by as much; check the column`;
    table.warn({ code: 'high-loss', field: 'loss_db', message });
  }
  return gainDbi === undefined ? undefined : gainDbi - lossDb;
}

/** One warning for the table, on the row where the two cuts fit worst. */
function warnOfMisfit(
  table: SectorTable,
  method: CutMethod,
  { row, misfitDb }: { row: number; misfitDb: number },
): void {
  if (misfitDb < 0.5) return;
  const cause = "Annex 1's two cuts cannot follow a mechanically tilted beam at its sides and back";
  const size = `by up to ${misfitDb.toFixed(1)} dB (this row is the worst)`;
  const place = { row, field: 'mechanical_tilt_deg' };
  if (method === 'plain') {
    table.warn({
      code: 'cuts-understate',
      ...place,
      message: `${cause}; plain cuts understate the emission there, ${size}`,
    });
  } else {
    const message = `${cause}; so as never to understate the emission, they overstate it on the horizon ${size}. See --cuts`;
    table.warn({ code: 'cuts-overstate', ...place, message });
  }
}

const misfitOf = (cuts: Cuts, method: CutMethod): number =>
  method === 'plain' ? cuts.understatedDb : cuts.overstatedOnHorizonDb;

/** A bad row is never skipped: the Annex 1 file would keep no trace of it, and its site's U would be too low. */
export async function readSectors(source: TableSource, options: SectorOptions = {}): Promise<BuiltStations> {
  const { antennas: sources = [], cuts: method = 'envelope' } = options;
  // One ledger follows `columns` and `set` through the libraries and the sectors.
  const ownLedger = sources.length > 0 && !Ledger.in(options) ? new Ledger(parseChoices(options)) : undefined;
  const reading = { ...(ownLedger?.attachedTo(options) ?? options), skipInvalid: false };
  const libraries: Library[] = [];
  for (const library of new Set(sources)) libraries.push(await readLibrary(library, reading));
  const table = await openTable(source, sources.length > 0 ? SECTOR_TABLE_WITH_LIBRARY : SECTOR_TABLE, reading);
  refuseLookalikes(table);
  const { fields } = table;
  const folder = options.patterns ?? (typeof source === 'string' ? dirname(source) : undefined);
  const antennas = new Antennas(table, folder, libraries);
  const readPlace = await placeReader(table);
  const warnOfDuplicate = duplicateCheck(table);
  const transmitters: Transmitter[] = [];
  let worst = { row: 0, misfitDb: 0 };
  let negativeDowntiltRows = 0;
  while (table.next()) {
    const carrier = readCarrier(table, readPlace);
    const azimuthDeg = table.number(fields.azimuth_deg);
    const tilts = readTilts(table, options.downtilt);
    const mounting = { azimuthDeg, mechanicalTiltDeg: tilts.mechanicalDeg ?? 0 };
    const antenna = await antennas.read(carrier.frequencyMhz, tilts.electricalDeg);
    const gainDb = netGainDb(table, antenna);
    const eirpDbw = radiated(table, POWERS, gainDb);
    const spuriousDbwMhz = radiated(table, SPURIOUS_LEVELS, gainDb);
    const serviceDate = table.date(fields.service_date);
    if (table.rowIsBad || antenna === undefined) continue;

    const cuts = annex1Cuts(antenna.pattern, mounting, method);
    if (misfitOf(cuts, method) > worst.misfitDb) worst = { row: table.row, misfitDb: misfitOf(cuts, method) };
    const transmitter: Transmitter = {
      ...carrier,
      eirpDbw,
      azimuthAttenuationDb: cuts.azimuthDb.map(hundredths),
      elevationAttenuationDb: cuts.elevationDb.map(hundredths),
      spuriousDbwMhz: new Float64Array(SPURIOUS_BAND.count).fill(spuriousDbwMhz),
      serviceDate,
      row: table.row,
    };
    if (tilts.sign === 'negative') negativeDowntiltRows++;
    warnOfImplausible(table, transmitter);
    warnOfDuplicate(transmitter);
    transmitters.push(transmitter);
  }
  warnOfMisfit(table, method, worst);
  const unused = ownLedger?.unused().map(({ problem }) => problem) ?? [];
  return {
    transmitters,
    file: table.file,
    warnings: [...table.finish(), ...libraries.flatMap(({ warnings }) => warnings), ...antennas.warnings, ...unused],
    read: table.summary(),
    patterns: antennas.picks(),
    antennaFiles: [...new Set([...sources.map(nameOf), ...antennas.paths])],
    antennaTables: libraries.flatMap(({ read }) => read ?? []),
    negativeDowntiltRows,
    unusedBeamwidthRows: antennas.unusedBeamwidthRows,
  };
}
