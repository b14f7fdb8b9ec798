/** The sets of values that parameters take. */

export interface Domain<T> {
  /** It completes "must be …" in an error. */
  expected: string;
  accepts(value: unknown): value is T;
}

export interface Bounds {
  min?: number;
  above?: number;
  max?: number;
  below?: number;
}

function custom<T>(expected: string, accepts: (value: unknown) => boolean): Domain<T> {
  return { expected, accepts: accepts as Domain<T>['accepts'] };
}

function bounded(noun: string, isKind: (value: unknown) => boolean, bounds: Bounds) {
  const { min, above, max, below } = bounds;
  const limits = Object.entries({ 'at least': min, above, 'at most': max, below })
    .filter(([, limit]) => limit !== undefined)
    .map((words) => words.join(' '));
  const isWithin = (value: number) =>
    value >= (min ?? -Infinity) &&
    value <= (max ?? Infinity) &&
    (above === undefined || value > above) &&
    (below === undefined || value < below);
  return custom<number>(
    limits.length > 0 ? `${noun}, ${limits.join(' and ')}` : noun,
    (value) => isKind(value) && isWithin(value as number),
  );
}

export const is = {
  boolean: custom<boolean>('true or false', (value) => typeof value === 'boolean'),
  string: custom<string>('a string', (value) => typeof value === 'string'),
  /** Unlike `number()`, it takes NaN. */
  double: custom<number>('a number', (value) => typeof value === 'number'),
  number: (bounds: Bounds = {}) => bounded('a number', (it) => typeof it === 'number', bounds),
  integer: (bounds: Bounds = {}) => bounded('an integer', Number.isSafeInteger, bounds),
  oneOf: <const T extends string>(...choices: T[]) =>
    custom<T>(`one of ${choices.map((choice) => `'${choice}'`).join(', ')}`, (value) =>
      choices.includes(value as T),
    ),
  arrayOf: <T>(element: Domain<T>) =>
    custom<readonly T[]>(
      `an array in which each is ${element.expected}`,
      (value) => Array.isArray(value) && [...value].every((item) => element.accepts(item)),
    ),
  instanceOf: <T>(type: abstract new (...args: never[]) => T, expected: string) =>
    custom<T>(expected, (value) => value instanceof type),
  /** Those values of `domain` that pass a test. */
  where: <T>(domain: Domain<T>, expected: string, test: (value: T) => boolean) =>
    custom<T>(expected, (value) => domain.accepts(value) && test(value)),
  custom,
};
