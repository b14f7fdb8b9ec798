import type { FunctionTable } from '../definition.ts';

export const mathFunctions: FunctionTable = {};
