// The bridge's OpenAPI 3.0 document. Request bodies come from the schemas that check them.

import { z } from 'zod';
import { VERSION } from '../../engine/base/package-info.js';
import { JOB_STATUSES } from './jobs.js';
import { LIMITS } from './limits.js';
import { ITEM_PARAMETERS } from './query.js';
import { ROUTES, type Route } from './requests.js';

export const MEDIA = {
  json: 'application/json',
  geoJson: 'application/geo+json',
  schema: 'application/schema+json',
  openApi: 'application/vnd.oai.openapi+json;version=3.0',
} as const;

const TEXT = { type: 'string' };
const INTEGER = { type: 'integer' };
const OBJECT = { type: 'object' };
const named = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const record = (required: string[], properties: object): object => ({ type: 'object', required, properties });

const SCHEMAS = {
  problem: record(['code', 'message'], { code: TEXT, message: TEXT, file: TEXT, row: INTEGER, field: TEXT }),
  error: record(['code', 'description', 'problems'], {
    code: TEXT,
    description: TEXT,
    problems: { type: 'array', items: named('problem') },
  }),
  job: record(['id', 'kind', 'status', 'done', 'total'], {
    id: TEXT,
    kind: TEXT,
    status: { ...TEXT, enum: JOB_STATUSES },
    done: INTEGER,
    total: INTEGER,
    result: OBJECT,
    error: named('error'),
  }),
};

const inPath = (name: string, schema: object = TEXT): object => ({ name, in: 'path', required: true, schema });
const inQuery = (name: string, schema: object): object => ({
  name,
  in: 'query',
  required: false,
  style: 'form',
  explode: false,
  schema,
});

const PARAMETERS = {
  f: inQuery('f', { ...TEXT, enum: ['json'] }),
  limit: inQuery('limit', { ...INTEGER, minimum: 1, maximum: LIMITS.largestPageSize, default: LIMITS.defaultPageSize }),
  offset: inQuery('offset', { ...INTEGER, minimum: 0, default: 0 }),
  bbox: inQuery('bbox', {
    type: 'array',
    oneOf: [4, 6].map((count) => ({ minItems: count, maxItems: count })),
    items: { type: 'number' },
  }),
  datetime: inQuery('datetime', TEXT),
  revision: inQuery('revision', {
    ...TEXT,
    description: 'Set by the paging links, so that all pages are of one check.',
  }),
};

const ERRORS = {
  400: 'Bad input, or an unknown parameter',
  403: 'A wrong secret, or a foreign Host or Origin',
  404: 'No such resource',
  500: 'The program failed',
};
const BODY_ERRORS = { 413: `A body of over ${LIMITS.bodyBytes} bytes`, 415: 'A body that is not JSON' };

const response = (description: string, schema: object, type: string = MEDIA.json): object => ({
  description,
  content: { [type]: { schema } },
});

function operation(summary: string, successes: object, parameters: object[] = [], errors: object = {}): object {
  const failures = Object.entries({ ...ERRORS, ...errors }).map(([status, cause]) => [
    status,
    response(cause, named('error')),
  ]);
  return {
    summary,
    parameters: [...parameters, PARAMETERS.f],
    responses: { ...successes, ...Object.fromEntries(failures) },
  };
}

function get(summary: string, type: string = MEDIA.json, parameters: object[] = [], errors: object = {}): object {
  return { get: operation(summary, { 200: response(summary, OBJECT, type) }, parameters, errors) };
}

function post({ operation: { about: summary }, body }: Route, successes: object, errors: object = {}): object {
  const schema = z.toJSONSchema(body, { target: 'openapi-3.0', io: 'input' });
  const requestBody = { required: true, content: { [MEDIA.json]: { schema } } };
  return { post: { ...operation(summary, successes, [], { ...BODY_ERRORS, ...errors }), requestBody } };
}

export function openApiDocument(url: string, collections: readonly string[]): object {
  const collection = inPath('collectionId', { ...TEXT, enum: collections });
  const paging = [collection, ...ITEM_PARAMETERS.map((name) => PARAMETERS[name])];
  const job = response('The job', named('job'));
  const questions = [...ROUTES]
    .filter(([, each]) => each.operation.isQuick)
    .map(([name, each]) => [`/${name}`, post(each, { 200: response('The answer', OBJECT) })]);
  const full = { 429: `${LIMITS.queuedJobs} jobs are waiting already` };
  const tasks = [...ROUTES].map(([name, each]) => [`/jobs/${name}`, post(each, { 202: job }, full)]);
  return {
    openapi: '3.0.3',
    info: { title: 'terra452', version: VERSION },
    servers: [{ url: url.slice(0, -1) }],
    paths: {
      '/': get('The landing page'),
      '/api': get('This document', MEDIA.openApi),
      '/conformance': get('The conformance classes'),
      '/collections': get('The collections'),
      '/collections/{collectionId}': get('One collection', MEDIA.json, [collection]),
      '/collections/{collectionId}/schema': get("The types of a collection's properties", MEDIA.schema, [collection]),
      '/collections/{collectionId}/items': get('A page of features', MEDIA.geoJson, paging, {
        409: 'Another check has replaced the results',
      }),
      '/collections/{collectionId}/items/{featureId}': get('One feature', MEDIA.geoJson, [
        collection,
        inPath('featureId'),
      ]),
      '/about': get("The version, the demo's files, the settings and the limits"),
      ...Object.fromEntries([...questions, ...tasks]),
      '/jobs/{jobId}': {
        get: operation("A job's progress, then its result", { 200: job }, [inPath('jobId')]),
        delete: operation('Cancels a job', { 200: job }, [inPath('jobId')]),
      },
    },
    // QGIS looks for the page sizes among these parameters.
    components: { schemas: SCHEMAS, parameters: PARAMETERS },
  };
}
