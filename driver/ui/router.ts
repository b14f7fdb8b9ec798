import type { RequestListener } from 'node:http';
import { messageOf } from '../../common/errors.ts';
import { packageVersion, SPARK_VERSION } from '../../common/installation.ts';
import { APPLICATION_ROUTES } from './api/application-routes.ts';
import { applicationView, isWantedApplication } from './api/application-views.ts';
import { parse, QUERIES, Refusal } from './api/parameters.ts';
import type { VersionInfo } from './api/views.ts';
import type { ApplicationSummary, Content } from './applications.ts';
import { ASSETS } from './assets.ts';
import { type Reply, RouteTable } from './route-table.ts';

const APPLICATIONS = '/api/v1/applications';

const json = (answer: unknown): Reply => ({
  contentType: 'application/json',
  body: JSON.stringify(answer),
});

export function createRouter(content: Content): RequestListener {
  const routes = routesOf(content);
  return async ({ url = '/' }, response) => {
    const { contentType, body } = await routes.answer(url).catch((error: unknown) => {
      response.statusCode = error instanceof Refusal ? error.statusCode : 500;
      return { contentType: 'text/plain', body: messageOf(error) };
    });
    response.setHeader('content-type', `${contentType}; charset=utf-8`).end(body);
  };
}

function routesOf({ applications, metrics, kind = 'driver' }: Content): RouteTable {
  const routes = new RouteTable();
  for (const [path, read] of Object.entries(ASSETS)) routes.add(path, read);
  if (metrics) {
    const contentType = 'text/plain; version=0.0.4';
    routes.add('/metrics', async () => ({ contentType, body: metrics() }));
  }

  const version: VersionInfo = { spark: SPARK_VERSION, kindling: packageVersion(), server: kind };
  routes.add('/api/v1/version', async () => json(version));

  const describe = (summary: ApplicationSummary) =>
    applicationView(summary, kind === 'driver' ? Date.now() : summary.lastUpdated);
  routes.add(APPLICATIONS, async ({ query }) => {
    const { limit, ...filter } = parse(QUERIES.applications, query);
    const wanted = (await applications.list())
      .filter((summary) => isWantedApplication(summary, filter, Date.now()))
      .sort((a, b) => b.startTime - a.startTime);
    return json(wanted.slice(0, limit).map(describe));
  });
  routes.add(`${APPLICATIONS}/:appId`, async ({ params }) => {
    const summary = (await applications.list()).find(({ id }) => id === params.appId);
    if (!summary) throw new Refusal(404, `unknown app: ${params.appId}`);
    return json(describe(summary));
  });
  for (const [path, answer] of Object.entries(APPLICATION_ROUTES)) {
    routes.add(`${APPLICATIONS}/:appId/${path}`, async ({ params, query }) => {
      const status = await applications.open(params.appId!);
      if (!status?.summary) throw new Refusal(404, `unknown app: ${params.appId}`);
      return json(answer({ status, summary: status.summary, params, query }));
    });
  }
  return routes;
}
