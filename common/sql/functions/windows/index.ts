import type { FunctionTable } from '../definition.ts';

export const windowFunctions: FunctionTable = {};
