/**
 * Generates one loop for a chain of steps and whatever consumes them. Each user function gets a
 * call site of its own, so V8 inlines it, and a pair that is only taken apart again is never made.
 */
import { preview } from '../../common/arguments.ts';
import { PermanentError } from '../../common/errors.ts';
import type { Step, UserFunction } from '../../common/protocol/plan.ts';
import type { Batch, PairBatch } from '../../common/records/batches.ts';
import { asPair } from '../../common/shared/pair.ts';
import { nextBatchLength } from '../memory/size-estimate.ts';

/** V8 stops inlining long before this, and optimises a huge function slowly. */
export const MAX_CHAIN = 16;

const MAX_COMPILED = 512;

/** How a loop ends: its signature, and the code before it, for each record, and after it. */
interface Tail {
  head: string;
  before?: string;
  each(record: string): string;
  after?: string;
}

/** The test is repeated here so that a good pair is never passed on, which would force V8 to make it. */
const assertPair = (name: string) =>
  `if (!Array.isArray(${name}) || ${name}.length !== 2) asPair(${name});`;

// Batches are made at their full length, since growing them by `push` copies each several times.

const EMIT: Tail = {
  head: 'function* (batch)',
  before: 'let out = new Array(target), filled = 0;',
  each: (record) => `out[filled] = ${record};
    if (++filled === out.length) {
      target = nextBatchLength(out); yield out; out = new Array(target); filled = 0;
    }`,
  after: 'if (filled > 0) { out.length = filled; yield out; }',
};

const EMIT_PAIRS: Tail = {
  head: 'function* (batch)',
  before: 'let keys = new Array(target), values = new Array(target), filled = 0;',
  each: (
    record,
  ) => `${assertPair(record)} keys[filled] = ${record}[0]; values[filled] = ${record}[1];
    if (++filled === keys.length) {
      target = nextBatchLength(keys, values); yield { keys, values };
      keys = new Array(target); values = new Array(target); filled = 0;
    }`,
  after: 'if (filled > 0) { keys.length = values.length = filled; yield { keys, values }; }',
};

const FOLD: Tail = {
  head: 'function (state, batch)',
  each: (record) => `state = target(state, ${record});`,
  after: 'return state;',
};

/** The code of step `n`, which reads `v<n>`, defines `v<n+1>` and then runs `rest`. */
function stepSource(kind: Step['kind'], n: number, rest: string): string {
  const [f, input, output, result] = [`f${n}`, `v${n}`, `v${n + 1}`, `r${n}`];
  const members = `Array.isArray(${result}) ? ${result} : iterable(${result})`;
  switch (kind) {
    case 'map':
      return `const ${output} = ${f}(${input});
        if (i === 0 && ${output} instanceof Promise) refusePromise('map'); ${rest}`;
    case 'mapValues':
      return `${assertPair(input)} const ${output} = [${input}[0], ${f}(${input}[1])]; ${rest}`;
    case 'filter':
      return `const ${result} = ${f}(${input}); if (!${result}) continue;
        if (${result} !== true && ${result} instanceof Promise) refusePromise('filter');
        const ${output} = ${input}; ${rest}`;
    case 'flatMap':
      return `const ${result} = ${f}(${input}); for (const ${output} of ${members}) { ${rest} }`;
    case 'flatMapValues':
      return `${assertPair(input)} const ${result} = ${f}(${input}[1]);
        for (const m${n} of ${members}) { const ${output} = [${input}[0], m${n}]; ${rest} }`;
  }
}

const runtime = {
  nextBatchLength,
  asPair,
  refusePromise(method: string): never {
    throw new PermanentError(
      `The function passed to ${method}() returned a Promise. Do async work in mapAsync().`,
    );
  },
  iterable(value: unknown): unknown {
    if (Symbol.iterator in Object(value ?? 0)) return value;
    throw new PermanentError(
      `The function passed to flatMap() must return an array or another iterable, but returned ${preview(value)}. Return [] for no records.`,
    );
  },
};

type LoopFactory = (functions: UserFunction[], target: unknown) => unknown;

const factories = new Map<string, LoopFactory>();
let loopsCompiled = 0;

function compile(steps: Step[], tail: Tail): LoopFactory {
  const body = steps.reduceRight(
    (rest, { kind }, n) => stepSource(kind, n, rest),
    tail.each(`v${steps.length}`),
  );
  // The number keeps V8 from sharing what it learnt about one chain with another of its shape.
  const source = `'use strict'; // loop ${loopsCompiled++}
    const { ${Object.keys(runtime).join(', ')} } = runtime;
    return ([${steps.map((_, n) => `f${n}`).join(', ')}], target) => ${tail.head} {
      ${tail.before ?? ''}
      for (let i = 0; i < batch.length; i++) { const v0 = batch[i]; ${body} }
      ${tail.after ?? ''}
    };`;
  return new Function('runtime', source)(runtime) as LoopFactory;
}

/** Chains with the same function texts share a loop, so its optimised code outlives the task. */
function loop(steps: Step[], tail: Tail, target: unknown, targetIdentity: string): unknown {
  const key = [tail.head, targetIdentity, ...steps.map(({ kind, f }) => `${kind} ${f}`)].join('\0');
  let factory = factories.get(key);
  if (!factory) {
    if (factories.size === MAX_COMPILED) factories.clear();
    factories.set(key, (factory = compile(steps, tail)));
  }
  return factory(
    steps.map(({ f }) => f),
    target,
  );
}

export function emitLoop(steps: Step[], firstLength: number) {
  return loop(steps, EMIT, firstLength, '') as (batch: Batch) => Iterable<Batch>;
}

export function pairLoop(steps: Step[], firstLength: number) {
  return loop(steps, EMIT_PAIRS, firstLength, 'pairs') as (batch: Batch) => Iterable<PairBatch>;
}

export function foldLoop(steps: Step[], step: UserFunction) {
  return loop(steps, FOLD, step, String(step)) as (state: unknown, batch: Batch) => unknown;
}
