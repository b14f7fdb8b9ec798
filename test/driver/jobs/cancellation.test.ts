import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { contextForFile, contextForTest, until } from '../../support/context.ts';

const { sc, folder } = contextForFile();

/** An RDD whose one task spins until it is released. */
function gated(name: string, context = sc) {
  const [started, released] = [join(folder, `${name}-started`), join(folder, `${name}-released`)];
  const rdd = context.range(0, 1, 1, 1).map((n) => {
    writeFileSync(started, '');
    while (!existsSync(released));
    return n;
  });
  return {
    rdd,
    started: () => until(() => existsSync(started)),
    release: () => writeFileSync(released, ''),
  };
}

test('jobs run side by side, and cancelling one group spares the other', async () => {
  const [doomed, spared] = [gated('doomed'), gated('spared')];
  const inGroup = (group, { rdd }) =>
    sc.withJobGroup(group, async () => {
      await sc.range(1).count();
      return rdd.count();
    });
  const results = Promise.allSettled([inGroup('a', doomed), inGroup('b', spared)]);
  await Promise.all([doomed.started(), spared.started()]);
  sc.cancelJobGroup('a');
  // It needs the slot that the cancelled task was spinning in.
  expect(await sc.range(4).count()).toBe(4);
  spared.release();
  const [first, second] = await results;
  expect(first.reason.message).toBe('The job was cancelled, with its group "a".');
  expect(second.value).toBe(1);
});

test('setJobGroup holds until it is cleared', async () => {
  sc.setJobGroup('set');
  const inside = gated('set').rdd.count();
  sc.clearJobGroup();
  const outside = sc.range(3).count();
  sc.cancelJobGroup('set');
  await expect(inside).rejects.toThrow(/cancelled/);
  expect(await outside).toBe(3);
});

test('either of two nested signals cancels, and an iterator keeps the one that it was made under', async () => {
  const [outer, inner] = [new AbortController(), new AbortController()];
  const { rdd, started } = gated('nested');
  const [counting, iterator] = sc.withSignal(outer.signal, () =>
    sc.withSignal(inner.signal, () => [rdd.count(), sc.range(3).toLocalIterator()]),
  );
  await started();
  outer.abort(new Error('outer'));
  await expect(counting).rejects.toThrow('outer');
  await expect(iterator.next()).rejects.toThrow('outer');
});

test.runIf(process.platform === 'linux')('cancelling ends the command of a pipe', async () => {
  const pidFile = join(folder, 'pipe-pid');
  const piping = sc
    .range(0, 1, 1, 1)
    .pipe(['sh', '-c', `echo $$ > ${pidFile}; exec sleep 600`])
    .count();
  const pid = await until(() => existsSync(pidFile) && readFileSync(pidFile, 'utf8').trim());
  sc.cancelAllJobs();
  await expect(piping).rejects.toThrow(/cancelled/);
  // A zombie has no working directory.
  await until(() => !existsSync(`/proc/${pid}/cwd`));
});

test('a signal cancels a save, which leaves nothing behind', async () => {
  const { rdd, started } = gated('signal');
  const controller = new AbortController();
  const saving = sc.withSignal(controller.signal, () =>
    rdd.saveAsTextFile(join(folder, 'saves', 'out')),
  );
  await started();
  controller.abort(new Error('enough'));
  await expect(saving).rejects.toThrow('enough');
  expect(existsSync(join(folder, 'saves')) ? readdirSync(join(folder, 'saves')) : []).toEqual([]);
  await expect(sc.withSignal(controller.signal, () => rdd.count())).rejects.toThrow('enough');
});

test('an action can be cancelled before its first job has been submitted', async () => {
  const sorting = gated('early')
    .rdd.sortBy((n) => n, true, 2)
    .count();
  sc.cancelAllJobs();
  await expect(sorting).rejects.toThrow(/cancelled/);
});

test('an action that shares a sampling job with a cancelled one still finishes', async () => {
  const { rdd, started, release } = gated('shared');
  const sorted = rdd.sortBy((n) => n, true, 2);
  const controller = new AbortController();
  const first = sc.withSignal(controller.signal, () => sorted.count());
  const second = sorted.collect();
  await started();
  controller.abort();
  await expect(first).rejects.toThrow(/aborted/);
  release();
  expect(await second).toEqual([0]);
});

test('countApprox answers at its deadline, from the partitions that have finished', async () => {
  await sc.range(4).count();
  const slow = sc.range(0, 3000, 1, 3).union(gated('approx').rdd);
  const { mean, low, high, confidence } = await until(async () => {
    const estimate = await slow.countApprox(1500, 0.9);
    return estimate.mean === 4000 && estimate;
  });
  expect({ mean, low, high, confidence }).toEqual({
    mean: 4000,
    low: 3947,
    high: 4053,
    confidence: 0.9,
  });
});

test('stop() fails the running action and every later one', async () => {
  const { sc: other, localDir } = contextForTest('local[1]');
  const { rdd, started } = gated('stop', other);
  const running = expect(rdd.count()).rejects.toThrow('The SparkContext has been stopped.');
  await started();
  await other.stop();
  await running;
  await expect(rdd.count()).rejects.toThrow('The SparkContext has been stopped.');
  expect(readdirSync(localDir)).toEqual([]);
});
