/**
 * Skewness and kurtosis. DuckDB's own come from sums of raw powers, which lose every digit when the
 * mean is far from zero, so a task's values are gathered and their central moments found here.
 */
import { duckField } from '../../duck.ts';
import { arrayOf, DOUBLE } from '../../types.ts';
import type { AggregateDefinition, FunctionTable, State } from '../definition.ts';
import { argument, letting, listOfPresent, tupleOf } from './states.ts';

/** `m2`, `m3` and `m4` are sums of powers of the distances to the mean. */
type Central = [n: number, mean: number, m2: number, m3: number, m4: number];

const CENTRAL = tupleOf(DOUBLE, DOUBLE, DOUBLE, DOUBLE, DOUBLE);

/** Meng's updates, in one pass. */
function centralMoments(values: number[]): Central {
  let [n, mean, m2, m3, m4] = [0, 0, 0, 0, 0];
  for (const value of values) {
    const distance = value - mean;
    const step = distance / ++n;
    const [distance2, step2] = [distance * distance, step * step];
    mean += step;
    m2 += distance * (distance - step);
    m3 = m3 - 3 * step * m2 + distance * (distance2 - step2);
    m4 = m4 - 4 * step * m3 - 6 * step2 * m2 + distance * (distance * distance2 - step * step2);
  }
  return [n, mean, m2, m3, m4];
}

/** Moves each set's moments to the common mean, by the binomial theorem, and adds them. */
function merged(a: Central, b: Central): Central {
  const mean = a[1] + ((b[1] - a[1]) * b[0]) / (a[0] + b[0]);
  const sum: Central = [a[0] + b[0], mean, 0, 0, 0];
  for (const [n, ownMean, m2, m3, m4] of [a, b]) {
    const shift = ownMean - mean;
    sum[2] += m2 + n * shift ** 2;
    sum[3] += m3 + 3 * shift * m2 + n * shift ** 3;
    sum[4] += m4 + 4 * shift * m3 + 6 * shift ** 2 * m2 + n * shift ** 4;
  }
  return sum;
}

const state: State = {
  type: CENTRAL,
  partial: ([value], fold, render) =>
    render.call('$central_moments', argument(listOfPresent(value!, fold), arrayOf(DOUBLE))).sql,
  merge: ([moments], fold, render) =>
    render.call('$merge_central', argument(listOfPresent(moments!, fold), arrayOf(CENTRAL))).sql,
};

function shape(
  formula: (n: string, m2: string, m3: string, m4: string) => string,
): AggregateDefinition {
  return {
    kind: 'aggregate',
    parameters: [DOUBLE],
    returns: DOUBLE,
    nullable: true,
    states: [state],
    finish([moments], render) {
      return letting(render, moments!, (once) => {
        const field = (position: number) => duckField(once, position);
        return formula(field(0), `nullif(${field(2)}, 0)`, field(3), field(4));
      });
    },
  };
}

export const shapeFunctions: FunctionTable = {
  skewness: shape((n, m2, m3) => `sqrt(${n}) * ${m3} / sqrt(${m2} * ${m2} * ${m2})`),
  kurtosis: shape((n, m2, _m3, m4) => `${n} * ${m4} / (${m2} * ${m2}) - 3`),

  $central_moments: { parameters: ['array'], returns: CENTRAL, compute: centralMoments },

  $merge_central: {
    parameters: ['array'],
    returns: CENTRAL,
    compute: (states: Central[]) => states.reduce(merged),
  },
};
