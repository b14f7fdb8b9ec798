import { appendFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Trigger } from 'kindling';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { namesIn, rowsOf, sessionForFile } from '../../sql/writes/session.ts';
import { addFile, batchesOf, streamTo } from './folders.ts';

const { spark, newPath } = sessionForFile('local[2]');

let input = '';
let checkpoint = '';
beforeEach(() => {
  [input, checkpoint] = [newPath(), newPath()];
  mkdirSync(input);
});

type Options = Record<string, string | number | boolean>;
const lines = (options: Options = {}, path = input) => spark.readStream.options(options).text(path);
const run = (options: Options = {}, path = input) => batchesOf(lines(options, path), checkpoint);

/** Each file holds its own name, and is a second newer than the one before. */
function add(names: string, firstSecond = 0): void {
  for (const [i, name] of names.split(' ').entries()) addFile(input, name, name, firstSecond + i);
}

function withSetting(key: string, value: string): void {
  spark.conf.set(key, value);
  onTestFinished(() => spark.conf.unset(key));
}

test.each(['parquet', 'orc', 'json', 'csv'])('reads %s, with its partitions', async (format) => {
  const save = (start: number) =>
    spark
      .range(start, start + 2)
      .selectExpr('id', 'id % 2 AS odd')
      .write.mode('append')
      .partitionBy('odd')
      .format(format)
      .save(input);
  // The folder is still empty, so only the files can tell which column is a partition's.
  const stream = spark.readStream.schema('odd INT, id BIGINT').format(format).load(input);
  await stream.schema();
  await save(0);
  expect(await batchesOf(stream, checkpoint)).toEqual(['0,0 1,1']);
  await save(2);
  expect(await batchesOf(stream, checkpoint)).toEqual(['0,2 1,3']);
});

test('reads libsvm, once it knows the size of the vectors', async () => {
  withSetting('spark.sql.streaming.schemaInference', 'true');
  const stream = spark.readStream.format('libsvm').option('numFeatures', 3).load(input);
  addFile(input, 'a', '7 2:1\n');
  expect(await batchesOf(stream.select('label'), checkpoint)).toEqual(['7']);
});

test('a running query takes each file that appears, and passes over hidden and empty ones', async () => {
  const stream = lines().selectExpr('value', "substring_index(input_file_name(), '/', -1)");
  const query = await stream.writeStream.format('memory').queryName('arrivals').start();
  onTestFinished(() => query.stop());
  add('a _hidden');
  addFile(input, 'b', '');
  await query.processAllAvailable();
  appendFileSync(join(input, 'b'), 'late');
  await query.processAllAvailable();
  expect(await rowsOf(spark.table('arrivals').orderBy('value'))).toEqual(['a,a', 'late,b']);
});

describe('the schema', () => {
  test('must be given, unless it may be inferred', async () => {
    addFile(input, 'k=1/a.json', '{"id": 1}');
    await expect(spark.readStream.json(input).schema()).rejects.toThrow('Schema must be specified');
    withSetting('spark.sql.streaming.schemaInference', 'true');
    expect(await batchesOf(spark.readStream.json(input), checkpoint)).toEqual(['1,1']);
  });

  test('ends with the partition columns that are there, as in Spark', async () => {
    addFile(input, 'k=1/m=x/a.json', '{"id": 1}');
    const stream = spark.readStream.schema('k STRING, id INT').json(input);
    expect(await stream.columns()).toEqual(['id', 'k', 'm']);
  });
});

describe('the path', () => {
  test('may be a glob that matches nothing yet', async () => {
    expect(await run({}, `${input}/*/*.txt`)).toEqual([]);
    add('x/a.txt x/b.log y/c.txt');
    expect(await run({}, `${input}/*/*.txt`)).toEqual(['x/a.txt y/c.txt']);
  });

  test('includes inner folders only with recursiveFileLookup', async () => {
    add('a inner/b inner/c.log');
    expect(await run()).toEqual(['a']);
    expect(await run({ recursiveFileLookup: true, pathGlobFilter: '?' })).toEqual(['inner/b']);
  });

  test('must exist', async () => {
    await expect(run({}, `${input}/none`)).rejects.toThrow('PATH_NOT_FOUND');
  });
});

test.each<[Options, string[]]>([
  [{ maxFilesPerTrigger: 3 }, ['b cccc d', 'a']],
  [{ maxFilesPerTrigger: 3, latestFirst: true, maxFileAge: '1ms' }, ['a b cccc', 'd']],
  [{ maxBytesPerTrigger: 3 }, ['d', 'cccc', 'a b']],
  [{ maxFilesPerTrigger: 2, maxFileAge: '1ms' }, ['cccc d', 'a b']],
])('with %o, files come as %o', async (options, batches) => {
  add('d cccc b a');
  expect(await run(options)).toEqual(batches);
});

test('Trigger.Once takes all files at once', async () => {
  add('a b c');
  const writer = lines({ maxFilesPerTrigger: 1 }).writeStream.format('memory').queryName('once');
  const query = await writer.trigger(Trigger.Once()).start();
  await query.awaitTermination();
  expect(query.lastProgress).toMatchObject({ batchId: 0, numInputRows: 3 });
});

