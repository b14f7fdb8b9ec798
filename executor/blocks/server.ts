import { createServer, type RequestListener, type Server } from 'node:http';
import { isAuthorized } from '../../common/protocol/http.ts';
import type { BlockStore } from './store.ts';

/**
 * Serves an executor's shuffle files and cached blocks to those who hold the application's token.
 * The routes load at the first such request, since a job on one executor may never make one.
 */
export function createBlockServer(token: string, folder: string, store: BlockStore): Server {
  let routes: Promise<RequestListener> | undefined;
  // Uploads take as long as they take; the client is the one to notice silence.
  return createServer(
    { requestTimeout: 0, keepAliveTimeout: 60_000 },
    async (request, response) => {
      if (!isAuthorized(request.headers, token)) {
        response.writeHead(401, { 'www-authenticate': 'Bearer', connection: 'close' }).end();
        return;
      }
      routes ??= import('./routes.ts').then(({ blockRoutes }) => blockRoutes(folder, store));
      (await routes)(request, response);
    },
  );
}
