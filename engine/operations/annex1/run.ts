import type { FileContent } from '../../base/atomic.js';
import type { Problem } from '../../base/problems.js';
import type { Settings } from '../../base/settings.js';
import { counted, printable } from '../../base/text.js';
import { stamp } from '../../files/json.js';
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
): Outcome {
  const annex1 = (): FileContent => formatAnnex1(transmitters);
  return {
    answer: () => ({ ...stamp('annex1'), counts: { ...counts, transmitters: transmitters.length }, warnings, remarks }),
    formats: { csv: annex1, txt: annex1 },
    warnings,
    remarks,
  };
}

export const exportStations: Run<typeof ANNEX1_EXPORT> = async (given, { settings }) => {
  const { stations, radars } = await readStationsAndRadars(given.stations, given.radars, given.read);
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
  );
};

export const build: Run<typeof ANNEX1_BUILD> = async ({ sectors, patterns, cuts = 'envelope', read }) => {
  const { transmitters, warnings = [] } = await readSectors(sectors, { ...read, patterns, cuts });
  const remarks =
    `Built ${counted(transmitters.length, 'row')} with ${cuts} cuts. Each antenna is taken to keep its gain and pattern,\n` +
    'and each spurious level its value, over 2700-2900 MHz.';
  return outcomeOf(transmitters, warnings, {}, remarks);
};
