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

// oxlint-disable-next-line no-control-regex -- no SQL that is rendered holds this character
const MARK = /\0\d+\0/g;

export class Sharing {
  #count = 0;

  variable(): string {
    return `v${this.#count++}`;
  }

  share(values: string[], body: (marks: string[]) => string): string {
    const marks = values.map((value) => (/^\w+$/.test(value) ? value : `\0${this.#count++}\0`));
    const marked = body(marks);
    const uses = new Map<string, number>();
    for (const [mark] of marked.matchAll(MARK)) uses.set(mark, (uses.get(mark) ?? 0) + 1);
    const mayUseLambda = ![marked, ...values].some((part) => part.includes(SUBQUERY));

    const replacements = new Map<string, string>();
    const shared: [variable: string, value: string][] = [];
    for (const [i, value] of values.entries()) {
      const isDear = value.length > SHORT || value.includes(ONCE);
      const isShared = mayUseLambda && isDear && (uses.get(marks[i]!) ?? 0) > 1;
      const replacement = isShared ? this.variable() : value;
      replacements.set(marks[i]!, replacement);
      if (isShared) shared.push([replacement, value]);
    }
    // The marks of an enclosing rendering stay.
    return shared.reduce(
      (sql, [variable, value]) => `list_transform([${value}], lambda ${variable}: ${sql})[1]`,
      marked.replace(MARK, (mark) => replacements.get(mark) ?? mark),
    );
  }
}
