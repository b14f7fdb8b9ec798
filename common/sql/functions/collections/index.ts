import type { FunctionTable } from '../definition.ts';

export const collectionFunctions: FunctionTable = {};
