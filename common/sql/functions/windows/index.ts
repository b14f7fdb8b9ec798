import type { FunctionTable } from '../definition.ts';
import { offsetFunctions } from './offsets.ts';
import { rankFunctions } from './ranks.ts';

export const windowFunctions: FunctionTable = { ...rankFunctions, ...offsetFunctions };
