/** The types of a collection function's arguments, and the errors for those that do not fit. */
import { castMayGiveNull } from '../../casts/index.ts';
import { widerType } from '../../coercion/index.ts';
import { AnalysisException } from '../../errors.ts';
import { isOrderable, sameType, type SqlType, type TypeOf, typeSql, VOID } from '../../types.ts';
import type { Argument, Call } from '../definition.ts';

export function mismatch(call: Call, subclass: string, detail: string): AnalysisException {
  const message = `Cannot resolve \`${call.name}\`: ${detail}.`;
  return new AnalysisException(`DATATYPE_MISMATCH.${subclass}`, message);
}

export function unexpectedType(call: Call, position: number, wanted: string): AnalysisException {
  const found = typeSql(call.args[position]!.type);
  const detail = `argument ${position + 1} must be ${wanted}, but is ${found}`;
  return mismatch(call, 'UNEXPECTED_INPUT_TYPE', detail);
}

export function wrongCount({ name, args }: Call, wanted: string): AnalysisException {
  const message = `\`${name}\` takes ${wanted}, but was given ${args.length}.`;
  return new AnalysisException('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', message);
}

export function constantAt<T>(call: Call, position: number): T | null {
  const { constant } = call.args[position]!;
  if (constant !== undefined) return constant as T | null;
  throw mismatch(call, 'NON_FOLDABLE_INPUT', `argument ${position + 1} must be a constant`);
}

export const arrayAt = ({ args }: Pick<Call, 'args'>, position = 0) =>
  args[position]!.type as TypeOf<'array'>;

export const mapAt = ({ args }: Pick<Call, 'args'>, position = 0) =>
  args[position]!.type as TypeOf<'map'>;

export function checkOrderable(call: Call, type: SqlType): void {
  if (isOrderable(type)) return;
  throw mismatch(call, 'INVALID_ORDERING_TYPE', `values of ${typeSql(type)} cannot be compared`);
}

/** The type that holds all of the given ones. Without `promoteStrings`, text goes only with text. */
export function commonType(
  call: Call,
  types: SqlType[],
  subclass: string,
  promoteStrings = true,
): SqlType {
  const type = types.length > 0 ? widerType(types, call.env.ansi, { promoteStrings }) : VOID;
  if (type) return type;
  const names = [...new Set(types.map(typeSql))].join(', ');
  throw mismatch(call, subclass, `${names} have no common type; cast them to one`);
}

/** Whether any of the arguments may be null once it is cast. */
export function anyNullAs(call: Call, args: Argument[], to: SqlType): boolean {
  const mode = call.env.ansi ? 'ansi' : 'legacy';
  return args.some(
    ({ type, nullable }) => nullable || (!sameType(type, to) && castMayGiveNull(type, to, mode)),
  );
}
