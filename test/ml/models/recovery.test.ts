import { KMeans, LogisticRegression } from 'kindling/ml';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Passes } from '../../../driver/ml/training/passes.ts';
import { sessionForFile } from '../../sql/writes/session.ts';
import { executorPids } from '../../support/context.ts';
import { DATASETS, frameOf } from './datasets.ts';

const { spark } = sessionForFile('local-cluster[2,1,1024]');

/** Kills an executor, and the blocks that it has cached, as the `pass`th pass from now starts. */
async function killExecutorAt(pass: number) {
  const [victim] = await executorPids(spark.sparkContext, 2);
  const { reduce } = Passes.prototype;
  const spy = vi.spyOn(Passes.prototype, 'reduce');
  onTestFinished(() => spy.mockRestore());
  spy.mockImplementation(function (this: Passes<unknown>, ...args) {
    const result = reduce.apply(this, args);
    if (spy.mock.calls.length === pass) process.kill(victim!, 'SIGKILL');
    return result;
  });
  return victim!;
}

test.each([
  new LogisticRegression({ maxIter: 8, regParam: 0.01 }),
  new KMeans({ k: 4, maxIter: 5, tol: 0 }),
])('%o fits the same, to the last bit, when an executor is killed', async (estimator) => {
  const rows = frameOf(spark, DATASETS.threeClasses(), 7);
  const fit = async () => {
    const model = await estimator.fit(rows);
    return 'clusterCenters' in model ? model.clusterCenters() : model.coefficientMatrix;
  };
  const undisturbed = await fit();
  const victim = await killExecutorAt(4);
  expect(await fit()).toEqual(undisturbed);
  expect(await executorPids(spark.sparkContext, 2)).not.toContain(victim);
});
