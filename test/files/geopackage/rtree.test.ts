import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { FeatureLayer } from '../../../engine/files/features.js';
import { formatGeoPackage } from '../../../engine/files/geopackage/write.js';
import { hasGdal, withGdal } from '../../support/gdal.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
/** Empty, a full root, one more, and three levels. */
const COUNTS = [0, 51, 52, 3000];
/** Short lines on both sides of 0°, at positions that 32-bit floats cannot hold. Every hundredth has no geometry. */
const layers = COUNTS.map(
  (count): FeatureLayer<number> => ({
    name: `lines-${count}`,
    geometryType: 'LineString',
    columns: [],
    rows: Array.from({ length: count }, (_, i) => i + 1),
    geometry(i) {
      const [x, y] = [((i * 0.7548776662) % 1) * 10 - 5, ((i * 0.569840291) % 1) * 10 - 5];
      const coordinates = [
        [x, y],
        [x + 0.1, y - 0.1],
      ];
      return i % 100 === 0 ? null : { type: 'LineString', coordinates };
    },
  }),
);

const FAULTS = `
import sqlite3
from osgeo import ogr
def faults(name):
    """SQLite's own checks, and every feature whose box in the index is absent, too small or too large."""
    database = sqlite3.connect(given)
    index = f'rtree_{name}_geom'
    found = [row[0] for query in (f"SELECT rtreecheck('{index}')", 'PRAGMA integrity_check') for row in database.execute(query)]
    boxes = {row[0]: row[1:] for row in database.execute(f'SELECT * FROM "{index}"')}
    source = ogr.Open(given)
    for feature in source.GetLayer(name):
        if feature.geometry():
            slack = (np.array(boxes.pop(feature.GetFID())) - feature.geometry().GetEnvelope()) * [-1, 1, -1, 1]
            found += [] if 0 <= slack.min() and slack.max() < 1e-5 else [feature.GetFID()]
    return [each for each in found if each != 'ok'] + list(boxes)
`;

describe('the spatial index', () => {
  it('has the same bytes for the same layers', async () => {
    expect(Buffer.compare(await formatGeoPackage(layers, {}), await formatGeoPackage(layers, {}))).toBe(0);
  });

  it.skipIf(!hasGdal)('is sound by SQLite, is used by GDAL, and stays true as GDAL edits the layer', async () => {
    writeFileSync(join(folder, 'lines.gpkg'), await formatGeoPackage(layers, {}));
    const script = `${FAULTS}
from osgeo_utils.samples import validate_gpkg
names = [f'lines-{count}' for count in ${JSON.stringify(COUNTS)}]
result = {'standard': validate_gpkg.check(given, abort_at_first_error=False, extra_checks=True, warning_as_error=True)}
result['written'] = [faults(name) for name in names]
source = ogr.Open(given, 1)
layer = source.GetLayer('lines-3000')
result['isFast'] = bool(layer.TestCapability(ogr.OLCFastSpatialFilter))
box = ogr.CreateGeometryFromWkt('POLYGON((-1 -1,2 -1,2 1,-1 1,-1 -1))')
inside = [feature.GetFID() for feature in layer if feature.geometry() and feature.geometry().Intersects(box)]
layer.SetSpatialFilter(box)
result['findsAll'] = len(inside) > 100 and sorted(feature.GetFID() for feature in layer) == inside
layer.SetSpatialFilter(None)
source.StartTransaction()
for name in names:
    layer = source.GetLayer(name)
    for fid in range(1, len(layer), 2):
        layer.DeleteFeature(fid)
    for i in range(120):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f'LINESTRING({i / 9} 1,7 {i / 7})'))
        layer.CreateFeature(feature)
        if i % 3:
            feature.SetGeometry(ogr.CreateGeometryFromWkt('LINESTRING(20 20,21 21)') if i % 3 == 1 else None)
            layer.SetFeature(feature)
    source.ExecuteSQL(f'UPDATE "{name}" SET fid = fid + 9000 WHERE fid % 5 = 0')
source.CommitTransaction()
layer = source = None
result['edited'] = [faults(name) for name in names]`;
    const none = COUNTS.map(() => []);
    expect(withGdal(folder, script, 'lines.gpkg')).toEqual({
      standard: [],
      written: none,
      isFast: true,
      findsAll: true,
      edited: none,
    });
  });
});
