import { mkdirSync, symlinkSync, truncateSync } from 'node:fs';
import { relative } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Files, scratchFolders } from '../../executor/formats/harness.ts';

const { file, folder } = scratchFolders();
const files = new Files();

describe('paths', () => {
  const names = ['a1', 'a2', 'b1', 'b(1)', 'c,d', 'e[1]', '_SUCCESS', '.crc', 'sub/f', 'sub/_g/h'];
  const root = folder(Object.fromEntries(names.map((name) => [name, name])));

  test.each([
    ['a?', ['a1', 'a2']],
    ['[a-b]1', ['a1', 'b1']],
    ['[^a]?', ['b1']],
    ['{b1,a{2,1},a1}', ['a1', 'a2', 'b1']],
    ['{a1,sub/f,missing}', ['a1', 'sub/f']],
    ['*(*)', ['b(1)']],
    ['*/*', ['sub/f']],
    ['*', ['a1', 'a2', 'b(1)', 'b1', 'c,d', 'e[1]', 'sub/f']],
    ['sub/', ['sub/f']],
    ['sub/_g/h', ['sub/_g/h']],
    ['e\\[?\\]', ['e[1]']],
    ['e[1]', ['e[1]']],
    ['c,d', ['c,d']],
  ])('%s names %j', async (pattern, expected) => {
    expect(await files.read(`${root}/${pattern}`)).toEqual(expected);
  });

  test('a list keeps its order and its repeats', async () => {
    expect(await files.read(`${root}/b1,file://${root}/a*,${root}/b1`)).toEqual([
      'b1',
      'a1',
      'a2',
      'b1',
    ]);
  });

  test('the working folder is never a pattern', async () => {
    const working = `${folder({ '{a,b}[c]/x': 'found' })}/{a,b}[c]`;
    const spy = vi.spyOn(process, 'cwd').mockReturnValue(working);
    onTestFinished(() => spy.mockRestore());
    expect(await files.read('*')).toEqual(['found']);
  });

  test('folders inside a folder are read only when that is asked for', async () => {
    const key = 'spark.hadoop.mapreduce.input.fileinputformat.input.dir.recursive';
    await expect(files.read(root)).rejects.toThrow(`${key}=true`);
    expect(await new Files({ [key]: 'true' }).read(root)).toContain('sub/f');
  });

  test('links are followed, and an empty folder is an empty input', async () => {
    const links = folder();
    mkdirSync(`${links}/empty`);
    symlinkSync(`${root}/sub`, `${links}/linked`);
    expect(await files.read(`${links}/*`)).toEqual(['sub/f']);
    expect(await files.plan(`${links}/empty`)).toEqual([]);
  });

  test.each([
    ['missing', /missing does not exist/],
    ['a1/below', /below does not exist/],
    ['z*', /z\* matches no file/],
    [`a1,${relative('.', '/nowhere')}`, /\/nowhere does not exist.*relative path starts from/],
    ['_SUCCESS', /only what is hidden/],
    ['a1,', /has an empty item/],
    ['{a1', /a \{ is not closed/],
    ['[a', /a \[ is not closed/],
    ['[z-a]', /runs backwards/],
    ['{a,b}'.repeat(20), /more than 10000 alternatives/],
  ])('%s is refused', async (pattern, message) => {
    await expect(files.plan(`${root}/${pattern}`)).rejects.toThrow(message);
  });

  test('many stars do not make matching hang', async () => {
    await expect(
      files.plan(`${folder({ ['a'.repeat(200)]: '' })}/${'*a'.repeat(40)}b`),
    ).rejects.toThrow(/matches no file/);
  });

  test('a device is refused', async () => {
    await expect(files.plan('/dev/null')).rejects.toThrow(/pipe, socket or device/);
  });

  test.each(['x.xz', 'x.lzo', 'x.ZIP'])('%s is refused as text, before any task', async (name) => {
    const path = file('x', name);
    await expect(files.plan(path)).rejects.toThrow(/compression is not supported/);
    await expect(files.plan(path, 'wholeText')).rejects.toThrow(/compression is not supported/);
    expect(await files.plan(path, 'binary')).toHaveLength(1);
  });
});

describe('sizes', () => {
  const MB = 1 << 20;
  const sparse = (size: number, name?: string) => {
    const path = file('', name);
    truncateSync(path, size);
    return path;
  };
  const lengths = async (planning: ReturnType<Files['plan']>) =>
    (await planning).map((splits) => splits.reduce((sum, { start, end }) => sum + end - start, 0));

  test.each([
    [100, 3, [33, 33, 34]],
    [10, 4, [2, 2, 2, 2, 2]],
    [2, 9, [1, 1]],
    [0, 2, []],
    [35 * MB, 1, [35 * MB]],
    [100 * MB, 2, [32 * MB, 32 * MB, 32 * MB, 4 * MB]],
  ])('%i bytes in at least %i partitions', async (size, count, expected) => {
    expect(await lengths(files.plan(sparse(size), 'text', count))).toEqual(expected);
  });

  test('gzip is never cut, bzip2 is, and a SequenceFile no finer than its sync marks', async () => {
    expect(await lengths(files.plan(sparse(100, 'x.gz'), 'text', 2))).toEqual([100]);
    expect(await lengths(files.plan(sparse(100, 'x.bz2'), 'text', 2))).toEqual([50, 50]);
    expect(await lengths(files.plan(sparse(150_000), 'sequence', 9))).toEqual([102_400, 47_600]);
  });

  test('the settings move the bounds', async () => {
    const plan = (key: string, value: string, size: number, count: number) =>
      lengths(new Files({ [key]: value }).plan(sparse(size), 'text', count));
    expect(await plan('spark.hadoop.fs.local.block.size', '40', 100, 1)).toEqual([40, 40, 20]);
    expect(
      await plan('spark.hadoop.mapreduce.input.fileinputformat.split.minsize', '60', 100, 9),
    ).toEqual([60, 40]);
    expect(await plan('spark.hadoopRDD.ignoreEmptySplits', 'false', 0, 1)).toEqual([0]);
  });

  test('whole files are packed until a partition is full', async () => {
    const small = [5, 1, 9, 3, 3].map((size) => sparse(size)).join();
    expect(await lengths(files.plan(small, 'wholeText', 4))).toEqual([6, 9, 6]);
    expect(await lengths(files.plan(small, 'binary', 10))).toEqual([21]);
    const large = [3, 3, 3].map((size) => sparse(size * MB)).join();
    expect(await lengths(files.plan(large, 'binary', 1000))).toEqual([6 * MB, 3 * MB]);
  });
});
