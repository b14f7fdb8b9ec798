import { flag, integer, oneOf, type SettingType } from '../../settings/setting.ts';
import { AnalysisException } from '../errors.ts';

/** The options of a reader, a writer or a function. As in Spark, the case of a name is free. */
export class Options {
  readonly #values: Map<string, string>;

  constructor(values: Record<string, string>) {
    this.#values = new Map(Object.entries(values).map(([key, text]) => [key.toLowerCase(), text]));
  }

  with(changes: Record<string, string>): Options {
    return new Options(Object.fromEntries([...this.#values, ...Object.entries(changes)]));
  }

  /** The value of the first of these names that is set. */
  text(...names: string[]): string | undefined {
    const values = names.map((name) => this.#values.get(name.toLowerCase()));
    return values.find((value) => value !== undefined);
  }

  parsed<T>(name: string, type: SettingType<T>): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = type.parse(text.trim());
    if (value === undefined) throw badOption(name, text, type.expected);
    return value;
  }

  flag(name: string, fallback: boolean): boolean {
    return this.parsed(name, flag) ?? fallback;
  }

  integer(name: string, least: number): number | undefined {
    return this.parsed(name, integer(least));
  }

  /** The first choice is the default. */
  choice<const T extends string>(name: string, ...choices: [T, ...T[]]): T {
    return this.parsed(name, oneOf(...choices)) ?? choices[0];
  }
}

export function badOption(name: string, text: string, expected: string): AnalysisException {
  return new AnalysisException(
    'INVALID_OPTIONS.INVALID_VALUE',
    `The option ${name} is ${JSON.stringify(text)}, but must be ${expected}.`,
  );
}
