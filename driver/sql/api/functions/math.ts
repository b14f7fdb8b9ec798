import type { Column, ColumnOrName } from '../column.ts';
import { binary, columnar, invoke, nullary, type Numeric, unary } from './declare.ts';

export const abs = unary('abs');
export const negative = unary('$negative');
export const positive = unary('positive');
export const sign = unary('sign');
export const signum = unary('signum');
export const negate = negative;
/** The remainder that is never negative. */
export const pmod = binary('pmod');
export const try_add = binary('try_add');
export const try_subtract = binary('try_subtract');
export const try_multiply = binary('try_multiply');
export const try_divide = binary('try_divide');
export const try_mod = binary('try_mod');

type Rounding = [column: ColumnOrName, scale?: Column | number];

/** A half rounds away from zero. */
export const round = columnar<Rounding>('round');
/** A half rounds to the even neighbour. */
export const bround = columnar<Rounding>('bround');
export const ceil = columnar<Rounding>('ceil');
export const ceiling = columnar<Rounding>('ceiling');
export const floor = columnar<Rounding>('floor');
export const rint = unary('rint');

export const e = nullary('e');
export const pi = nullary('pi');
export const sqrt = unary('sqrt');
export const cbrt = unary('cbrt');
export const exp = unary('exp');
export const expm1 = unary('expm1');
export const ln = unary('ln');
export const log10 = unary('log10');
export const log1p = unary('log1p');
export const log2 = unary('log2');
export const factorial = unary('factorial');
export const power = binary('power');
export const hypot = binary('hypot');
export const pow = power;

/** The natural logarithm, or with two arguments, that to a base. */
export function log(column: ColumnOrName): Column;
export function log(base: Numeric, column: ColumnOrName): Column;
export function log(first: Numeric, second?: ColumnOrName): Column {
  return second === undefined ? invoke('ln', first) : invoke('log', first, second);
}

export const sin = unary('sin');
export const cos = unary('cos');
export const tan = unary('tan');
export const cot = unary('cot');
export const sec = unary('sec');
export const csc = unary('csc');
export const asin = unary('asin');
export const acos = unary('acos');
export const atan = unary('atan');
export const sinh = unary('sinh');
export const cosh = unary('cosh');
export const tanh = unary('tanh');
export const asinh = unary('asinh');
export const acosh = unary('acosh');
export const atanh = unary('atanh');
export const degrees = unary('degrees');
export const radians = unary('radians');
export const atan2 = columnar<[y: Numeric, x: Numeric]>('atan2');

export const bin = unary('bin');
export const hex = unary('hex');
export const unhex = unary('unhex');
export const conv = columnar<[digits: ColumnOrName, fromBase: Numeric, toBase: Numeric]>('conv');
export const width_bucket =
  columnar<[column: Numeric, min: Numeric, max: Numeric, buckets: Numeric]>('width_bucket');

export const bitwise_not = unary('~');
export const bit_count = unary('bit_count');
export const bit_get = columnar<[column: ColumnOrName, position: Numeric]>('bit_get');
export const getbit = columnar<[column: ColumnOrName, position: Numeric]>('getbit');
export const shiftleft = columnar<[column: ColumnOrName, bits: Numeric]>('shiftleft');
export const shiftright = columnar<[column: ColumnOrName, bits: Numeric]>('shiftright');
export const shiftrightunsigned =
  columnar<[column: ColumnOrName, bits: Numeric]>('shiftrightunsigned');

/** Uniform, from 0 up to 1. */
export const rand = columnar<[seed?: number | bigint]>('rand');
/** Normal, with mean 0 and deviation 1. */
export const randn = columnar<[seed?: number | bigint]>('randn');
export const uniform =
  columnar<[min: Column | number, max: Column | number, seed?: Column | number]>('uniform');
