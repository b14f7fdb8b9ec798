import { KindlingError } from '../../common/errors.ts';

// Hadoop's glob syntax: `?`, `*`, `[a-c]`, `[^a]` or `[!a]`, `{a,b}`, and `\` to escape.
// It is not the shell's: `**` is `*`, `{a}` is `a`, and parentheses mean nothing.

const MAX_ALTERNATIVES = 10_000;

/** An escaped character, a whole character class, or any other one character. */
const TOKEN = /\\.|\[(?:\\.|[^\]\\/])+\]|./gsu;

const tokensOf = (pattern: string): string[] => pattern.match(TOKEN) ?? [];

function badPattern(pattern: string, cause: string): KindlingError {
  return new KindlingError(
    `Cannot use the pattern ${pattern}: ${cause}. ` +
      'To match one of the characters *?[]{}, put a backslash before it.',
  );
}

export function escapeGlob(text: string): string {
  return text.replace(/[\\*?[\]{},]/g, '\\$&');
}

export function hasGlobSyntax(text: string): boolean {
  return /[\\*?[{,]/.test(text);
}

/** Cuts at each comma that is outside braces. */
export function splitAtCommas(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const token of tokensOf(list)) {
    if (token === '{') depth++;
    if (token === '}' && depth > 0) depth--;
    if (token === ',' && depth === 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items;
}

function expandFirstGroup(pattern: string): string[] | undefined {
  const tokens = tokensOf(pattern);
  const open = tokens.indexOf('{');
  if (open < 0) return undefined;
  const text = (from: number, to?: number) => tokens.slice(from, to).join('');
  for (let index = open, depth = 0; index < tokens.length; index++) {
    if (tokens[index] === '{') depth++;
    if (tokens[index] === '}' && --depth === 0) {
      const [before, after] = [text(0, open), text(index + 1)];
      return splitAtCommas(text(open + 1, index)).map((choice) => before + choice + after);
    }
  }
  throw badPattern(pattern, 'a { is not closed');
}

/** The patterns without braces that together match what `pattern` does. */
export function expandBraces(pattern: string): string[] {
  const expanded: string[] = [];
  const waiting = [pattern];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const choices = expandFirstGroup(next);
    if (choices) waiting.push(...choices);
    else expanded.push(next);
    if (expanded.length + waiting.length > MAX_ALTERNATIVES) {
      throw badPattern(pattern, `its braces give more than ${MAX_ALTERNATIVES} alternatives`);
    }
  }
  return expanded;
}

/** A pattern for one name in a path. */
export interface NamePattern {
  /** What every match starts with: the whole name, if there is no `test`. */
  prefix: string;
  test?: (name: string) => boolean;
}

const isWildcard = (token: string) => '*?['.includes(token[0]!);
const unescape = (token: string) => token.replace(/^\\(?=.)/su, '');
const literal = (token: string) => `\\u{${unescape(token).codePointAt(0)!.toString(16)}}`;

function characterTest(token: string, pattern: string): RegExp {
  if (token === '[') throw badPattern(pattern, 'a [ is not closed');
  if (token === '?') return /./su;
  if (!isWildcard(token)) return new RegExp(literal(token), 'u');
  const negated = /^\[[!^]/.test(token);
  const members = token.slice(negated ? 2 : 1, -1).match(/\\.|./gsu) ?? [];
  const source = members.map((member) => (member === '-' ? member : literal(member))).join('');
  try {
    return new RegExp(`[${negated ? '^' : ''}${source}]`, 'u');
  } catch {
    throw badPattern(pattern, `the range in ${token} runs backwards`);
  }
}

/** Only the latest `*` is ever tried again, so many stars cost no more than quadratic time. */
function matches(steps: (RegExp | '*')[], characters: string[]): boolean {
  let step = 0;
  let afterStar: { step: number; at: number } | undefined;
  for (let at = 0; at < characters.length;) {
    const wanted = steps[step++];
    if (wanted === '*') afterStar = { step, at };
    else if (wanted?.test(characters[at]!)) at++;
    else if (afterStar) [step, at] = [afterStar.step, ++afterStar.at];
    else return false;
  }
  return steps.slice(step).every((wanted) => wanted === '*');
}

/** Compiles one name of a path whose braces have been expanded. */
export function namePattern(pattern: string): NamePattern {
  const tokens = tokensOf(pattern);
  const firstWildcard = tokens.findIndex(isWildcard);
  if (firstWildcard < 0) return { prefix: tokens.map(unescape).join('') };
  const steps = tokens.map((token) => (token === '*' ? token : characterTest(token, pattern)));
  return {
    prefix: tokens.slice(0, firstWildcard).map(unescape).join(''),
    test: (name) => matches(steps, [...name]),
  };
}
