/** Describes an operator's state in words that change when its meaning does. Checkpoints store them. */
import { typeName } from '../../../common/sql/types.ts';
import { calledName, type Expression } from '../../sql/plan/expression.ts';
import type { Plan } from '../../sql/plan/plan.ts';
import { nodesOf } from '../../sql/plan/traversal.ts';

/** A checkpoint opens only for the same. */
export interface StateSchema {
  /** As Spark's progress reports name it. */
  operator: string;
  keys: string[];
  values: string[];
  /** What decides when an entry is dropped. */
  expiry: string[];
}

/** The columns and literals that a value of `input` is made of. */
export function originOf(value: Expression, input: Plan): string {
  return partsOf(value, input).join(' ');
}

export function typedOrigins(values: Expression[], input: Plan): string[] {
  return values.map((value) => `${originOf(value, input)}: ${typeName(value.type)}`);
}

function partsOf(value: Expression, input: Plan): string[] {
  if (value.kind === 'literal') return [String(value.constant)];
  if (value.kind !== 'attribute') return value.args.flatMap((arg) => partsOf(arg, input));
  const maker = nodesOf(input).find(
    (plan) => plan.kind === 'generate' && plan.element.id === value.id,
  );
  if (maker?.kind === 'generate' && calledName(maker.array) === '$window') {
    return ['window', ...maker.array.args.slice(1).flatMap((arg) => partsOf(arg, input))];
  }
  // By the name that it was first given, so that an alias may change.
  const column = input.output.find(({ id }) => id === value.id);
  return column ? [column.name.toLowerCase()] : [];
}
