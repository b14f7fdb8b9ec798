import { tokenize } from '../../common/sql/syntax/lexer.ts';

/** Finds statements in lines of text. A semicolon ends one, unless it is in quotes or a comment. */
export class StatementSplitter {
  #pending = '';

  /** Whether a statement has begun. */
  get isOpen(): boolean {
    return tokenize(this.#pending).length > 1;
  }

  /** The statements that this line completes. */
  push(line: string): string[] {
    this.#pending += `${line}\n`;
    if (!line.includes(';')) return [];
    const text = this.#pending;
    const statements = [];
    let start: number | undefined;
    let rest = 0;
    for (const token of tokenize(text)) {
      if (token.key === ';') {
        if (start !== undefined) statements.push(text.slice(start, token.start));
        start = undefined;
        rest = token.end;
      } else {
        start ??= token.start;
      }
    }
    this.#pending = text.slice(rest);
    return statements;
  }

  /** The last statement, which needs no semicolon. */
  end(): string[] {
    const statements = this.isOpen ? [this.#pending.trim()] : [];
    this.#pending = '';
    return statements;
  }
}
