import type { FunctionTable } from '../definition.ts';
import { contextFunctions } from './context.ts';
import { countingFunctions } from './counting.ts';
import { elementaryFunctions } from './elementary.ts';
import { radixFunctions } from './radixes.ts';
import { randomFunctions } from './random.ts';
import { roundingFunctions } from './rounding.ts';

export const mathFunctions: FunctionTable = {
  ...elementaryFunctions,
  ...roundingFunctions,
  ...radixFunctions,
  ...countingFunctions,
  ...randomFunctions,
  ...contextFunctions,
};
