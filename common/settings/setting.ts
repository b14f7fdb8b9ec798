import { KindlingError } from '../errors.ts';

/** Settings as the user wrote them. */
export type RawSettings = Readonly<Record<string, string>>;

export interface SettingType<T> {
  name: string;
  /** What a valid value looks like, for error messages. */
  expected: string;
  parse(text: string): T | undefined;
}

/** One row of the settings table. With no default, reading an unset key gives `undefined`. */
export interface Setting<T> {
  key: string;
  type: SettingType<unknown>;
  default: string | undefined;
  description: string;
  read(settings: RawSettings): T;
}

export function setting<T>(
  key: string,
  type: SettingType<T>,
  fallback: string,
  description: string,
): Setting<T>;
export function setting<T>(
  key: string,
  type: SettingType<T>,
  fallback: undefined,
  description: string,
): Setting<T | undefined>;
export function setting<T>(
  key: string,
  type: SettingType<T>,
  fallback: string | undefined,
  description: string,
): Setting<T | undefined> {
  const read = (settings: RawSettings) => {
    const text = settings[key] ?? fallback;
    if (text === undefined) return undefined;
    const value = type.parse(text.trim());
    if (value === undefined) {
      throw new KindlingError(`${key} is "${text}", but must be ${type.expected}.`);
    }
    return value;
  };
  return { key, type, default: fallback, description, read };
}

function quantity(units: Record<string, number>, bareUnit: string) {
  return (text: string) => {
    const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*([a-z]*)$/.exec(text.toLowerCase()) ?? [];
    const name = unit || bareUnit;
    if (amount === undefined || !Object.hasOwn(units, name)) return undefined;
    return Math.round(Number(amount) * units[name]!);
  };
}

/** As in Spark, every size unit is a power of 1024: `512m`, `512mb` and `512Mi` are equal. */
const BYTE_UNITS: Record<string, number> = { b: 1 };
for (const [power, letter] of ['k', 'm', 'g', 't'].entries()) {
  for (const suffix of ['', 'b', 'i', 'ib']) BYTE_UNITS[letter + suffix] = 1024 ** (power + 1);
}

const TIME_UNITS = { ms: 1, s: 1e3, m: 60e3, min: 60e3, h: 3600e3, d: 86400e3 };

export const text: SettingType<string> = {
  name: 'text',
  expected: 'text',
  parse: (value) => value,
};

export const flag: SettingType<boolean> = {
  name: 'boolean',
  expected: 'true or false',
  parse: (value) => (/^(true|false)$/i.test(value) ? /^t/i.test(value) : undefined),
};

export const integer = (least: number): SettingType<number> => ({
  name: 'integer',
  expected: `a whole number, ${least} or more`,
  parse: (value) => (/^\d+$/.test(value) && Number(value) >= least ? Number(value) : undefined),
});

export const decimal = (least: number, most: number): SettingType<number> => ({
  name: 'number',
  expected: `a number from ${least} to ${most}`,
  parse: (value) =>
    value !== '' && Number(value) >= least && Number(value) <= most ? Number(value) : undefined,
});

/** A size in bytes. */
export const bytes: SettingType<number> = {
  name: 'size',
  expected: 'a size such as 64k, 512m or 2g',
  parse: quantity(BYTE_UNITS, 'b'),
};

/** A size in bytes, where a bare number counts mebibytes, as in Spark's memory settings. */
export const memory: SettingType<number> = { ...bytes, parse: quantity(BYTE_UNITS, 'm') };

/** A time in milliseconds. A bare number counts seconds. */
export const duration: SettingType<number> = {
  name: 'duration',
  expected: 'a time such as 500ms, 30s or 5min',
  parse: quantity(TIME_UNITS, 's'),
};

export const oneOf = <const T extends string>(...choices: T[]): SettingType<T> => ({
  name: choices.join(', '),
  expected: `one of ${choices.join(', ')}`,
  parse: (value) => choices.find((choice) => choice.toLowerCase() === value.toLowerCase()),
});

/** It may start with Java's `(?i)`, as Spark's own patterns do. */
export const pattern: SettingType<RegExp> = {
  name: 'pattern',
  expected: 'a regular expression',
  parse(value) {
    const source = value.replace(/^\(\?i\)/, '');
    try {
      return source === '' ? undefined : new RegExp(source, source === value ? '' : 'i');
    } catch {
      return undefined;
    }
  },
};
