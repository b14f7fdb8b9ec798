/**
 * The vocabulary of the batch format. A batch is a count and one column. A column is a tag and
 * then all its values at once: arrays and objects are taken apart into further columns, and a mix
 * of kinds becomes a union with one column a kind.
 *
 * Object files store these numbers and table positions. Add to them; never change one.
 */
export const Tag = {
  null: 0,
  undefined: 1,
  boolean: 2,
  int: 3,
  double: 4,
  string: 5,
  /** Arrays of one length: a column for each position. */
  tuple: 6,
  /** Other arrays: their lengths, and one column of all their elements. */
  list: 7,
  /** Objects with the same class and property names: a column for each property. */
  object: 8,
  typedArray: 9,
  /** A built-in, stored as the simpler value that `BOXES` turns it into. */
  boxed: 10,
  union: 11,
} as const;

/** What an object column's records inherit from. */
export const Prototype = { plain: 0, none: 1, class: 2 } as const;

export const MAX_NESTING = 500;

export const TYPED_ARRAYS = [
  Buffer,
  Uint8Array,
  Uint8ClampedArray,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigUint64Array,
  BigInt64Array,
] as const;

interface Box {
  type: { name: string };
  open(value: unknown): unknown;
  close(content: unknown): unknown;
}

function box<T, C>(type: { name: string }, open: (value: T) => C, close: (content: C) => T): Box {
  return { type, open, close };
}

/** Numbers are packed, which is several times cheaper than text. */
function numberOrDigits(value: bigint): number | string {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : String(value);
}

const ERRORS = [TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError];

export const BOXES: readonly Box[] = [
  box(BigInt, numberOrDigits, BigInt),
  box(
    Date,
    (date: Date) => date.getTime(),
    (time) => new Date(time),
  ),
  box(
    Map,
    (map: Map<unknown, unknown>) => [...map],
    (entries) => new Map(entries),
  ),
  box(
    Set,
    (set: Set<unknown>) => [...set],
    (members) => new Set(members),
  ),
  box(
    RegExp,
    (pattern: RegExp) => [pattern.source, pattern.flags] as const,
    ([source, flags]) => new RegExp(source, flags),
  ),
  box(
    URL,
    (url: URL) => url.href,
    (href) => new URL(href),
  ),
  box(
    ArrayBuffer,
    (buffer: ArrayBuffer) => new Uint8Array(buffer),
    (bytes) => bytes.buffer,
  ),
  box(
    Error,
    (error: Error) => [error.name, error.message, error.stack, { ...error }] as const,
    ([name, message, stack, fields]) => {
      const error = new (ERRORS.find((type) => type.name === name) ?? Error)(message);
      return Object.assign(error, { stack }, error.name === name ? {} : { name }, fields);
    },
  ),
  box(
    { name: 'RegExpMatchArray' },
    (match: RegExpMatchArray) => [match.slice(), match.index, match.input, match.groups] as const,
    ([captures, index, input, groups]) =>
      Object.assign(captures, { index, input, groups }) as RegExpMatchArray,
  ),
];
