import type { FunctionTable } from '../definition.ts';
import { arrayFunctions } from './arrays.ts';
import { concatenationFunctions } from './concatenation.ts';
import { generatorFunctions } from './generators.ts';
import { lambdaFunctions } from './lambdas.ts';
import { lookupFunctions } from './lookups.ts';
import { mapFunctions } from './maps.ts';
import { mlVectorFunctions } from './ml-vectors.ts';
import { sequenceFunctions } from './sequences.ts';
import { setFunctions } from './sets.ts';
import { shuffleFunctions } from './shuffle.ts';
import { sortingFunctions } from './sorting.ts';
import { structFunctions } from './structs.ts';
import { vectorFunctions } from './vectors.ts';

export const collectionFunctions: FunctionTable = {
  ...arrayFunctions,
  ...concatenationFunctions,
  ...generatorFunctions,
  ...lambdaFunctions,
  ...lookupFunctions,
  ...mapFunctions,
  ...mlVectorFunctions,
  ...sequenceFunctions,
  ...setFunctions,
  ...shuffleFunctions,
  ...sortingFunctions,
  ...structFunctions,
  ...vectorFunctions,
};
