import type { Param, ParamSpec, ParamTable } from './param.ts';
import { accessorName, type Params } from './params.ts';

type ValueOf<Spec> = Spec extends ParamSpec<infer T> ? T : never;

/** The argument of a stage's constructor. */
export type OptionsOf<Table> = { readonly [Name in keyof Table]?: ValueOf<Table[Name]> };

/** For a parameter `maxIter`: the `Param` of that name, `getMaxIter()` and `setMaxIter(value)`. */
export type Accessors<Table> = {
  readonly [Name in keyof Table]: Param<ValueOf<Table[Name]>>;
} & {
  [Name in keyof Table & string as `get${Capitalize<Name>}`]: () => ValueOf<Table[Name]>;
} & {
  [Name in keyof Table & string as `set${Capitalize<Name>}`]: <Self>(
    this: Self,
    value: ValueOf<Table[Name]>,
  ) => Self;
};

/** `Base` with the parameters of `Table`, and with its static members. */
export type WithParams<Base extends abstract new () => Params, Table> = Omit<Base, 'prototype'> &
  (abstract new (options?: OptionsOf<Table>) => InstanceType<Base> & Accessors<Table>);

/**
 * A class to extend, whose options, getters and setters follow from a table of parameters.
 *
 * @example
 * const PARAMS = { factor: param('What to multiply by.', is.number(), 2) };
 * class Multiplier extends withParams(Transformer, PARAMS) { … }
 * new Multiplier({ factor: 3 }).setFactor(4).getFactor();
 */
export function withParams<Base extends abstract new () => Params, Table extends ParamTable>(
  base: Base,
  table: Table,
): WithParams<Base, Table> {
  const whole: ParamTable = { ...(base.prototype as Params).paramTable, ...table };
  abstract class Parameterized extends (base as unknown as typeof Params) {
    override get paramTable(): ParamTable {
      return whole;
    }
  }
  for (const name of Object.keys(table)) {
    Object.defineProperties(Parameterized.prototype, accessorsOf(name));
  }
  return Parameterized as unknown as WithParams<Base, Table>;
}

function accessorsOf(name: string): PropertyDescriptorMap {
  const method = (value: unknown) => ({ value, writable: true, configurable: true });
  return {
    [name]: {
      get(this: Params) {
        return this.getParam(name);
      },
      configurable: true,
    },
    [accessorName('get', name)]: method(function (this: Params) {
      return this.getOrDefault(name);
    }),
    [accessorName('set', name)]: method(function (this: Params, value: unknown) {
      return this.set(name, value);
    }),
  };
}
