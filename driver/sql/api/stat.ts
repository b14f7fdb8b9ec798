import { check } from '../../../common/arguments.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import {
  arrayOf,
  DOUBLE,
  type Field,
  fieldOf,
  isNumeric,
  quoteName,
  typeSql,
} from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';
import type { Relation } from '../plan/relation.ts';
import { callTerm, literalTerm, type Term } from '../plan/syntax.ts';
import { Column, type ColumnOrName, termOf, termsOf } from './column.ts';
import type { ColumnOperations } from './dataset/column-operations.ts';
import type { DataFrame } from './dataset/dataset.ts';
import { col, lit, when } from './functions/basic.ts';
import { rand } from './functions/math.ts';
import { replace } from './functions/strings.ts';
import { withoutNaN } from './na.ts';
import { seedOf } from './sampling.ts';
import { castTerm, ordinalTerm, type Scalar, scalarTerm } from './terms.ts';

const MAX_ACCURACY = 2 ** 31 - 1;
const LEAST_SUPPORT = 1e-4;

const isFraction = (value: unknown) => typeof value === 'number' && value >= 0 && value <= 1;

/** Statistics of a DataFrame's columns. */
export class DataFrameStatFunctions {
  readonly #source: ColumnOperations<unknown>;

  /** @internal */
  constructor(source: ColumnOperations<unknown>) {
    this.#source = source;
  }

  /** Pearson's correlation. As in Spark, a null counts as 0 here, while the function `corr` skips it. */
  async corr(first: string, second: string, method: 'pearson' = 'pearson'): Promise<number> {
    check(method === 'pearson', 'The method of corr()', method, "'pearson'");
    return (await this.#ofPair('corr', 'corr', [first, second])) ?? NaN;
  }

  /** The covariance of a sample, in which a null counts as 0. */
  async cov(first: string, second: string): Promise<number> {
    return (await this.#ofPair('cov', 'covar_samp', [first, second])) ?? 0;
  }

  /**
   * Values whose ranks are within `relativeError` of the probabilities. Nulls and NaN are skipped.
   *
   * @example
   * const [median, high] = await orders.stat.approxQuantile('price', [0.5, 0.99], 0.001);
   */
  approxQuantile(
    name: string,
    probabilities: readonly number[],
    relativeError: number,
  ): Promise<number[]>;
  approxQuantile(
    names: readonly string[],
    probabilities: readonly number[],
    relativeError: number,
  ): Promise<number[][]>;
  async approxQuantile(
    names: string | readonly string[],
    probabilities: readonly number[],
    relativeError: number,
  ): Promise<number[] | number[][]> {
    const isValid = Array.isArray(probabilities) && probabilities.every(isFraction);
    check(isValid, 'The probabilities', probabilities, 'an array of numbers from 0 to 1');
    check(relativeError >= 0, 'The relative error', relativeError, '0 or more');
    const fractions = literalTerm([...probabilities], arrayOf(DOUBLE, false));
    const accuracy = scalarTerm(Math.min(Math.max(Math.ceil(1 / relativeError), 1), MAX_ACCURACY));
    const row = await this.#aggregate('approxQuantile', [names].flat(), (numbers) =>
      numbers.map((it) =>
        callTerm('approx_percentile', withoutNaN(it, DOUBLE), fractions, accuracy),
      ),
    );
    const quantiles = row.map((values) => (values ?? []) as number[]);
    return typeof names === 'string' ? quantiles[0]! : quantiles;
  }

  /** How often each pair of values occurs: a row for each of the first column's, and a column for each of the second's. */
  crosstab(first: string, second: string): DataFrame {
    const textOf = (name: string) =>
      when(col(name).isNull(), 'null').otherwise(col(name).cast('string'));
    const rows = textOf(first).alias(`${first}_${second}`);
    const columns = replace(textOf(second), lit('`'));
    return this.#source.groupBy(rows).pivot(columns).count().na.fill(0n);
  }

  /**
   * One row, with an array for each column of the values that fill more than `support` of it. It
   * may hold rarer ones too.
   */
  freqItems(names: readonly string[], support = 0.01): DataFrame {
    check(
      support >= LEAST_SUPPORT && support <= 1,
      'The support',
      support,
      `from ${LEAST_SUPPORT} to 1`,
    );
    const commonest = [names].flat().map((name) => {
      const counts = this.#source.groupBy(name).count();
      const top = counts.orderBy(new Column(ordinalTerm(1)).desc()).limit(Math.floor(1 / support));
      return { name, frame: top.frame };
    });
    const make = async (): Promise<Relation> => {
      const columns = await Promise.all(
        commonest.map(async ({ name, frame }) => {
          const query = frame.innerQuery('freqItems');
          const [{ type, nullable }] = (await query.schema()) as [Field];
          const field = fieldOf(`${name}_freqItems`, arrayOf(type, nullable), false);
          return { field, items: (await query.values()).map(([item]) => item!) };
        }),
      );
      return {
        kind: 'local',
        fields: columns.map((it) => it.field),
        rows: [columns.map((it) => it.items)],
      };
    };
    return this.#source.derive(this.#source.frame.untyped({ kind: 'deferred', make }));
  }

  /**
   * Keeps each row with the chance that its key has, which is 0 for a key that is not listed.
   *
   * @example
   * people.stat.sampleBy('country', { DE: 0.1, LU: 1 }, 42);
   */
  sampleBy(
    key: ColumnOrName,
    fractions: Iterable<readonly [Scalar, number]> | Readonly<Record<string, number>>,
    seed?: number | bigint,
  ): DataFrame {
    check(fractions instanceof Object, 'The fractions', fractions, 'a Map or an object');
    const pairs = Symbol.iterator in fractions ? [...fractions] : Object.entries(fractions);
    check(
      pairs.every(([, it]) => isFraction(it)),
      'The fractions',
      fractions,
      'from 0 to 1',
    );
    const stratum = termOf('sampleBy', key);
    const cases = pairs.flatMap(([value, it]) => [
      callTerm('<=>', stratum, scalarTerm(value)),
      literalTerm(it, DOUBLE),
    ]);
    const chance = cases.length > 0 ? callTerm('when', ...cases) : scalarTerm(0);
    const condition = callTerm('<', rand(seedOf(seed)).term, chance);
    const { frame, relation: input } = this.#source;
    return this.#source.derive(frame.untyped({ kind: 'filter', input, condition }));
  }

  async #ofPair(method: string, name: string, columns: string[]): Promise<number | null> {
    const [result] = await this.#aggregate(method, columns, (numbers) => [
      callTerm(name, ...numbers.map((it) => callTerm('coalesce', it, literalTerm(0, DOUBLE)))),
    ]);
    return result as number | null;
  }

  async #aggregate(
    method: string,
    names: string[],
    make: (numbers: Term[]) => Term[],
  ): Promise<Value[]> {
    const chosen = this.#source.frame.select(termsOf(method, names));
    const fields = await chosen.query(method).schema();
    const odd = fields.find(({ type }) => !isNumeric(type));
    if (odd) {
      const detail = `${method}() takes numeric columns, but ${quoteName(odd.name)} is ${typeSql(odd.type)}.`;
      throw new AnalysisException('DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE', detail);
    }
    const numbers = fields.map((_, i) => castTerm(ordinalTerm(i), DOUBLE));
    return (await chosen.select(make(numbers)).query(method).values())[0] ?? [];
  }
}
