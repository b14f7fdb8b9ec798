/** What every HTTP exchange within an application has in common. */
import { timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingHttpHeaders } from 'node:http';
import { type AddressInfo, isIPv6, type Server } from 'node:net';
import { ENV } from '../environment.ts';
import { KindlingError, messageOf } from '../errors.ts';

/** The driver's one route, which upgrades to an executor's connection. */
export const REGISTRATION = {
  path: '/executors',
  protocol: 'kindling',
  executorHeader: 'kindling-executor',
  versionHeader: 'kindling-protocol',
};

export function authorization(token: string): { authorization: string } {
  return { authorization: `Bearer ${token}` };
}

export function isAuthorized(headers: IncomingHttpHeaders, token: string): boolean {
  const given = Buffer.from(headers.authorization ?? '');
  const expected = Buffer.from(authorization(token).authorization);
  return given.length === expected.length && timingSafeEqual(given, expected);
}

/** Listens on the pod's own address, or else on loopback, and returns `host:port`. */
export async function listen(server: Server, port: number): Promise<string> {
  const host = process.env[ENV.host] || '127.0.0.1';
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    throw new KindlingError(`Cannot listen on ${host}, port ${port}: ${messageOf(cause)}`);
  }
  return `${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
