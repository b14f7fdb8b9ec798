import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { discardOutput } from '../../../common/storage/storage.ts';
import { Files, scratchFolders } from '../../executor/formats/harness.ts';

const { file, folder } = scratchFolders();
const files = new Files();
const tree = (root: string) => readdirSync(root, { recursive: true }).sort();
const whole = ['out', 'out/_SUCCESS', 'out/part-00000', 'out/part-00001'];

/** A job whose tasks have written the lines `a` and `b`, and that has yet to commit. */
async function written(root = folder()) {
  const path = `${root}/out`;
  const job = await files.begin(path);
  const parts = await Promise.all(
    ['a', 'b'].map((line, index) => files.attempt(job, index, 0, [[line]])),
  );
  return { root, path, job, parts };
}

test('nothing shows before the commit, and then only the winning attempts', async () => {
  const { root, path, job, parts } = await written();
  await files.attempt(job, 0, 1, [['a slower copy']]);
  expect(existsSync(path)).toBe(false);
  await job.commit(parts);
  expect(tree(root)).toEqual(whole);
  expect(await files.read(path)).toEqual(['a', 'b']);
});

test('an RDD without partitions gives a folder with _SUCCESS, and parents are made', async () => {
  const root = folder();
  await files.save(`${root}/new/out`, []);
  expect(tree(root)).toEqual(['new', 'new/out', 'new/out/_SUCCESS']);
});

test('an existing file or folder is refused, as is a path below a file', async () => {
  for (const path of [file(''), folder()]) {
    await expect(files.begin(path)).rejects.toThrow(`${path} already exists`);
  }
  await expect(files.begin(`${file('')}/out`)).rejects.toThrow(/a file, not a folder/);
});

test('an unknown compression is refused', async () => {
  await expect(files.begin(`${folder()}/out`, 'text', 'zstd' as 'gzip')).rejects.toThrow(
    /'zstd'.*none, gzip, bzip2/,
  );
});

test('what appears at the path during the job is kept', async () => {
  const { root, path, job, parts } = await written();
  mkdirSync(path);
  writeFileSync(`${path}/theirs`, '');
  await expect(job.commit(parts)).rejects.toThrow(/already exists/);
  expect(tree(root)).toEqual(['out', 'out/theirs']);
});

test("aborting one job leaves another's files for the same path", async () => {
  const first = await written();
  const second = await written(first.root);
  await first.job.abort();
  await second.job.commit(second.parts);
  expect(tree(first.root)).toEqual(whole);
});

test('discarding leaves nothing, however often, and the job cannot go on', async () => {
  const { root, job, parts } = await written();
  await Promise.all([1, 2, 3].map(() => discardOutput(files.storage, job.target)));
  await expect(files.attempt(job, 0, 1, [['late']])).rejects.toThrow(/the job has ended/);
  await expect(job.commit(parts)).rejects.toThrow(/the job has ended/);
  expect(tree(root)).toEqual([]);
});

test('neither an attempt that outlives the commit nor a discard touches the output', async () => {
  const { root, path, job, parts } = await written();
  async function* straggler() {
    yield ['early'];
    await job.commit(parts);
    yield ['late'];
  }
  await files.attempt(job, 0, 1, straggler());
  await discardOutput(files.storage, job.target);
  expect(tree(root)).toEqual(whole);
  expect(await files.read(path)).toEqual(['a', 'b']);
});

test.each(['none', 'gzip', 'bzip2'] as const)(
  "a task's own error comes through the compression %s, and its file goes",
  async (compression) => {
    const root = folder();
    const job = await files.begin(`${root}/out`, 'text', compression);
    const error = new Error('from the task');
    function* failing() {
      yield ['a'];
      throw error;
    }
    await expect(files.attempt(job, 0, 0, failing())).rejects.toBe(error);
    expect(tree(root)).toEqual([expect.stringMatching(/^\.kindling-/)]);
  },
);

test('a full disk is named', async () => {
  const probe = await open(file(''));
  const spy = vi.spyOn(Object.getPrototypeOf(probe), 'appendFile');
  onTestFinished(() => spy.mockRestore());
  await probe.close();
  spy.mockRejectedValue(Object.assign(new Error('no space'), { code: 'ENOSPC' }));
  const path = `${folder()}/out`;
  await expect(files.save(path, [['a']])).rejects.toThrow(`Cannot write ${path}: the disk is full`);
});

test('removing takes a folder with all that it holds, and a missing one is no error', async () => {
  const root = folder({ 'a/b/c': '', ab: '' });
  await files.storage.remove(`file://${root}/a`);
  await files.storage.remove(`${root}/a`);
  expect(tree(root)).toEqual(['ab']);
});
