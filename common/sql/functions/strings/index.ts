import type { FunctionTable } from '../definition.ts';

export const stringFunctions: FunctionTable = {};
