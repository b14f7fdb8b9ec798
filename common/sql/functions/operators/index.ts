import type { FunctionTable } from '../definition.ts';
import { arithmeticFunctions } from './arithmetic.ts';
import { assertionFunctions } from './assertions.ts';
import { bitwiseFunctions } from './bitwise.ts';
import { comparisonFunctions } from './comparisons.ts';
import { conditionalFunctions } from './conditionals.ts';
import { conversionFunctions } from './conversions.ts';
import { logicFunctions } from './logic.ts';
import { signFunctions } from './signs.ts';

export const operatorFunctions: FunctionTable = {
  ...arithmeticFunctions,
  ...signFunctions,
  ...bitwiseFunctions,
  ...comparisonFunctions,
  ...logicFunctions,
  ...conditionalFunctions,
  ...conversionFunctions,
  ...assertionFunctions,
};
