import { request } from 'node:http';
import { codeOf, KindlingError, messageOf } from '../common/errors.ts';
import { Connection } from '../common/protocol/connection.ts';
import { authorization, REGISTRATION } from '../common/protocol/http.ts';
import {
  type DriverToExecutor,
  type ExecutorToDriver,
  PROTOCOL_VERSION,
} from '../common/protocol/messages.ts';

const DIAL_TIMEOUT_MS = 60_000;

export type DriverConnection = Connection<DriverToExecutor, ExecutorToDriver>;

/** The driver has ended, or has given this executor up. That is no fault of the executor's. */
export class NotWantedError extends KindlingError {}

/** Opens the executor's one connection. `attach` sets its handlers, before any message arrives. */
export function dialDriver(
  address: string,
  token: string,
  executorId: string,
  attach: (driver: DriverConnection) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (why: string, unwanted: boolean) => {
      const message = `Executor ${executorId} cannot join the driver at ${address}: ${why}`;
      reject(new (unwanted ? NotWantedError : KindlingError)(message));
    };
    const dial = request(`http://${address}${REGISTRATION.path}`, {
      agent: false,
      timeout: DIAL_TIMEOUT_MS,
      headers: {
        ...authorization(token),
        connection: 'upgrade',
        upgrade: REGISTRATION.protocol,
        [REGISTRATION.executorHeader]: executorId,
        [REGISTRATION.versionHeader]: PROTOCOL_VERSION,
      },
    });
    dial.on('upgrade', (_response, socket, head) => {
      socket.setTimeout(0).setNoDelay(true).unshift(head);
      attach(new Connection(socket));
      resolve();
    });
    dial.on('response', ({ statusCode, statusMessage }) =>
      fail(statusMessage ?? '', statusCode === 410),
    );
    dial.on('timeout', () => dial.destroy(new Error('it does not answer')));
    dial.on('error', (error) => {
      fail(messageOf(error), ['ECONNREFUSED', 'ECONNRESET', 'EPIPE'].includes(codeOf(error) ?? ''));
    });
    dial.end();
  });
}
