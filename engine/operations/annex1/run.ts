import type { FileContent } from '../../base/atomic.js';
import type { Problem } from '../../base/problems.js';
import type { Settings } from '../../base/settings.js';
import { counted, printable } from '../../base/text.js';
import { stamp } from '../../files/json.js';
import { describeRead, type TableRead } from '../../files/table/summary.js';
import type { PatternPick } from '../../inputs/sectors/antenna.js';
import { readSectors } from '../../inputs/sectors/sectors.js';
import { formatAnnex1 } from '../../inputs/stations/annex1.js';
import { readStationsAndRadars } from '../../inputs/together.js';
import { nearestKm, needsCoordination } from '../../rule/coordination.js';
import { groupSites, type Site } from '../../rule/sites.js';
import type { Radar, Transmitter } from '../../rule/stations.js';
import type { Outcome, Run } from '../common/operation.js';
import type { ANNEX1_BUILD, ANNEX1_EXPORT } from './declaration.js';

/** No degree of latitude is shorter. */
const KM_PER_DEG = 110.5;
const ROWS_SHOWN = 6;

/** The radars that a site must be coordinated with, in words. */
function reasonsOf(site: Site, radars: readonly Radar[], settings: Settings): string[] {
  const reachDeg = settings.coordinationKm / KM_PER_DEG;
  return radars.flatMap((radar) => {
    if (site.transmitters.every(({ latDeg }) => Math.abs(latDeg - radar.latDeg) > reachDeg)) return [];
    const distanceKm = nearestKm(site, radar);
    return needsCoordination(distanceKm, settings) ? [`${distanceKm?.toFixed(3)} km from ${radar.name}`] : [];
  });
}

function outcomeOf(
  transmitters: readonly Transmitter[],
  warnings: readonly Problem[],
  counts: object,
  remarks: string,
  basis: { read: { tables: TableRead[] }; patterns?: PatternPick[] },
): Outcome {
  const annex1 = (): FileContent => formatAnnex1(transmitters);
  return {
    answer: () => ({
      ...stamp('annex1'),
      counts: { ...counts, transmitters: transmitters.length },
      warnings,
      remarks,
      ...basis,
    }),
    formats: { csv: annex1, txt: annex1 },
    warnings,
    remarks: [...basis.read.tables.map((table) => `Read ${describeRead(table)}`), remarks].join('\n'),
  };
}

export const exportStations: Run<typeof ANNEX1_EXPORT> = async (given, { settings }) => {
  const { stations, radars, tables = [] } = await readStationsAndRadars(given.stations, given.radars, given.read);
  const sites = groupSites(stations, settings);
  const near = sites
    .map((site) => ({ site, reasons: reasonsOf(site, radars, settings) }))
    .filter(({ reasons }) => reasons.length > 0);
  const chosen = new Set(near.flatMap(({ site }) => site.transmitters));
  const remarks = [
    `Sites less than ${settings.coordinationKm} km from a radar: ${near.length} of ${sites.length}, with ${counted(chosen.size, 'transmitter')}.`,
    ...near.map(({ site, reasons }) => printable(`  ${site.name}: ${reasons.join(', ')}`)),
    `A site is the rows that share a name or are within ${settings.siteRadiusM} m of each other.`,
  ];
  const transmitters = stations.transmitters.filter((transmitter) => chosen.has(transmitter));
  return outcomeOf(
    transmitters,
    stations.warnings ?? [],
    { sites: sites.length, coordination: near.length },
    remarks.join('\n'),
    { read: { tables } },
  );
};

function pickText({ asked, file, names, frequencyMhz, gainDbi, tiltDeg, movedToDeg, rows }: PatternPick): string {
  const facts = [
    frequencyMhz === undefined ? [] : `${frequencyMhz} MHz`,
    gainDbi === undefined ? [] : `${gainDbi.toFixed(2)} dBi`,
    `tilt ${tiltDeg}°${movedToDeg === undefined ? '' : ` moved to ${movedToDeg}°`}`,
  ].flat();
  const which =
    names.length === 0 ? file : `${names.length > 1 ? 'the stronger of ' : ''}${names.join(' and ')} in ${file}`;
  const more = rows.length > ROWS_SHOWN ? ` and ${rows.length - ROWS_SHOWN} more` : '';
  const where = `row${rows.length === 1 ? '' : 's'} ${rows.slice(0, ROWS_SHOWN).join(', ')}${more}`;
  return printable(`  ${asked}: ${which} (${facts.join(', ')}), for ${where}`);
}

export const build: Run<typeof ANNEX1_BUILD> = async (given, context) => {
  const { sectors, patterns, antennas, downtilt, cuts = 'envelope' } = given;
  const built = await readSectors(sectors, { ...given.read, patterns, antennas, downtilt, cuts });
  context.protect(built.antennaFiles);
  const { transmitters, warnings = [], negativeDowntiltRows: negativeRows, unusedBeamwidthRows: unusedRows } = built;
  const remarks = [
    ...(built.patterns.length > 0 ? ['Patterns:', ...built.patterns.map(pickText)] : []),
    ...(negativeRows > 0 ? [`Downtilt was read as negative in ${counted(negativeRows, 'row')}.`] : []),
    ...(unusedRows > 0 ? [`In ${counted(unusedRows, 'row')} the pattern was used, and not the beamwidths.`] : []),
    `Built ${counted(transmitters.length, 'row')} with ${cuts} cuts. Each antenna is taken to keep its gain and pattern,`,
    'and each spurious level its value, over 2700-2900 MHz.',
  ];
  const tables = [built.read ?? [], built.antennaTables].flat();
  return outcomeOf(transmitters, warnings, {}, remarks.join('\n'), { read: { tables }, patterns: built.patterns });
};
