import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Query } from '../../../driver/sql/execution/query.ts';
import { SessionState } from '../../../driver/sql/session/session-state.ts';
import { S3Proxy } from '../../support/s3-proxy.ts';
import { s3Error, S3Server } from '../../support/s3-server.ts';
import { startEngine } from '../support/start-engine.ts';

const folder = mkdtempSync(join(tmpdir(), 'kindling-test-'));
const server = await new S3Server().start();
const proxy = await new S3Proxy(server.endpoint).start();
afterAll(() => {
  proxy.close();
  server.close();
  rmSync(folder, { recursive: true });
});

function application(warehouse: string) {
  const { engine, stop } = startEngine('local[1]', {
    'spark.sql.warehouse.dir': warehouse,
    'spark.hadoop.fs.s3a.endpoint': proxy.endpoint,
    'spark.hadoop.fs.s3a.access.key': server.accessKeyId,
    'spark.hadoop.fs.s3a.secret.key': server.secretAccessKey,
  });
  const session = new SessionState(engine);
  async function rows(text: string): Promise<string[]> {
    const values = await new Query(session, session.sql(text)).values();
    return values.map((row) => row.join()).sort();
  }
  return { rows, stop };
}

describe.each([
  { place: 'a folder', warehouse: join(folder, 'shared') },
  { place: 'S3', warehouse: `s3://${server.bucket}/shared` },
])('a warehouse in $place', ({ warehouse }) => {
  test('outlives its application, and serves two at once', async () => {
    const first = application(warehouse);
    await first.rows('CREATE DATABASE shop');
    await first.rows(
      "CREATE TABLE shop.orders (id INT, note STRING DEFAULT 'none', year INT) PARTITIONED BY (year)",
    );
    await first.rows('INSERT INTO shop.orders (id, year) VALUES (1, 2024), (2, 2025)');
    await first.rows('CREATE VIEW recent AS SELECT id, note FROM shop.orders WHERE year = 2025');
    await first.stop();

    const rivals = [application(warehouse), application(warehouse)] as const;
    const inBoth = (statement: (i: number) => string) =>
      rivals.map(({ rows }, i) => rows(statement(i)));
    try {
      await Promise.all(inBoth((i) => `INSERT INTO shop.orders VALUES (${10 + i}, DEFAULT, 2025)`));
      expect(await rivals[0].rows('TABLE recent')).toEqual(['10,none', '11,none', '2,none']);

      const race = await Promise.allSettled(
        inBoth((i) => `CREATE TABLE prize AS SELECT ${i} AS winner`),
      );
      const winners = race.flatMap(({ status }, i) => (status === 'fulfilled' ? [String(i)] : []));
      expect(winners).toHaveLength(1);
      expect(await rivals[1].rows('TABLE prize')).toEqual(winners);

      await rivals[0].rows('DROP DATABASE shop CASCADE');
      await expect(rivals[1].rows('TABLE recent')).rejects.toThrow('TABLE_OR_VIEW_NOT_FOUND');
    } finally {
      await Promise.all(rivals.map(({ stop }) => stop()));
    }
  });
});

test('a table whose entry could not be written does not exist, and can be made again', async () => {
  const { rows, stop } = application(`s3://${server.bucket}/interrupted`);
  try {
    // The catalog is lost once rows are being written, so nothing can be taken back, as in a crash.
    let isWriting = false;
    proxy.faultFor = (request) => {
      if (isWriting && request.includes('_kindling-catalog')) return s3Error(403, 'AccessDenied');
      isWriting ||= request.startsWith('PUT') && request.includes('interrupted/t/');
      return undefined;
    };
    await expect(rows('CREATE TABLE t AS SELECT 1 AS n')).rejects.toThrow('_kindling-catalog');
    proxy.reset();
    expect([...server.objects.keys()].join()).toContain('interrupted/t/part-');
    expect(await rows('SHOW TABLES')).toEqual([]);
    await rows('CREATE TABLE t AS SELECT 2 AS n');
    expect(await rows('TABLE t')).toEqual(['2']);
  } finally {
    await stop();
  }
});

test('no name of a table, a database or a partition leads out of the warehouse', async () => {
  const parent = join(folder, 'parent');
  mkdirSync(parent);
  writeFileSync(join(parent, 'neighbour'), '');
  const { rows, stop } = application(join(parent, 'warehouse'));
  try {
    await rows("CREATE TABLE t PARTITIONED BY (`../p`) AS SELECT 1 AS n, '../../x' AS `../p`");
    await rows("ALTER TABLE t ADD PARTITION (`../p` = '../../y')");
    for (const name of ['`..`', '`../x`', '`/x`', '``', '`_kindling-catalog`']) {
      for (const statement of [
        `CREATE TABLE ${name} (n INT)`,
        `CREATE DATABASE ${name}`,
        `ALTER TABLE t RENAME TO ${name}`,
      ]) {
        await expect(rows(statement)).rejects.toThrow('INVALID_SCHEMA_OR_RELATION_NAME');
      }
    }
    expect(await rows('TABLE t')).toEqual(['1,../../x']);
    expect(readdirSync(parent).sort()).toEqual(['neighbour', 'warehouse']);
    expect(readdirSync(join(parent, 'warehouse')).sort()).toEqual(['_kindling-catalog', 't']);
  } finally {
    await stop();
  }
});
