import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { messageOf } from '../errors.ts';

/** Gives a page's text. A page that throws answers 503, which fails a probe. */
export type Page = () => string | Promise<string>;

/** Serves the plain-text pages that the kubelet and Prometheus read. */
export async function servePages(
  address: { host: string; port: number },
  pages: Record<`/${string}`, Page>,
): Promise<Server> {
  const server = createServer(async ({ url = '' }, response) => {
    const page = Object.entries(pages).find(([path]) => path === url.split('?')[0])?.[1];
    response.setHeader('content-type', 'text/plain; version=0.0.4; charset=utf-8');
    try {
      response.statusCode = page ? 200 : 404;
      response.end(page ? await page() : 'Not found\n');
    } catch (error) {
      response.writeHead(503).end(`${messageOf(error)}\n`);
    }
  });
  await once(server.listen(address), 'listening');
  return server;
}
