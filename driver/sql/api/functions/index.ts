/**
 * `kindling/functions`: Spark's built-in functions, under their SQL names. A string is the name of
 * a column, except where Spark takes it for text, as in a pattern. `lit` makes any constant.
 */
/// <reference types="node" preserve="true" />
export { type Aggregator, udaf, udf, type UdfOptions, type UserDefinedFunction } from '../udf.ts';
export * from './aggregates.ts';
export * from './basic.ts';
export * from './collections.ts';
export * from './datetime.ts';
export * from './hashing.ts';
export * from './higher-order.ts';
export * from './math.ts';
export * from './strings.ts';
export * from './structured.ts';
export * from './vectors.ts';
export * from './windows.ts';
export * from './xpath.ts';
