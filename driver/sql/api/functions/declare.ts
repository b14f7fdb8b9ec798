/** How the built-in functions are declared. The function table checks their arguments. */
import { check } from '../../../../common/arguments.ts';
import type { CallTerm, Term } from '../../plan/syntax.ts';
import { Column, type ColumnOrName, type ColumnOrValue, termOf, valueTerm } from '../column.ts';

/** A column, the name of one, or a number. */
export type Numeric = ColumnOrName | number | bigint;

/** A column, or text. A string is not a name here. */
export type Text = Column | string;

/** A string is a name. Anything else but a column is a constant. */
export type Operand = ColumnOrValue;

/** A string is a column's name. Optional arguments that were left out are dropped. */
export function callOf(name: string, operands: readonly Operand[]): CallTerm {
  const given = operands.slice(0, operands.findLastIndex((it) => it !== undefined) + 1);
  return { kind: 'call', name, args: given.map((operand) => operandTerm(name, operand)) };
}

function operandTerm(name: string, operand: Operand): Term {
  check(operand !== undefined, `Each argument of ${name}()`, operand, 'a column or a value');
  const isColumn = typeof operand === 'string' || operand instanceof Column;
  return isColumn ? termOf(name, operand) : valueTerm(operand);
}

export function invoke(name: string, ...operands: Operand[]): Column {
  return new Column(callOf(name, operands));
}

/** Keeps a string from being taken for a name. An argument that was left out stays so. */
export function value(constant: ColumnOrValue): Column | undefined {
  return constant === undefined ? undefined : new Column(valueTerm(constant));
}

export const nullary = (name: string) => (): Column => invoke(name);

export const unary =
  (name: string) =>
  (column: ColumnOrName): Column =>
    invoke(name, column);

export const binary =
  (name: string) =>
  (left: Numeric, right: Numeric): Column =>
    invoke(name, left, right);

/** Its arguments may come in arrays. */
export const variadic =
  (name: string) =>
  (...columns: (Numeric | readonly Numeric[])[]): Column =>
    new Column(callOf(name, columns.flat()));

/** A function whose strings are all names, with the parameters that `Operands` lists. */
export const columnar =
  <Operands extends Operand[]>(name: string) =>
  (...operands: Operands): Column =>
    new Column(callOf(name, operands));

/** A function of one column, whose other arguments are constants where they are strings. */
export const withValues =
  <Values extends ColumnOrValue[]>(name: string) =>
  (column: ColumnOrName, ...values: Values): Column =>
    invoke(name, column, ...values.map(value));
