/**
 * A zod schema cannot be captured, since it rests on its package's hidden state. What it was
 * constructed from can, so an executor constructs it again.
 */
import { createRequire } from 'node:module';
import { KindlingError } from '../../errors.ts';

interface Part {
  _zod: { constr: { name: string }; def: Record<string, unknown>; check?: unknown };
}

export interface Parser {
  parse(value: unknown): unknown;
}

/** Stands for a schema, or for one of its checks. */
interface Blueprint {
  zodClass: string;
  definition: unknown;
  check: unknown;
}

const MAX_DEPTH = 200;

export function blueprintOf(value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new KindlingError('The schema of a row cannot be recursive.');
  const inner = (member: unknown) => blueprintOf(member, depth + 1);
  if (!(value instanceof Object && '_zod' in value)) return mapMembers(value, inner);
  const { constr, def, check } = (value as Part)._zod;
  if (def.type === 'lazy') return inner((def.getter as () => unknown)());
  return {
    zodClass: constr.name,
    definition: inner(def),
    // The base class of checks has no code. What `superRefine` adds is put on the instance.
    check: constr.name === '$ZodCheck' ? check : undefined,
  } satisfies Blueprint;
}

const copies = new WeakMap<object, Parser>();

/** Constructs the schema on the first call. */
export function zodCopy(blueprint: object): Parser {
  if (!copies.has(blueprint)) copies.set(blueprint, construct(blueprint));
  return copies.get(blueprint)!;
}

function construct(blueprint: object): Parser {
  const require = createRequire(import.meta.url);
  const classes: Record<string, new (def: unknown) => Part> = {
    ...require('zod/v4/core'),
    ...require('zod/mini'),
    ...require('zod'),
  };
  const build = (value: unknown): unknown => {
    if (!(value instanceof Object && 'zodClass' in value)) return mapMembers(value, build);
    const { zodClass, definition, check } = value as Blueprint;
    const Part = classes[zodClass];
    if (!Part)
      throw new KindlingError(`as() cannot use a ${zodClass}, which is not one of zod's own.`);
    const part = new Part(build(definition));
    if (check) part._zod.check = check;
    return part;
  };
  return build(blueprint) as Parser;
}

function mapMembers(value: unknown, f: (member: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(f);
  if (!(value instanceof Object) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, f(member)]));
}
