import { writeFileAtomically } from '../../../engine/formats/atomic.js';
import { formatCheckGeoPackage } from '../../../engine/formats/geopackage/check.js';
import { readStationsAndRadars } from '../../../engine/formats/inputs.js';
import { stamp } from '../../../engine/formats/results/basis.js';
import { checkLayers, type FeatureLayer } from '../../../engine/formats/results/features.js';
import type { SiteResult } from '../../../engine/rule/site-result.js';
import { packCollection } from '../collection.js';
import { task } from '../inputs.js';
import { filePath, table, withRadars } from '../requests.js';

function countsOf(sites: readonly SiteResult[]): Record<string, number> {
  const counts = { sites: sites.length, pass: 0, fail: 0, undetermined: 0, coordination: 0 };
  for (const { verdict, coordination } of sites) {
    counts[verdict]++;
    if (coordination) counts.coordination++;
  }
  return counts;
}

/** Geodesics are costly, and both the collections and the GeoPackage need them. */
function withGeometriesKept(layer: FeatureLayer): FeatureLayer {
  const geometries = new Map(layer.rows.map((row) => [row, layer.geometry(row)]));
  return { ...layer, geometry: (row) => geometries.get(row) ?? null };
}

export const checkTask = task({
  summary: 'The verdict for every site and radar. The collections then show it',
  body: withRadars.extend({ stations: table.optional(), out: filePath.optional().describe('A .gpkg file.') }),
  async run({ out }, inputs, control) {
    inputs.requireOutput(out, ['gpkg']);
    const settings = inputs.settings();
    const read = await readStationsAndRadars(inputs.table('stations'), inputs.table('radars'), inputs.read);
    const checked = await (await inputs.engine()).check({ ...read, settings, ...control });
    const layers = out === undefined ? checkLayers(checked) : checkLayers(checked).map(withGeometriesKept);
    await control.checkpoint();
    const collections = layers.map(packCollection);
    await control.checkpoint();
    if (out !== undefined) {
      const bytes = await formatCheckGeoPackage(checked, layers);
      await control.checkpoint();
      writeFileAtomically(out, bytes);
    }
    const { sites, warnings, terrain, radars } = checked;
    const result = {
      ...stamp('check'),
      counts: countsOf(sites),
      warnings,
      settings,
      terrain,
      radars,
      out: out ?? null,
    };
    return { result, collections };
  },
});
