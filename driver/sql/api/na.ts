import { check, checkInteger } from '../../../common/arguments.ts';
import { Decimal } from '../../../common/sql/external/index.ts';
import { isStructLike } from '../../../common/sql/external/inference.ts';
import { DOUBLE, INT, isFloating, isNumeric, type SqlType } from '../../../common/sql/types.ts';
import type { ChangeColumns, Relation } from '../plan/relation.ts';
import { callTerm, literalTerm, STAR, type Term } from '../plan/syntax.ts';
import { termsOf } from './column.ts';
import type { DatasetBase } from './dataset/base.ts';
import type { DataFrame } from './dataset/dataset.ts';
import { castTerm, nameTerm, ordinalTerm, scalarTerm } from './terms.ts';

type Filler = number | bigint | Decimal | string | boolean;
type Names = string | readonly string[];
type Replacements =
  Iterable<readonly [Filler, Filler | null]> | Readonly<Record<string, string | null>>;

/** Deals with missing values, which are null and NaN. */
export class DataFrameNaFunctions {
  readonly #source: DatasetBase<unknown>;

  /** @internal */
  constructor(source: DatasetBase<unknown>) {
    this.#source = source;
  }

  /**
   * Drops the rows in which `'any'` or `'all'` of the columns are missing, or in which fewer than
   * a number are present. By default it looks at every column.
   */
  drop(how?: 'any' | 'all' | number, names?: Names): DataFrame;
  drop(names: readonly string[]): DataFrame;
  drop(how: string | number | readonly string[] = 'any', names?: Names): DataFrame {
    if (typeof how === 'object') return this.drop('any', how);
    if (typeof how === 'number') checkInteger('The least number of values', how, 0);
    else
      check(
        how === 'any' || how === 'all',
        'The first argument of drop()',
        how,
        "'any', 'all', a number or names",
      );
    const { frame, relation: input } = this.#source;
    const named = names === undefined ? undefined : termsOf('drop', [names]);
    const relation = frame.select(named ?? [STAR]).withFields((fields) => {
      const tests = fields.map(({ type }, i) =>
        callTerm('isnotnull', withoutNaN(named?.[i] ?? ordinalTerm(i), type)),
      );
      const least =
        typeof how === 'number' ? how : { any: tests.length, all: 1 }[how as 'any' | 'all'];
      return { kind: 'filter', input, condition: atLeast(least, tests) };
    });
    return this.#frame(relation);
  }

  /**
   * Fills the missing values of the columns whose type suits `value`, or those of each named column
   * with its own.
   *
   * @example
   * people.na.fill(0).na.fill({ city: 'unknown' });
   */
  fill(value: Filler, names?: Names): DataFrame;
  fill(values: Readonly<Record<string, Filler>>): DataFrame;
  fill(value: Filler | Readonly<Record<string, Filler>>, names?: Names): DataFrame {
    const filled = (column: Term, type: SqlType, filler: Term) =>
      callTerm('coalesce', withoutNaN(column, type), castTerm(filler, type));
    if (isStructLike(value)) {
      Object.values(value).forEach(familyOf);
      const fillers = Object.values(value).map((it) => scalarTerm(it as Filler));
      return this.#change(Object.keys(value), (column, type, target) =>
        filled(column, type, fillers[target!]!),
      );
    }
    const family = familyOf(value);
    const filler = typeof value === 'number' ? literalTerm(value, DOUBLE) : scalarTerm(value);
    return this.#change(names, (column, type) =>
      isOf(family, type) ? filled(column, type, filler) : undefined,
    );
  }

  /**
   * Replaces values in the named columns, or with `'*'`, in all whose type suits them.
   *
   * @example
   * people.na.replace('city', { NYC: 'New York' }).na.replace('*', new Map([[-1, null]]));
   */
  replace(names: Names, replacements: Replacements): DataFrame {
    const isObject = typeof replacements === 'object' && replacements !== null;
    check(
      isObject,
      'The replacements',
      replacements,
      'a Map or an object, after the names of columns',
    );
    const pairs =
      Symbol.iterator in replacements ? [...replacements] : Object.entries(replacements);
    const families = new Set(pairs.flat().flatMap((it) => (it === null ? [] : [familyOf(it)])));
    check(
      families.size <= 1,
      'The replacements',
      replacements,
      'all numbers, all strings or all booleans',
    );
    const [family] = families;
    return this.#change(names === '*' ? undefined : names, (column, type) => {
      if (!family || !isOf(family, type)) return undefined;
      const cases = pairs.flatMap(([from, to]) => [
        callTerm('=', column, scalarTerm(from)),
        castTerm(scalarTerm(to), type),
      ]);
      return callTerm('when', ...cases, column);
    });
  }

  #change(names: Names | undefined, change: ChangeColumns['change']): DataFrame {
    const listed = names === undefined ? undefined : [names].flat();
    for (const name of listed ?? []) {
      check(typeof name === 'string' && !name.endsWith('*'), 'Each column', name, 'a name');
    }
    const targets = listed?.map((name) => nameTerm(name));
    return this.#frame({ kind: 'changeColumns', input: this.#source.relation, targets, change });
  }

  #frame(relation: Relation): DataFrame {
    return this.#source.derive(this.#source.frame.untyped(relation));
  }
}

function familyOf(value: unknown): 'number' | 'string' | 'boolean' {
  const kind = typeof value;
  if (kind === 'string' || kind === 'boolean') return kind;
  const isNumber = kind === 'number' || kind === 'bigint' || value instanceof Decimal;
  check(isNumber, 'A value to fill in or replace', value, 'a number, a string or a boolean');
  return 'number';
}

function isOf(family: ReturnType<typeof familyOf>, type: SqlType): boolean {
  return family === 'number' ? isNumeric(type) : type.kind === family;
}

export function withoutNaN(column: Term, type: SqlType): Term {
  return isFloating(type) ? callTerm('nanvl', column, castTerm(scalarTerm(null), type)) : column;
}

function atLeast(least: number, tests: Term[]): Term {
  if (least === 0 || least > tests.length) return scalarTerm(least === 0);
  if (tests.length === 1) return tests[0]!;
  if (least === 1 || least === tests.length) return callTerm(least === 1 ? 'or' : 'and', ...tests);
  return callTerm('>=', sumOf(tests.map((test) => castTerm(test, INT))), scalarTerm(least));
}

/** In halves, so that a wide table does not nest deeply. */
function sumOf(terms: Term[]): Term {
  const half = terms.length >> 1;
  return half === 0
    ? terms[0]!
    : callTerm('+', sumOf(terms.slice(0, half)), sumOf(terms.slice(half)));
}
