import type { FunctionTable } from '../definition.ts';

export const aggregateFunctions: FunctionTable = {};
