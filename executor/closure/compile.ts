import { Script } from 'node:vm';
import { type Code, INPUTS } from '../../common/closure/graph.ts';

/**
 * Yields the function, and is then resumed with the values of its variables. The two steps let
 * functions that call each other hold one another in `const` bindings.
 */
export type Factory = (inputs: unknown[]) => Generator<object, void, unknown[]>;

const CACHE_SIZE = 4096;

/** In order of last use. Functions from one factory share V8's type feedback and optimised code. */
const factories = new Map<string, Factory>();

export function compile(code: Code): Factory {
  const { text, strict, variables, filename, line, column } = code;
  // The call keeps V8 from naming an anonymous function after the variable being assigned.
  const head = `(function* (${INPUTS}) { ${strict ? "'use strict'; " : ''}${INPUTS} = yield ((made) => made)(`;
  const declarations = variables.map(
    ({ name, assigned }, index) => `${assigned ? 'let' : 'const'} ${name} = ${INPUTS}[${index}];`,
  );
  const source = `${head}${text});\n${declarations.join(' ')} })`;

  const key = `${filename}:${line}:${column}:${source}`;
  let factory = factories.get(key);
  factories.delete(key);
  factory ??= new Script(source, {
    filename,
    lineOffset: line,
    columnOffset: column - head.length,
  }).runInThisContext() as Factory;
  factories.set(key, factory);
  if (factories.size > CACHE_SIZE) factories.delete(factories.keys().next().value!);
  return factory;
}