test('Trigger.AvailableNow leaves what comes meanwhile for the next run', async () => {
  add('a b');
  const stream = lines({ maxFilesPerTrigger: 1, latestFirst: true });
  expect(await batchesOf(stream, checkpoint, () => add('c', 9))).toEqual(['b', 'a']);
  expect(await run()).toEqual(['c']);
});

test('maxFileAge counts from the newest file that has been read', async () => {
  add('first', 100);
  expect(await run({ maxFileAge: '10s' })).toEqual(['first']);
  add('old young', 89);
  expect(await run({ maxFileAge: '10s' })).toEqual(['young']);
});

test('fileNameOnly knows a file in another folder', async () => {
  add('x/a');
  expect(await run({ fileNameOnly: true }, `${input}/*`)).toEqual(['x/a']);
  add('y/a y/b');
  expect(await run({ fileNameOnly: true }, `${input}/*`)).toEqual(['y/b']);
});

test.each<[Options, string]>([
  [{ maxFilesPerTrigger: 0 }, 'must be a whole number, 1 or more'],
  [{ maxFilesPerTrigger: 1, maxBytesPerTrigger: 1 }, "can't be both set"],
  [{ maxFileAge: 'long' }, 'must be a time such as'],
  [{ cleanSource: 'move' }, 'one of off, delete, archive'],
  [{ cleanSource: 'archive' }, "'sourceArchiveDir' option"],
  [{ cleanSource: 'archive', sourceArchiveDir: 's3://bucket/x' }, 'on the same disk or bucket'],
])('refuses %o', async (options, message) => {
  await expect(run(options)).rejects.toThrow(message);
});

describe('a batch that is run again', () => {
  beforeEach(async () => {
    add('a b');
    const failing = batchesOf(lines(), checkpoint, () => expect.fail('on purpose'));
    await expect(failing).rejects.toThrow('on purpose');
    add('c', 9);
  });

  test('has the same files', async () => {
    expect(await run()).toEqual(['a b', 'c']);
  });

  test('has them even if the crash came before its offsets were stored', async () => {
    rmSync(join(checkpoint, 'offsets/0'));
    expect(await run()).toEqual(['a b', 'c']);
  });

  test('refuses a file that has changed', async () => {
    appendFileSync(join(input, 'a'), 'more');
    await expect(run()).rejects.toThrow(/a had 1 bytes when the stream found it, and now has 5/);
  });

  test('refuses a file that is gone, unless told to ignore it', async () => {
    rmSync(join(input, 'a'));
    await expect(run()).rejects.toThrow(/a was there when the stream found it, but is gone/);
    expect(await run({ ignoreMissingFiles: true })).toEqual(['b', 'c']);
  });

  test('refuses a checkpoint that has lost its list of files', async () => {
    rmSync(join(checkpoint, 'sources/0/0'));
    await expect(run()).rejects.toThrow(/checkpoint is damaged: .*sources\/0\/0 is missing/);
  });
});

test('a file that the log has forgotten is not read again, even with a longer maxFileAge', async () => {
  withSetting('spark.sql.streaming.minBatchesToRetain', '1');
  for (let i = 0; i < 18; i++) add(`file-${i}`, i);
  expect(await run({ maxFilesPerTrigger: 1, maxFileAge: '5s' })).toHaveLength(18);
  expect(readdirSync(join(checkpoint, 'sources/0')).sort()).toEqual(['0-15', '16', '17']);
  add('new', 20);
  expect(await run()).toEqual(['new']);
});

describe('cleanSource', () => {
  test('deletes the files of committed batches, but not one that has taken such a name', async () => {
    add('a b c');
    const stream = lines({ cleanSource: 'delete', maxFilesPerTrigger: 1 });
    const failing = batchesOf(stream, checkpoint, (batchId) => {
      if (batchId === 1) add('b', 9);
      if (batchId === 2) expect.fail('on purpose');
    });
    await expect(failing).rejects.toThrow('on purpose');
    expect(namesIn(input)).toEqual(['b', 'c']);
  });

  test('archives each under its whole path', async () => {
    const archive = newPath();
    add('k=1/a');
    await run({ cleanSource: 'archive', sourceArchiveDir: archive });
    expect(namesIn(input)).toEqual([]);
    expect(existsSync(join(archive, input, 'k=1/a'))).toBe(true);
  });

  test('refuses an archive that the path reaches', async () => {
    const options = { cleanSource: 'archive', sourceArchiveDir: `${input}/done` };
    add('a.txt');
    await expect(run(options)).rejects.toThrow('would be read again');
    await expect(run(options, `${input}/*/*`)).rejects.toThrow('would be read again');
    expect(await run(options, `${input}/*.txt`)).toEqual(['a.txt']);
  });
});

test("another query's output is read through its manifest, and never cleaned", async () => {
  const middle = newPath();
  const write = () => streamTo(lines(), middle, { format: 'text' });
  add('a');
  await write();
  addFile(middle, 'part-uncommitted.txt', 'stray');
  expect(await run({}, middle)).toEqual(['a']);
  add('b');
  await write();
  expect(await run({}, middle)).toEqual(['b']);
  await expect(run({ cleanSource: 'delete' }, middle)).rejects.toThrow('cleanSource cannot be');
});
