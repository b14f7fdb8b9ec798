import type { FunctionTable } from '../definition.ts';
import { csvFunctions } from './csv.ts';
import { jsonFunctions } from './json.ts';
import { recordFunctions } from './records.ts';
import { xmlFunctions } from './xml/functions.ts';

export const structuredFunctions: FunctionTable = {
  ...jsonFunctions,
  ...csvFunctions,
  ...xmlFunctions,
  ...recordFunctions,
};
