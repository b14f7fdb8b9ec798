import type { RequestListener } from 'node:http';
import fastify, { type FastifyReply } from 'fastify';
import { messageOf } from '../../common/errors.ts';
import { packageVersion, SPARK_VERSION } from '../../common/installation.ts';
import { APPLICATION_ROUTES } from './api/application-routes.ts';
import { applicationView, isWantedApplication } from './api/application-views.ts';
import { parse, QUERIES, Refusal } from './api/parameters.ts';
import type { VersionInfo } from './api/views.ts';
import type { ApplicationSummary, Content } from './applications.ts';
import { ASSETS } from './assets.ts';

const APPLICATIONS = '/api/v1/applications';

interface OfApplication {
  Params: { appId: string };
}

function sendError(error: unknown, reply: FastifyReply): void {
  const status = (error as Partial<Refusal> | undefined)?.statusCode ?? 500;
  void reply.code(status).type('text/plain; charset=utf-8').send(messageOf(error));
}

export async function createRouter(content: Content): Promise<RequestListener> {
  const { applications, metrics, kind = 'driver' } = content;
  const app = fastify({
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 1000 },
    frameworkErrors: (error, _request, reply) => sendError(error, reply),
  });
  app.setErrorHandler((error, _request, reply) => sendError(error, reply));
  app.setNotFoundHandler((_request, reply) => sendError(new Refusal(404, 'unknown path'), reply));

  for (const [path, { contentType, read }] of Object.entries(ASSETS)) {
    app.get(path, async (_request, reply) => reply.type(contentType).send(await read()));
  }
  if (metrics) {
    app.get('/metrics', async (_request, reply) =>
      reply.type('text/plain; version=0.0.4; charset=utf-8').send(await metrics()),
    );
  }

  const version: VersionInfo = { spark: SPARK_VERSION, kindling: packageVersion(), server: kind };
  app.get('/api/v1/version', () => version);

  const describe = (summary: ApplicationSummary) =>
    applicationView(summary, kind === 'driver' ? Date.now() : summary.lastUpdated);
  app.get(APPLICATIONS, async ({ query }) => {
    const { limit, ...wanted } = parse(QUERIES.applications, query);
    return (await applications.list())
      .filter((summary) => isWantedApplication(summary, wanted, Date.now()))
      .sort((a, b) => b.startTime - a.startTime)
      .slice(0, limit)
      .map(describe);
  });
  app.get<OfApplication>(`${APPLICATIONS}/:appId`, async ({ params }) => {
    const summary = (await applications.list()).find(({ id }) => id === params.appId);
    if (!summary) throw new Refusal(404, `unknown app: ${params.appId}`);
    return describe(summary);
  });
  for (const [path, answer] of Object.entries(APPLICATION_ROUTES)) {
    app.get<OfApplication>(`${APPLICATIONS}/:appId/${path}`, async ({ params, query }) => {
      const status = await applications.open(params.appId);
      if (!status?.summary) throw new Refusal(404, `unknown app: ${params.appId}`);
      return answer({ status, summary: status.summary, params, query });
    });
  }

  await app.ready();
  return app.routing;
}
