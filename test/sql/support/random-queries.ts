/**
 * Seeded queries with one right answer each. Every relation has the columns `a` and `b` (whole
 * numbers), `s` (text) and `d` (decimal), so any of them fits wherever a table does.
 */
import { randomSequence } from '../../../bench/random.ts';

const TABLE_SIZES = [0, 1, 7, 9, 12, 16];
const JOINS = ['INNER', 'INNER', 'LEFT', 'LEFT', 'RIGHT', 'FULL'];
const SET_OPERATIONS = ['UNION', 'INTERSECT', 'EXCEPT'].flatMap((name) => [name, `${name} ALL`]);
const COMPARISONS = ['=', '<>', '<', '>=', '<=>'];
const COLUMNS = ['a', 'b', 's', 'd'];

export interface RandomQuery {
  sql: string;
  ordered: boolean;
}

export class QueryMaker {
  readonly #random: (position: number) => number;
  #position = 0;
  #made: RandomQuery[] = [];

  constructor(seed: number) {
    this.#random = randomSequence(seed);
  }

  /** The commands that create the tables. Most are spread over partitions from the start. */
  tables(): string[] {
    const orNull = (text: string) => (this.#chance(0.2) ? 'NULL' : text);
    const row = () => {
      const text = this.#pick(["''", "'x'", "'y'", "'Y'", "'xy'"]);
      const cells = [this.#below(5), this.#below(9) - 2, text, (this.#below(9) * 0.75).toFixed(2)];
      return `(${cells.map((cell) => orNull(String(cell))).join(', ')})`;
    };
    return TABLE_SIZES.map((size, i) => {
      const rows = Array.from({ length: Math.max(size, 1) }, row).join(', ');
      const hint = i % 3 === 1 ? '' : '/*+ REPARTITION(3) */';
      const columns = 'int(a) AS a, int(b) AS b, string(s) AS s, CAST(d AS DECIMAL(6, 2)) AS d';
      const from = `VALUES ${rows} AS v(a, b, s, d) ${size === 0 ? 'WHERE a > 9' : ''}`;
      return `CREATE OR REPLACE TEMP VIEW t${i} AS SELECT ${hint} ${columns} FROM ${from}`;
    });
  }

  /** A query, last, after each query within it: the first of them to fail is a small example. */
  queryAndParts(): RandomQuery[] {
    this.#made = [];
    const from = this.#relation(1 + this.#below(3));
    if (this.#chance(0.3)) {
      this.#made.push({ sql: `SELECT * FROM ${from} x ORDER BY ${this.#order()}`, ordered: true });
    }
    return this.#made;
  }

  #relation(depth: number): string {
    if (depth <= 0) return `t${this.#pick([0, 1, 2, 2, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5])}`;
    const x = `${this.#relation(depth - 1)} x`;
    const other = () => this.#relation(Math.min(depth - 1, this.#below(2)));
    const sql = this.#oneOf(
      () => `SELECT ${this.#items('x')} FROM ${x} WHERE ${this.#condition('x')}`,
      () => `SELECT DISTINCT ${this.#items('x')} FROM ${x}`,
      () => this.#join(x, `${other()} y`),
      () => this.#join(x, `${other()} y`),
      () => this.#aggregate(x),
      () => this.#aggregate(x),
      () => this.#subquery(x, `${other()} y`),
      () => this.#subquery(x, `${other()} y`),
      () => `SELECT a, ${this.#window()} AS b, s, d FROM ${x}`,
      () => `SELECT * FROM ${x} ${this.#pick(SET_OPERATIONS)} SELECT * FROM ${other()} y`,
      () =>
        `SELECT * FROM ${x} ORDER BY ${this.#order()} LIMIT ${this.#below(9)} OFFSET ${this.#below(3)}`,
    );
    this.#made.push({ sql, ordered: false });
    return `(${sql})`;
  }

