import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bboxPolygon, booleanIntersects } from '@turf/turf';
import type { Feature } from 'geojson';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO } from '../../../engine/base/demo.js';
import { SETTINGS } from '../../../engine/base/settings.js';
import { routeOf } from '../../../engine/operations/common/operation.js';
import { OPERATIONS } from '../../../engine/operations/index.js';
import { DIRECT, serve, stationsAt, type TestBridge } from '../../support/bridge.js';
import { hasQgis, withQgis } from '../../support/headless-qgis.js';
import { runCommand } from '../../support/run-command.js';
import { scratchFolder } from '../../support/shared.js';

const folder = scratchFolder();
const stations = join(folder, 'stations.csv');
const words = [stations, '--radars', DEMO.radars, '--dem', DEMO.dem, '--skip-invalid'];
const SITES = 612;
const COUNTS = { sites: SITES, paths: 2 * SITES, radars: 2, 'coordination-zones': 2 };
const hasOgrinfo = spawnSync('ogrinfo', ['--version']).status === 0;

let bridge: TestBridge;
beforeAll(async () => {
  // The first sites lie off the terrain, so a client's first page would hold no loss. The last has no position.
  const outside = Array.from({ length: 11 }, (_, i): [string, number, number] => [`Off ${i}`, 6.5, 50 + i / 50]);
  const inside = Array.from({ length: 600 }, (_, i): [string, number, number] => [
    `Liège ${i}`,
    (5351 + 11 * (i % 30)) / 1000,
    (50_121 + 9 * Math.floor(i / 30)) / 1000,
  ]);
  writeFileSync(stations, stationsAt([...outside, ...inside, ['Lost', 'x', 'y']]));
  bridge = await serve(words);
});
afterAll(() => bridge.stop());

const hrefOf = (links: { rel: string; href: string }[], rel: string) => links.find((link) => link.rel === rel)?.href;
const idsOf = (features: Feature[]) => features.map(({ id }) => id);

async function allPages(route: string) {
  const features: Feature[] = [];
  for (let next: string | undefined = route; next !== undefined; ) {
    const { body, headers } = await bridge.ask(next);
    expect(headers['content-type']).toBe('application/geo+json');
    expect(body.numberReturned).toBe(body.features.length);
    features.push(...body.features);
    next = hrefOf(body.links, 'next');
    if (next === undefined) expect(body.numberMatched).toBe(features.length);
  }
  return features;
}

