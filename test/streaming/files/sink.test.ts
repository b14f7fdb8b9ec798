import { cpSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { partsIn, rowsOf, sessionForFile } from '../../sql/writes/session.ts';
import { addFile, streamTo } from './folders.ts';

const { spark, newPath } = sessionForFile('local[2]', {
  'spark.sql.streaming.fileSink.log.compactInterval': 3,
});

let [input, out, added] = ['', '', 0];
beforeEach(() => {
  [input, out, added] = [newPath(), newPath(), 0];
  mkdirSync(input);
});

/** Adds the next ids, each of which makes a batch. */
function ids(count: number) {
  for (const end = added + count; added < end; added++)
    addFile(input, `${added}`, `${added}`, added);
  const lines = spark.readStream.option('maxFilesPerTrigger', 1).text(input);
  return lines.selectExpr('int(value) AS id', "if(value % 2 = 0, 'a b', '1%é') AS kind");
}

async function idsIn(path: string, format = 'json'): Promise<string> {
  const frame = spark.read.schema('id INT').format(format).load(path);
  return (await rowsOf(frame.select('id').orderBy('id'))).join(' ');
}

const logOf = (folder: string) =>
  readdirSync(join(folder, '_spark_metadata'))
    .filter((name) => /^\d/.test(name))
    .sort();

function withSettings(settings: Record<string, string>): void {
  for (const [key, value] of Object.entries(settings)) {
    const before = spark.conf.getAll()[key];
    spark.conf.set(key, value);
    onTestFinished(() => (before ? spark.conf.set(key, before) : spark.conf.unset(key)));
  }
}

test.each(['parquet', 'orc', 'json', 'csv'])('writes %s in partitions', async (format) => {
  await streamTo(ids(1), out, { format, partitionBy: ['kind'] });
  const query = await streamTo(ids(1), out, { format, partitionBy: ['kind'] });
  expect(query.lastProgress?.sink.numOutputRows).toBe(1);
  const written = spark.read.schema('id INT').format(format).load(out);
  expect(await rowsOf(written.orderBy('id'))).toEqual(['0,a b', '1,1%é']);
  expect(readdirSync(out).sort()).toEqual(['_spark_metadata', 'kind=1%25é', 'kind=a b']);
});

test('only the first batch leaves a file without rows, which tells the schema', async () => {
  await streamTo(ids(3).where('id < 0'), out, { format: 'parquet' });
  expect(partsIn(out)).toHaveLength(1);
  expect(await spark.read.load(out).columns()).toEqual(['id', 'kind']);
});

describe('a batch read sees only committed files', () => {
  beforeEach(async () => {
    await streamTo(ids(4), out, { partitionBy: ['kind'] });
    addFile(out, 'kind=a b/part-stray.json', '{"id": 99}');
  });

  test('however the folder is named', async () => {
    expect(await idsIn(out)).toBe('0 1 2 3');
    expect(await idsIn(`${out}/kind=a b`)).toBe('0 2');
    expect(await idsIn(`${out}/*/*.json`)).toBe('0 1 2 3');
    spark.sql(`CREATE TABLE streamed USING json LOCATION '${out}'`);
    expect(await spark.table('streamed').count()).toBe(4);
    expect(await spark.sql(`SELECT * FROM json.\`${out}\``).count()).toBe(4);
    expect(await spark.sparkContext.textFile(`${out}/kind=a b`).count()).toBe(2);

    expect(await idsIn(`${out}/kind=a b/part-stray.json`)).toBe('99');
    withSettings({ 'spark.sql.streaming.fileStreamSink.ignoreMetadata': 'true' });
    expect(await idsIn(out)).toBe('0 1 2 3 99');
  });

  test('wherever the folder moves, and the query goes on there', async () => {
    const [first, second] = [`${newPath()}/day=1`, newPath()];
    const writing = { partitionBy: ['kind'], checkpoint: `${out}-checkpoint` };
    mkdirSync(dirname(first));
    renameSync(out, first);
    await streamTo(ids(1), first, writing);
    expect(await idsIn(dirname(first))).toBe('0 1 2 3 4');
    renameSync(first, second);
    expect(await idsIn(second)).toBe('0 1 2 3 4');
  });
});

test.each([
  ['is missing', undefined],
  ['has a line that describes no file', 'v1\n{"path":'],
  ['has version v2', 'v2'],
])('a manifest file that %s is refused', async (message, text) => {
  await streamTo(ids(2), out);
  const file = join(out, '_spark_metadata/0');
  if (text) writeFileSync(file, text);
  else rmSync(file);
  await expect(idsIn(out)).rejects.toThrow(`${file} ${message}`);
  await expect(streamTo(ids(1), out)).rejects.toThrow(`${file} ${message}`);
});

test('the manifest keeps its interval, and sheds the parts that later ones replace', async () => {
  await streamTo(ids(3), out);
  withSettings({
    'spark.sql.streaming.fileSink.log.compactInterval': '10',
    'spark.sql.streaming.fileSink.log.cleanupDelay': '0s',
    'spark.sql.streaming.minBatchesToRetain': '1',
  });
  await streamTo(ids(7), out);
  expect(logOf(out)).toEqual(['5.compact', '6', '7', '8.compact', '9']);
  expect(await idsIn(out)).toBe('0 1 2 3 4 5 6 7 8 9');
});

test('retention drops old files from the manifest, and leaves them in the folder', async () => {
  await streamTo(ids(2), out);
  await streamTo(ids(2), out, { options: { retention: '0ms' } });
  expect(await idsIn(out)).toBe('2 3');
  expect(partsIn(out)).toHaveLength(4);
});

test('a batch that comes again is not written again', async () => {
  await streamTo(ids(2), out);
  rmSync(`${out}-checkpoint/commits/1`);
  await streamTo(ids(1), out);
  expect(await idsIn(out)).toBe('0 1 2');
  expect(partsIn(out)).toHaveLength(3);
});

describe('a query is refused', () => {
  test('with a new checkpoint and an old manifest', async () => {
    await streamTo(ids(1), out);
    const other = streamTo(ids(1), out, { checkpoint: newPath() });
    await expect(other).rejects.toThrow('the output of a query with another checkpoint');
  });

  test('with a checkpoint that is behind the manifest, or ahead of it', async () => {
    const checkpoint = newPath();
    await streamTo(ids(1), out);
    cpSync(`${out}-checkpoint`, checkpoint, { recursive: true });
    await streamTo(ids(2), out);
    await expect(streamTo(ids(0), out, { checkpoint })).rejects.toThrow('has batches up to 2');
    await expect(streamTo(ids(0), newPath(), { checkpoint })).rejects.toThrow('folder lacks it');
  });

  test('where it would hide other data', async () => {
    addFile(out, 'k=1/old.json', '{"id": 7}');
    await expect(streamTo(ids(1), out)).rejects.toThrow(`other data, such as ${out}/k=1/old.json`);
    expect(await idsIn(out)).toBe('7');
  });

  test('but not where another has failed before its first batch', async () => {
    const failing = streamTo(ids(1).selectExpr("int(raise_error('on purpose')) AS id"), out);
    await expect(failing).rejects.toThrow('on purpose');
    await streamTo(ids(0), out, { checkpoint: newPath() });
    expect(await idsIn(out)).toBe('0');
  });

  test('in update mode, without a path, or with a column that the format cannot hold', async () => {
    const writer = () => ids(0).writeStream.format('text').option('checkpointLocation', newPath());
    await expect(writer().outputMode('update').start(out)).rejects.toThrow('has no update mode');
    await expect(writer().start()).rejects.toThrow("'path' is not specified");
    await expect(writer().start(out)).rejects.toThrow('takes one STRING column');
  });
});

test('a batch write may replace the whole output, but not add what would stay unseen', async () => {
  await streamTo(ids(1), out, { partitionBy: ['kind'] });
  const writer = (mode: string) =>
    spark.sql("SELECT 7 AS id, 'z' AS kind").write.mode(mode).partitionBy('kind');
  const refusal = `a streaming query writes ${out}`;
  await expect(writer('append').json(out)).rejects.toThrow(refusal);
  await expect(writer('error').json(`${out}/day=1`)).rejects.toThrow(refusal);
  const dynamic = writer('overwrite').option('partitionOverwriteMode', 'dynamic');
  await expect(dynamic.json(out)).rejects.toThrow(refusal);
  await writer('overwrite').json(out);
  expect(await idsIn(out)).toBe('7');
});
