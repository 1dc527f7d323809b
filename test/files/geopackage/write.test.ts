import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Geometry } from 'geojson';
import initSqlJs from 'sql.js';
import { beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { VERSION } from '../../../engine/base/package-info.js';
import type { FeatureLayer } from '../../../engine/files/features.js';
import { geometryBlob } from '../../../engine/files/geopackage/geometry.js';
import { formatGeoPackage } from '../../../engine/files/geopackage/write.js';
import { stationsAt } from '../../support/bridge.js';
import { hasGdal, withGdal } from '../../support/gdal.js';
import { hasQgis, withQgis } from '../../support/headless-qgis.js';
import { runCommand } from '../../support/run-command.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const ODD = `it's "odd"; DROP TABLE --`;
const square = (low: number, high: number) => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
  [low, low],
];

interface Row {
  text: string | null;
  db: number | null;
  yes: boolean | null;
  shape: Geometry | null;
}

const rows: Row[] = [
  { text: null, db: null, yes: null, shape: null },
  {
    text: `Liège ${ODD}`,
    db: 1.23456,
    yes: true,
    shape: { type: 'Polygon', coordinates: [square(0, 4), square(1, 2).reverse()] },
  },
  { text: '007', db: Number.NaN, yes: false, shape: { type: 'Polygon', coordinates: [square(5, 6)] } },
];
const columns = [
  { name: ODD, value: (row: Row) => row.text },
  { name: 'db', value: (row: Row) => row.db, decimals: 2 },
  { name: 'yes', value: (row: Row) => row.yes },
  { name: 'count', value: () => 3, decimals: 0 },
];
const layers: FeatureLayer<Row>[] = [
  { name: 'some-zones', geometryType: 'Polygon', columns, rows, geometry: (row) => row.shape },
  { name: 'empty', geometryType: 'Point', columns, rows: [], geometry: () => null },
];

const VALIDATE = `
from osgeo_utils.samples import validate_gpkg
faults = validate_gpkg.check(given, abort_at_first_error=False, extra_checks=True, warning_as_error=True)
source = gdal.OpenEx(given)`;

describe('formatGeoPackage', () => {
  it('encodes a point as the standard lays it out', () => {
    const blob = Buffer.from(geometryBlob({ type: 'Point', coordinates: [1, 2] })).toString('hex');
    expect(blob).toBe(
      ['4750', '00', '01', 'e6100000', '01', '01000000', '000000000000f03f', '0000000000000040'].join(''),
    );
  });

  it('keeps text as text, rounds as declared and stores what is unknown as null', async () => {
    const database = new (await initSqlJs()).Database(await formatGeoPackage(layers, { kind: 'test' }));
    const [{ columns: names, values }] = database.exec('SELECT * FROM "some-zones"');
    expect(names).toEqual(['fid', 'geom', ODD, 'db', 'yes', 'count']);
    expect(values.map((row) => row.slice(2))).toEqual([
      [null, null, null, 3],
      [`Liège ${ODD}`, 1.23, 1, 3],
      ['007', null, 0, 3],
    ]);
    expect(database.exec('SELECT metadata FROM gpkg_metadata')[0].values).toEqual([['{"kind":"test"}']]);
    expect(database.exec('SELECT DISTINCT last_change FROM gpkg_contents')[0].values).toEqual([
      ['1970-01-01T00:00:00.000Z'],
    ]);
  });

  it("refuses a geometry that is not of its layer's type", async () => {
    await expect(formatGeoPackage([{ ...layers[0], geometryType: 'Point' }], {})).rejects.toThrow('not a Polygon');
  });

  it.skipIf(!hasGdal)('writes holes, missing geometries and empty layers that GDAL accepts', async () => {
    writeFileSync(join(folder, 'zones.gpkg'), await formatGeoPackage(layers, {}));
    const script = `${VALIDATE}
layer = source.GetLayer('some-zones')
shapes = [feature.ExportToJson(as_object=True)['geometry'] for feature in layer]
result = [faults, shapes, layer.GetExtent(), [field.GetTypeName() for field in layer.schema], len(source.GetLayer('empty'))]`;
    const types = ['String', 'Real', 'Integer', 'Integer'];
    expect(withGdal(folder, script, 'zones.gpkg')).toEqual([
      [],
      rows.map(({ shape }) => shape),
      [0, 6, 0, 6],
      types,
      0,
    ]);
  });
});

describe('check --out FILE.gpkg', () => {
  const file = join(folder, 'check.gpkg');
  let pairs: { marginDb: number | null }[];
  beforeAll(async () => {
    const stations = join(folder, 'stations.csv');
    writeFileSync(
      stations,
      stationsAt([
        ['Near', 5.495, 50.2],
        ['Far', 5.335, 50.105],
        ['Off', 6.5, 50.2],
      ]),
    );
    const words = [stations, '--radars', DEMO.radars, '--dem', DEMO.dem, '--edition', '17', '--out', file];
    pairs = JSON.parse((await runCommand(['check', ...words, '--format', 'json'])).stdout).pairs;
  });

  it.skipIf(!hasGdal)("passes GDAL's validator, and says what it stands on", () => {
    const script = `${VALIDATE}
paths = [[feature['margin_db'], feature.geometry().GetPoints()[-1]] for feature in source.GetLayer('paths')]
counts = {name: len(source.GetLayer(name)) for name in ['sites', 'paths', 'radars', 'coordination-zones']}
result = {'faults': faults, 'paths': paths, 'counts': counts, 'basis': json.loads(source.GetMetadataItem('GPKG_METADATA_ITEM_1'))}`;
    expect(withGdal(folder, script, file)).toMatchObject({
      faults: [],
      counts: { sites: 3, paths: 6, radars: 2, 'coordination-zones': 2 },
      paths: pairs.map(({ marginDb }, i) => [
        marginDb && Number(marginDb.toFixed(4)),
        i % 2 ? [5.66, 50.277] : [5.5, 50.2],
      ]),
      basis: {
        formatVersion: 1,
        programVersion: VERSION,
        kind: 'check',
        settings: { edition: 17 },
        read: { sites: 3 },
      },
    });
  });

  it.skipIf(!hasQgis)('opens styled in QGIS', () => {
    const script = `
def drawn(name):
    layer = QgsVectorLayer(given + '|layername=' + name, name, 'ogr')
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    renderer.startRender(context, layer.fields())
    def look(part):
        return part.get('name') or part.get('line_style') or part['style']
    def looks(feature):
        context.expressionContext().setFeature(feature)
        return [look(symbol.symbolLayer(0).properties()) for symbol in renderer.symbolsForFeature(feature, context)]
    found = [looks(feature) for feature in layer.getFeatures()]
    renderer.stopRender(context)
    labels = layer.labeling().rootRule().children() if layer.labelsEnabled() else []
    return {'looks': found, 'labels': [rule.settings().fieldName for rule in labels]}
result = {name: drawn(name) for name in ['sites', 'paths', 'radars']}`;
    expect(withQgis(script, file)).toEqual({
      sites: { looks: [['equilateral_triangle', 'circle'], ['circle'], ['diamond']], labels: ['site', 'site'] },
      paths: { looks: [['solid'], [], [], [], ['dash'], ['dash']], labels: [] },
      radars: { looks: [['star'], ['star']], labels: ['radar'] },
    });
  });
});
