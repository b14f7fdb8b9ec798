import type { FunctionTable } from '../definition.ts';

export const hashingFunctions: FunctionTable = {};
