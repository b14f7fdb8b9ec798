import type { FunctionTable } from '../definition.ts';

export const operatorFunctions: FunctionTable = {};
