import type { FunctionTable } from '../definition.ts';

export const datetimeFunctions: FunctionTable = {};
