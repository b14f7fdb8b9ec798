import { randomBytes } from 'node:crypto';
import { check, preview } from '../../../common/arguments.ts';
import { KindlingError } from '../../../common/errors.ts';
import { Param, ParamMap, type ParamSpec, type ParamTable } from './param.ts';

export type ParamValues = Readonly<Record<string, unknown>>;

/** A `ParamMap` for any stages, or an object with this stage's own parameters. */
export type ExtraParams = ParamMap | ParamValues;

/** What has parameters. `withParams` gives a class its own, with their setters and getters. */
export abstract class Params {
  /** Tells it from other stages in a `ParamMap`. Its copies and its model have the same. */
  readonly uid: string;
  /** @internal Replaced and never changed, so that copies can share it. */
  explicitParams: ParamValues = {};

  constructor(options: ParamValues = {}) {
    this.uid = `${this.constructor.name}_${randomBytes(6).toString('hex')}`;
    this.setParams(options);
  }

  /** @internal */
  get paramTable(): ParamTable {
    return {};
  }

  /** Its parameters, by name. */
  get params(): Param[] {
    const names = Object.keys(this.paramTable).sort();
    return names.map((name) => this.getParam(name));
  }

  hasParam(name: string): boolean {
    return Object.hasOwn(this.paramTable, name);
  }

  getParam(name: string): Param {
    return new Param(this.uid, name, this.specOf(name));
  }

  /** Whether it was given a value. */
  isSet(key: Param | string): boolean {
    return Object.hasOwn(this.explicitParams, this.nameOf(key));
  }

  hasDefault(key: Param | string): boolean {
    return this.getDefault(key) !== undefined;
  }

  /** Whether it was given a value or has a default. */
  isDefined(key: Param | string): boolean {
    return this.isSet(key) || this.hasDefault(key);
  }

  getDefault<T>(key: Param<T> | string): T | undefined {
    const given = this.specOf(this.nameOf(key)).default;
    return (typeof given === 'function' ? given(this.uid) : given) as T | undefined;
  }

  /** The value that it was given, if any. */
  get<T>(key: Param<T> | string): T | undefined {
    return this.explicitParams[this.nameOf(key)] as T | undefined;
  }

  /** It fails if there is neither a value nor a default. */
  getOrDefault<T>(key: Param<T> | string): T {
    const value = this.get(key) ?? this.getDefault(key);
    if (value !== undefined) return value;
    const name = this.nameOf(key);
    throw new KindlingError(
      `${this.constructor.name} needs the parameter ${name}. Call ${accessorName('set', name)}() first.`,
    );
  }

  set<T>(key: Param<T> | string, value: NoInfer<T>): this {
    const name = this.nameOf(key);
    this.getParam(name).validate(value);
    const own = Array.isArray(value) ? [...value] : value;
    this.explicitParams = { ...this.explicitParams, [name]: own };
    return this;
  }

  /** Sets each parameter that the object has a value for. */
  setParams(values: ParamValues): this {
    const isObject = Object(values) === values && !(Symbol.iterator in values);
    check(isObject, `The parameters of ${this.constructor.name}`, values, 'an object');
    for (const [name, value] of Object.entries(values)) {
      if (value !== undefined) this.set(name, value);
    }
    return this;
  }

  /** Takes back the value that it was given. */
  clear(key: Param | string): this {
    const { [this.nameOf(key)]: _, ...others } = this.explicitParams;
    this.explicitParams = others;
    return this;
  }

  /** A copy with the same `uid`. Stages among its parameters are copied too, and a `ParamMap` reaches them. */
  copy(extra: ExtraParams = {}): this {
    const copy: this = Object.assign(Object.create(Object.getPrototypeOf(this)), this);
    const map = extra instanceof ParamMap ? extra : new ParamMap();
    if (map !== extra) copy.setParams(extra as ParamValues);
    for (const [{ parent, name }, value] of map) {
      if (parent === this.uid && this.hasParam(name)) copy.set(name, value);
    }
    const entries = Object.entries(copy.explicitParams);
    copy.explicitParams = Object.fromEntries(
      entries.map(([name, it]) => [name, copyStages(it, map)]),
    );
    return copy;
  }

  /** Every parameter that has a value or a default. */
  extractParamMap(): ParamMap {
    const defined = this.params.filter((key) => this.isDefined(key));
    return new ParamMap(defined.map((key) => [key, this.getOrDefault(key)]));
  }

  /** A line with its meaning, its default and its value. */
  explainParam(key: Param | string): string {
    const name = this.nameOf(key);
    const known = Object.entries({ default: this.getDefault(name), current: this.get(name) })
      .filter(([, value]) => value !== undefined)
      .map(([label, value]) => `${label}: ${typeof value === 'string' ? value : preview(value)}`);
    return `${name}: ${this.specOf(name).doc} (${known.join(', ') || 'undefined'})`;
  }

  explainParams(): string {
    return this.params.map((key) => this.explainParam(key)).join('\n');
  }

  toString(): string {
    return this.uid;
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name} ${preview(this.explicitParams)}`;
  }

  private nameOf(key: Param | string): string {
    if (key instanceof Param && key.parent !== this.uid) {
      throw new KindlingError(`The parameter ${key} is not one of ${this.uid}.`);
    }
    const name = key instanceof Param ? key.name : key;
    this.specOf(name);
    return name;
  }

  private specOf(name: string): ParamSpec {
    if (this.hasParam(name)) return this.paramTable[name]!;
    const known = Object.keys(this.paramTable).sort().join(', ') || 'none';
    throw new KindlingError(`${this.constructor.name} has no parameter ${name}. It has ${known}.`);
  }
}

/** Copies a stage, or an array of them. Any other value stays as it is. */
export function copyStages<T>(value: T, extra: ExtraParams | undefined): T {
  if (value instanceof Params) return value.copy(extra instanceof ParamMap ? extra : {});
  const holdsStages = Array.isArray(value) && value[0] instanceof Params;
  return holdsStages ? (value.map((stage) => copyStages(stage, extra)) as T) : value;
}

export function accessorName(verb: 'get' | 'set', name: string): string {
  return verb + name[0]!.toUpperCase() + name.slice(1);
}
