import { check } from '../../../common/arguments.ts';

/** Null or undefined leaves an option unset. */
export type OptionValue = string | number | bigint | boolean | null | undefined;

/** The options of a data source, under Spark's names, in any case. */
export type Options = Readonly<Record<string, OptionValue>>;

/** The options as text. Of names that differ only in case, the last counts. */
export function optionTexts(...layers: Options[]): Record<string, string> {
  const latest = new Map<string, [string, string]>();
  for (const options of layers) {
    const isObject = typeof options === 'object' && options !== null && !Array.isArray(options);
    check(isObject, 'The options', options, 'an object');
    for (const [key, value] of options instanceof Map ? options : Object.entries(options)) {
      latest.delete(key.toLowerCase());
      if (value === null || value === undefined) continue;
      const isPlain = !['object', 'function', 'symbol'].includes(typeof value);
      check(isPlain, `The option ${key}`, value, 'a string, a number or a boolean');
      latest.set(key.toLowerCase(), [key, String(value)]);
    }
  }
  return Object.fromEntries(latest.values());
}
