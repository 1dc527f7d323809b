import { randomBytes } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import { availableParallelism } from 'node:os';
import type { FastifyInstance } from 'fastify';
import { DEMO } from '../../engine/base/demo.js';
import { VERSION } from '../../engine/base/package-info.js';
import { causeOf, InputError, type Problem } from '../../engine/base/problems.js';
import { settingsIn } from '../../engine/base/settings.js';
import { checkLayers } from '../../engine/operations/check/layers.js';
import { standingReadingOf } from '../../engine/operations/common/reading.js';
import { engineOptionsOf } from '../../engine/operations/common/terrain.js';
import { answer, type Defaults } from './answer.js';
import { packCollection } from './collection.js';
import { Engines } from './engines.js';
import { addFeatureRoutes, type Shown } from './features.js';
import { LOOPBACK } from './guard.js';
import { createApp } from './http.js';
import { Jobs } from './jobs.js';
import { LIMITS } from './limits.js';
import { parseBody, ROUTES } from './requests.js';

export interface Bridge {
  /** The landing page. It holds the secret. */
  url: string;
  /** About what it was started with. */
  warnings: readonly Problem[];
  close(): Promise<void>;
}

function about({ terrain: { threads = Math.min(8, availableParallelism()) }, settings }: Defaults): object {
  return {
    version: VERSION,
    node: process.versions.node,
    threads,
    demo: { stations: DEMO.stations, radars: DEMO.radars, dem: DEMO.dem, surface: DEMO.surface },
    settings: settingsIn('rule').map(([key, setting]) => ({ key, ...setting, value: settings[key] })),
    limits: LIMITS,
  };
}

function addJobRoutes(app: FastifyInstance, jobs: Jobs, shown: Shown): void {
  for (const [kind, route] of ROUTES) {
    app.post(`/jobs/${kind}`, async (request, reply) => {
      const job = jobs.add(kind, parseBody(route, request.body));
      return reply.status(202).header('location', `${shown.url}jobs/${job.id}`).send(job);
    });
  }
  app.get<{ Params: { jobId: string } }>('/jobs/:jobId', async ({ params }) => jobs.get(params.jobId));
  app.delete<{ Params: { jobId: string } }>('/jobs/:jobId', ({ params }) => jobs.cancel(params.jobId));
}

async function listen(app: FastifyInstance, port: number): Promise<number> {
  try {
    await app.listen({ host: LOOPBACK, port });
    return (app.server.address() as AddressInfo).port;
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'another program uses it' : causeOf(error);
    const message = `cannot listen on port ${port}: ${cause}. --port 0 picks a free one`;
    throw new InputError({ code: 'cannot-listen', message });
  }
}

/** Opens the terrain and checks the stations that `serve` was given, so that their faults stop it at once. */
async function prepare(defaults: Defaults, engines: Engines, jobs: Jobs): Promise<readonly Problem[]> {
  const engine = defaults.terrain.dem?.length
    ? await engines.open(await engineOptionsOf(defaults.terrain, standingReadingOf(defaults)))
    : undefined;
  if (defaults.stations === undefined) return engine?.warnings ?? [];
  const { result, error } = await jobs.ended(jobs.add('check', {}).id);
  if (error === undefined) return (result as { warnings: Problem[] }).warnings;
  throw error.code === 'failure' ? new Error(error.description) : new InputError(error.problems);
}

/** Resolves once the collections are ready. */
export async function startBridge(defaults: Defaults, port: number): Promise<Bridge> {
  const secret = randomBytes(24).toString('hex');
  const empty = checkLayers({ sites: [], pairs: [], radars: [], settings: defaults.settings });
  const shown: Shown = { url: '', collections: empty.map(packCollection), revision: 0 };
  const engines = new Engines(2, defaults.terrain);
  const jobs = new Jobs(defaults, (collections) => {
    shown.collections = collections;
    shown.revision++;
  });

  const app = createApp(secret);
  addFeatureRoutes(app, shown);
  addJobRoutes(app, jobs, shown);
  app.get('/about', async () => about(defaults));
  for (const [name, route] of ROUTES) {
    if (!route.operation.isQuick) continue;
    app.post(
      `/${name}`,
      async ({ body }) => (await answer(route.operation, parseBody(route, body), engines, defaults)).result,
    );
  }

  const close = async (): Promise<void> => {
    await jobs.close();
    await app.close();
  };
  try {
    shown.url = `http://${LOOPBACK}:${await listen(app, port)}/${secret}/`;
    return { url: shown.url, warnings: await prepare(defaults, engines, jobs), close };
  } catch (error) {
    await close();
    throw error;
  }
}
