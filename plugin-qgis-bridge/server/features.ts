// OGC API - Features, Part 1: the classes Core, GeoJSON and OpenAPI 3.0.

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import type { Envelope } from '../../engine/files/geopackage/geometry.js';
import { type Collection, featureText, rowMeets } from './collection.js';
import { notFound, Refusal } from './errors.js';
import { MEDIA, openApiDocument } from './openapi.js';
import { ITEM_PARAMETERS, itemQueryOf } from './query.js';

/** What the bridge shows, and where. */
export interface Shown {
  /** The landing page, with a final slash. */
  url: string;
  collections: Collection[];
  /** Counts the checks that have been shown. */
  revision: number;
}

interface Address {
  Params: { collectionId: string; featureId: string };
  Querystring: Record<string, string>;
}

const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';
const CLASSES = ['core', 'oas30', 'geojson'].map(
  (name) => `http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/${name}`,
);
const ROWS_IN_A_TURN = 2000;

/** A client asks for one box page after page. */
const latestMatches = new WeakMap<Collection, { key: string; rows: number[] }>();

async function rowsIn(collection: Collection, boxes: Envelope[]): Promise<number[]> {
  const key = boxes.join();
  const latest = latestMatches.get(collection);
  if (latest?.key === key) return latest.rows;
  const rows: number[] = [];
  for (const [i, row] of collection.order.entries()) {
    if (boxes.some((box) => rowMeets(collection, row, box))) rows.push(row);
    if ((i + 1) % ROWS_IN_A_TURN === 0) await nextTurn();
  }
  latestMatches.set(collection, { key, rows });
  return rows;
}

/** GDAL takes the fields' types from this. It reads only a plain `type`, so null is allowed in OpenAPI 3.0's way. */
function schemaOf({ name, fields }: Collection): object {
  const record = (properties: object): object => ({ type: 'object', properties });
  const nullable = Object.entries(fields).map(([field, type]) => [field, { type, nullable: true }]);
  return { title: name, ...record({ id: { type: 'integer' }, properties: record(Object.fromEntries(nullable)) }) };
}

export function addFeatureRoutes(app: FastifyInstance, shown: Shown): void {
  const link = (rel: string, path: string, type: string = MEDIA.json): object => ({
    rel,
    type,
    href: shown.url + path,
  });
  const collectionOf = (id: string): Collection => {
    const collection = shown.collections.find(({ name }) => name === id);
    if (collection !== undefined) return collection;
    throw notFound(`there is no such collection; there are ${shown.collections.map(({ name }) => name).join(', ')}`);
  };
  const describe = ({ name, extent }: Collection): object => ({
    id: name,
    title: name,
    itemType: 'feature',
    crs: [CRS84],
    ...(extent && { extent: { spatial: { bbox: [extent], crs: CRS84 } } }),
    links: [
      link('self', `collections/${name}`),
      link('items', `collections/${name}/items`, MEDIA.geoJson),
      // GDAL 3.6 knows only the second spelling.
      ...['describedby', 'describedBy'].map((rel) => link(rel, `collections/${name}/schema`, MEDIA.schema)),
    ],
  });

  app.get('/', async () => ({
    title: 'terra452',
    description: "The latest check of 4G sites against IBPT's limit at air-traffic radars",
    links: [
      link('self', ''),
      link('service-desc', 'api', MEDIA.openApi),
      link('conformance', 'conformance'),
      link('data', 'collections'),
    ],
  }));
  app.get('/api', async (_, reply) => {
    const names = shown.collections.map(({ name }) => name);
    return reply.type(MEDIA.openApi).send(Buffer.from(JSON.stringify(openApiDocument(shown.url, names))));
  });
  app.get('/conformance', async () => ({ conformsTo: CLASSES }));
  app.get('/collections', async () => ({
    links: [link('self', 'collections')],
    collections: shown.collections.map(describe),
  }));
  app.get<Address>('/collections/:collectionId', async ({ params }) => describe(collectionOf(params.collectionId)));
  app.get<Address>('/collections/:collectionId/schema', async ({ params }, reply) =>
    reply.type(MEDIA.schema).send(schemaOf(collectionOf(params.collectionId))),
  );

  const config = { parameters: ITEM_PARAMETERS };
  app.get<Address>('/collections/:collectionId/items', { config }, async ({ params, query }, reply) => {
    const collection = collectionOf(params.collectionId);
    const { limit, offset, boxes } = itemQueryOf(query);
    const revision = String(shown.revision);
    if ((query.revision ?? revision) !== revision) {
      const message = 'another check has replaced these results since the first page was read: read them again';
      throw new Refusal(409, { code: 'results-changed', message });
    }
    const rows = boxes === undefined ? collection.order : await rowsIn(collection, boxes);
    const features = Array.from(rows.slice(offset, offset + limit), (row) => featureText(collection, row));
    const page = (rel: string, start: number): object => {
      const search = new URLSearchParams({ ...query, limit: String(limit), offset: String(start), revision });
      return link(rel, `collections/${collection.name}/items?${search}`, MEDIA.geoJson);
    };
    const links = [page('self', offset)];
    if (offset + limit < rows.length) links.push(page('next', offset + limit));
    if (offset > 0) links.push(page('prev', Math.max(0, offset - limit)));
    const counts = `"numberMatched":${rows.length},"numberReturned":${features.length}`;
    const text = `{"type":"FeatureCollection",${counts},"links":${JSON.stringify(links)},"features":[${features.join(',\n')}]}`;
    return reply.type(MEDIA.geoJson).send(Buffer.from(text));
  });

  app.get<Address>('/collections/:collectionId/items/:featureId', async ({ params }, reply) => {
    const collection = collectionOf(params.collectionId);
    const { name, order } = collection;
    const id = /^[1-9]\d*$/.test(params.featureId) ? Number(params.featureId) : Number.NaN;
    if (!(id <= order.length)) throw notFound(`there is no such feature; ${name} has ${order.length}, numbered from 1`);
    const links = [
      link('self', `collections/${name}/items/${id}`, MEDIA.geoJson),
      link('collection', `collections/${name}`),
    ];
    const text = `${featureText(collection, id - 1).slice(0, -1)},"links":${JSON.stringify(links)}}`;
    return reply.type(MEDIA.geoJson).send(Buffer.from(text));
  });
}
