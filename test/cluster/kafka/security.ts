import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { filesIn } from '../../support/context.ts';
import { LOGIN } from './broker.ts';
import { run } from './jars.ts';
import { numbered, numbersIn, type Options, type Rig } from './rig.ts';

export function testSecurity({ peer, read, write, follow, first, pem, folder, spark }: Rig) {
  const via = (protocol: keyof typeof first.ports, host = 'localhost') => ({
    'kafka.security.protocol': protocol,
    'kafka.bootstrap.servers': `${host}:${first.ports[protocol]}`,
  });
  const login = (mechanism: string, password = LOGIN.password) => ({
    'kafka.sasl.mechanism': mechanism,
    'kafka.sasl.jaas.config': `LoginModule required username="${LOGIN.username}" password="${password}";`,
  });
  const trust = { 'kafka.ssl.truststore.location': pem.certificate };
  const numbersWith = (options: Options) => numbersIn(read({ subscribe: 'guarded', ...options }));

  beforeAll(async () => {
    await peer.create('guarded');
    await peer.send('guarded', numbered(0, 2));
  });

  test.each(['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512'])('takes a login by %s', async (name) => {
    expect(await numbersWith({ ...via('SASL_PLAINTEXT'), ...login(name) })).toEqual([0, 1]);
    const secure = { ...via('SASL_SSL'), ...trust };
    await write(spark.sql(`SELECT 'in' AS value`), { ...secure, ...login(name), topic: name });
    expect(await peer.read(name)).toMatchObject([{ value: 'in' }]);

    const error = await numbersWith({ ...secure, ...login(name, 'wrong-word') }).catch((e) => e);
    expect(error.message).toContain('refused the login with SASL_AUTHENTICATION_FAILED');
    expect(inspect(error, { depth: 9 })).not.toContain('wrong-word');
  });

  test("takes a client's certificate as PEM, as text or as PKCS12", async () => {
    const store = join(folder, 'client.p12');
    await run('openssl', [
      'pkcs12',
      '-export',
      '-in',
      pem.both,
      '-out',
      store,
      '-passout',
      'pass:p',
    ]);
    const oneLine = (path: string) => readFileSync(path, 'utf8').replaceAll('\n', ' ');
    const identities: Options[] = [
      { ...trust, 'kafka.ssl.keystore.location': pem.both },
      { ...trust, 'kafka.ssl.keystore.location': store, 'kafka.ssl.keystore.password': 'p' },
      {
        'kafka.ssl.truststore.certificates': oneLine(pem.certificate),
        'kafka.ssl.keystore.key': oneLine(pem.key),
        'kafka.ssl.keystore.certificate.chain': oneLine(pem.certificate),
      },
    ];
    for (const identity of identities) {
      expect(await numbersWith({ ...via('SSL'), ...identity })).toEqual([0, 1]);
    }
    await expect(
      numbersWith({ ...via('SSL'), 'kafka.ssl.truststore.location': store }),
    ).rejects.toThrow('must be PEM');
    await expect(numbersWith({ ...via('SSL'), ...trust })).rejects.toThrow(
      /TLS with Kafka .* failed: .*certificate/s,
    );
  });

  test("is refused if its certificate is unknown or has another host's name", async () => {
    const user = login('PLAIN');
    await expect(numbersWith({ ...via('SASL_SSL'), ...user })).rejects.toThrow('self-signed');
    const misnamed = { ...via('SASL_SSL', '127.0.0.1'), ...user, ...trust };
    await expect(numbersWith(misnamed)).rejects.toThrow('does not match');
    const unchecked = { ...misnamed, 'kafka.ssl.endpoint.identification.algorithm': '' };
    expect(await numbersWith(unchecked)).toEqual([0, 1]);
  });

  test('leaves its password in no event, progress report or checkpoint', async () => {
    const events: unknown[] = [];
    const listener = { onEvent: (event) => void events.push(event) };
    spark.sparkContext.addSparkListener(listener);
    onTestFinished(() => spark.sparkContext.removeSparkListener(listener));
    const options = { ...via('SASL_PLAINTEXT'), ...login('PLAIN'), subscribe: 'guarded' };
    const { seen, query } = await follow('secret', { ...options, startingOffsets: 'earliest' });
    expect(await seen()).toEqual([0, 1]);
    await numbersWith(options);
    await query.stop();

    const stored = filesIn(join(folder, 'secret')).map((path) => readFileSync(path, 'latin1'));
    for (const shown of [events, query.recentProgress, stored]) {
      const text = inspect(shown, { depth: 30, maxArrayLength: null, maxStringLength: null });
      expect(text).toContain('guarded');
      expect(text).not.toContain(LOGIN.password);
    }
  });
}
