import { existsSync, writeFileSync } from 'node:fs';
import { ALS, GBTClassifier, RandomForestRegressor } from 'kindling/ml';
import { expect, onTestFinished, test } from 'vitest';
import { sessionForFile } from '../../sql/writes/session.ts';
import { executorPids } from '../../support/context.ts';
import { frameOf } from './data.ts';

const { spark, newPath } = sessionForFile('local-cluster[2,1,512]', {
  'spark.executor.maxNumFailures': 10,
});
const sc = spark.sparkContext;

const treesOf = (model) => model.toDebugString();

test.each([
  [
    'a forest',
    new RandomForestRegressor({ labelCol: 'amount', numTrees: 4, maxDepth: 8 }),
    'small',
    treesOf,
  ],
  [
    'boosting',
    new GBTClassifier({
      labelCol: 'yesNo',
      maxIter: 6,
      maxDepth: 2,
      subsamplingRate: 0.5,
      validationIndicatorCol: 'heldOut',
      validationTol: 0,
    }),
    'small',
    treesOf,
  ],
  [
    'ALS',
    new ALS({ maxIter: 5, numUserBlocks: 3, numItemBlocks: 3 }),
    'ratings',
    (model) => model.userFactors.collect(),
  ],
] as const)(
  '%s is the same when an executor is killed while it trains',
  async (_, estimator, table, read) => {
    const [victim] = await executorPids(sc, 2);
    const rows = frameOf(spark, table, 4);
    let [jobs, fatalJob] = [0, Infinity];
    const events: string[] = [];
    const listener = {
      onJobEnd() {
        events.push('job');
        if (++jobs === fatalJob) process.kill(victim, 'SIGKILL');
      },
      onExecutorRemoved: () => void events.push('lost'),
    };
    sc.addSparkListener(listener);
    onTestFinished(() => sc.removeSparkListener(listener));

    const undisturbed = await estimator.fit(rows);
    fatalJob = Math.ceil(jobs * 1.6);
    const disturbed = await estimator.fit(rows);
    expect(events.join()).toContain('lost,job');
    expect(await read(disturbed)).toEqual(await read(undisturbed));
  },
);

test('ALS refuses ratings that are others when a lost executor has them read again', async () => {
  const victims = await executorPids(sc, 2);
  const changed = newPath();
  const ratings = sc.range(40).map((n) => [(n % 8) + Number(existsSync(changed)), n % 5, n % 3]);
  let jobs = 0;
  const listener = {
    onJobEnd() {
      if (++jobs !== 5) return;
      writeFileSync(changed, '');
      for (const pid of victims) process.kill(pid, 'SIGKILL');
    },
  };
  sc.addSparkListener(listener);
  onTestFinished(() => sc.removeSparkListener(listener));
  const als = new ALS({ numUserBlocks: 1, numItemBlocks: 1 });
  const fitting = als.fit(spark.createDataFrame(ratings, 'user int, item int, rating int'));
  await expect(fitting).rejects.toThrow('they have changed');
});
