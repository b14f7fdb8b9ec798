import { check } from '../../../common/arguments.ts';
import type { Domain } from './domain.ts';

/** One row of a class's table of parameters. */
export interface ParamSpec<T = unknown> {
  doc: string;
  domain: Domain<T>;
  /** A function is given the stage's `uid`. */
  default: T | ((uid: string) => T) | undefined;
}

export type ParamTable = Readonly<Record<string, ParamSpec>>;

/** Declares a parameter, for `withParams`. Without a default, it must be set before it is read. */
export function param<T>(
  doc: string,
  domain: Domain<T>,
  byDefault?: NoInfer<T> | ((uid: string) => NoInfer<T>),
): ParamSpec<T> {
  return { doc, domain, default: byDefault };
}

/** One parameter of one stage, such as `regression.maxIter`. */
export class Param<T = unknown> {
  /** The `uid` of the stage. Its copies and its model have the same. */
  readonly parent: string;
  readonly name: string;
  readonly doc: string;
  private readonly domain: Domain<T> | undefined;

  /** @internal One that was loaded has no `spec`. Its values are checked when a stage takes them. */
  constructor(parent: string, name: string, spec?: ParamSpec<T>) {
    this.parent = parent;
    this.name = name;
    this.doc = spec?.doc ?? '';
    this.domain = spec?.domain;
  }

  /** Gives the value, or throws if the parameter does not take it. */
  validate(value: unknown): T {
    const { domain } = this;
    if (domain) {
      const subject = `The parameter ${this.name} of ${this.parent.replace(/_[\da-f]+$/, '')}`;
      check(domain.accepts(value), subject, value, domain.expected);
    }
    return value as T;
  }

  toString(): string {
    return `${this.parent}__${this.name}`;
  }
}

/**
 * Values for the parameters of any stages, which override theirs in `fit`, `transform` or `copy`.
 *
 * @example
 * await pipeline.fit(rows, new ParamMap().put(hashing.numFeatures, 1024));
 */
export class ParamMap implements Iterable<[Param, unknown]> {
  private readonly pairs = new Map<string, [Param, unknown]>();

  constructor(pairs: Iterable<readonly [Param, unknown]> = []) {
    for (const [key, value] of pairs) this.put(key, value);
  }

  get size(): number {
    return this.pairs.size;
  }

  put<T>(key: Param<T>, value: NoInfer<T>): this {
    check(key instanceof Param, 'A key of a ParamMap', key, 'a Param, such as stage.maxIter');
    this.pairs.set(String(key), [key, key.validate(value)]);
    return this;
  }

  get<T>(key: Param<T>): T | undefined {
    return this.pairs.get(String(key))?.[1] as T | undefined;
  }

  contains(key: Param): boolean {
    return this.pairs.has(String(key));
  }

  copy(): ParamMap {
    return new ParamMap(this);
  }

  [Symbol.iterator](): Iterator<[Param, unknown]> {
    return this.pairs.values();
  }

  toString(): string {
    const lines = Array.from(this, ([key, value]) => `\t${key.parent}-${key.name}: ${value}`);
    return `{\n${lines.sort().join(',\n')}\n}`;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}
