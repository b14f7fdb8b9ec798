/** The syntax of Spark's datetime patterns, which is a part of that of Java's DateTimeFormatter. */
import { SqlError, unsupported } from '../../errors.ts';

/** A run of one letter. `u` stands for a `y` that counts through year 0, and not within an era. */
export interface FieldToken {
  kind: 'field';
  letter: string;
  count: number;
}

export type Token =
  FieldToken | { kind: 'text'; text: string } | { kind: 'optional'; tokens: Token[] };

export type PatternUse = 'format' | 'parse';

/** How often each letter may be repeated. */
// prettier-ignore
const COUNTS: Record<string, number[] | undefined> = {
  G: [1, 2, 3, 4], y: [1, 2, 3, 4, 5, 6], Q: [1, 2, 3, 4], q: [1, 2, 3, 4],
  M: [1, 2, 3, 4], L: [1, 2, 3, 4], D: [1, 2, 3], d: [1, 2], E: [1, 2, 3, 4], F: [1],
  a: [1], H: [1, 2], h: [1, 2], K: [1, 2], k: [1, 2], m: [1, 2], s: [1, 2],
  S: [1, 2, 3, 4, 5, 6, 7, 8, 9],
  V: [2], z: [1, 2, 3, 4], O: [1, 4], X: [1, 2, 3, 4, 5], x: [1, 2, 3, 4, 5], Z: [1, 2, 3, 4, 5],
};

const WEEK_BASED = 'YWwuec';
const REFUSED = 'ABnNp';
const FORMAT_ONLY = 'EFQq';
const MAX_DEPTH = 100;

/** The letters that Spark 2 knew. */
const LEGACY_PATTERN = /^(?:[GyMdkHmsSEDFwWahKzZYuL]|X{1,3}(?!X)|[^a-zA-Z']|'[^']*')*$/;
const PIECE = /([a-zA-Z])\1*|'(?:[^']|'')*'|./gs;

export function tokenize(pattern: string, use: PatternUse): Token[] {
  const pieces: string[] = pattern.match(PIECE) ?? [];
  if (pieces.includes("'")) throw invalid(pattern, 'a quote is not closed');
  for (const piece of pieces) checkLetter(piece[0]!, pattern, use);

  const hasEra = pieces.some((piece) => piece[0] === 'G');
  const open: Token[][] = [[]];
  for (const piece of pieces) {
    const tokens = open.at(-1)!;
    if (/^[a-zA-Z]/.test(piece)) {
      checkCount(piece, pattern);
      const letter = piece[0] === 'y' && !hasEra ? 'u' : piece[0]!;
      tokens.push({ kind: 'field', letter, count: piece.length });
    } else if (piece === '[') {
      if (open.length > MAX_DEPTH) throw invalid(pattern, 'its brackets nest too deeply');
      open.push([]);
      tokens.push({ kind: 'optional', tokens: open.at(-1)! });
    } else if (piece === ']') {
      if (open.length === 1) throw invalid(pattern, 'a ] closes no [');
      open.pop();
    } else {
      tokens.push({ kind: 'text', text: literalText(piece, pattern) });
    }
  }
  return open[0]!;
}

function literalText(piece: string, pattern: string): string {
  if ('{}#'.includes(piece)) throw invalid(pattern, `${piece} must be in single quotes`);
  if (piece[0] !== "'") return piece;
  return piece.slice(1, -1).replaceAll("''", "'") || "'";
}

function checkLetter(letter: string, pattern: string, use: PatternUse): void {
  if (WEEK_BASED.includes(letter)) {
    const reason = `${letter} is based on weeks; write y for the year, or use extract() for weeks`;
    if (LEGACY_PATTERN.test(pattern)) throw invalid(pattern, reason);
    throw new SqlError(
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN',
      `The datetime pattern '${pattern}' is not valid: ${reason}.`,
    );
  }
  if (REFUSED.includes(letter)) {
    throw invalid(pattern, `the letter ${letter} is not allowed`, 'ILLEGAL_CHARACTER');
  }
  if (use === 'parse' && FORMAT_ONLY.includes(letter)) {
    throw invalid(pattern, `the letter ${letter} can be written but not read`, 'ILLEGAL_CHARACTER');
  }
  if ('gv'.includes(letter)) throw unsupported(`The letter ${letter} in a datetime pattern`);
}

function checkCount(run: string, pattern: string): void {
  const letter = run[0]!;
  const counts = COUNTS[letter];
  if (!counts) throw invalid(pattern, `${letter} means nothing; put plain text in single quotes`);
  if (counts.includes(run.length)) return;
  const reason = `${letter} may be written ${counts.join(' or ')} times in a row`;
  throw invalid(pattern, reason, 'GyMLEQq'.includes(letter) ? 'LENGTH' : undefined);
}

function invalid(pattern: string, reason: string, subclass = 'WITH_SUGGESTION'): SqlError {
  const errorClass = LEGACY_PATTERN.test(pattern)
    ? 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION'
    : `INVALID_DATETIME_PATTERN.${subclass}`;
  return new SqlError(errorClass, `The datetime pattern '${pattern}' is not valid: ${reason}.`);
}
