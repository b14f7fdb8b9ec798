/** What both ways of tuning do: rate each candidate on some folds, and refit the best to all rows. */
import { KindlingError } from '../../../common/errors.ts';
import type { Column, DataFrame } from '../../index.ts';
import { col } from '../../sql/api/functions/index.ts';
import { Evaluator } from '../evaluation/index.ts';
import { type Accessors, is, param, ParamMap, Params } from '../params/index.ts';
import { Estimator, type Model } from '../stages/index.ts';

export const SEARCH_PARAMS = {
  estimator: param(
    'What to tune, such as a Pipeline.',
    is.instanceOf<Estimator>(Estimator, 'an Estimator'),
  ),
  estimatorParamMaps: param(
    'The candidates.',
    is.where(
      is.arrayOf(is.instanceOf(ParamMap, 'a ParamMap')),
      'an array of one ParamMap or more, as from ParamGridBuilder',
      (maps) => maps.length > 0,
    ),
  ),
  evaluator: param('What rates a candidate.', is.instanceOf(Evaluator, 'an Evaluator')),
  parallelism: param('How many candidates are fitted at once.', is.integer({ min: 1 }), 1),
  collectSubModels: param('Whether every fitted candidate is kept.', is.boolean, false),
};

export interface Folds {
  /** Each row's fold. A row of no fold, with -1, is always trained on. */
  column: Column;
  count: number;
  /** What to do about a fold that has no rows, or all. */
  fix: string;
}

export interface Outcome {
  bestModel: Model;
  /** By fold, and then by candidate. */
  metrics: number[][];
  subModels: Model[][] | null;
}

const FOLD = '__kindling_fold';

export async function search(
  tuner: Accessors<typeof SEARCH_PARAMS>,
  rows: DataFrame,
  folds: Folds,
): Promise<Outcome> {
  const estimator = tuner.getEstimator();
  const evaluator = tuner.getEvaluator();
  const candidates = tuner.getEstimatorParamMaps();
  checkOwners(estimator, candidates);

  const metrics = Array.from({ length: folds.count }, (): number[] => []);
  const subModels = tuner.getCollectSubModels() ? metrics.map((): Model[] => []) : null;
  // The cache also keeps each row in its fold, should the input come in another order next time.
  const dealt = rows.withColumn(FOLD, folds.column).cache();
  try {
    await checkSizes(dealt, folds);
    const trials = metrics.flatMap((_, fold) => {
      const training = dealt.where(col(FOLD).neq(fold)).drop(FOLD);
      const validation = dealt.where(col(FOLD).eq(fold)).drop(FOLD);
      return candidates.map((candidate, i) => async () => {
        const model = await estimator.fit(training, candidate);
        metrics[fold]![i] = await evaluator.evaluate(model.transform(validation, candidate));
        if (subModels) subModels[fold]![i] = model;
      });
    });
    await runAll(trials, tuner.getParallelism());
  } finally {
    dealt.unpersist();
  }
  const best = bestOf(meansOf(metrics), evaluator);
  return { bestModel: await estimator.fit(rows, candidates[best]), metrics, subModels };
}

/** For each candidate, the mean over the folds. */
export function meansOf(metrics: number[][]): number[] {
  return metrics[0]!.map(
    (_, i) => metrics.reduce((sum, fold) => sum + fold[i]!, 0) / metrics.length,
  );
}

/** A stage ignores the parameters of others, so all candidates would be the same model. */
function checkOwners(estimator: Estimator, candidates: readonly ParamMap[]): void {
  const pairs = candidates.flatMap((candidate) => [...candidate]);
  const owners = new Set([estimator, ...pairs.map(([, value]) => value)].flatMap(uidsIn));
  const [stray] = pairs.find(([{ parent }]) => !owners.has(parent)) ?? [];
  if (!stray) return;
  throw new KindlingError(
    `The grid has the parameter ${stray.name} of ${stray.parent}, which is neither the estimator nor one of its stages. Build the grid from the stages that are tuned.`,
  );
}

function uidsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(uidsIn);
  if (!(value instanceof Params)) return [];
  const stages = 'stages' in value && Array.isArray(value.stages) ? value.stages : [];
  return [value.uid, ...uidsIn([...Object.values(value.explicitParams), ...stages])];
}

async function checkSizes(dealt: DataFrame, { count, fix }: Folds): Promise<void> {
  const present = new Set((await dealt.select(FOLD).distinct().collect()).map((row) => row[FOLD]));
  if (present.size === 0) throw new KindlingError('Cannot tune on a dataset that has no rows.');
  for (let fold = 0; fold < count; fold++) {
    if (present.has(fold) && present.size > 1) continue;
    const part = present.has(fold) ? 'training' : 'validation';
    throw new KindlingError(
      `No row is left for ${part}${count > 1 ? ` in fold ${fold}` : ''}. ${fix}`,
    );
  }
}

/** After a failure it starts no more, and waits for the others, which are reading the cache. */
async function runAll(trials: (() => Promise<void>)[], parallelism: number): Promise<void> {
  const waiting = trials.toReversed();
  const failures: unknown[] = [];
  const work = async () => {
    while (waiting.length > 0 && failures.length === 0) {
      await waiting.pop()!().catch((error) => failures.push(error));
    }
  };
  await Promise.all(trials.slice(0, parallelism).map(work));
  if (failures.length > 0) throw failures[0];
}

/** The first of the best. NaN never is. */
function bestOf(metrics: number[], evaluator: Evaluator): number {
  const numbers = metrics.filter((metric) => !Number.isNaN(metric));
  if (numbers.length === 0) {
    throw new KindlingError(
      `${evaluator.constructor.name} gave NaN for every candidate. Choose another metric, or use larger folds.`,
    );
  }
  const better = evaluator.isLargerBetter() ? Math.max : Math.min;
  return metrics.indexOf(numbers.reduce((a, b) => better(a, b)));
}
