import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { Socket } from 'node:net';
import { Connection } from '../../common/protocol/connection.ts';
import { isAuthorized, REGISTRATION } from '../../common/protocol/http.ts';
import {
  type DriverToExecutor,
  type ExecutorToDriver,
  PROTOCOL_VERSION,
} from '../../common/protocol/messages.ts';

export type ExecutorConnection = Connection<ExecutorToDriver, DriverToExecutor>;

export interface Registrar {
  expects(executorId: string): boolean;
  accept(executorId: string, connection: ExecutorConnection): void;
}

type Refusal = [status: number, reason: string];

const NO_TOKEN: Refusal = [401, "The application's token is missing or wrong"];
const NO_ROUTE: Refusal = [404, 'Not Found'];

/** The server that executors dial. Neither it nor its sockets keep the process alive. */
export function createRegistrationServer(token: string, registrar: Registrar): Server {
  const refusalOf = ({ url, headers }: IncomingMessage, id: string): Refusal | undefined => {
    if (!isAuthorized(headers, token)) return NO_TOKEN;
    if (url !== REGISTRATION.path) return NO_ROUTE;
    if (headers[REGISTRATION.versionHeader] !== PROTOCOL_VERSION) {
      return [409, 'It runs another version of Kindling. Give driver and executors the same image'];
    }
    return registrar.expects(id) ? undefined : [410, 'The driver does not expect it'];
  };

  const server = createServer((request, response) => {
    const [status, reason] = isAuthorized(request.headers, token) ? NO_ROUTE : NO_TOKEN;
    response.writeHead(status, reason, { connection: 'close' }).end();
  });
  server.on('connection', (socket) => socket.unref());
  server.on('upgrade', (request, socket: Socket) => {
    const id = String(request.headers[REGISTRATION.executorHeader]);
    const refusal = refusalOf(request, id);
    if (refusal) {
      socket.on('error', () => socket.destroy());
      socket.end(`HTTP/1.1 ${refusal.join(' ')}\r\ncontent-length: 0\r\n\r\n`, () =>
        socket.destroy(),
      );
      return;
    }
    socket.setNoDelay(true);
    socket.write(
      `HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: ${REGISTRATION.protocol}\r\n\r\n`,
    );
    registrar.accept(id, new Connection(socket));
  });
  return server.unref();
}
