/** What is settled before any broker is asked. The brokers' tests are in test/cluster/kafka/. */
import { describe, expect, test } from 'vitest';
import { redacted } from '../../../common/redaction.ts';
import { parseSchema } from '../../../common/sql/syntax/index.ts';
import { openKafka } from '../../../driver/kafka/batch.ts';
import { boundOf } from '../../../driver/kafka/bounds.ts';
import { clusterOf } from '../../../driver/kafka/cluster.ts';
import { KafkaOptions } from '../../../driver/kafka/options.ts';
import { kafkaSink } from '../../../driver/kafka/sink.ts';
import { kafkaStream } from '../../../driver/kafka/source.ts';
import { subscriptionOf } from '../../../driver/kafka/subscription.ts';

const SERVERS = { 'kafka.bootstrap.servers': '127.0.0.1:1' };
const SASL = { 'kafka.security.protocol': 'SASL_SSL', 'kafka.sasl.mechanism': 'PLAIN' };

describe('a stream', () => {
  const streamOf = (options, more = {}) =>
    kafkaStream({ options: { ...SERVERS, subscribe: 'a', ...options }, ...more });

  test("has Spark's columns", () => {
    const { fields, description } = streamOf({ INCLUDEHEADERS: 'true', 'kafka.group.id': 'g' });
    expect(description).toBe('kafka [Subscribe[a]]');
    expect(fields).toEqual(
      parseSchema(`key binary, value binary, topic string, partition int, offset bigint,
        timestamp timestamp, timestampType int, headers array<struct<key: string, value: binary>>`),
    );
  });

  test.each([
    [{ startingOffset: 'earliest' }, 'option startingOffset is not supported'],
    [{ endingOffsets: 'latest' }, 'endingOffsets is not supported by a stream'],
    [{ 'kafka.auto.offset.reset': 'earliest' }, 'Use startingOffsets'],
    [{ 'kafka.sasl.mechanism': 'PLAIN' }, 'Check kafka.security.protocol'],
    [{ assign: '{"a":[0]}' }, 'exactly one of'],
    [{ subscribe: ' , ' }, 'names of topics'],
    [{ startingOffsets: '{"a":{"0":-3}}' }, 'earliest, latest, or JSON'],
    [{ startingOffsetsByTimestamp: 'latest' }, 'JSON of milliseconds'],
    [{ maxOffsetsPerTrigger: '0' }, '1 or more'],
    [{ maxOffsetsPerTrigger: '1', minOffsetsPerTrigger: '2' }, 'is more than'],
    [{ 'kafka.isolation.level': 'serial' }, 'read_uncommitted, read_committed'],
    [{ 'kafka.bootstrap.servers': 'a:1,b' }, 'must list brokers'],
    [{ ...SASL, 'kafka.sasl.mechanism': 'GSSAPI' }, 'PLAIN, SCRAM-SHA-256, SCRAM-SHA-512'],
    [{ ...SASL, 'kafka.ssl.keystore.type': 'JKS' }, 'PEM, PKCS12'],
    [{ ...SASL, 'kafka.ssl.keystore.key': 'hush' }, 'keystore.certificate.chain'],
    [{ ...SASL, 'kafka.sasl.jaas.config': 'M required password="hush";' }, 'a username and'],
    [{ 'kafka.ssl.truststore.password': 'hush' }, 'must be PEM'],
  ])('refuses %j, and shows no secret', (options, message) => {
    expect(() => streamOf(options)).toThrow(message);
    expect(() => streamOf(options)).toThrow(/^(?!.*hush)/s);
  });

  test('takes neither a schema nor a path', () => {
    expect(() => streamOf({}, { schema: parseSchema('a int') })).toThrow('fixed schema');
    expect(() => streamOf({}, { path: 'a' })).toThrow('takes no path');
  });
});

test.each([
  [{ startingOffsets: 'LATEST' }, 'cannot start at the latest'],
  [{ endingOffsets: '{"a":{"0":5,"1":-2}}' }, 'or end at the earliest'],
  [{ maxOffsetsPerTrigger: '5' }, 'not supported by a batch read'],
])('a batch read refuses %j', async (options, message) => {
  const spec = { format: 'kafka', paths: [], options: { ...SERVERS, subscribe: 'a', ...options } };
  await expect(openKafka(undefined, spec)).rejects.toThrow(message);
});

test.each([
  ['key string', { topic: 'a' }, 'needs a column named value'],
  ['value string', {}, 'named topic, or else the option topic'],
  ['value int', { topic: 'a' }, 'value must be STRING or BINARY, and is INT'],
  ['value string, partition bigint', { topic: 'a' }, 'partition must be INT'],
  ['value string, headers array<string>', { topic: 'a' }, 'headers must be ARRAY<STRUCT'],
  ['value string', { topic: 'a/b' }, "a topic's name"],
  ['value string', { topic: 'a', 'kafka.acks': '0' }, 'one of all, -1, 1'],
  ['value string', { topic: 'a', 'kafka.transactional.id': 't' }, 'at least once'],
])('a sink refuses the columns %s with %j', (columns, options, message) => {
  const spec = { options: { ...SERVERS, ...options }, fields: parseSchema(columns) };
  expect(() => kafkaSink({ ...spec, partitionBy: [] })).toThrow(message);
});

test('brokers and a login are read as Java reads them, and a login counts as a secret', () => {
  const jaas = String.raw`a.PlainLoginModule required username='ann' password = "a\"b=c;\\";`;
  const options = new KafkaOptions({
    ...SASL,
    'kafka.bootstrap.servers': 'SASL_SSL://one:9092, [::1]:9093,',
    'kafka.sasl.jaas.config': jaas,
  });
  expect(clusterOf(options, { millis: 1, option: '' })).toMatchObject({
    servers: [
      { host: 'one', port: 9092 },
      { host: '::1', port: 9093 },
    ],
    sasl: { mechanism: 'PLAIN', username: 'ann', password: 'a"b=c;\\' },
    tls: { checksHost: true },
  });
  for (const key of ['kafka.sasl.jaas.config', 'kafka.ssl.keystore.key']) {
    expect(redacted(key, jaas)).not.toContain('ann');
  }
});

test("a pattern must match a topic's whole name", () => {
  const { includes } = subscriptionOf(new KafkaOptions({ subscribePattern: 'a|b.' }));
  expect(['a', 'ab', 'bc', 'abc'].filter((topic) => includes('', topic))).toEqual(['a', 'bc']);
});

test('a timestamp goes before timestamps by partition, and those before offsets', () => {
  const offsets = { startingOffsets: 'earliest' };
  const times = { ...offsets, startingOffsetsByTimestamp: '{"a-b":{"0":7}}' };
  const atOf = (options) => boundOf(new KafkaOptions(options), 'starting', -1).at;
  expect([{}, offsets, times, { ...times, startingTimestamp: '9' }].map(atOf)).toEqual([
    -1,
    -2,
    new Map([['a-b-0', 7]]),
    9,
  ]);
});
