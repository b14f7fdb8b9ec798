/**
 * A rendering may mention an argument many times. Nested, that would grow exponentially, and would
 * call a volatile function more than once a row. So it is given a mark, which is replaced afterwards.
 */

/** Up to this length a value is repeated, which keeps it in sight of DuckDB's optimizer. */
const SHORT = 400;

/** Stands in SQL that is volatile, or too dear to compute twice. */
export const ONCE = '/*once*/';

/** Stands in SQL that DuckDB refuses within a lambda. */
export const SUBQUERY = '/*subquery*/';

export class Sharing {
  #count = 0;

  variable(): string {
    return `v${this.#count++}`;
  }

  share(values: string[], body: (marks: string[]) => string): string {
    const marks = values.map((value) => (/^\w+$/.test(value) ? value : `\0${this.#count++}\0`));
    let sql = body(marks);
    const mayUseLambda = ![sql, ...values].some((part) => part.includes(SUBQUERY));
    for (const [i, value] of values.entries()) {
      if (marks[i] === value) continue;
      const parts = sql.split(marks[i]!);
      if (parts.length <= 2 || !mayUseLambda || (value.length <= SHORT && !value.includes(ONCE))) {
        sql = parts.join(value);
      } else {
        const variable = this.variable();
        sql = `list_transform([${value}], lambda ${variable}: ${parts.join(variable)})[1]`;
      }
    }
    return sql;
  }
}
