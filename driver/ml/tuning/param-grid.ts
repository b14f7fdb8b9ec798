import { check } from '../../../common/arguments.ts';
import { KindlingError } from '../../../common/errors.ts';
import { Param, ParamMap } from '../params/index.ts';

/** Each is a model to fit, so more than this is a mistake. */
const MOST_COMBINATIONS = 100_000;

/**
 * Makes every combination of some parameters' values.
 *
 * @example
 * const grid = new ParamGridBuilder()
 *   .addGrid(forest.maxDepth, [5, 10])
 *   .addGrid(forest.numTrees, [20, 50, 100])
 *   .build();
 */
export class ParamGridBuilder {
  readonly #axes = new Map<string, [Param, unknown[]]>();

  /** It replaces any earlier values of the parameter. */
  addGrid<T>(key: Param<T>, values: readonly NoInfer<T>[]): this {
    check(
      key instanceof Param,
      'The parameter of addGrid()',
      key,
      'a Param, such as stage.maxIter',
    );
    const isList = Array.isArray(values) && values.length > 0;
    check(isList, `The values of ${key.name}`, values, 'an array of one value or more');
    this.#axes.set(String(key), [key, values.map((value) => key.validate(value))]);
    return this;
  }

  /** Gives parameters one value in all combinations. */
  baseOn(values: ParamMap): this;
  baseOn<T>(key: Param<T>, value: NoInfer<T>): this;
  baseOn(key: ParamMap | Param, value?: unknown): this {
    if (!(key instanceof ParamMap)) return this.addGrid(key, [value]);
    for (const pair of key) this.baseOn(...pair);
    return this;
  }

  /** The parameter that was added last changes fastest. */
  build(): ParamMap[] {
    const axes = [...this.#axes.values()];
    const count = axes.reduce((product, [, values]) => product * values.length, 1);
    if (count > MOST_COMBINATIONS) {
      throw new KindlingError(
        `The grid has ${count} combinations, and the most is ${MOST_COMBINATIONS}. Give fewer values.`,
      );
    }
    return axes.reduce(
      (maps, [key, values]) => maps.flatMap((map) => values.map((it) => map.copy().put(key, it))),
      [new ParamMap()],
    );
  }
}
