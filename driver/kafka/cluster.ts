/** The options that say where the brokers are and how to log in, under the names of Java's client. */
import { resolve } from 'node:path';
import {
  type Address,
  type Cluster,
  type Sasl,
  SASL_MECHANISMS,
  type Store,
  type Tls,
} from '../../common/kafka/tasks.ts';
import { oneOf } from '../../common/settings/setting.ts';
import { badOptions, itemsOf, type KafkaOptions } from './options.ts';

const ADDRESS = /^(?:\w+:\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i;
const JAAS_PAIR = /([\w.-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|([^\s;"']+))/g;

export function clusterOf(options: KafkaOptions, patience: Cluster['patience']): Cluster {
  const protocol = options.choice(
    'kafka.security.protocol',
    'PLAINTEXT',
    'SSL',
    'SASL_PLAINTEXT',
    'SASL_SSL',
  );
  return {
    servers: serversOf(options),
    clientId: options.text('kafka.client.id') ?? 'kindling',
    tls: protocol.endsWith('SSL') ? tlsOf(options) : undefined,
    sasl: protocol.startsWith('SASL') ? saslOf(options) : undefined,
    requestMillis: millisOf(options, 'kafka.request.timeout.ms', 30_000),
    patience,
  };
}

export function patienceOf(options: KafkaOptions, option: string, usual: number) {
  return { option, millis: millisOf(options, option, usual) };
}

/** A timer that is set for longer than 32 bits can hold fires at once. */
function millisOf(options: KafkaOptions, name: string, usual: number): number {
  return Math.min(options.integer(name, 1) ?? usual, 2 ** 31 - 1);
}

function serversOf(options: KafkaOptions): Address[] {
  const matches = itemsOf(options.text('kafka.bootstrap.servers') ?? '').map((item) =>
    ADDRESS.exec(item),
  );
  const servers = matches.flatMap((it) =>
    it ? { host: it[1] ?? it[2]!, port: Number(it[3]) } : [],
  );
  const isValid = servers.length === matches.length && servers.every(({ port }) => port < 2 ** 16);
  if (isValid && servers.length > 0) return servers;
  throw badOptions(
    "The option kafka.bootstrap.servers must list brokers, as in 'kafka-0:9092,kafka-1:9092'.",
  );
}

function tlsOf(options: KafkaOptions): Tls {
  // A store's content tells its type, so these only refuse the others early.
  options.choice('kafka.ssl.truststore.type', 'PEM');
  options.choice('kafka.ssl.keystore.type', 'PEM', 'PKCS12');
  const hostCheck = options.parsed('kafka.ssl.endpoint.identification.algorithm', {
    ...oneOf('https', ''),
    expected: 'https, or empty',
  });
  return {
    trusted: storeOf(options, 'truststore', ['certificates']),
    identity: storeOf(options, 'keystore', ['key', 'certificate.chain']),
    password: options.text('kafka.ssl.keystore.password', 'kafka.ssl.key.password'),
    checksHost: hostCheck !== '',
  };
}

function storeOf(options: KafkaOptions, store: string, parts: string[]): Store | undefined {
  const names = parts.map((part) => `kafka.ssl.${store}.${part}`);
  const texts = names.flatMap((name) => options.text(name) ?? []);
  const path = options.text(`kafka.ssl.${store}.location`);
  if (texts.length === 0) return path === undefined ? undefined : { path: resolve(path) };
  if (texts.length < names.length || path !== undefined) {
    throw badOptions(`Give either kafka.ssl.${store}.location, or ${names.join(' and ')}.`);
  }
  // Java takes PEM on one line, as a file of properties leaves it, and OpenSSL does not.
  return { text: texts.join('\n').replace(/\s*(-----(?:BEGIN|END) [^-]+-----)\s*/g, '\n$1\n') };
}

function saslOf(options: KafkaOptions): Sasl {
  const mechanism = options.parsed('kafka.sasl.mechanism', oneOf(...SASL_MECHANISMS));
  if (!mechanism) {
    throw badOptions(
      `Set the option kafka.sasl.mechanism to one of ${SASL_MECHANISMS.join(', ')}.`,
    );
  }
  const pairs = (options.text('kafka.sasl.jaas.config') ?? '').matchAll(JAAS_PAIR);
  const { username, password, ...others } = Object.fromEntries(
    Array.from(pairs, ([, name, double, single, bare]) => [
      name!,
      (double ?? single ?? bare)!.replace(/\\(.)/g, '$1'),
    ]),
  );
  if (username && password && Object.keys(others).length === 0) {
    return { mechanism, username, password };
  }
  throw badOptions(
    'The option kafka.sasl.jaas.config must give a username and a password, each in double quotes, and nothing else.',
  );
}