describe('OGC API - Features', () => {
  it('leads from the landing page to everything', async () => {
    const { links } = (await bridge.ask(bridge.url.slice(0, -1))).body;
    const { conformsTo } = (await bridge.ask(hrefOf(links, 'conformance') ?? '')).body;
    expect(conformsTo).toEqual(
      ['core', 'oas30', 'geojson'].map((name) => `http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/${name}`),
    );
    const { collections } = (await bridge.ask(hrefOf(links, 'data') ?? '')).body;
    expect(idsOf(collections)).toEqual(Object.keys(COUNTS));
    for (const each of collections) expect((await bridge.ask(hrefOf(each.links, 'self') ?? '')).body).toEqual(each);
    expect(collections[2].extent.spatial.bbox).toEqual([[5.5, 50.2, 5.66, 50.277]]);
    const api = await bridge.ask(hrefOf(links, 'service-desc') ?? '');
    expect(api.headers['content-type']).toBe('application/vnd.oai.openapi+json;version=3.0');
  });

  it('describes its routes and every setting in OpenAPI', async () => {
    const { paths, servers } = (await bridge.ask('api')).body;
    expect(`${servers[0].url}/`).toBe(bridge.url);
    const posted = Object.keys(paths).filter((path) => paths[path].post);
    expect(posted).toEqual([
      ...['/path', '/probe', '/assess', '/dem-sample', '/columns', '/radar-mask'],
      ...OPERATIONS.map((each) => `/jobs/${routeOf(each)}`),
    ]);
    for (const path of posted)
      expect((await bridge.ask(path.slice(1), { nothing: 1 })).body.description).toContain('"nothing"');
    const settings = paths['/path'].post.requestBody.content['application/json'].schema.properties.settings.properties;
    expect(Object.keys(settings)).toEqual(Object.keys(SETTINGS));
    expect(settings.timePercent).toMatchObject({ type: 'number', minimum: 0.001, maximum: 50, default: 20 });
    const mask = paths['/radar-mask'].post.requestBody.content['application/json'].schema.properties;
    expect(mask.category).toMatchObject({ type: 'string', enum: expect.arrayContaining(['A', 'B']) });
  });

  it("pages through the same features as the command's GeoJSON", async () => {
    const file = join(folder, 'check.geojson');
    await runCommand(['check', ...words, '--out', file]);
    const written: Feature[] = JSON.parse(readFileSync(file, 'utf8')).features;
    for (const [layer, count] of Object.entries(COUNTS)) {
      const features = (await allPages(`collections/${layer}/items?limit=204`)).sort(
        (a, b) => Number(a.id) - Number(b.id),
      );
      expect(idsOf(features)).toEqual(Array.from({ length: count }, (_, i) => i + 1));
      const served = features.map(({ type, geometry, properties }) => ({
        type,
        geometry,
        properties: { layer, ...properties },
      }));
      expect(served).toEqual(written.filter(({ properties }) => properties?.layer === layer));
    }
  });

  it('takes too large a limit as the largest, and has nothing past the end', async () => {
    const { links } = (await bridge.ask('collections/radars/items?limit=999999')).body;
    expect(hrefOf(links, 'self')).toContain('limit=10000&');
    expect(await bridge.ask('collections/radars/items?offset=2')).toMatchObject({ body: { features: [] } });
  });

  it('selects by the geometry itself, as Turf does, and keeps features that have none', async () => {
    const boxes: [number, number, number, number][] = [
      [5.4501, 50.1701, 5.4552, 50.1752],
      [5.4991, 50.1991, 5.4995, 50.1995], // Wholly inside a zone.
      [5.5125, 50.208, 5.5139, 50.2089], // In a corner of that zone's envelope.
      [3, 51, 3.1, 51.1],
    ];
    for (const layer of Object.keys(COUNTS)) {
      const all = await allPages(`collections/${layer}/items`);
      for (const box of boxes) {
        const expected = all.filter((each) => each.geometry === null || booleanIntersects(each, bboxPolygon(box)));
        expect(idsOf(await allPages(`collections/${layer}/items?limit=20&bbox=${box}`))).toEqual(idsOf(expected));
      }
    }
    const radars = async (query: string) => idsOf(await allPages(`collections/radars/items?${query}`));
    expect(await radars('bbox=5.5,50.2,5.5,50.2')).toEqual([1]);
    expect(await radars('bbox=5.6,50,0,5.7,51,100')).toEqual([2]);
    expect(await radars('bbox=170,50,5.6,51')).toEqual([1]);
    expect(await radars('datetime=2020-01-01T00:00:00Z/..&f=json')).toEqual([1, 2]);
  });

  it('gives one feature', async () => {
    const { body } = await bridge.ask('collections/paths/items/1025');
    expect(body).toMatchObject({
      type: 'Feature',
      id: 1025,
      properties: { site: 'Liège 501', radar: 'Invented Radar A' },
    });
    expect(hrefOf(body.links, 'collection')).toBe(`${bridge.url}collections/paths`);
    for (const route of ['radars/items/0', 'radars/items/3', 'radars/items/1.0', 'nothing', 'nothing/items']) {
      expect((await bridge.ask(`collections/${route}`)).status).toBe(404);
    }
  });

  it.each([
    'verdict=fail',
    'limit=0',
    'limit=1.5',
    'limit=1&limit=2',
    'offset=-1',
    'bbox=1,2,3',
    'bbox=1,2,,4',
    'bbox=1,4,3,2',
    'bbox=1,2,3,91',
    'datetime=today',
    'datetime=../..',
    'f=html',
  ])('refuses %s', async (query) => {
    const { status, body } = await bridge.ask(`collections/sites/items?${query}`);
    expect([status, body.code, body.problems[0].field]).toEqual([400, 'bad-parameter', query.split('=')[0]]);
  });

  it.skipIf(!hasOgrinfo)('is read by ogrinfo across pages, with the right types', () => {
    const options = { encoding: 'utf8', env: { ...process.env, ...DIRECT }, maxBuffer: 2 ** 28 } as const;
    const { stdout, stderr } = spawnSync(
      'ogrinfo',
      ['-ro', '-al', '-oo', 'PAGE_SIZE=100', `OAPIF:${bridge.url}`],
      options,
    );
    expect(stderr).toBe('');
    for (const [layer, count] of Object.entries(COUNTS)) {
      expect(new Set(stdout.match(new RegExp(`^OGRFeature\\(${layer}\\):\\d+`, 'gm'))).size).toBe(count);
    }
    for (const field of [
      'loss_db: Real',
      'ground_m: Real',
      'coordination: Integer(Boolean)',
      'transmitters: Integer',
    ]) {
      expect(stdout).toContain(`\n${field} `);
    }
  });

  it.skipIf(!hasQgis)("is read by QGIS's own provider, with the right types though the first rows are null", () => {
    const script = `
layer = QgsVectorLayer("url='%s' typename='paths' pageSize='500'" % given, 'paths', 'OAPIF')
result = {'count': len(list(layer.getFeatures())), **{field.name(): field.typeName() for field in layer.fields()}}`;
    const types = { loss_db: 'Real', frequency_mhz: 'Real', height_m: 'Real', coordination: 'Boolean', site: 'String' };
    expect(withQgis(script, bridge.url)).toMatchObject({ count: COUNTS.paths, ...types });
  });
});