  #join(x: string, y: string): string {
    const on = this.#link();
    const where = this.#chance(0.3) ? ` WHERE ${this.#condition(this.#pick(['x', 'y']))}` : '';
    const kind = this.#pick(JOINS);
    const side = () => this.#pick(['x', 'y']);
    const rest = `${side()}.b, ${side()}.s, ${side()}.d`;
    return this.#oneOf(
      () => `SELECT ${side()}.a, ${rest} FROM ${x} ${kind} JOIN ${y} ON ${on}${where}`,
      () => `SELECT ${this.#items('x', 'y')} FROM ${x} ${kind} JOIN ${y} ON ${on}${where}`,
      () => `SELECT a, ${rest} FROM ${x} ${kind} JOIN ${y} USING (a)${where}`,
      () => `SELECT * FROM ${x} LEFT ${this.#pick(['SEMI', 'ANTI'])} JOIN ${y} ON ${on}`,
    );
  }

  /** A condition between `x` and `y`. */
  #link(): string {
    const equal = this.#pick([
      'x.a = y.a',
      'x.a = y.a',
      'x.a = y.b',
      'x.s = y.s',
      'x.a <=> y.a',
      'x.b + 1 = y.a',
    ]);
    return this.#oneOf(
      () => equal,
      () => equal,
      () => `${equal} AND x.b ${this.#pick(COMPARISONS)} y.b`,
      () => `${equal} AND ${this.#condition(this.#pick(['x', 'y']))}`,
      () => this.#pick(['x.b < y.a - 2', `(${equal} OR x.d = y.d)`]),
    );
  }

  #aggregate(x: string): string {
    const whole = () => this.#wholeAggregate('x');
    const text = this.#pick(['min(s)', 'max(s)']);
    const decimal = this.#pick(['sum(d)', 'max(d)', 'sum(DISTINCT d)', 'avg(d)']);
    const having = this.#chance(0.25) ? ` HAVING count(*) ${this.#pick(['> 1', '< 3'])}` : '';
    const select = (a: string, s: string) =>
      `SELECT ${a} AS a, ${whole()} AS b, ${s} AS s, ${decimal} AS d FROM ${x}`;
    const keys = this.#pick(['a, s', 'a, s', 'ROLLUP (a, s)', 'GROUPING SETS ((a), (s))']);
    return this.#oneOf(
      () => select(whole(), text),
      () => `${select('a', text)} GROUP BY a${having}`,
      () => `${select(whole(), 's')} GROUP BY s${having}`,
      () => `${select('a', 's')} GROUP BY ${keys}${having}`,
    );
  }

  #wholeAggregate(of: string): string {
    const column = `${of}.${this.#pick(['a', 'b'])}`;
    const call = this.#pick(['count(', 'sum(', 'min(', 'max(', 'count(DISTINCT ', 'sum(DISTINCT ']);
    const filter = this.#chance(0.15) ? ` FILTER (WHERE ${this.#condition(of)})` : '';
    return this.#chance(0.2) ? `count(*)${filter}` : `${call}${column})${filter}`;
  }

  #subquery(x: string, y: string): string {
    const from = `FROM ${y} WHERE ${this.#chance(0.7) ? this.#link() : this.#condition('y')}`;
    const scalar = `(SELECT ${this.#wholeAggregate('y')} ${from})`;
    const not = this.#pick(['', 'NOT ']);
    const test = this.#pick([
      `${not}EXISTS (SELECT * ${from})`,
      `x.b ${not}IN (SELECT y.b ${from})`,
      `x.a ${this.#pick(COMPARISONS)} ${scalar}`,
    ]);
    return this.#oneOf(
      () => `SELECT * FROM ${x} WHERE ${test}`,
      () => `SELECT * FROM ${x} WHERE ${test}`,
      () => `SELECT * FROM ${x} WHERE ${test} OR ${this.#condition('x')}`,
      () => `SELECT a, ${scalar} AS b, s, d FROM ${x}`,
    );
  }

  /** Frames of rows are sorted by every column, so only equal rows can trade places. */
  #window(): string {
    const partition = this.#pick(['', 'PARTITION BY a', 'PARTITION BY s', 'PARTITION BY s, a']);
    const aggregate = this.#pick(['sum(b)', 'count(d)', 'min(b)', 'max(a)']);
    const start = this.#pick(['UNBOUNDED PRECEDING', '2 PRECEDING', 'CURRENT ROW']);
    const end = this.#pick(['CURRENT ROW', '1 FOLLOWING', 'UNBOUNDED FOLLOWING']);
    const [total, loose] = [this.#order(), `${this.#pick(['a', 'b'])}${this.#direction()}`];
    return this.#pick([
      `${aggregate} OVER (${partition})`,
      `${aggregate} OVER (${partition} ORDER BY ${total} ROWS BETWEEN ${start} AND ${end})`,
      `${aggregate} OVER (${partition} ORDER BY ${loose} RANGE BETWEEN ${start} AND ${end})`,
      `${this.#pick(['rank()', 'dense_rank()'])} OVER (${partition} ORDER BY ${loose})`,
      `${this.#pick(['row_number()', 'lag(b)', 'ntile(3)'])} OVER (${partition} ORDER BY ${total})`,
    ]);
  }

  #items(x: string, y = x): string {
    const text = this.#pick([`${y}.s`, `upper(${x}.s)`, `coalesce(${y}.s, 'x')`]);
    const decimal = this.#pick([`${x}.d`, `${x}.d + ${y}.d`]);
    return `${this.#number(x)} AS a, ${this.#number(y)} AS b, ${text} AS s, ${decimal} AS d`;
  }

  #number(of: string): string {
    const column = `${of}.${this.#pick(['a', 'b'])}`;
    return this.#oneOf(
      () => column,
      () => column,
      () => this.#pick([`${column} % 3`, `${of}.a + ${of}.b`, `coalesce(${column}, 1)`, '2 + 0']),
      () => `CASE WHEN ${this.#condition(of)} THEN ${column} ELSE 0 END`,
    );
  }

  #condition(of: string): string {
    const simple = () =>
      this.#pick([
        `${of}.${this.#pick(['a', 'b', 'd'])} ${this.#pick(COMPARISONS)} ${this.#below(4)}`,
        `${of}.a ${this.#pick(COMPARISONS)} ${of}.b`,
        `${of}.${this.#pick(COLUMNS)} IS ${this.#pick(['', 'NOT ', 'NOT '])}NULL`,
        `${of}.s ${this.#pick(["<> 'x'", "LIKE 'x%'", "IN ('y', '', NULL)"])}`,
      ]);
    return this.#oneOf(
      simple,
      simple,
      () => `(${simple()} OR ${simple()})`,
      () => `NOT (${simple()} AND ${simple()})`,
    );
  }

  #order(): string {
    const first = this.#below(COLUMNS.length);
    const columns = [...COLUMNS.slice(first), ...COLUMNS.slice(0, first)];
    return columns.map((column) => column + this.#direction()).join(', ');
  }

  #direction(): string {
    return this.#pick(['', '', ' DESC', ' NULLS LAST', ' DESC NULLS FIRST']);
  }

  #oneOf(...makers: (() => string)[]): string {
    return this.#pick(makers)();
  }

  #pick<T>(choices: T[]): T {
    return choices[this.#below(choices.length)]!;
  }

  #below(bound: number): number {
    return Math.floor(this.#random(this.#position++) * bound);
  }

  #chance(share: number): boolean {
    return this.#random(this.#position++) < share;
  }
}
