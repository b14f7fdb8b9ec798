/** XPath 1.0 on a column of XML text. The path is a constant, as in `xpath('body', lit('a/b/text()'))`. */
import type { Column, ColumnOrName } from '../column.ts';
import { columnar } from './declare.ts';

const extraction = columnar<[xml: ColumnOrName, path: Column]>;

/** An array of the values of the nodes that a path finds. */
export const xpath = extraction('xpath');
/** The text of the first node that a path finds. */
export const xpath_string = extraction('xpath_string');
/** Whether a path finds a node, or its expression is true. */
export const xpath_boolean = extraction('xpath_boolean');
/** The number at a path, as a `smallint`. */
export const xpath_short = extraction('xpath_short');
/** The number at a path, as an `int`. */
export const xpath_int = extraction('xpath_int');
/** The number at a path, as a `bigint`. */
export const xpath_long = extraction('xpath_long');
/** The number at a path, as a `float`. */
export const xpath_float = extraction('xpath_float');
/** The number at a path, as a `double`. */
export const xpath_double = extraction('xpath_double');
/** The same as `xpath_double`. */
export const xpath_number = extraction('xpath_number');
