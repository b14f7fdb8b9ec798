/** Variance, covariance and regression, from sums of squared distances to the mean. */
import { duckField, duckStruct } from '../../duck.ts';
import { arrayOf, DOUBLE } from '../../types.ts';
import type {
  Aggregate,
  AggregateDefinition,
  Call,
  Fold,
  FunctionTable,
  State,
} from '../definition.ts';
import { allPresent, argument, listOfPresent, tupleOf } from './states.ts';

/** `xx` is the sum of (x - meanX)², and `xy` that of (x - meanX)(y - meanY). */
const NAMES = ['n', 'meanX', 'meanY', 'xx', 'yy', 'xy'] as const;

type Moments = Record<(typeof NAMES)[number], string>;
type Numbers = [n: number, meanX: number, meanY: number, xx: number, yy: number, xy: number];

const MOMENTS = tupleOf(...NAMES.map(() => DOUBLE));

/**
 * Spark's order of arguments is y, x. Everything comes from `covar_pop`, which is stable and,
 * unlike DuckDB's variance, takes NaN and infinities.
 */
function momentsOfRows([y, x = y]: string[], fold: Fold): Moments {
  const options = x === y ? undefined : { where: allPresent(x!, y!) };
  const n = `CAST(${fold('count', [x!], options)} AS DOUBLE)`;
  const products = (a: string, b: string) => `(${fold('covar_pop', [a, b], options)} * ${n})`;
  // The mean of equal values must be exactly that value, or merging would make them vary.
  const mean = (value: string) =>
    `(CASE WHEN ${products(value, value)} = 0 THEN ${fold('min', [value], options)} ELSE ${fold('favg', [value], options)} END)`;
  const [xx, yy, xy] = [products(x!, x!), products(y!, y!), products(x!, y!)];
  return { n, meanX: mean(x!), meanY: mean(y!), xx, yy, xy };
}

function momentsOfState(state: string): Moments {
  return Object.fromEntries(NAMES.map((name, i) => [name, duckField(state, i)])) as Moments;
}

/** Chan, Golub and LeVeque's rule for two sets of rows. */
function merged(a: Numbers, b: Numbers): Numbers {
  const n = a[0] + b[0];
  const [dx, dy] = [b[1] - a[1], b[2] - a[2]];
  const weight = (a[0] * b[0]) / n;
  return [
    n,
    a[1] + (dx * b[0]) / n,
    a[2] + (dy * b[0]) / n,
    a[3] + b[3] + dx * dx * weight,
    a[4] + b[4] + dy * dy * weight,
    a[5] + b[5] + dx * dy * weight,
  ];
}

const merge: State['merge'] = ([state], fold, render) =>
  render.call('$merge_moments', argument(listOfPresent(state!, fold), arrayOf(MOMENTS))).sql;

/** The state is null for no rows. */
const partial: State['partial'] = (args, fold) => {
  const moments = momentsOfRows(args, fold);
  return `CASE WHEN ${moments.n} > 0 THEN ${duckStruct(NAMES.map((name) => moments[name]))} END`;
};

/** A fold of x alone would see the distinct values of x, so each distinct pair is a state instead. */
const partialOfDistinctPairs: State['partial'] = ([y, x], fold, render) => {
  const spread = `0 * (${x} + ${y})`;
  const single = duckStruct(['1', x!, y!, spread, spread, spread]);
  return merge([`(CASE WHEN ${allPresent(x!, y!)} THEN ${single} END)`], fold, render);
};

function bindStatistic(call: Call, formula: (moments: Moments) => string): Aggregate {
  const hasDistinctPairs = call.distinct && call.args.length === 2;
  return {
    returns: DOUBLE,
    nullable: true,
    states: [
      { type: MOMENTS, partial: hasDistinctPairs ? partialOfDistinctPairs : partial, merge },
    ],
    finish: ([state]) => formula(momentsOfState(state!)),
    whole: hasDistinctPairs ? undefined : (args, fold) => formula(momentsOfRows(args, fold)),
  };
}

function statistic(arity: 1 | 2, formula: (moments: Moments) => string): AggregateDefinition {
  const parameters = arity === 1 ? [DOUBLE] : [DOUBLE, DOUBLE];
  return { kind: 'aggregate', parameters, bind: (call) => bindStatistic(call, formula) };
}

const ratio = (dividend: string, divisor: string) => `(${dividend} / nullif(${divisor}, 0))`;
const ofSample = ({ n, xy }: Moments) => ratio(xy, `${n} - 1`);
const ofPopulation = ({ n, xy }: Moments) => ratio(xy, n);
const correlation = ({ xx, yy, xy }: Moments) => ratio(xy, `sqrt(${xx} * ${yy})`);
const slope = ({ xx, xy }: Moments) => ratio(xy, xx);

export const momentFunctions: FunctionTable = {
  var_samp: { ...statistic(1, ofSample), aliases: ['variance'] },
  var_pop: statistic(1, ofPopulation),
  stddev_samp: { ...statistic(1, (m) => `sqrt(${ofSample(m)})`), aliases: ['stddev', 'std'] },
  stddev_pop: statistic(1, (m) => `sqrt(${ofPopulation(m)})`),
  covar_samp: statistic(2, ofSample),
  covar_pop: statistic(2, ofPopulation),
  corr: statistic(2, correlation),
  regr_sxx: statistic(2, (m) => m.xx),
  regr_syy: statistic(2, (m) => m.yy),
  regr_sxy: statistic(2, (m) => m.xy),
  regr_slope: statistic(2, slope),
  regr_intercept: statistic(2, (m) => `${m.meanY} - ${slope(m)} * ${m.meanX}`),
  regr_r2: statistic(
    2,
    (m) =>
      `CASE WHEN ${m.xx} = 0 THEN NULL WHEN ${m.yy} = 0 THEN 1 ELSE pow(${correlation(m)}, 2) END`,
  ),

  $merge_moments: {
    parameters: ['array'],
    returns: MOMENTS,
    compute: (states: Numbers[]) => states.reduce(merged),
  },
};
