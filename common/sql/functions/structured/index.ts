import type { FunctionTable } from '../definition.ts';

export const structuredFunctions: FunctionTable = {};
