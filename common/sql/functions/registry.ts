import { aggregateFunctions } from './aggregates/index.ts';
import { collectionFunctions } from './collections/index.ts';
import { datetimeFunctions } from './datetime/index.ts';
import type { Call, Definition } from './definition.ts';
import { hashingFunctions } from './hashing/index.ts';
import { mathFunctions } from './math/index.ts';
import { operatorFunctions } from './operators/index.ts';
import { stringFunctions } from './strings/index.ts';
import { structuredFunctions } from './structured/index.ts';
import { windowFunctions } from './windows/index.ts';

const families = [
  operatorFunctions,
  mathFunctions,
  stringFunctions,
  hashingFunctions,
  datetimeFunctions,
  collectionFunctions,
  structuredFunctions,
  aggregateFunctions,
  windowFunctions,
];

/** Every built-in function, under each of its names. Those that start with `$` are the engine's own. */
export const builtIns: ReadonlyMap<string, Definition> = new Map(
  families
    .flatMap((family) => Object.entries(family))
    .flatMap(([name, definition]) =>
      [name, ...(definition.aliases ?? [])].map((alias) => [alias, definition] as const),
    ),
);

/** The implementation that suits a call. The caller knows which kind of function it has. */
export function implementationOf<Implementation>(call: Call): Implementation {
  const definition = builtIns.get(call.name)!;
  return ('bind' in definition ? definition.bind(call) : definition) as Implementation;
}
