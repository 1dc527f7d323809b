// The files of a finished map, written from its journal.

import { extname } from 'node:path';
import { inflateSync } from 'node:zlib';
import { writeFileAtomically } from '../../base/atomic.js';
import type { Basis } from '../../batch/engine.js';
import { type FeatureLayer, propertiesOf } from '../../files/features.js';
import { formatGeoTiff, type GeoTiffLayout } from '../../files/geotiff-write.js';
import { formatJson, stamp } from '../../files/json.js';
import { MECHANISMS } from '../../p452/blend.js';
import { EXCLUSION_COLUMNS, EXCLUSION_STYLE, type ExclusionZone, exclusionZones } from './exclusion.js';
import { TILE_SIZE } from './grid.js';
import type { Journal } from './journal.js';
import { BAND_UNITS, bandsOf, type MapPlan, NO_DATA } from './plan.js';

export interface FinishedMap {
  plan: MapPlan;
  basis: Basis;
  journal: Journal;
  tileByteCounts: number[];
}

const numbered = (names: readonly string[]): string => names.map((name, i) => `${i + 1}=${name}`).join(', ');
const gradesIn =
  (journal: Journal) =>
  (tile: number): Uint8Array =>
    inflateSync(journal.get(tile).grades);

function descriptionOf({ plan, basis }: FinishedMap): object {
  const { heightM, uDbwMhz, heightSearch } = plan;
  return { heightM, uDbwMhz, heightSearch, ...basis };
}

export function writeGeoTiff(file: string, map: FinishedMap): void {
  const { plan, journal, tileByteCounts } = map;
  const { width, height, epsg, left, top, size } = plan.grid;
  const facts = {
    ...stamp('map', map.basis.settings),
    ...descriptionOf(map),
    mechanisms: numbered(MECHANISMS),
    radars: numbered(plan.radars.map(({ name }) => name)),
  };
  const layout: GeoTiffLayout = {
    width,
    height,
    epsg,
    tileSize: TILE_SIZE,
    sampleType: 'float32',
    bands: bandsOf(plan).map((name) => ({ name, unit: BAND_UNITS[name] })),
    x0: left + size / 2,
    y0: top - size / 2,
    dx: size,
    dy: -size,
    noData: NO_DATA,
    metadata: Object.fromEntries(
      Object.entries(facts).map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
    ),
  };
  function* tiles(): Iterable<Uint8Array> {
    for (const tile of tileByteCounts.keys()) yield journal.get(tile).encoded;
  }
  writeFileAtomically(file, formatGeoTiff(layout, tileByteCounts, tiles()));
}

export async function writeExclusion(file: string, map: FinishedMap): Promise<void> {
  const zones = exclusionZones(map.plan, map.basis.settings.coordinationKm, gradesIn(map.journal));
  const members = { ...stamp('exclusion-zones', map.basis.settings), ...descriptionOf(map) };
  if (extname(file).toLowerCase() === '.gpkg') {
    const { formatGeoPackage } = await import('../../files/geopackage/write.js');
    const layer: FeatureLayer<ExclusionZone> = {
      name: 'exclusion-zones',
      geometryType: 'Polygon',
      columns: EXCLUSION_COLUMNS,
      rows: [...zones],
      geometry: (zone) => zone.geometry,
    };
    writeFileAtomically(file, await formatGeoPackage([layer], members, { [layer.name]: EXCLUSION_STYLE }));
    return;
  }
  function* features(): Iterable<object> {
    for (const zone of zones)
      yield { type: 'Feature', geometry: zone.geometry, properties: propertiesOf(EXCLUSION_COLUMNS, zone) };
  }
  writeFileAtomically(file, formatJson({ type: 'FeatureCollection', ...members }, { features: features() }));
}

export async function writeQuickLook(file: string, { plan, basis, journal }: FinishedMap): Promise<void> {
  const { quickLook } = await import('./quick-look.js');
  writeFileAtomically(file, await quickLook(plan, basis.settings, gradesIn(journal)));
}
