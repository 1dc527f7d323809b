// The HTTP server, without its routes: the guard comes first, and every error is JSON.

import { createServer, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import Fastify, { type FastifyError, type FastifyInstance } from 'fastify';
import { causeOf } from '../../engine/base/problems.js';
import { failureOf, notFound, Refusal, statusOf } from './errors.js';
import { admit } from './guard.js';
import { LIMITS } from './limits.js';
import { requireParameters } from './query.js';

const JSON_TYPE = 'application/json; charset=utf-8';
const HEADERS = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff', 'referrer-policy': 'no-referrer' };

/** Fastify's refusals, in our words. */
function translated(error: unknown): unknown {
  const { statusCode } = error as FastifyError;
  if (statusCode === undefined || statusCode >= 500) return error;
  if (statusCode === 413) {
    const message = `the body is larger than the limit of ${LIMITS.bodyBytes / 1e6} MB: give a large table as a path`;
    return new Refusal(413, { code: 'body-too-large', message });
  }
  const message = statusCode === 415 ? 'send the body as JSON, with Content-Type: application/json' : causeOf(error);
  return new Refusal(statusCode, { code: 'bad-request', message });
}

function refuse(response: ServerResponse, error: unknown): void {
  response.writeHead(statusOf(error), { 'content-type': JSON_TYPE }).end(JSON.stringify(failureOf(error)));
}

function refuseUnreadable(error: NodeJS.ErrnoException, socket: Socket): void {
  const status = error.code === 'HPE_HEADER_OVERFLOW' ? 431 : 400;
  const refusal = new Refusal(status, { code: 'bad-request', message: `cannot read the request: ${error.message}` });
  const body = JSON.stringify(failureOf(refusal));
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Type: ${JSON_TYPE}`;
  if (socket.writable) socket.end(`${head}\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  else socket.destroy();
}

export function createApp(secret: string): FastifyInstance {
  const app = Fastify({
    bodyLimit: LIMITS.bodyBytes,
    forceCloseConnections: true,
    routerOptions: { ignoreTrailingSlash: true },
    clientErrorHandler: refuseUnreadable,
    frameworkErrors: (error, _, reply) => refuse(reply.raw, translated(error)),
    serverFactory: (route) =>
      // Idle connections are left to the client to close: one that we closed could lose a request on its way.
      createServer({ requireHostHeader: false, keepAliveTimeout: 0 }, (request, response) => {
        for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
        try {
          request.url = admit(request, secret);
        } catch (error) {
          return refuse(response, error);
        }
        route(request, response);
      }),
  });
  app.removeContentTypeParser('text/plain');
  app.addHook('onRequest', async (request) => {
    if (request.is404) throw notFound(`there is no such route for ${request.method}; "api" lists the routes`);
    // Some clients name a type on every request, even with no body.
    if (request.method === 'DELETE') delete request.headers['content-type'];
    const { parameters = [] } = request.routeOptions.config as { parameters?: readonly string[] };
    requireParameters(request.query as Record<string, unknown>, parameters);
  });
  app.setErrorHandler((thrown, _, reply) => {
    const error = translated(thrown);
    // Closing while the client still sends would reset the connection, and it would never read the cause.
    reply.removeHeader('connection');
    return reply.status(statusOf(error)).type(JSON_TYPE).send(failureOf(error));
  });
  return app;
}
