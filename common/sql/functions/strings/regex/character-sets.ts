/** Sets of code points. Every class is reduced to one, so that no engine's own classes are relied on. */

/** Inclusive ranges, in order, that neither overlap nor touch. */
export type CharacterSet = [first: number, last: number][];

const LAST_CODE_POINT = 0x10ffff;

export const EVERYTHING: CharacterSet = [[0, LAST_CODE_POINT]];

export function union(...sets: CharacterSet[]): CharacterSet {
  const merged: CharacterSet = [];
  for (const [first, last] of sets.flat().sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharacterSet): CharacterSet {
  const starts = [0, ...set.map(([, last]) => last + 1)];
  const gaps: CharacterSet = starts.map((start, i) => [
    start,
    (set[i]?.[0] ?? LAST_CODE_POINT + 1) - 1,
  ]);
  return gaps.filter(([first, last]) => first <= last);
}

export function intersection(a: CharacterSet, b: CharacterSet): CharacterSet {
  return complement(union(complement(a), complement(b)));
}

export function setSource(set: CharacterSet, escape: (codePoint: number) => string): string {
  const ranges = set.map(([first, last]) =>
    first === last ? escape(first) : `${escape(first)}-${escape(last)}`,
  );
  return `[${ranges.join('')}]`;
}

export const javaScriptEscape = (codePoint: number) => `\\u{${codePoint.toString(16)}}`;

const scanned = new Map<string, CharacterSet>();

/** The members of a JavaScript class, given the text between its brackets. */
export function setOf(members: string): CharacterSet {
  let set = scanned.get(members);
  if (!set) {
    const last = members.includes('\\p') ? LAST_CODE_POINT : 0x3000;
    set = scan(new RegExp(`[${members}]`, 'u'), last);
    scanned.set(members, set);
  }
  return set;
}

function scan(test: RegExp, last: number): CharacterSet {
  const set: CharacterSet = [];
  for (let codePoint = 0; codePoint <= last; codePoint++) {
    if (!test.test(String.fromCodePoint(codePoint))) continue;
    const previous = set.at(-1);
    if (previous?.[1] === codePoint - 1) previous[1] = codePoint;
    else set.push([codePoint, codePoint]);
  }
  return set;
}

/** Adds the other cases of the set's letters: those of ASCII, unless `isUnicode`. */
export function inAnyCase(set: CharacterSet, isUnicode: boolean): CharacterSet {
  const letters = setOf(isUnicode ? '\\p{Changes_When_Casemapped}' : 'a-zA-Z');
  const test = new RegExp(setSource(intersection(set, letters), javaScriptEscape), 'iu');
  const others: CharacterSet = [];
  for (const [first, last] of letters) {
    for (let letter = first; letter <= last; letter++) {
      if (test.test(String.fromCodePoint(letter))) others.push([letter, letter]);
    }
  }
  return union(set, others);
}

/** Each has its ASCII meaning, then the one under `(?U)`. */
const POSIX = new Map<string, [ascii: string, unicode?: string]>([
  ['Lower', ['a-z', '\\p{Lowercase}']],
  ['Upper', ['A-Z', '\\p{Uppercase}']],
  ['Alpha', ['a-zA-Z', '\\p{Alphabetic}']],
  ['Digit', ['0-9', '\\p{Nd}']],
  ['Alnum', ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}']],
  ['Punct', ['!-/:-@\\[-`{-~', '\\p{P}']],
  ['Blank', [' \\t', '\\p{Zs}\\t']],
  ['Cntrl', ['\\x00-\\x1f\\x7f', '\\p{Cc}']],
  ['Space', [' \\t-\\r', '\\p{White_Space}']],
  ['Word', ['\\w', '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}']],
  ['ASCII', ['\\x00-\\x7f', '\\x00-\\x7f']],
  ['XDigit', ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}']],
  ['Graph', ['!-~']],
  ['Print', [' -~']],
]);

const SYNONYMS = new Map([
  ['javaLowerCase', '\\p{Lowercase}'],
  ['javaUpperCase', '\\p{Uppercase}'],
  ['javaLetter', '\\p{L}'],
  ['javaDigit', '\\p{Nd}'],
  ['javaLetterOrDigit', '\\p{L}\\p{Nd}'],
  ['IsControl', '\\p{Cc}'],
  ['IsWhiteSpace', '\\p{White_Space}'],
]);

/** The set that `\p{name}` stands for, if it is known. Unicode's blocks are not. */
export function propertySet(name: string, isUnicode: boolean): CharacterSet | undefined {
  const bare = name.replace(/^Is/, '');
  const members = SYNONYMS.get(name) ?? POSIX.get(bare)?.[isUnicode || bare !== name ? 1 : 0];
  if (members) return setOf(members);
  if (!/^(Is\w+|[A-Z][a-zC]?|(sc|script|gc|general_category)=\w+)$/.test(name)) return undefined;
  const value = bare.replace(/^\w+=/, '');
  const titled = value.toLowerCase().replace(/(?<=^|_)[a-z]/g, (letter) => letter.toUpperCase());
  const known = [value, titled, `Script=${titled}`].find(isProperty);
  return known === undefined ? undefined : setOf(`\\p{${known}}`);
}

function isProperty(name: string): boolean {
  try {
    return new RegExp(`\\p{${name}}`, 'u').unicode;
  } catch {
    return false;
  }
}
